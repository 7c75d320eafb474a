// The places asked for by everybody whose score is below t: a sum of binomials, one for each crowd.
// Its distribution is read off its characteristic function, at the few frequencies where that is not negligible.
import type { Meter } from "./effort.js";

/** Units that need the same number of places, and whose scores are exponential with the same rate. */
export interface Crowd {
  need: number;
  rate: number;
  count: number;
}

/** One unit, or a party of several, that succeeds once its members hold `size` places between them. */
export interface Contender {
  size: number;
  /** How many units of which crowds (by index) are its own. */
  members: readonly { crowd: number; count: number }[];
  /** Its members' rate as a multiple of their crowd's; default 1. */
  pace?: number;
}

export interface Race {
  crowds: readonly Crowd[];
  contenders: readonly Contender[];
  room: number;
  /** Whether a unit goes back into the hat after its turn, which makes each binomial a Poisson. */
  isReplaced?: boolean;
}

/** Tails and frequencies below e^-DEPTH, about 10^-10, are left out. */
export const DEPTH = 23;

/** Setting up the sums for one score takes about as long as this many terms. */
const SETUP_TERMS = 200;

/** The demand at one score. */
export interface Demand {
  /** By crowd: a unit's expected number of turns so far, and the variance of that number. */
  turns: Float64Array;
  variance: Float64Array;
  /** Whichever contender is left out, the demand of the others is all but surely within these. */
  least: number;
  most: number;
}

/** Returns the demand at a score, with its range by Bernstein's inequality. */
export function demandAt({ crowds, contenders, isReplaced }: Race, score: number): Demand {
  const [turns, variance] = [new Float64Array(crowds.length), new Float64Array(crowds.length)];
  let [mean, spread, largest, total] = [0, 0, 0, 0];
  crowds.forEach(({ need, rate, count }, at) => {
    turns[at] = isReplaced ? rate * score : -Math.expm1(-rate * score);
    variance[at] = isReplaced ? turns[at]! : turns[at]! * Math.exp(-rate * score);
    mean += count * need * turns[at]!;
    spread += count * need * need * variance[at]!;
    largest = Math.max(largest, need);
    total += count * need;
  });
  let ownMean = 0;
  for (const { members } of contenders) {
    let own = 0;
    for (const { crowd, count } of members) own += count * crowds[crowd]!.need * turns[crowd]!;
    ownMean = Math.max(ownMean, own);
  }
  const jump = (largest * DEPTH) / 3;
  const reach = jump + Math.sqrt(jump * jump + 2 * DEPTH * spread);
  return {
    turns,
    variance,
    least: Math.max(0, Math.floor(mean - ownMean - reach)),
    most: Math.min(isReplaced ? Number.POSITIVE_INFINITY : total, Math.ceil(mean + reach)),
  };
}

/**
 * Returns a function from a frequency's index to the first index from there on that may matter.
 * The modulus is at most exp(-2 Σ variance × sin²(need × θ / 2)). The root of that sum is a norm, so it changes
 * no faster than half the demand's standard deviation, and a large value rules out a whole stretch.
 */
function frequencySieve(
  race: Race,
  { variance }: Demand,
  period: number,
  meter: Meter,
): (j: number) => number {
  const byNeed = new Map<number, number>();
  let [spread, own] = [0, 0];
  race.crowds.forEach(({ need, count }, at) => {
    byNeed.set(need, (byNeed.get(need) ?? 0) + count * variance[at]!);
    spread += count * need * need * variance[at]!;
  });
  for (const { members } of race.contenders) {
    own = Math.max(
      own,
      members.reduce((sum, { crowd, count }) => sum + count * variance[crowd]!, 0),
    );
  }
  const [needs, variances] = [[...byNeed.keys()], [...byNeed.values()]];
  const threshold = Math.sqrt(DEPTH / 2 + own);
  const slope = (Math.sqrt(spread) * Math.PI) / period;
  return (first) => {
    let j = first;
    while (2 * j < period && meter.left > 0) {
      let sum = 0;
      for (let at = 0; at < needs.length; at++) {
        sum += variances[at]! * Math.sin((needs[at]! * Math.PI * j) / period) ** 2;
      }
      meter.left -= needs.length / 4;
      const excess = Math.sqrt(sum) - threshold;
      if (excess <= 0) break;
      j += Math.max(1, Math.floor(excess / slope));
    }
    return j;
  };
}

/** Returns each contender's chance that the others with a lower score leave it room, unless that takes too many terms. */
export function chancesOfRoom(
  race: Race,
  score: number,
  meter: Meter,
  mostTerms: number,
): Float64Array | undefined {
  const floor = Math.max(0, meter.left - mostTerms);
  const { crowds, contenders, room, isReplaced } = race;
  const demand = demandAt(race, score);
  const { turns, variance, least, most } = demand;
  meter.left -= crowds.length + contenders.length;
  // With an odd period, no factor of the characteristic function is ever exactly 0.
  const period = most - least + 1 + ((most - least) % 2);
  const widths = Float64Array.from(contenders, ({ size }) =>
    Math.max(0, Math.min(period, room - size - least + 1)),
  );
  const sums = widths.slice();
  meter.left -= SETUP_TERMS;
  const isOpen = widths.some((width) => width > 0 && width < period);

  const [logModulus, phase] = [new Float64Array(crowds.length), new Float64Array(crowds.length)];
  const next = frequencySieve(race, demand, period, meter);
  for (let j = isOpen ? next(1) : period; 2 * j < period; j = next(j + 1)) {
    if (meter.left <= floor) return undefined;
    const half = (Math.PI * j) / period;
    let [allLogModulus, allPhase, lastNeed, sin, cos] = [0, 0, 0, 0, 0];
    for (let at = 0; at < crowds.length; at++) {
      const { need, count } = crowds[at]!;
      if (need !== lastNeed) {
        lastNeed = need;
        sin = Math.sin(need * half);
        cos = Math.cos(need * half);
      }
      const twice = 2 * turns[at]!;
      logModulus[at] = isReplaced
        ? -twice * sin * sin
        : Math.log1p(-Math.min(1 - 1e-16, 4 * variance[at]! * sin * sin)) / 2;
      phase[at] = isReplaced ? twice * sin * cos : Math.atan2(twice * sin * cos, 1 - twice * sin * sin);
      allLogModulus += count * logModulus[at]!;
      allPhase += count * phase[at]!;
    }
    const scale = 2 / Math.sin(half);
    let [lastWidth, kernel] = [0, 0];
    for (let at = 0; at < contenders.length; at++) {
      const width = widths[at]!;
      if (width === 0 || width === period) continue;
      if (width !== lastWidth) {
        lastWidth = width;
        kernel = scale * Math.sin(width * half);
      }
      let othersLogModulus = allLogModulus;
      let othersPhase = allPhase - half * (2 * least + width - 1);
      for (const { crowd, count } of contenders[at]!.members) {
        othersLogModulus -= count * logModulus[crowd]!;
        othersPhase -= count * phase[crowd]!;
      }
      sums[at]! += kernel * Math.exp(othersLogModulus) * Math.cos(othersPhase);
    }
    meter.left -= crowds.length + contenders.length;
  }
  return sums.map((sum) => Math.max(0, Math.min(1, sum / period)));
}
