// The published results against the recomputed ones. Spec: "Results".
import { DrawError } from "./errors.js";
import { LIMITS } from "./fields.js";
import type { Ledger } from "./ledger.js";
import { type DrawSource, readRequired } from "./source.js";
import { checkNoMoreFiles, fileCount, placeOf, rowsOf, tableFile } from "./table.js";
import { quote } from "./text.js";

/** Throws at the first published row that is not the ledger's. `first` is results.csv, already read. */
export async function checkResults(source: DrawSource, first: Uint8Array, ledger: Ledger): Promise<void> {
  const { order, awards, rules } = ledger;
  const files = fileCount(order.length);
  for (let file = 0; file < files; file++) {
    const rows = rowsOf(
      "results",
      file,
      file === 0 ? first : await readRequired(source, tableFile("results", file)),
    );
    const start = file * LIMITS.rowsPerFile;
    const end = Math.min(start + LIMITS.rowsPerFile, order.length);
    for (let position = start; position < Math.max(end, start + rows.length); position++) {
      const award = awards[position];
      const holding = award ? `${rules.pools[award.pool]!.id},${award.tickets}` : ",0";
      const expected = position < end ? `${position + 1},${order[position]!.id},${holding}` : undefined;
      const found = rows[position - start];
      if (found === expected) continue;
      const show = (row: string | undefined): string => (row === undefined ? "no row" : quote(row, 140));
      const why = `it has ${show(found)}, but the draw gives ${show(expected)}`;
      throw new DrawError("wrong-results", `${placeOf("results", position)}: ${why}`);
    }
  }
  await checkNoMoreFiles(source, "results", files);
}
