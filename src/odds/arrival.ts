// When a contender's own members have asked for enough: the distribution of the score at which that happens.
import type { Contender, Crowd } from "./demand.js";
import type { Meter } from "./effort.js";

export interface Arrival {
  /** The chance that members with a lower score ask for the contender's size between them. */
  reached: number;
  /** The derivative of `reached` by the logarithm of the score. */
  density: number;
}

/** Returns a contender's arrival at a score. */
export function arrivalAt(
  { size, members, pace = 1 }: Contender,
  crowds: readonly Crowd[],
  score: number,
  meter: Meter,
): Arrival {
  if (members.every(({ crowd }) => crowds[crowd]!.need >= size)) {
    const expected =
      members.reduce((sum, { crowd, count }) => sum + count * crowds[crowd]!.rate, 0) * pace * score;
    return { reached: -Math.expm1(-expected), density: expected * Math.exp(-expected) };
  }

  // Several winners are needed. Entry h is the chance of holding h places, with all of `size` or more in the last.
  meter.left -= (members.reduce((sum, { count }) => sum + count, 0) * size) / 8;
  if (meter.left <= 0) return { reached: 0, density: 0 };
  const [holds, slopes] = [new Float64Array(size + 1), new Float64Array(size + 1)];
  holds[0] = 1;
  for (const { crowd, count } of members) {
    const { need, rate } = crowds[crowd]!;
    const expected = rate * pace * score;
    const [early, late] = [-Math.expm1(-expected), Math.exp(-expected)];
    for (let member = 0; member < count; member++) {
      for (let held = size - 1; held >= 0; held--) {
        const [to, flow] = [Math.min(size, held + need), holds[held]! * expected * late];
        holds[to]! += holds[held]! * early;
        slopes[to]! += slopes[held]! * early + flow;
        holds[held]! *= late;
        slopes[held] = slopes[held]! * late - flow;
      }
    }
  }
  return { reached: holds[size]!, density: slopes[size]! };
}
