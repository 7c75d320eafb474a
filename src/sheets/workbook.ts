// Any supported file, known by its content rather than its name.
import { readCsv } from "./csv.js";
import { startsWith, toUtf8 } from "./encoding.js";
import { checkLimit, type NamedFile, type OnProgress, SheetError, type Workbook } from "./grid.js";
import { guessDelimiter, type IsKnown } from "./header.js";
import { readJson } from "./json.js";

export interface ReadOptions {
  encoding?: string | undefined;
  delimiter?: string | undefined;
  /** Helps to tell the header from a title, and the delimiter from other punctuation. */
  isKnown?: IsKnown;
  onProgress?: OnProgress | undefined;
}

const OTHER_FORMATS: [number[], string][] = [
  [[0xd0, 0xcf, 0x11, 0xe0], "an old Excel file (.xls), or one with a password"],
  [[0x25, 0x50, 0x44, 0x46, 0x2d], "a PDF"],
  [[0x1f, 0x8b], "compressed with gzip"],
  [[0x7b, 0x5c, 0x72, 0x74, 0x66], "rich text (.rtf)"],
];

function otherFormat(what: string): Error {
  return new SheetError("format", `the file is ${what}`, "open it and save the sheet as XLSX or CSV");
}

function readText({ name, bytes: saved }: NamedFile, options: ReadOptions): Workbook {
  const { bytes: text, encoding, warnings } = toUtf8(saved, options.encoding);
  const start = new TextDecoder().decode(text.subarray(0, 1024));
  if (/^\s*<(\?xml|!doctype|html|table)/i.test(start)) throw otherFormat("a web page or XML");
  const isNamedJson = /\.(json|jsonl|ndjson)$/i.test(name) && /^\s*[[{]/.test(start);
  if (isNamedJson || /^\s*(\[\s*[[{"\]]|\{\s*")/.test(start)) {
    return { format: "json", encoding, grids: readJson(text), warnings };
  }
  const [line = "", stated] = /^"?sep=([\t!#-/:-@|~^])"?[,;\t ]*(?:\r\n|\n|\r)/i.exec(start) ?? [];
  // DOS programs end a file with Ctrl-Z.
  const bytes = text.subarray(line.length, text.at(-1) === 0x1a ? -1 : undefined);
  const delimiter = options.delimiter ?? stated ?? guessDelimiter(bytes, options.isKnown ?? (() => false));
  const grid = readCsv(bytes, delimiter, {
    onProgress: (part) => options.onProgress?.("Reading the file", part),
  });
  return { format: "csv", encoding, delimiter, grids: [grid], warnings };
}

/** Reads CSV, TSV, XLSX or JSON, or throws a `SheetError`. The file's bytes must not change afterwards. */
export async function readWorkbook(file: NamedFile, options: ReadOptions = {}): Promise<Workbook> {
  checkLimit("fileBytes", file.bytes.length);
  for (const [start, what] of OTHER_FORMATS) if (startsWith(file.bytes, ...start)) throw otherFormat(what);
  const book: Workbook = startsWith(file.bytes, 0x50, 0x4b, 3, 4)
    ? {
        format: "xlsx",
        grids: (await import("./xlsx.js")).readXlsx(file.bytes, options.onProgress),
        warnings: [],
      }
    : readText(file, options);
  const grids = book.grids.filter((grid) => grid.rowCount > 0);
  if (grids.length === 0)
    throw new SheetError("empty", "the file holds no rows", "check that it is the right file");
  return { ...book, grids };
}
