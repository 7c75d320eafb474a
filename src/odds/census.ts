// A list sorted into classes of units whose chances are reported together.
import type { Rules } from "../../verifier/rules.js";
import type { Choice, Terms, Unit } from "../../verifier/terms.js";

export interface CensusClass {
  size: number;
  weightMicros: number;
  tier: number;
  count: number;
  /** The rate of its units' exponential scores. Spec: "Order". */
  rate: number;
}

export interface Census {
  classes: CensusClass[];
  /** By unit: an index into `classes`. */
  classOf: Uint32Array;
}

/** Returns the rate of a unit's exponential score. Spec: "Order". */
export function rateOf({ size, weightMicros }: Terms, { mechanism }: Rules): number {
  return weightMicros / 1e6 / (mechanism === "weighted" ? size : 1);
}

/** Returns the places that a choice needs in its pool. Spec: "Allocation". */
export function needOf({ size }: Terms, choice: Choice, { pools }: Rules): number {
  return pools[choice.pool]!.counts === "groups" ? 1 : (choice.size ?? size);
}

/** Returns the classes by size, weight and tier. With `isLevel`, every unit counts as having weight 1 and rate 1. */
export function takeCensus(units: readonly Unit[], rules: Rules, isLevel = false): Census {
  const classes: CensusClass[] = [];
  const classOf = new Uint32Array(units.length);
  const byTier = new Map<number, Map<number, Map<number, number>>>();
  let [last, found]: [Terms | undefined, number] = [undefined, 0];
  for (let index = 0; index < units.length; index++) {
    const { terms } = units[index]!;
    if (terms !== last) {
      last = terms;
      const { size, tier } = terms;
      const weightMicros = isLevel ? 1e6 : terms.weightMicros;
      const byWeight = innerMap(innerMap(byTier, tier), size);
      found = byWeight.get(weightMicros) ?? classes.length;
      if (found === classes.length) {
        byWeight.set(weightMicros, found);
        classes.push({ size, weightMicros, tier, count: 0, rate: isLevel ? 1 : rateOf(terms, rules) });
      }
    }
    classOf[index] = found;
    classes[found]!.count++;
  }
  return { classes, classOf };
}

/** Returns the map under a key, making it first if need be. */
export function innerMap<Value>(outer: Map<number, Map<number, Value>>, key: number): Map<number, Value> {
  let inner = outer.get(key);
  if (!inner) {
    inner = new Map();
    outer.set(key, inner);
  }
  return inner;
}

/** Returns the items in lists by key, in the order in which the keys first appear. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key)!.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
