// private/applicants.jsonl: who is behind each entry. Programs read this, so people may edit the sheets freely.
import * as z from "zod/mini";
import type { Sealed } from "../../verifier/commitment.js";
import { InputError } from "../../verifier/errors.js";
import { hex, LIMITS } from "../../verifier/fields.js";
import { parseJson, parseShape } from "../../verifier/json.js";
import type { List } from "../../verifier/list.js";
import type { DrawSource } from "../../verifier/source.js";
import { tableFile } from "../../verifier/table.js";
import { type OutputFile, tableFiles } from "../seal/output.js";
import { isAscii } from "./sheet.js";

export interface Person {
  id: string;
  identity: string;
  /** Without dashes; empty under open lookup. */
  code: string;
  /** Why they are listed as invalid; otherwise empty. */
  invalid: string;
  /** Their row of the organizer's sheet. */
  cells: string[];
}

/** The people behind a list, by its rows. */
export interface Archive {
  headers: readonly string[];
  rows: number;
  isAscii: boolean;
  personAt(row: number): Person;
}

const ARCHIVE_FORMAT = "sealdraw-applicants/1";
const headSchema = z.object({
  format: z.literal(ARCHIVE_FORMAT),
  commitment: hex(64),
  headers: z.array(z.string()),
});

function asJsonLines(path: string): string {
  return path.replace(/\.csv$/, ".jsonl");
}

/** Returns the archive's files: a line about the file, then a line for each row of the list file of that number. */
export function archiveFiles(archive: Archive, commitment: string): OutputFile[] {
  return tableFiles("private/applicants", {
    header: JSON.stringify({ format: ARCHIVE_FORMAT, commitment, headers: archive.headers }),
    rows: archive.rows,
    rowsPerFile: LIMITS.rowsPerFile,
    lineEnd: "\n",
    lineAt(row) {
      const { id, identity, code, invalid, cells } = archive.personAt(row);
      return JSON.stringify([id, identity, code, invalid, ...cells]);
    },
  }).map((file) => ({ ...file, path: asJsonLines(file.path) }));
}

/** Reads the archive among a draw's private files, if it is there. Lines stay bytes until they are asked for. */
export async function readArchive(
  source: DrawSource,
  sealed: Sealed,
  list: List,
): Promise<Archive | undefined> {
  const nameOf = (file: number): string => asJsonLines(tableFile("applicants", file));
  const refusal = (file: number, why: string): Error =>
    new InputError("bad-private", `private/${nameOf(file)} ${why}; restore it from your backup`);
  const decoder = new TextDecoder();
  const files: { bytes: Uint8Array; starts: Uint32Array }[] = [];
  const archive = { headers: [] as string[], rows: list.entries.length, isAscii: true };

  for (const [file, { rows }] of sealed.record.entries.entries()) {
    const bytes = await source.read(nameOf(file));
    if (!bytes && file === 0) return undefined;
    if (!bytes) throw refusal(file, "is missing");
    const starts = new Uint32Array(rows + 1);
    for (let line = 0; line <= rows; line++) {
      starts[line] = bytes.indexOf(0x0a, starts[line - 1] ?? 0) + 1;
      if (starts[line] === 0) throw refusal(file, "is cut short");
    }
    const refuse = (): Error => refusal(file, "is damaged");
    const head = parseShape(
      headSchema,
      parseJson(decoder.decode(bytes.subarray(0, starts[0])), refuse),
      refuse,
    );
    if (head.commitment !== sealed.commitment) throw refusal(file, "belongs to another draw");
    archive.headers = head.headers;
    for (let at = 0; archive.isAscii && at < bytes.length; at += 2 ** 20) {
      archive.isAscii = isAscii(decoder.decode(bytes.subarray(at, at + 2 ** 20)));
    }
    files.push({ bytes, starts });
  }

  function personAt(row: number): Person {
    const [file, line] = [Math.floor(row / LIMITS.rowsPerFile), row % LIMITS.rowsPerFile];
    const { bytes, starts } = files[file]!;
    try {
      const fields: unknown[] = JSON.parse(decoder.decode(bytes.subarray(starts[line], starts[line + 1])));
      const isWhole =
        fields.length === archive.headers.length + 4 && fields.every((field) => typeof field === "string");
      const [id, identity, code, invalid, ...cells] = fields as [string, string, string, string, ...string[]];
      if (isWhole && id === list.entries[row]!.id) return { id, identity, code, invalid, cells };
    } catch {
      // Refused below, with the place.
    }
    throw refusal(file, `is damaged at line ${line + 2}`);
  }
  return { ...archive, personAt };
}
