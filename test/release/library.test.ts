import { expect, it } from "vitest";
import * as library from "../../src/index.js";
import { CHAIN } from "../support/chain.js";
import { KEY, OTHER_KEY } from "../support/forge.js";
import { HOUR_MS, SHEET, TRUST } from "../support/world.js";

const { amendDraw, DrawError, InputError, lookUp, oddsOfSheet, runDraw, sealDraw, verifyDraw } = library;
const [trust, round] = [TRUST, 10_000];
const input = {
  sheet: { name: "sheet.csv", bytes: Buffer.from(SHEET) },
  rules: { title: "Spring", tickets: 3, lookup: "open" },
  key: KEY,
  when: { atMs: CHAIN.dueMs(round), nowMs: CHAIN.dueMs(round) - HOUR_MS },
  chain: CHAIN.hash,
  trust,
};

it("exports what was promised, and nothing by accident", () => {
  const promised = `DrawError InputError SealdrawError amendDraw encodeKey generateKey lookUp oddsOfSheet parseKey
    runDraw sealDraw verifyDraw`;
  expect(Object.keys(library).sort()).toEqual(promised.split(/\s+/));
});

it("takes a real draw from a sheet to verified, and leaves the files that it is given as they are", async () => {
  const { files, commitment } = await sealDraw(input);
  const drawn = await runDraw(files, { beacon: CHAIN.beacon(round), trust });
  const amended = await amendDraw(drawn, [{ kind: "capacity", added: 5 }], KEY);
  const known = { commitment, seenAtMs: input.when.nowMs, trust };
  expect((await verifyDraw(amended.files, known)).verdict).toBe("verified");
  expect((await lookUp(amended.files, { identity: "Hal@example.org" }, { trust })).status).toBe("won");
  expect((await verifyDraw(files, known)).verdict).toBe("sealed");
  expect(drawn).not.toHaveProperty(["public/amendments.jsonl"]);
});

it("gives the odds of a sheet", async () => {
  const sheet = { name: "ids.csv", bytes: Buffer.from("ID\na\nb\nc\nd\n") };
  const { classes } = await oddsOfSheet({ sheet, rules: { tickets: 1 } });
  expect(classes).toMatchObject([{ count: 4, chance: expect.closeTo(0.25, 6) }]);
});

it("refuses with typed errors; only verifyDraw never throws", async () => {
  const { files } = await sealDraw(input);
  const soon = { ...input.when, nowMs: input.when.atMs - 1000 };
  await expect(sealDraw({ ...input, when: soon })).rejects.toThrow(InputError);
  await expect(runDraw(files, { trust })).rejects.toMatchObject({ code: "no-beacon" });
  await expect(runDraw(files, { beacon: { ...CHAIN.beacon(1), round }, trust })).rejects.toThrow(DrawError);
  const drawn = await runDraw(files, { beacon: CHAIN.beacon(round), trust });
  await expect(amendDraw(drawn, [{ kind: "capacity", added: 1 }], OTHER_KEY)).rejects.toThrow(InputError);
  expect(await verifyDraw({})).toMatchObject({ verdict: null, error: { code: "not-a-draw" } });
});
