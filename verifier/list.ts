// The sealed list, and the units that it makes. Spec: "The list" and "Units".
import type { DrawRecord } from "./commitment.js";
import { DrawError } from "./errors.js";
import { groupToken, hashFile } from "./hashes.js";
import { isGroupMechanism } from "./rules.js";
import { type DrawSource, readRequired } from "./source.js";
import { checkNoMoreFiles, placeOf, rowsOf } from "./table.js";
import { termsReader, type Unit } from "./terms.js";

/** A unit, with the row (from 0) of its only or first entry. */
export interface ListedUnit extends Unit {
  readonly row: number;
}

/** A row of the list. One with an empty `group` is its own unit. */
export interface Entry extends ListedUnit {
  readonly group: string;
}

export interface Group {
  members: Entry[];
  /** The last four columns, which all members spell alike. */
  termsText: string;
}

export interface List {
  /** By rising id. */
  entries: Entry[];
  units: ListedUnit[];
  /** By token. */
  groups: Map<string, Group>;
}

const ID_AND_GROUP = /^[0-9a-f]{40},(?:[0-9a-f]{40}|invalid)?,/;

/** Reads the list that a record commits to, and throws at the first row that breaks a rule. */
export async function readList(
  source: DrawSource,
  { rules, entries: files }: DrawRecord,
  onProgress?: (fraction: number) => void,
): Promise<List> {
  const { entries, units, groups }: List = { entries: [], units: [], groups: new Map() };
  let row = 0;
  const refuse = (code: string, why: string): Error =>
    new DrawError(code, `${placeOf("entries", row)}: ${why}`);
  const readTerms = termsReader(rules, (why) => refuse("bad-entry", why));

  function addUnit(unit: ListedUnit): void {
    if (rules.limit !== null && unit.terms.size > rules.limit) {
      throw refuse("over-limit", `a unit of ${unit.terms.size} is larger than the limit of ${rules.limit}`);
    }
    units.push(unit);
  }

  function addRow(line: string): void {
    if (!ID_AND_GROUP.test(line))
      throw refuse("bad-entry", "expected an id, then a token, invalid or nothing");
    const comma = line.indexOf(",", 41);
    const termsText = line.slice(comma + 1);
    const entry = { id: line.slice(0, 40), group: line.slice(41, comma), terms: readTerms(termsText), row };
    if (row > 0 && entry.id <= entries[row - 1]!.id)
      throw refuse("unsorted-list", "the id is repeated or out of order");
    entries.push(entry);
    if (entry.group === "") {
      addUnit(entry);
    } else if (!isGroupMechanism(rules.mechanism)) {
      throw refuse("bad-group", `${rules.mechanism} allows no groups`);
    } else if (entry.group !== "invalid") {
      const group = groups.get(entry.group);
      if (entry.terms.size !== 1) throw refuse("bad-group", "a member of a group must have request 1");
      if (group && group.termsText !== termsText)
        throw refuse("bad-group", "differs from the rest of its group");
      if (group) group.members.push(entry);
      else groups.set(entry.group, { members: [entry], termsText });
    }
  }

  for (const [index, { file, rows, sha256 }] of files.entries()) {
    onProgress?.(index / files.length);
    const bytes = await readRequired(source, file);
    const [lines, hash] = [rowsOf("entries", index, bytes), await hashFile(bytes)];
    if (hash !== sha256)
      throw new DrawError("list-hash", `${file} is not the file that was sealed: its hash differs`);
    if (lines.length !== rows)
      throw new DrawError("bad-table", `${file} has ${lines.length} rows, not ${rows}`);
    for (const line of lines) {
      addRow(line);
      row++;
    }
  }
  await checkNoMoreFiles(source, "entries", files.length);

  for (const [token, { members, termsText }] of groups) {
    row = members[0]!.row;
    if (members.length < 2 || token !== groupToken(members.map((member) => member.id))) {
      throw refuse("bad-group", "the token is not the hash of the two or more ids that carry it");
    }
    // The members' terms start with their request of 1; the group's have its size there.
    addUnit({ id: token, terms: readTerms(members.length + termsText.slice(1)), row });
  }
  const clash = groups.size > 0 ? entries.find((entry) => groups.has(entry.id)) : undefined;
  if (clash)
    throw new DrawError("bad-group", `${placeOf("entries", clash.row)}: the id is also a group's token`);
  return { entries, units, groups };
}

/** Returns the entry with this id, if there is one. */
export function findEntry({ entries }: List, id: string): Entry | undefined {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (entries[middle]!.id < id) low = middle + 1;
    else high = middle;
  }
  return entries[low]?.id === id ? entries[low] : undefined;
}

/** Returns the place in `units` of each of these ids that is there, in one sweep. */
export function locateUnits(units: readonly Unit[], ids: Iterable<string>): Map<string, number> {
  const wanted = new Set(ids);
  const places = new Map<string, number>();
  for (let place = 0; place < units.length && places.size < wanted.size; place++) {
    if (wanted.has(units[place]!.id)) places.set(units[place]!.id, place);
  }
  return places;
}
