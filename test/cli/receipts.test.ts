// What receipts open: an applicant's own entry, and for an auditor, the whole list.
import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { lookUp } from "../../src/library.js";
import { words } from "../support/cli.js";
import { forge, H, pool, readFolder, rulesOf, writeFolder } from "../support/forge.js";
import { readSheet, startWorld, TRUST } from "../support/world.js";

const world = await startWorld();

const FORMULAS = ["=1+1", "+4930123", "-7", "@ada", "=a@b"];
const SHEET = `ID,Members,Status,Remark
ada,ben,paid,"=HYPERLINK(""http://example.org"")"
ben,ada,paid,"\t=2+2"
cyd,ada,paid,
dov,,withdrawn,@dropped
${FORMULAS.map((identity) => `${identity},,paid,`).join("\n")}
`;
const RULES = { sheet: SHEET, leaveOut: [{ column: "Status", is: "withdrawn" }] };

describe("a draw with codes", async () => {
  await world.drawn("spring", RULES);
  const receipts = readSheet(world.path("spring/private/receipts.csv"));
  const files = readFolder(world.path("spring"), null);

  it("no private sheet has a cell that a spreadsheet would run, and each receipt opens its entry", async () => {
    for (const name of ["receipts", "winners", "waitlist", "removed", "dropped"]) {
      const cells = readSheet(world.path("spring/private", `${name}.csv`)).flatMap(Object.values);
      expect(cells.length, name).toBeGreaterThan(0);
      expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell))).toEqual([]);
    }
    expect(receipts).toHaveLength(8);
    for (const [at, { identity, code, id }] of receipts.entries()) {
      for (const typed of [identity, FORMULAS[at - 3] ?? identity.toUpperCase()])
        expect((await lookUp(files, { identity: typed, code }, { trust: TRUST })).entry?.id, typed).toBe(id);
    }
  });

  it("somebody in an invalid group, or dropped, is told so plainly", async () => {
    const lookup = (flags) => world.run(...words(`lookup spring --trust trust.json ${flags}`));
    const invalid = await lookup(`--identity cyd --code ${receipts[2].code}`);
    expect(invalid).toMatchObject({ code: 0, stdout: expect.stringContaining("invalid group") });
    const dropped = await lookup("--identity dov");
    expect(dropped).toMatchObject({
      code: 4,
      stdout: expect.stringMatching(/may\s+have\s+been\s+left\s+out/),
    });
  });

  it("receipts written again gain a link, and keep their codes", async () => {
    await world.succeed(...words("receipts spring --page https://example.org/spring"));
    const again = readSheet(world.path("spring/private/receipts.csv"));
    expect(again).toMatchObject(receipts);
    expect(again[0].link).toMatch(/^https:\/\/example\.org\/spring\/#/);
  });

  it("the audit passes, and names an entry that no receipt opens and a receipt used twice", async () => {
    expect(await world.json("audit spring")).toMatchObject({ passed: true, opened: 8 });
    const lines = readFileSync(world.path("spring/private/receipts.csv"), "utf8").split("\n");
    writeFileSync(world.path("partial.csv"), lines.with(2, lines[1]).join("\n"));
    const { code, stdout } = await world.run(...words("audit spring/public --receipts partial.csv"));
    expect([code, stdout]).toEqual([1, expect.stringMatching(/row 3.*earlier receipt.*no receipt opens/s)]);
  });

  it("its names are never published", async () => {
    expect(await world.run("names", "spring")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("hide"),
    });
  });
});

it("the audit catches one person entered twice", async () => {
  const codes = ["0123456789ABCDEFGHJK", "123456789ABCDEFGHJKM"];
  const rows = codes.map((code) => `${H(`sealdraw/1 id:${code}:ada`).slice(0, 40)},,1,1,1,`).sort();
  writeFolder(
    world.path("twice"),
    forge(rulesOf("group", "stop", pool("tickets", 1)), rows, { lookup: "code" }),
  );
  writeFileSync(world.path("twice.csv"), `identity,code\nada,${codes[0]}\nAda,${codes[1]}\n`);
  const { code, stdout } = await world.run(...words("audit twice --receipts twice.csv"));
  expect([code, stdout]).toEqual([1, expect.stringContaining("the same identity is behind")]);
});

it("an open draw publishes its names, which the verifier checks", async () => {
  await world.drawn("open", { ...RULES, lookup: "open" });
  await world.succeed("names", "open");
  const names = readSheet(world.path("open/public/names.csv")).map(({ identity }) => identity);
  expect(names.sort()).toEqual(["ada", "ben", "cyd", ...FORMULAS.map((identity) => `'${identity}`)].sort());
  const { checks } = JSON.parse((await world.run(...words("verify open --trust trust.json --json"))).stdout);
  expect(checks).toContainEqual(expect.objectContaining({ name: "names", status: "pass" }));
});
