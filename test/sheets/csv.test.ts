import { readdirSync, readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { findColumn, readTable } from "../../src/sheets/table.js";
import { lacksSharedData, sharedData } from "../support/shared.js";
import { csvOf, fileOf, rowsOf, windows1252, xlsxOf } from "./build.js";

describe.skipIf(lacksSharedData("sheets/csv-spectrum"))("csv-spectrum", () => {
  it("gives the expected rows of every file", async () => {
    const names = readdirSync(sharedData("sheets/csv-spectrum/csvs"));
    expect(names.length).toBeGreaterThan(10);
    for (const name of names) {
      const table = await readTable(fileOf(readFileSync(sharedData(`sheets/csv-spectrum/csvs/${name}`))));
      const records = Array.from({ length: table.rowCount }, (_, index) =>
        Object.fromEntries(table.cells(index).map((cell, column) => [table.headers[column], cell])),
      );
      const expected = readFileSync(
        sharedData(`sheets/csv-spectrum/json/${name.replace(".csv", ".json")}`),
        "utf8",
      );
      expect(records, name).toEqual(JSON.parse(expected));
    }
  });
});

describe("delimited text", () => {
  it("reads back any table, as csv-parse does, under any mix of line ends", async () => {
    const cell = fc.string({ unit: fc.constantFrom(...'ab ,;\t"\r\né😀'), maxLength: 6 });
    const row = fc.tuple(fc.array(cell, { maxLength: 4 }), fc.constantFrom("\n", "\r\n", "\r"));
    const property = fc.asyncProperty(
      fc.array(row, { minLength: 1 }),
      fc.constantFrom(",", ";", "\t"),
      async (rows, delimiter) => {
        const text = rows.map(([cells, lineEnd]) => csvOf([["x", ...cells]], delimiter, lineEnd)).join("");
        const read = await rowsOf(text, { delimiter });
        expect(read).toEqual(rows.map(([cells]) => ["x", ...cells]));
        expect(read).toEqual(
          parse(text, { delimiter, record_delimiter: ["\r\n", "\n", "\r"], relax_column_count: true }),
        );
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it.each([
    ["5'10\",tall", ["5'10\"", "tall"]],
    ['"Bud" Smith,x', ['"Bud" Smith', "x"]],
    ['a, "b, c" ,d', ["a", "b, c", "d"]],
  ])("keeps the quotation marks of %s where they are text", async (line, cells) => {
    expect(await rowsOf(line, { delimiter: "," })).toEqual([cells]);
  });

  it.each(['id,name\n1,"Ann\n2,Bob\n', 'id,name\n1,"Ann\n2,"Bob"\n', 'id,a,b\n1,"Ann,x"y\n'])(
    "refuses the stray quotation mark in %j",
    async (text) => {
      await expect(rowsOf(text)).rejects.toMatchObject({ code: "stray-quote", row: 2 });
    },
  );

  it.each([
    ["a;b\n1,5;2,5\n3,5;4,5\n", 2],
    ["Spring run, 2027\na;b;c\n1;2;3\n4;5;6\n", 3],
    ["a,b\nx;y;z,1\nx;y;z,2\n", 2],
    ["name\nSmith, Ann\nLee, Bo\n", 1],
    ["a|b\n1|2\n", 2],
    ["sep=;\na,b;c\n1,2;3\n", 2],
  ])("finds the delimiter of %j", async (text, width) => {
    expect((await readTable(fileOf(text), { expected: ["name"] })).headers).toHaveLength(width);
  });

  it("numbers rows as a spreadsheet does", async () => {
    const table = await readTable(fileOf('sep=,\nTitle\n\nid,note\r\r\n1,"a\nb"\n,\n2,c\n'));
    expect([table.headerRow, table.rowNumber(0), table.rowNumber(1)]).toEqual([3, 4, 6]);
  });
});

describe("encodings", () => {
  const text = "id\nZoë O’Neil\n";
  it.each([
    ["UTF-8 with a mark", `\ufeff${text}`],
    ["UTF-16 with a mark", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16", Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
    ["UTF-16 without a mark", Buffer.from(text, "utf16le")],
    ["Windows-1252", windows1252(text)],
  ])("reads %s", async (_, content) => {
    expect(await rowsOf(content)).toEqual([["id"], ["Zoë O’Neil"]]);
  });

  it.each([
    ["windows-1251", [0xc8, 0xe2, 0xe0, 0xed], "Иван"],
    ["shift_jis", [0x83, 0x4a, 0x83, 0x69], "カナ"],
    ["macintosh", [0x4a, 0x6f, 0x73, 0x8e], "José"],
  ])("does not take %s for Windows-1252, and reads it when told", async (encoding, name, expected) => {
    const bytes = Uint8Array.from([105, 100, 10, ...name]);
    await expect(rowsOf(bytes)).rejects.toMatchObject({ code: "encoding" });
    expect(await rowsOf(bytes, { encoding })).toEqual([["id"], [expected]]);
  });

  it("refuses two encodings in one file", async () => {
    await expect(rowsOf(Buffer.concat([Buffer.from(text), windows1252("José")]))).rejects.toThrow(
      /mixes UTF-8/,
    );
  });

  it("reads a character that lies across two pieces of a long file", async () => {
    const rows = await rowsOf(`id\n${"😀😀😀😀😀\n".repeat(60_000)}`);
    expect(new Set(rows.flat())).toEqual(new Set(["id", "😀😀😀😀😀"]));
  });
});

describe("what is no sheet, or past a limit", () => {
  it.each([
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0), /old Excel/],
    ["%PDF-1.7", /PDF/],
    ["<!DOCTYPE html><table>", /web page/],
    [`id\na\n${"\0".repeat(4096)}`, /damaged/],
    [" \n,,\n", /no rows/],
    [`id,b\n1,${"x".repeat(100_001)}`, /100,000 characters/],
    ["a,".repeat(2001), /2,000 columns/],
    [`id,b\n${",".repeat(5e6)}`, /4,194,304 bytes/],
    [`${"[".repeat(40)}${"]".repeat(40)}`, /nested more than 32/],
    [`[${"{},".repeat(4e6)}{}]`, /4,000,000 objects/],
  ])("is refused by name: %#", async (content, message) => {
    await expect(rowsOf(content, { delimiter: "," })).rejects.toThrow(message);
  });
});

describe("readTable", () => {
  it("finds the expected columns in any case, under a title, in the one sheet that has them", async () => {
    const bytes = xlsxOf({
      Notes: [["Read me"]],
      Changes: [["Changes"], [" IDENTITY ", "Tickets"], ["ada", 2]],
    });
    const table = await readTable(fileOf(bytes), { expected: ["identity"] });
    expect([
      findColumn(table, "identity"),
      findColumn(table, "pool"),
      table.cells(0),
      table.rowNumber(0),
    ]).toEqual([0, -1, ["ada", "2"], 3]);
    expect(table.warnings).toHaveLength(2);
  });

  it("refuses what would shift a cell or hide a row", async () => {
    await expect(readTable(fileOf("a,b\n1,2\n1,2,3\n"))).rejects.toMatchObject({ code: "wide-row", row: 3 });
    const twice = xlsxOf({ A: [["id"], ["x"]], B: [["id"], ["y"]] });
    await expect(readTable(fileOf(twice), { expected: ["id"] })).rejects.toThrow(/several sheets/);
    expect(() => findColumn({ headers: ["Id", "ID"] }, "id")).toThrow(/A and B/);
  });

  it.each([
    '[{"id": "a", "more": {"n": 1}}, {"more": {"n": null}, "id": "b", "list": ["x", "y"]}]',
    '{"data": {"people": [{"id": "a", "more": {"n": 1}}, {"id": "b", "list": ["x", "y"]}]}, "count": 2}',
    '{"id": "a", "more": {"n": 1}}\n\n{"id": "b", "list": ["x", "y"]}\n',
    '[["id", "more.n", "list"], ["a", 1], ["b", null, ["x", "y"]]]',
  ])("reads the JSON %s", async (text) => {
    const table = await readTable(fileOf(text));
    expect([table.headers, table.cells(0), table.cells(1)]).toEqual([
      ["id", "more.n", "list"],
      ["a", "1", ""],
      ["b", "", "x; y"],
    ]);
  });

  it("refuses JSON that repeats a key", async () => {
    await expect(readTable(fileOf('[{"id": "a", "id": "b"}]'))).rejects.toThrow(/repeated/);
  });
});
