// Which of a file's sheets holds the applicants, and that no applicant hides beside or above its table.
import { counted, quote } from "../../verifier/text.js";
import type { Grid, Workbook } from "../sheets/grid.js";
import { countFilled, firstRows, headerKey, type IsKnown, isEmail } from "../sheets/header.js";
import { sheetNamed, type Table, tableOf } from "../sheets/table.js";
import { rankAs } from "./header-words.js";
import { fix } from "./problems.js";
import type { Findings } from "./rows.js";
import type { Settings } from "./settings.js";

/** Returns the applicants' sheet. If several could be it, adds a problem and returns the first of them. */
export function chooseSheet(
  book: Workbook,
  settings: Settings,
  isKnown: IsKnown,
  { problems, warnings }: Findings,
): Grid {
  const poolSheets = (settings.pools ?? []).flatMap((pool) =>
    "sheet" in pool && pool.file === undefined ? [headerKey(pool.sheet ?? "")] : [],
  );
  const others = book.grids.filter(({ name }) => !poolSheets.includes(headerKey(name)));
  const grids = others.length > 0 ? others : book.grids;
  const describe = (grid: Grid): string =>
    `${quote(grid.name)} (${counted(grid.rowCount, "row")}${grid.isHidden ? ", hidden" : ""})`;
  const mayHoldApplicants = (grid: Grid): boolean => {
    const { headers, rowCount } = tableOf(grid, isKnown);
    const hasEmails =
      firstRows(grid).filter((row) => row.some(isEmail)).length > Math.min(grid.rowCount, 50) / 2;
    return (
      rowCount > 0 && (hasEmails || headers.some((header) => isKnown(header) || rankAs("id", header) >= 0))
    );
  };
  const likely =
    settings.sheet !== undefined
      ? [sheetNamed(book, settings.sheet)]
      : grids.length === 1
        ? grids
        : grids.filter(mayHoldApplicants);
  const candidates = likely.length > 0 ? likely : grids;
  if (candidates.length > 1) {
    problems.add({
      code: "several-sheets",
      cause: `the applicants could be in any of the sheets ${candidates.map(describe).join(", ")}`,
      remedy: "say which one, or copy all applicants into one sheet",
      fixes: candidates.map(({ name }) => fix(`Read only ${quote(name)}`, { sheet: name })),
    });
  }
  for (const grid of grids)
    if (!candidates.includes(grid)) warnings.push(`the sheet ${describe(grid)} is not read`);
  return candidates[0]!;
}

/** Adds a problem if the header was guessed and a row above it is as full as an applicant's would be. */
export function checkAbove(
  { above, headers, headerRow }: Table,
  settings: Settings,
  { problems }: Findings,
): void {
  const full = Math.max(3, countFilled(headers) * 0.75);
  const isSimilar = (cells: string[]): boolean =>
    cells.some((cell, column) => isEmail(cell) && rankAs("id", headers[column] ?? "") >= 0);
  const suspect = above.find(
    ({ cells }) => new Set(cells.filter((cell) => cell.trim())).size >= full || isSimilar(cells),
  );
  if (!suspect || settings.headerRow !== undefined) return;
  const fault = {
    code: "above-header",
    cause: `this row looks like part of the table, but row ${headerRow} below it looks like the header`,
    remedy: "move the header to the top, or say which row it is",
    fixes: [headerRow, suspect.row].map((row) =>
      fix(`The header is row ${row}; read nothing above it`, { headerRow: row }),
    ),
  };
  problems.add(fault, suspect.row);
}
