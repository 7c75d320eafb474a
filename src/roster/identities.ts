// Finds an applicant by identity. A Map of ten million would take half a gigabyte of the heap.
import type { Applicant } from "./roster.js";

export class IdentityIndex {
  private readonly applicants: readonly Applicant[];
  /** Pairs of a hash and a place in `applicants` plus 1, by linear probing; at most two thirds are in use. */
  private readonly slots: Int32Array;

  constructor(applicants: readonly Applicant[], most: number) {
    this.applicants = applicants;
    this.slots = new Int32Array(2 * 2 ** Math.ceil(Math.log2(1.5 * most + 2)));
  }

  /** Returns the place of the applicant with this identity, or -1. If there is none, `place` becomes theirs. */
  find(identity: string, place = -1): number {
    const { slots } = this;
    let hash = 0x811c9dc5;
    for (let at = 0; at < identity.length; at++) {
      hash = Math.imul(hash ^ identity.charCodeAt(at), 0x5bd1e995);
      hash ^= hash >>> 15;
    }
    for (let slot = (hash << 1) & (slots.length - 1); ; slot = (slot + 2) & (slots.length - 1)) {
      const found = slots[slot + 1]! - 1;
      if (found < 0) {
        slots[slot] = hash;
        slots[slot + 1] = place + 1;
        return -1;
      }
      if (slots[slot] === hash && this.applicants[found]!.identity === identity) return found;
    }
  }
}
