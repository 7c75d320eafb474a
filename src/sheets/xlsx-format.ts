// The text of a number in a workbook: as the cell shows it where that matters to an id, and otherwise exact.
import { timeOfSerial } from "./dates.js";

export type NumberFormat = (value: number) => string;

/** The built-in formats that are not plain numbers. Their spelling varies with the locale; their kind does not. */
function builtInCode(id: number): string {
  if ((id >= 18 && id <= 21) || (id >= 45 && id <= 47)) return "h:mm";
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58)
    ? "yyyy-mm-dd"
    : "General";
}

function plain(value: number): string {
  // A spreadsheet keeps 15 digits. A longer number has lost its end, and must not pass for an exact one.
  if (Math.abs(value) >= 1e15) return value.toExponential(5).toUpperCase();
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
}

/** Fills a pattern such as `00000` or `"A-"000\-000` with a whole number's digits. */
function padded(tokens: readonly string[]): NumberFormat {
  const first = tokens.findIndex((token) => token === "0" || token === "#");
  return (value) => {
    if (!Number.isInteger(value) || value < 0 || value >= 1e15) return plain(value);
    const digits = [...String(value)];
    const shown = tokens.map(() => "");
    for (let at = tokens.length - 1; at >= 0; at--) {
      const token = tokens[at]!;
      if (token !== "0" && token !== "#") shown[at] = token.replace(/^\\|"/g, "");
      else shown[at] = (at === first ? digits.join("") : digits.pop()) || (token === "0" ? "0" : "");
    }
    return shown.join("");
  };
}

/** Returns the reader of numbers in a format. Dates become 2027-03-01, whatever the cell shows. */
export function numberFormat(id: number, custom: string | undefined, isFrom1904: boolean): NumberFormat {
  const all: string[] =
    (custom ?? builtInCode(id)).slice(0, 255).match(/"[^"]*"|\[[^\]]*\]|[\\_*].|general|./gi) ?? [];
  const end = all.indexOf(";");
  const tokens = (end < 0 ? all : all.slice(0, end)).filter((token) => !/^[[_*]/.test(token));
  const symbols = tokens.filter((token) => token.length === 1).join("");
  if (/[dyhms]/i.test(symbols)) {
    const hasDay = /[dy]/i.test(symbols) || !/[hs]/i.test(symbols);
    return (value) => {
      if (value < 0 || value > 2_900_000) return plain(value);
      const time = timeOfSerial(value + (isFrom1904 ? 1462 : 0)).replace(/:00$/, "");
      return hasDay
        ? time.replace("T00:00", (zero) => (time.length === 16 ? "" : zero)).replace("T", " ")
        : time.slice(11);
    };
  }
  return /0.*0/.test(symbols) && !/[.,%/e?]/i.test(symbols) ? padded(tokens) : plain;
}
