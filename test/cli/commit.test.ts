import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { sealdraw, words } from "../support/cli.js";
import { readFolder } from "../support/forge.js";
import { readSheet, SHEET, startWorld } from "../support/world.js";

const world = await startWorld();
world.setTime(Date.parse("2027-02-01T00:00Z"));
const COMMIT = "commit sheet.csv --tickets 3 --title Spring";
const AT = "--at 2027-03-01T18:00+01:00";

it("shows what it read, the rules, the time in both zones, the commitment and what to publish", async () => {
  const env = { ...world.env, TZ: "America/Los_Angeles", SEALDRAW_HOME: world.path("new-home") };
  const { stdout } = await sealdraw(words(`${COMMIT} ${AT} --out spring`), { env, cwd: world.folder });
  const [receipt] = readSheet(world.path("spring/private/receipts.csv"));
  for (const part of [
    "8 read = 8 kept + 0 dropped",
    "each wins or loses together",
    "1 March 2027 at 09:00:00 GMT-8 (2027-03-01 17:00:00 UTC)",
    `Commitment  ${receipt.commitment}`,
    "Publish spring/public, and nothing else",
    "Back it up",
  ])
    expect(stdout).toContain(part);
  expect(receipt).toMatchObject({ identity: "ada@example.org", status: "entered", Name: "Ada Reed" });
});

it("keeps the receipts and the key to their owner, and nothing personal in the public files", () => {
  const secrets = readdirSync(world.path("spring/private")).map((name) => `spring/private/${name}`);
  for (const path of ["spring/private", "new-home/organizer-key.json", ...secrets])
    expect(statSync(world.path(path)).mode & 0o077, path).toBe(0);
  const published = JSON.stringify(readFolder(world.path("spring/public")));
  expect(published).not.toMatch(/example\.org|Willow|pair/);
  for (const { code } of readSheet(world.path("spring/private/receipts.csv")))
    expect(published).not.toMatch(new RegExp(code.replaceAll("-", "-?"), "i"));
});

it("never overwrites a draw", async () => {
  const before = readFolder(world.path("spring"));
  const again = await world.run(...words(`${COMMIT} --rehearsal --out spring`));
  expect(again).toMatchObject({ code: 2, stderr: expect.stringContaining("never overwritten") });
  expect(readFolder(world.path("spring"))).toEqual(before);
});

it("never signs one name twice: a corrected list gets a new one", async () => {
  expect((await world.json(`${COMMIT} ${AT} --out first`)).name).toBe("spring");
  expect((await world.json(`${COMMIT} ${AT} --out second`)).name).toBe("spring-2");
  const forced = await world.run(...words(`${COMMIT} ${AT} --name spring --out third`));
  expect(forced).toMatchObject({ code: 2, stderr: expect.stringContaining("proof of a second draw") });
});

it.each([
  ["--at 2027-02-01T00:05Z", "at least 10 minutes ahead"],
  ["--at 2027-03-01T18:00", "zone"],
  ["--round 1000000", "--round is for rehearsals"],
  ["", "say when to draw"],
])("refuses the time %j", async (flags, message) => {
  const { code, stdout } = await world.run(...words(`${COMMIT} --out late --json ${flags}`));
  expect([code, JSON.parse(stdout).error.message]).toEqual([2, expect.stringContaining(message)]);
  expect(existsSync(world.path("late"))).toBe(false);
});

it("seals the same list, and so the same draw, from a sheet with its rows reordered", async () => {
  const [header, ...rows] = SHEET.trim().split("\n");
  writeFileSync(world.path("reversed.csv"), [header, ...rows.reverse()].join("\n"));
  const flags = "--tickets 3 --title Open --lookup open --rehearsal";
  await world.json(`commit sheet.csv ${flags} --out forwards`);
  await world.json(`commit reversed.csv ${flags} --out backwards`);
  expect(readFolder(world.path("backwards/public"))).toEqual(readFolder(world.path("forwards/public")));
});
