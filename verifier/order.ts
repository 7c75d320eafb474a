// The exact order of the units. Spec: "Order".
import { compareLogs, roughLog } from "./logarithm.js";
import type { Rules } from "./rules.js";
import type { Unit } from "./terms.js";

/** Rough scores decide only if their ratio exceeds this, which is 10,000 times their error. */
const FAR_APART = 1 + 1e-10;

/**
 * Returns the units by tier, then score, then id. `numberOf` gives a unit's number as 64 hex digits.
 * No number is kept, so it is asked again for those whose scores are close. Spec: "Order".
 */
export function orderUnits(units: readonly Unit[], rules: Rules, numberOf: (unit: Unit) => string): Unit[] {
  const rOf = (unit: Unit): number => (rules.mechanism === "weighted" ? unit.terms.size : 1);
  const integerOf = (unit: Unit): bigint => BigInt(`0x${numberOf(unit)}`);

  function compareExactly(a: Unit, b: Unit): number {
    // Both scores are multiplied by both weights, which leaves whole factors.
    const factorA = BigInt(rOf(a)) * BigInt(b.terms.weightMicros);
    const factorB = BigInt(rOf(b)) * BigInt(a.terms.weightMicros);
    return compareLogs(factorA, integerOf(a), factorB, integerOf(b)) || (a.id < b.id ? -1 : 1);
  }

  const tiers = new Int32Array(units.length);
  const scores = new Float64Array(units.length);
  const indexes = units.map((unit, index) => {
    tiers[index] = unit.terms.tier;
    scores[index] = (rOf(unit) / unit.terms.weightMicros) * roughLog(integerOf(unit));
    return index;
  });
  indexes.sort((a, b) => {
    if (tiers[a] !== tiers[b]) return tiers[a]! - tiers[b]!;
    if (scores[a]! * FAR_APART < scores[b]!) return -1;
    if (scores[b]! * FAR_APART < scores[a]!) return 1;
    return compareExactly(units[a]!, units[b]!);
  });
  return indexes.map((index) => units[index]!);
}
