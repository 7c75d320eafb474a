/** A host needs a moment to publish, and a crowd should not come back in the same one. */
const SETTLING_MS = { least: 1500, spread: 1500 };

/** Timers stand still while a device sleeps, so even a far-off draw is looked at again now and then. */
const LONGEST_PAUSE_MS = { before: 900_000, after: 120_000 };

/** Returns how long to wait before looking for a draw's result again. The later the round is, the longer. */
export function pauseUntilResult(dueMs: number): number {
  const leftMs = dueMs - Date.now();
  const pauseMs =
    leftMs > 0 ? Math.min(leftMs, LONGEST_PAUSE_MS.before) : Math.min(-leftMs / 2, LONGEST_PAUSE_MS.after);
  return pauseMs + SETTLING_MS.least + Math.random() * SETTLING_MS.spread;
}
