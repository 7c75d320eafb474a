// Makes the RFC 6962 proofs that verifier/evidence/merkle.ts checks.
import { sha256 } from "@noble/hashes/sha2.js";
import { nodeHash, splitOf } from "../../verifier/evidence/merkle.js";

/** Gives the hash of `size` leaves from `start`, if it is kept. It must know every single leaf. */
export type Subtrees = (start: number, size: number) => Uint8Array | undefined;

/** Returns the root of the tree over `size` leaves from `start`. */
export function rootOf(subtrees: Subtrees, size: number, start = 0): Uint8Array {
  if (size === 0) return sha256(new Uint8Array());
  const kept = subtrees(start, size);
  if (kept) return kept;
  if (size === 1) throw new RangeError(`the log has no leaf ${start}`);
  const split = splitOf(size);
  return nodeHash(rootOf(subtrees, split, start), rootOf(subtrees, size - split, start + split));
}

/** Returns the proof that leaf `index` is in the tree of this size. */
export function proveInclusion(subtrees: Subtrees, index: number, size: number, start = 0): Uint8Array[] {
  if (size === 1) return [];
  const split = splitOf(size);
  return index < split
    ? [...proveInclusion(subtrees, index, split, start), rootOf(subtrees, size - split, start + split)]
    : [
        ...proveInclusion(subtrees, index - split, size - split, start + split),
        rootOf(subtrees, split, start),
      ];
}

/** Returns the proof that the tree of this size starts with the one of size `had`, which is at least 1. */
export function proveConsistency(subtrees: Subtrees, had: number, size: number, start = 0): Uint8Array[] {
  if (had === size) return start === 0 ? [] : [rootOf(subtrees, size, start)];
  const split = splitOf(size);
  return had <= split
    ? [...proveConsistency(subtrees, had, split, start), rootOf(subtrees, size - split, start + split)]
    : [
        ...proveConsistency(subtrees, had - split, size - split, start + split),
        rootOf(subtrees, split, start),
      ];
}
