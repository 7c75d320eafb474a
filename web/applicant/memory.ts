// The commitments that this browser saw before their round. It keeps nothing about the visitor.
import type { Claim } from "./worker.js";

export interface Sighting extends Claim {
  /** Where it was seen; empty for files that were dropped in. */
  address: string;
  title: string;
  seenAtMs: number;
}

/** What earlier sightings say of the draw that is shown now. */
export interface Recollection {
  /** When this very commitment was seen, if that may count as having been given it. */
  seenAtMs?: number | undefined;
  /** Another commitment under the same key and name: proof of a second draw. */
  contradicting?: Sighting | undefined;
  /** Another draw at the same address. Either could have been shown after the round, so neither counts. */
  replaced?: Sighting | undefined;
}

const PREFIX = "sealdraw-seen/1:";

function sightings(): Sighting[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.map((key) => JSON.parse(localStorage.getItem(key)!));
  } catch {
    // Storage can be switched off, and then there is nothing to recall.
    return [];
  }
}

export function recall(address: string, claim: Claim | undefined): Recollection {
  if (!claim) return {};
  const all = sightings();
  const others = all.filter((seen) => seen.commitment !== claim.commitment);
  const contradicting = others.find((seen) => seen.key === claim.key && seen.name === claim.name);
  const replaced = others.find((seen) => address !== "" && seen.address === address);
  if (contradicting || replaced) return contradicting ? { contradicting } : { replaced };
  const times = all.filter((seen) => seen.commitment === claim.commitment).map((seen) => seen.seenAtMs);
  return times.length > 0 ? { seenAtMs: Math.min(...times) } : {};
}

/** Keeps a sighting, unless an earlier one is kept. Returns whether one is kept now. */
export function remember(sighting: Sighting): boolean {
  const key = `${PREFIX}${sighting.commitment} ${sighting.address}`;
  try {
    if (localStorage.getItem(key) === null) localStorage.setItem(key, JSON.stringify(sighting));
    return true;
  } catch {
    return false;
  }
}
