// Files on their way out. They come in parts, so that a long list is never in memory twice.
import { utf8ToBytes } from "@noble/hashes/utils.js";
import { joinBytes } from "../../verifier/download.js";
import type { DrawFiles } from "../../verifier/source.js";
import { tableFile } from "../../verifier/table.js";

export interface OutputFile {
  /** Below the draw's folder: it starts with `public/` or `private/`. */
  path: string;
  parts: Iterable<Uint8Array>;
}

/** Returns a small file. */
export function textFile(path: string, text: string): OutputFile {
  return { path, parts: [utf8ToBytes(text)] };
}

/** A table to be written: `lineAt` is asked for each row once, in order. */
export interface TableLayout {
  header: string;
  rows: number;
  rowsPerFile: number;
  lineEnd: string;
  lineAt(row: number): string;
}

function* partsOf(
  { header, lineEnd, lineAt }: TableLayout,
  start: number,
  end: number,
): Generator<Uint8Array> {
  const encoder = new TextEncoder();
  let text = header + lineEnd;
  for (let row = start; row < end; row++) {
    text += lineAt(row) + lineEnd;
    if (text.length < 65_536) continue;
    yield encoder.encode(text);
    text = "";
  }
  yield encoder.encode(text);
}

/** Returns a table as `stem.csv`, `stem-2.csv` and so on. There is always a first file. */
export function tableFiles(stem: string, layout: TableLayout): OutputFile[] {
  const { rows, rowsPerFile } = layout;
  return Array.from({ length: Math.max(1, Math.ceil(rows / rowsPerFile)) }, (_, file) => ({
    path: tableFile(stem, file),
    parts: partsOf(layout, file * rowsPerFile, Math.min(rows, (file + 1) * rowsPerFile)),
  }));
}

/** Returns a file's bytes. Its parts can be taken only once. */
export function bytesOf(file: OutputFile): Uint8Array {
  return joinBytes([...file.parts]);
}

/** Returns files in memory, by their path. */
export function collectFiles(files: Iterable<OutputFile>): DrawFiles {
  return Object.fromEntries([...files].map((file) => [file.path, bytesOf(file)]));
}

/** Returns the files below `public/` or `private/`, by their path from there. */
export function filesBelow(side: "public" | "private", files: DrawFiles): DrawFiles {
  const below = Object.entries(files).filter(([path]) => path.startsWith(`${side}/`));
  return Object.fromEntries(below.map(([path, bytes]) => [path.slice(side.length + 1), bytes]));
}
