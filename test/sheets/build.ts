import { strToU8, zipSync } from "fflate";
import { columnLetters } from "../../src/sheets/grid.js";
import { readWorkbook } from "../../src/sheets/workbook.js";

export const fileOf = (content, name = "list.csv") => ({
  name,
  bytes: typeof content === "string" ? strToU8(content) : content,
});

/** Every row of a file's first sheet, header included. */
export async function rowsOf(content, options = {}, name = "list.csv") {
  const [grid] = (await readWorkbook(fileOf(content, name), options)).grids;
  return Array.from({ length: grid.rowCount }, (_, index) => grid.row(index));
}

export function csvOf(rows, delimiter = ",", lineEnd = "\n") {
  const cell = (text) =>
    /["\r\n]/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
  return rows.map((row) => row.map(cell).join(delimiter) + lineEnd).join("");
}

export const windows1252 = (text) =>
  Uint8Array.from(text, (char) => (char === "’" ? 0x92 : char.charCodeAt(0)));

const escapeXml = (text) => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
const RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/**
 * The files of a workbook. A sheet is rows, or a worksheet's inner XML. A cell is text, a number, or
 * { value, format }, where the format is a code or a built-in number.
 */
export function workbookParts(sheets, { strings = [], properties = "" } = {}) {
  const formats = [0];
  const cellXml = (cell, place) => {
    if (cell === "") return "";
    if (typeof cell === "string")
      return `<c r="${place}" t="s"><v>${strings.push(`<t>${escapeXml(cell)}</t>`) - 1}</v></c>`;
    if (cell.format !== undefined && !formats.includes(cell.format)) formats.push(cell.format);
    return `<c r="${place}" s="${formats.indexOf(cell.format ?? 0)}"><v>${cell.value ?? cell}</v></c>`;
  };
  const rowXml = (row, at) =>
    `<row r="${at + 1}">${row.map((cell, column) => cellXml(cell, columnLetters(column) + (at + 1))).join("")}</row>`;
  const relation = (id, kind, target) =>
    `<Relationship Id="${id}" Type="${RELATION}/${kind}" Target="${target}"/>`;
  const names = Object.keys(sheets);
  const parts = Object.fromEntries(
    Object.values(sheets).map((rows, at) => [
      `xl/worksheets/sheet${at + 1}.xml`,
      `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">${typeof rows === "string" ? rows : `<sheetData>${rows.map(rowXml).join("")}</sheetData>`}</worksheet>`,
    ]),
  );
  const codes = formats.map((code, at) =>
    typeof code === "string" ? `<numFmt numFmtId="${164 + at}" formatCode="${escapeXml(code)}"/>` : "",
  );
  const styles = formats.map((code, at) => `<xf numFmtId="${typeof code === "string" ? 164 + at : code}"/>`);
  return {
    "_rels/.rels": `<Relationships>${relation("a", "officeDocument", "xl/workbook.xml")}</Relationships>`,
    "xl/workbook.xml": `<workbook xmlns:r="${RELATION}"><workbookPr ${properties}/><sheets>${names.map((name, at) => `<sheet name="${escapeXml(name)}" r:id="s${at}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, at) => relation(`s${at}`, "worksheet", `worksheets/sheet${at + 1}.xml`)).join("")}${relation("t", "sharedStrings", "/xl/sharedStrings.xml")}${relation("u", "styles", "../xl/styles.xml")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((inner) => `<si>${inner}</si>`).join("")}</sst>`,
    "xl/styles.xml": `<styleSheet><numFmts>${codes.join("")}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles.join("")}</cellXfs></styleSheet>`,
    ...parts,
  };
}

export function zipOf(parts) {
  const files = Object.entries(parts).map(([path, part]) => [
    path,
    typeof part === "string" ? strToU8(part) : part,
  ]);
  return zipSync(Object.fromEntries(files), { mtime: new Date(2020, 0, 1) });
}

export const xlsxOf = (sheets, options) => zipOf(workbookParts(sheets, options));
