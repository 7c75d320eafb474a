import { copyId, ID_DIGITS, viewOf } from "../../verifier/ids.js";
import { hasherOf } from "./hashing.js";

/** A lottery number is kept as this many 32-bit words, the highest first. */
export const WORDS = 8;

/** Returns every unit's number, H(seed ":" id). Spec: "Hashes". */
export function lotteryNumbers(
  ids: Uint8Array,
  seed: string,
  onProgress?: (fraction: number) => void,
): Uint32Array {
  const [{ message, hash }, count] = [hasherOf(`${seed}:`, ID_DIGITS), ids.length / ID_DIGITS];
  const [from, to, numbers] = [viewOf(ids), viewOf(message), new Uint32Array(count * WORDS)];
  for (let index = 0; index < count; index++) {
    if (index % 65_536 === 0) onProgress?.(index / count);
    copyId(from, index * ID_DIGITS, to, 0);
    const words = hash(ID_DIGITS);
    for (let word = 0; word < WORDS; word++) numbers[index * WORDS + word] = words[word]!;
  }
  return numbers;
}

/** Returns one unit's number as an integer. */
export function numberAt(numbers: Uint32Array, index: number): bigint {
  return numbers
    .subarray(index * WORDS, (index + 1) * WORDS)
    .reduce((value, word) => (value << 32n) | BigInt(word), 0n);
}
