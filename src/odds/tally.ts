// Counting wins over trials, and saying how far the averages can be trusted.
import type { Budget } from "./effort.js";
import type { Estimate, StopEstimate } from "./figures.js";

/** Returns the multiple of a standard error within which all of so many figures lie, with 95% confidence. */
function criticalValue(figures: number, trials: number): number {
  // Bonferroni's share of the 5%; the normal quantile by Abramowitz and Stegun's 26.2.22, widened to Student's by 26.7.5.
  const t = Math.sqrt(-2 * Math.log(0.025 / figures));
  const z = t - (2.30753 + 0.27061 * t) / (1 + 0.99229 * t + 0.04481 * t * t);
  const freedom = Math.max(1, trials - 1);
  return z + (z ** 3 + z) / (4 * freedom) + (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * freedom ** 2);
}

export interface Simulation {
  /** By class: the units in it. */
  counts: readonly number[];
  /** The turns that one trial costs. */
  cost: number;
  /** By class: a computed part of the chance, to which the trials add the rest. */
  base?: readonly StopEstimate[] | undefined;
  /** Whether a trial gives a chance rather than a count, so that a surprise is in proportion to the chance. */
  isSmooth?: boolean;
  /** Runs one trial, and adds each class's winners to `wins`. */
  run(wins: Float64Array): void;
}

export interface Simulated {
  estimates: Estimate[];
  trials: number;
}

/**
 * Runs trials until the errors are small, both outright and next to their chances, or the budget is spent.
 * Winners within one trial are not independent, so the error comes from the variance between trials.
 */
export function simulate(
  { counts, cost, base, isSmooth, run }: Simulation,
  budget: Budget,
  onProgress?: (fraction: number) => void,
): Simulated {
  const most = Math.max(budget.leastTrials, Math.floor(budget.turns / (cost + counts.length + 100)));
  const wins = new Float64Array(counts.length);
  const [sums, squares] = [wins.slice(), wins.slice()];

  function estimatesAfter(trials: number): Estimate[] {
    const z = criticalValue(counts.length, trials);
    const unseen = criticalValue(counts.length, Number.POSITIVE_INFINITY) ** 2 / 2;
    return counts.map((count, at) => {
      const known = base?.[at] ?? { chance: 0, error: 0, isFinal: false };
      if (known.isFinal) return { chance: known.chance, error: known.error };
      const mean = sums[at]! / trials;
      const variance = Math.max(0, squares[at]! - sums[at]! * mean) / Math.max(1, trials - 1);
      // As in Wilson's interval: what never happened in these trials may still happen in a few of as many.
      const floor = (unseen * (isSmooth && mean > 0 ? mean / 2 : 1)) / (trials * count + 2 * unseen);
      const error = Math.hypot((z * Math.sqrt(variance / trials)) / count, floor) + floor;
      const chance = Math.min(1, known.chance + mean / count);
      return { chance, error: Math.min(Math.max(chance, 1 - chance), error + known.error) };
    });
  }

  const isSharp = ({ chance, error }: Estimate): boolean =>
    error <= budget.error &&
    (chance === 0 || error <= Math.max(budget.tolerance, budget.relativeError * chance));
  const progressStep = Math.ceil(most / 100);
  for (let [trials, check] = [1, Math.min(most, 100)]; ; trials++) {
    wins.fill(0);
    run(wins);
    for (let at = 0; at < wins.length; at++) {
      sums[at]! += wins[at]!;
      squares[at]! += wins[at]! ** 2;
    }
    if ((trials - 1) % progressStep === 0) onProgress?.(trials / most);
    if (trials < check) continue;
    const estimates = estimatesAfter(trials);
    if (trials === most || estimates.every(isSharp)) return { estimates, trials };
    check = Math.min(most, Math.ceil(check * 1.25));
  }
}
