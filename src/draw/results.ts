// The public files that a draw adds. Spec: "Results".
import { LIMITS } from "../../verifier/fields.js";
import { canonicalJson } from "../../verifier/json.js";
import { HEADERS } from "../../verifier/table.js";
import { type OutputFile, tableFiles, textFile } from "../seal/output.js";
import type { Drawn } from "./drawn.js";

/**
 * Returns beacon.json and the results of a draw that has no amendments yet. results.csv comes last:
 * written in this order, a folder has no results until it has them all.
 */
export function resultFiles({ record, list, outcome, beacon }: Drawn): OutputFile[] {
  const { order, pool, tickets } = outcome;
  const results = tableFiles("public/results", {
    header: HEADERS.results,
    rows: order.length,
    rowsPerFile: LIMITS.rowsPerFile,
    lineEnd: "\n",
    lineAt(position) {
      const index = order[position]!;
      const holding =
        tickets[index] === 0 ? ",,0" : `,${record.rules.pools[pool[index]!]!.id},${tickets[index]}`;
      return `${position + 1},${list.units[index]!.id}${holding}`;
    },
  });
  return [textFile("public/beacon.json", canonicalJson(beacon)), ...results.reverse()];
}

/** How a draw stands, in numbers. */
export interface Tally {
  winners: number;
  tickets: number;
  waiting: number;
}

/** Counts the units that hold tickets, their tickets, and the units that wait. */
export function tallyOf({ outcome }: Drawn): Tally {
  const tally = { winners: 0, tickets: 0, waiting: 0 };
  outcome.tickets.forEach((held, index) => {
    tally.tickets += held;
    if (held > 0) tally.winners++;
    else if (outcome.out[index] === 0) tally.waiting++;
  });
  return tally;
}
