// RFC 6962 trees: their hashes, and the checks of their two kinds of proof (RFC 9162, 2.1.3 and 2.1.4).
import { equalBytes } from "@noble/curves/utils.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { concatBytes } from "@noble/hashes/utils.js";

/** A tree of some size, by its root. */
export interface TreeHead {
  size: number;
  root: Uint8Array;
}

export function leafHash(data: Uint8Array): Uint8Array {
  return sha256(concatBytes(Uint8Array.of(0), data));
}

export function nodeHash(left: Uint8Array, right: Uint8Array): Uint8Array {
  return sha256(concatBytes(Uint8Array.of(1), left, right));
}

/** Returns how many leaves the left subtree has: the largest power of two below `size`. */
export function splitOf(size: number): number {
  let left = 1;
  while (left * 2 < size) left *= 2;
  return left;
}

function isHash(bytes: Uint8Array): boolean {
  return bytes.length === 32;
}

/** Tells whether the proof shows this leaf hash at this index of the tree. */
export function isIncluded(
  leaf: Uint8Array,
  index: number,
  head: TreeHead,
  proof: readonly Uint8Array[],
): boolean {
  // A proof runs from the leaf up, so it is used from its end while going down.
  const left = [...proof];
  function rootOf(at: number, size: number): Uint8Array | undefined {
    if (size === 1) return leaf;
    const [sibling, split] = [left.pop(), splitOf(size)];
    const below = sibling && (at < split ? rootOf(at, split) : rootOf(at - split, size - split));
    return below && (at < split ? nodeHash(below, sibling!) : nodeHash(sibling!, below));
  }
  if (!(index >= 0 && index < head.size) || ![leaf, ...proof].every(isHash)) return false;
  const root = rootOf(index, head.size);
  return root !== undefined && left.length === 0 && equalBytes(root, head.root);
}

/** Tells whether the proof shows that the newer tree starts with the older, which is not empty. */
export function isConsistent(older: TreeHead, newer: TreeHead, proof: readonly Uint8Array[]): boolean {
  const left = [...proof];
  /** The older and the newer root of a subtree with `size` leaves, of which the older tree had `had`. */
  function rootsOf(had: number, size: number, isWhole: boolean): [Uint8Array, Uint8Array] | undefined {
    const hash = had === size && isWhole ? older.root : left.pop();
    if (!hash) return undefined;
    if (had === size) return [hash, hash];
    const split = splitOf(size);
    const below = had <= split ? rootsOf(had, split, isWhole) : rootsOf(had - split, size - split, false);
    if (!below) return undefined;
    return had <= split
      ? [below[0], nodeHash(below[1], hash)]
      : [nodeHash(hash, below[0]), nodeHash(hash, below[1])];
  }
  if (!(older.size >= 1 && older.size <= newer.size) || !proof.every(isHash)) return false;
  const roots = rootsOf(older.size, newer.size, true);
  return !!roots && left.length === 0 && equalBytes(roots[0], older.root) && equalBytes(roots[1], newer.root);
}
