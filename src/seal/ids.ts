// Receipt codes and entry ids for a whole list, kept as bytes: as strings, ten million would not fit.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { CODE_SYMBOLS, completeCode, RANDOM_SYMBOLS, SYMBOLS } from "../lookup/code.js";
import { sortByKey } from "../mechanisms/radix.js";
import type { Applicant } from "../roster/roster.js";

/** Gives so many random bytes, at most 65,536 at a time. */
export type RandomBytes = (length: number) => Uint8Array;

export interface Ids {
  /** By an applicant's place in the roster. */
  codeAt(index: number): string;
  idAt(index: number): string;
  /** Places in the roster, by rising id. */
  sorted: Uint32Array;
}

const ID_BYTES = 20;
const CODES_PER_BATCH = 3000;

/** Returns a SHA-256 of text that makes no garbage: each digest is good until the next call. */
function reusableHash(): (text: string) => Uint8Array {
  const [fresh, hash, digest, encoder] = [
    sha256.create(),
    sha256.create(),
    new Uint8Array(32),
    new TextEncoder(),
  ];
  const scratch = new Uint8Array(1024);
  return (text) => {
    const bytes =
      text.length * 3 <= scratch.length
        ? scratch.subarray(0, encoder.encodeInto(text, scratch).written)
        : encoder.encode(text);
    fresh._cloneInto(hash).update(bytes).digestInto(digest);
    return digest;
  };
}

/** Gives each applicant a code, unless `random` is undefined as under open lookup, and an id. Spec: "Hashes". */
export function assignIds(
  applicants: readonly Applicant[],
  random: RandomBytes | undefined,
  onProgress?: (fraction: number) => void,
): Ids {
  const count = applicants.length;
  const codeLength = random ? CODE_SYMBOLS : 0;
  const [codes, ids] = [new Uint8Array(count * codeLength), new Uint8Array(count * ID_BYTES)];
  const hash = reusableHash();
  const firstBits = (text: string): number => {
    const digest = hash(text);
    return (digest[0]! << 2) | (digest[1]! >> 6);
  };
  const decoder = new TextDecoder();
  let symbols = "";
  for (let index = 0; index < count; index++) {
    const inBatch = index % CODES_PER_BATCH;
    if (index % 60_000 === 0) onProgress?.(index / count);
    if (random && inBatch === 0) {
      // 256 is a multiple of 32, so five bits of a random byte are a uniform symbol.
      symbols = decoder.decode(
        random(CODES_PER_BATCH * RANDOM_SYMBOLS).map((byte) => SYMBOLS.charCodeAt(byte & 31)),
      );
    }
    const { identity } = applicants[index]!;
    const start = inBatch * RANDOM_SYMBOLS;
    const code = random
      ? completeCode(symbols.slice(start, start + RANDOM_SYMBOLS), identity, firstBits)
      : "";
    for (let at = 0; at < codeLength; at++) codes[index * codeLength + at] = code.charCodeAt(at);
    const digest = hash(`sealdraw/1 id:${code}:${identity}`);
    for (let at = 0; at < ID_BYTES; at++) ids[index * ID_BYTES + at] = digest[at]!;
  }

  const idAt = (index: number): string => bytesToHex(ids.subarray(index * ID_BYTES, (index + 1) * ID_BYTES));
  const codeAt = (index: number): string =>
    decoder.decode(codes.subarray(index * codeLength, (index + 1) * codeLength));
  return { codeAt, idAt, sorted: sortIds(ids, idAt) };
}

function sortIds(ids: Uint8Array, idAt: (index: number) => string): Uint32Array {
  const view = new DataView(ids.buffer);
  const places = new Uint32Array(ids.length / ID_BYTES).map((_, index) => index);
  const firstWords = places.map((index) => view.getUint32(index * ID_BYTES));
  const sorted = sortByKey(places, firstWords);
  for (let start = 0, end = 1; end <= sorted.length; end++) {
    if (end < sorted.length && firstWords[sorted[end]!] === firstWords[sorted[start]!]) continue;
    if (end - start > 1) sorted.subarray(start, end).sort((a, b) => (idAt(a) < idAt(b) ? -1 : 1));
    start = end;
  }
  return sorted;
}
