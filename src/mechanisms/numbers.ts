import { sha256 } from "@noble/hashes/sha2.js";
import { utf8ToBytes } from "@noble/hashes/utils.js";
import type { Unit } from "../../verifier/terms.js";

/** A lottery number is kept as this many 32-bit words, the highest first. */
export const WORDS = 8;

/** Returns every unit's number, H(seed ":" id). Spec: "Hashes". */
export function lotteryNumbers(
  units: readonly Unit[],
  seed: string,
  onProgress?: (fraction: number) => void,
): Uint32Array {
  const numbers = new Uint32Array(units.length * WORDS);
  // The seed's 64 digits fill one SHA-256 block, so that block is hashed once for all units.
  const afterSeed = sha256.create().update(utf8ToBytes(seed));
  const hash = sha256.create();
  const rest = new Uint8Array(41).fill(0x3a);
  const digest = new Uint8Array(32);
  const words = new DataView(digest.buffer);
  for (let index = 0; index < units.length; index++) {
    if (index % 65_536 === 0) onProgress?.(index / units.length);
    const { id } = units[index]!;
    if (id.length !== 40) throw new RangeError(`expected a unit id of 40 digits, got ${id.length}`);
    for (let at = 0; at < 40; at++) rest[at + 1] = id.charCodeAt(at);
    afterSeed._cloneInto(hash).update(rest).digestInto(digest);
    for (let word = 0; word < WORDS; word++) numbers[index * WORDS + word] = words.getUint32(word * 4);
  }
  return numbers;
}

/** Returns one unit's number as an integer. */
export function numberAt(numbers: Uint32Array, index: number): bigint {
  return numbers
    .subarray(index * WORDS, (index + 1) * WORDS)
    .reduce((value, word) => (value << 32n) | BigInt(word), 0n);
}
