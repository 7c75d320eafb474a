// Exact chances in one pool that is served in order of score until somebody does not fit.
// Given a contender's score, the others come earlier independently. So its chance is one integral over that score,
// of the chance that they leave it room (the paper's equations 19 and 20).
import { arrivalAt } from "./arrival.js";
import { chancesOfRoom, DEPTH, demandAt, type Race } from "./demand.js";
import type { Meter } from "./effort.js";

/** Each panel is integrated with this many intervals, and with half as many to judge the error. */
const INTERVALS = 32;

/** Returns the Clenshaw-Curtis weights on [-1, 1] for the nodes -cos(πi / n), n even. */
function weightsOf(n: number): number[] {
  return Array.from({ length: n + 1 }, (_, node) => {
    let sum = 1;
    for (let k = 1; 2 * k <= n; k++) {
      sum -= ((2 * k === n ? 1 : 2) * Math.cos((2 * k * node * Math.PI) / n)) / (4 * k * k - 1);
    }
    return (sum * (node === 0 || node === n ? 1 : 2)) / n;
  });
}

/** Returns a point near where `holds` stops being true on the way from `good` to `bad`: `good`, or one where it is. */
function lastWhere(good: number, bad: number, holds: (logScore: number) => boolean): number {
  let [near, far] = [good, bad];
  for (let step = 0; step < 22; step++) {
    const middle = (near + far) / 2;
    if (holds(middle)) near = middle;
    else far = middle;
  }
  return near;
}

/** Returns the logarithms of two scores: all have room below the first, and nothing is won above the second. */
function contestedRange(race: Race): [number, number] {
  let [rates, slowest, units, smallest, largest] = [0, Number.POSITIVE_INFINITY, 0, race.room, 0];
  for (const { rate, count } of race.crowds) {
    rates += rate * count;
    slowest = Math.min(slowest, rate);
    units += count;
  }
  for (const { size } of race.contenders) {
    smallest = Math.min(smallest, size);
    if (size <= race.room) largest = Math.max(largest, size);
  }
  // Before `first` hardly anybody has had a turn; by `last` everybody has.
  const [first, last] = [Math.log(1e-5 / rates), Math.log((DEPTH + Math.log(units)) / slowest)];
  const from = lastWhere(first, last, (at) => demandAt(race, Math.exp(at)).most <= race.room - largest);
  return [from, lastWhere(last, from, (at) => demandAt(race, Math.exp(at)).least > race.room - smallest)];
}

/** Returns each contender's chance to within `tolerance`, or undefined if the meter runs out first. */
export function chancesInRace(race: Race, tolerance: number, meter: Meter): Float64Array | undefined {
  const { crowds, contenders, room } = race;
  const demand = crowds.reduce((sum, { need, count }) => sum + need * count, 0);
  if (demand === 0 || (demand <= room && !race.isReplaced)) {
    return Float64Array.from(contenders, ({ size }) => Number(size <= room));
  }
  const reachedAt = (logScore: number): Float64Array =>
    Float64Array.from(contenders, (each) => arrivalAt(each, crowds, Math.exp(logScore), meter).reached);

  const [from, to] = contestedRange(race);
  const chances = reachedAt(from).map((reached, at) => (contenders[at]!.size <= room ? reached : 0));
  // In proportion to the most that each could get, so that ratios of tiny chances come out right too.
  const allowed = reachedAt(to).map((reached) => (tolerance / 10) * Math.max(reached, 1e-30));
  const [fine, coarse] = [weightsOf(INTERVALS), weightsOf(INTERVALS / 2)];
  // An integral takes a hundred nodes or more, so one costly node shows early that the meter will not last.
  const mostForNode = meter.left / 100;
  const panels: [number, number][] = [[from, to]];
  for (let panel = panels.pop(); panel; panel = panels.pop()) {
    const [start, end] = panel;
    const radius = (end - start) / 2;
    const [sums, gaps] = [new Float64Array(chances.length), new Float64Array(chances.length)];
    // A peak of the density that falls between the nodes shows as mass missing from here.
    const before = reachedAt(start);
    const missing = reachedAt(end).map((reached, at) => reached - before[at]!);
    for (let node = 0; node <= INTERVALS; node++) {
      const score = Math.exp(start + radius * (1 - Math.cos((node * Math.PI) / INTERVALS)));
      const leftBefore = meter.left;
      const rooms = chancesOfRoom(race, score, meter, mostForNode);
      if (!rooms) return undefined;
      const weight = radius * fine[node]!;
      const gap = weight - (node % 2 === 0 ? radius * coarse[node / 2]! : 0);
      contenders.forEach((contender, at) => {
        const { density } = arrivalAt(contender, crowds, score, meter);
        sums[at]! += weight * density * rooms[at]!;
        gaps[at]! += gap * density * rooms[at]!;
        missing[at]! -= weight * density;
      });
      if (meter.left <= 0 || leftBefore - meter.left > mostForNode) return undefined;
    }
    if (gaps.every((gap, at) => Math.abs(gap) + Math.abs(missing[at]!) <= allowed[at]!)) {
      for (let at = 0; at < sums.length; at++) chances[at]! += sums[at]!;
    } else {
      panels.push([start, start + radius], [start + radius, end]);
    }
  }
  return meter.left <= 0 ? undefined : chances.map((chance) => Math.max(0, Math.min(1, chance)));
}
