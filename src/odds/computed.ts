// A list's chances without simulation. That is possible when no unit has a second choice that could matter.
import type { Rules } from "../../verifier/rules.js";
import type { Terms, Unit } from "../../verifier/terms.js";
import { type Census, groupBy, innerMap, needOf } from "./census.js";
import { circleOf } from "./circle.js";
import { chancesOfCrowds } from "./crowds.js";
import type { Crowd } from "./demand.js";
import type { Budget, Meter } from "./effort.js";
import type { Estimate } from "./figures.js";

/** The units of one class that need the same places in the same pool. */
interface Claim extends Crowd, Estimate {
  pool: number;
  tier: number;
  classIndex: number;
}

export interface Computed {
  /** By class. */
  estimates: Estimate[];
  /** False if `skip` can add to these figures, which are then those of `stop`. */
  isFinal: boolean;
  /** Returns the figure for one unit's own choices. */
  ofUnit(index: number): Estimate;
}

const NO_CHOICE = -1;
const SEVERAL_CHOICES = -2;

/** Returns the one pool and need that decide a unit's fate, as `need * pools + pool`, or why there is none. */
function claimKey(terms: Terms, rules: Rules): number {
  const { pools, whenShort } = rules;
  let [pool, need] = [-1, 0];
  for (const choice of terms.choices) {
    const asked = needOf(terms, choice, rules);
    if (asked > pools[choice.pool]!.capacity) continue;
    if (pool < 0) {
      pool = choice.pool;
      need = asked;
    } else if (choice.pool !== pool || (asked < need && whenShort !== "stop")) {
      return SEVERAL_CHOICES;
    }
  }
  return pool < 0 ? NO_CHOICE : need * pools.length + pool;
}

/** Returns the claims by key and class, or undefined if some unit has several choices. */
function claimsOf(
  units: readonly Unit[],
  rules: Rules,
  { classes, classOf }: Census,
): Map<number, Map<number, Claim>> | undefined {
  const claims = new Map<number, Map<number, Claim>>();
  const keyOfLong = new Map<Terms, number>();
  for (let index = 0; index < units.length; index++) {
    const { terms } = units[index]!;
    const isLong = terms.choices.length > 8;
    const key = (isLong ? keyOfLong.get(terms) : undefined) ?? claimKey(terms, rules);
    if (isLong) keyOfLong.set(terms, key);
    if (key === SEVERAL_CHOICES) return undefined;
    if (key === NO_CHOICE) continue;
    const [byClass, classIndex] = [innerMap(claims, key), classOf[index]!];
    const claim = byClass.get(classIndex);
    if (claim) {
      claim.count++;
    } else {
      const { rate, tier } = classes[classIndex]!;
      const [need, pool] = [Math.floor(key / rules.pools.length), key % rules.pools.length];
      byClass.set(classIndex, { need, rate, count: 1, pool, tier, classIndex, chance: 0, error: 0 });
    }
  }
  return claims;
}

/** Fills in one pool's claims under `stop`. Returns whether `skip` would do the same, or undefined if over budget. */
function settlePool(claims: Claim[], capacity: number, budget: Budget, meter: Meter): boolean | undefined {
  let room = capacity;
  for (const [tier, rivals] of [...groupBy(claims, (claim) => claim.tier)].sort(([a], [b]) => a - b)) {
    const demand = rivals.reduce((sum, { need, count }) => sum + need * count, 0);
    if (demand <= room) {
      for (const claim of rivals) claim.chance = 1;
      room -= demand;
      continue;
    }
    if (room === 0) return true;
    const { need } = rivals[0]!;
    const isAlike = rivals.every((claim) => claim.need === need && claim.rate === rivals[0]!.rate);
    const estimates = isAlike
      ? rivals.map(() => ({ chance: Math.floor(room / need) / (demand / need), error: 0 }))
      : chancesOfCrowds(rivals, room, budget, meter);
    if (!estimates) return undefined;
    for (const [at, claim] of rivals.entries()) Object.assign(claim, estimates[at]);
    return claims.every(
      (claim) => claim.tier < tier || (claim.tier > tier ? claim.need >= need : claim.need === need),
    );
  }
  return true;
}

/** Returns each class's chance, or undefined if the list has to be simulated from scratch. */
export function computeOdds(
  units: readonly Unit[],
  rules: Rules,
  census: Census,
  budget: Budget,
): Computed | undefined {
  const { classes, classOf } = census;
  if (rules.mechanism === "fair-group") {
    const { capacity } = rules.pools[0]!;
    const { chance } = circleOf(classes, capacity);
    const estimates = classes.map(({ size }) => ({ chance: size <= capacity ? chance : 0, error: 0 }));
    return { estimates, isFinal: true, ofUnit: (index) => estimates[classOf[index]!]! };
  }

  const claims = claimsOf(units, rules, census);
  if (!claims) return undefined;
  const all = [...claims.values()].flatMap((byClass) => [...byClass.values()]);
  const meter = { left: budget.terms };
  let isFinal = true;
  for (const [pool, inPool] of groupBy(all, (claim) => claim.pool)) {
    const isSameUnderSkip = settlePool(inPool, rules.pools[pool]!.capacity, budget, meter);
    if (isSameUnderSkip === undefined) return undefined;
    // Under `partial` the first unit that does not fit empties the pool, so whole requests fare as under `stop`.
    isFinal &&= isSameUnderSkip || rules.whenShort !== "skip";
  }

  const estimates = classes.map(() => ({ chance: 0, error: 0 }));
  for (const { classIndex, count, chance, error } of all) {
    const estimate = estimates[classIndex]!;
    estimate.chance = Math.min(1, estimate.chance + chance * (count / classes[classIndex]!.count));
    estimate.error = Math.max(estimate.error, error);
  }
  function ofUnit(index: number): Estimate {
    const { chance = 0, error = 0 } =
      claims!.get(claimKey(units[index]!.terms, rules))?.get(classOf[index]!) ?? {};
    return { chance, error };
  }
  return { estimates, isFinal, ofUnit };
}
