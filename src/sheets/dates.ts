// Dates as people and spreadsheets write them. A day is spelled 2027-03-01 everywhere else.
export type DateOrder = "dmy" | "mdy";

const DAY_MS = 86_400_000;
const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
export const WEEKDAYS = ["sun", "mon", "tue", "wed", "thu", "fri", "sat"] as const;

function dayOf(year: number, month: number, day: number): string | undefined {
  const date = new Date(Date.UTC(year < 100 ? year + 2000 : year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day
    ? date.toISOString().slice(0, 10)
    : undefined;
}

/** Returns the moment that a spreadsheet's serial number stands for, as 2027-03-01T18:00:00. */
export function timeOfSerial(serial: number): string {
  return new Date(Math.round((serial - 25_569) * 86_400) * 1000).toISOString().slice(0, 19);
}

/** Returns every day from the first to the last, with its weekday. */
export function* daysBetween(first: string, last: string): Generator<[string, (typeof WEEKDAYS)[number]]> {
  for (let ms = Date.parse(first); ms <= Date.parse(last); ms += DAY_MS) {
    yield [new Date(ms).toISOString().slice(0, 10), WEEKDAYS[new Date(ms).getUTCDay()]!];
  }
}

function withMonthName(text: string): string | undefined {
  const [, before, word = "", after, year] =
    /^(?:(\d\d?)(?:st|nd|rd|th)?[ ./-]*(?:of )?)?([a-z]{3,9})[ ./-]*(?:(\d\d?)(?:st|nd|rd|th)?(?=[ ,/-]))?[ ,/-]*(\d{4}|\d\d)$/.exec(
      text,
    ) ?? [];
  const month = MONTHS.findIndex((name) => word !== "" && name.startsWith(word)) + 1;
  if (month === 0 || (before === undefined) === (after === undefined)) return undefined;
  return dayOf(Number(year), month, Number(before ?? after));
}

/**
 * Returns the day that a cell names if the day comes first, and if the month does. They differ only for the
 * likes of 03/04/2027; both are undefined if the cell is no date. A weekday and a time of day are passed over.
 */
export function readingsOfDate(cell: string): Record<DateOrder, string | undefined> {
  const text = (cell.length > 60 ? "" : cell)
    .trim()
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*[., ]+/, "")
    .replace(/(t|,? )\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$/, "");
  const [, first, second, year] = /^(\d\d?)[/.-] ?(\d\d?)[/.-] ?(\d{4}|\d\d)$/.exec(text)?.map(Number) ?? [];
  if (year !== undefined) return { dmy: dayOf(year, second!, first!), mdy: dayOf(year, first!, second!) };
  const parts = (/^(\d{4})[/.-](\d\d?)[/.-](\d\d?)$/.exec(text) ?? /^(20\d\d)(\d\d)(\d\d)$/.exec(text))?.map(
    Number,
  );
  const isSerial = /^[3-6]\d{4}([.,]\d+)?$/.test(text);
  const day = parts
    ? dayOf(parts[1]!, parts[2]!, parts[3]!)
    : isSerial
      ? timeOfSerial(Number.parseInt(text, 10)).slice(0, 10)
      : withMonthName(text);
  return { dmy: day, mdy: day };
}

/** Returns the day that a date's readings come to, given the orders that its neighbours show; if unclear, undefined. */
export function settleDay(
  { dmy, mdy }: Record<DateOrder, string | undefined>,
  text: string,
  shown: readonly DateOrder[],
): string | undefined {
  if (shown.length === 1) return shown[0] === "dmy" ? dmy : mdy;
  if (!dmy || !mdy || dmy === mdy) return dmy ?? mdy;
  // Where dates are written with dots, the day comes first.
  return shown.length === 0 && /\d\. ?\d\d?\. ?\d/.test(text) ? dmy : undefined;
}
