// Numbers as people and spreadsheets write them.
export type DecimalMark = "." | ",";

const SPELLINGS = {
  ".": /^(\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/,
  ",": /^(\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d*))?(?:e([+-]?\d{1,3}))?$/,
};

/**
 * Returns what a cell is worth under each decimal mark. They differ only for the likes of 1,234; both are
 * undefined if the cell is no number, or a negative one.
 */
export function readingsOfNumber(cell: string): Record<DecimalMark, number | undefined> {
  // The usual spelling: only three decimals could be a group of thousands.
  if (/^\d{1,15}\.(\d\d?|\d{4,20})$/.test(cell)) return { ".": Number(cell), ",": undefined };
  const text = (cell.length > 60 ? "" : cell).normalize("NFKC").trim().toLowerCase().replace(/^['+]/, "");
  const read = (mark: DecimalMark): number | undefined => {
    const [, units = "", places = "", power = "0"] = SPELLINGS[mark].exec(text) ?? [];
    return units + places === "" ? undefined : Number(`0${units.replace(/\D/g, "")}.${places}0e${power}`);
  };
  return { ".": read("."), ",": read(",") };
}
