import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { applyChange, recompute } from "../../verifier/allocation.js";
import { drawCircle } from "../../verifier/fair-group.js";
import { compareLogs, roughLog } from "../../verifier/logarithm.js";
import { orderUnits } from "../../verifier/order.js";
import { termsReader } from "../../verifier/terms.js";

/** Each is p, a, q and the last b at which q's score is below p's, from Python's decimal at 400 digits. */
const NEAR_TIES = [
  [
    999999999999999n,
    0x8000000000000000000000000000000000000000000000000000000000003039n,
    1000000000000000n,
    0x7fffffffffffe706d87e506240f990edbc6bede682f40853356a2fe208211673n,
  ],
  [1000000000000000000000n, 0x7n, 999999999999999n, 0x6acfc0n],
  [
    999999n,
    0xfffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffdn,
    1000000n,
    0xfffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffcn,
  ],
  [
    1n,
    0xffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffn,
    1000000000000000n,
    0x31f24f035f3699d9bdf588ea7c4da7f161bcde0d171586462e4ec7n,
  ],
  [
    257n,
    0x90e7a7d36283c4589cff2b2b8d32d43e1eeb4315dc9ac9ead2ceaacca8492983n,
    256n,
    0x91443ee609802acd1c1f414065c89b6241a25682490af8651a070a173bf99ab0n,
  ],
];
const ONE = 1n << 256n;
const { cases } = JSON.parse(readFileSync(new URL("../vectors/worked-draws.json", import.meta.url), "utf8"));

const pool = (id, capacity, counts = "people") => ({ id, name: id, capacity, counts });
const rulesOf = (mechanism, whenShort, ...pools) => ({ mechanism, whenShort, limit: null, pools });
const unitsOf = (rules, rows) =>
  rows.map((row, index) => ({ id: `u${index}`, terms: termsReader(rules, Error)(row) }));

it.each(cases)("worked draw: $name", ({ seed, rules, entries, results }) => {
  const members = new Map();
  for (const [id, group, ...terms] of entries.map((row) => row.split(","))) {
    if (group !== "invalid") members.set(group || id, [...(members.get(group) ?? []), terms]);
  }
  const units = [...members].map(([id, rows]) => {
    const [request, ...rest] = rows[0];
    return { id, terms: termsReader(rules, Error)([request * rows.length, ...rest].join()) };
  });
  const { order, awards } = recompute(units, rules, seed);
  const holding = (award) => (award ? `${rules.pools[award.pool].id},${award.tickets}` : ",0");
  expect(order.map(({ id }, at) => `${at + 1},${id},${holding(awards[at])}`)).toEqual(results);
});

describe("order", () => {
  const rules = rulesOf("weighted", "stop", pool("a", 1));
  /** Returns the order of rows, each a number and its terms, as their indexes. */
  function ranked(rows, mechanism = "weighted") {
    const units = unitsOf(
      rules,
      rows.map(([, terms]) => terms),
    );
    const numberOf = ({ id }) => rows[id.slice(1)][0].toString(16).padStart(64, "0");
    const order = orderUnits(units, { ...rules, mechanism }, numberOf);
    expect(orderUnits(units.toReversed(), { ...rules, mechanism }, numberOf)).toEqual(order);
    return order.map((unit) => units.indexOf(unit));
  }
  const anyNumber = fc
    .tuple(fc.bigInt(0n, ONE - 1n), fc.bigInt(0n, 256n), fc.boolean())
    .map(([bits, shift, isHigh]) => (isHigh ? ONE - 1n - (bits >> shift) : bits >> shift));

  it("puts tier before score, and counts size only under weighted", () => {
    const rows = [
      [5n, "9,1,1,"],
      [6n, "1,1,1,"],
      [ONE - 1n, "1,1,0,"],
      [0n, "1,1,2,"],
    ];
    expect(ranked(rows)).toEqual([2, 1, 0, 3]);
    expect(ranked(rows, "individual")).toEqual([2, 0, 1, 3]);
  });

  it.each([
    ["both numbers 0", [0n, "7,1,1,"], [0n, "1,3,1,"]],
    ["the same number and ratio", [ONE / 3n, "2,1,1,"], [ONE / 3n, "1,0.5,1,"]],
    ["(1/2)^2 = 1/4", [ONE / 2n, "2,1,1,"], [ONE - ONE / 4n, "1,1,1,"]],
    ["(9/16)^3 = (27/64)^2", [(ONE / 16n) * 7n, "3,1,1,"], [(ONE / 64n) * 37n, "2,1,1,"]],
    ["the largest power", [ONE / 2n, "256,1,1,"], [ONE - 1n, "1,1,1,"]],
    ["the largest coprime powers", [ONE - 2n, "256,1,1,"], [ONE - 1n, "255,1,1,"]],
    ["tiny numbers", [1n << 128n, "2,1,1,"], [(1n << 129n) - 1n, "1,1,1,"]],
  ])("breaks an exact tie by id, and no near one: %s", (_, first, second) => {
    expect(ranked([first, second])).toEqual([0, 1]);
    expect(ranked([second, first])).toEqual([0, 1]);
    expect(ranked([[first[0] + 1n, first[1]], second])).toEqual([1, 0]);
    if (first[0] > 0n) expect(ranked([second, [first[0] - 1n, first[1]]])).toEqual([1, 0]);
  });

  it.each(NEAR_TIES)("tells neighbouring numbers apart under the factor %s", (p, a, q, b) => {
    expect([compareLogs(p, a, q, b), compareLogs(p, a, q, b + 1n)]).toEqual([1, -1]);
    expect([compareLogs(q, b, p, a), compareLogs(q, b + 1n, p, a)]).toEqual([-1, 1]);
  });

  it("agrees with whole powers on the numbers nearest to a tie", () => {
    const law = fc.property(anyNumber, fc.bigInt(2n, 9n), fc.bigInt(-1n, 1n), (a, p, step) => {
      const power = (ONE - a) ** p;
      const scale = ONE ** (p - 1n);
      const y = power / scale + step;
      fc.pre(y >= 1n && y <= ONE);
      expect(
        ranked([
          [a, `${p},1,1,`],
          [ONE - y, "1,1,1,"],
        ]),
      ).toEqual(power >= y * scale ? [0, 1] : [1, 0]);
    });
    fc.assert(law, { numRuns: 200 });
  });

  it("has a rough logarithm good to 14 digits at both ends of the range", () => {
    const law = fc.property(anyNumber, (number) => {
      const exact =
        number < ONE / 2n
          ? -Math.log1p(-Number(number) / Number(ONE))
          : -Math.log(Number(ONE - number) / Number(ONE));
      expect(Math.abs(roughLog(number) - exact)).toBeLessThanOrEqual(exact * 1e-14);
    });
    const ends = [0n, 1n, ONE / 2n - 1n, ONE / 2n, ONE / 2n + 1n, ONE - 1n];
    fc.assert(law, { numRuns: 2000, examples: ends.map((number) => [number]) });
  });
});

it("fair group: over all offsets, each unit that fits wins W times and the winners fit", () => {
  const rules = rulesOf("fair-group", "stop", pool("a", 13));
  const units = unitsOf(
    rules,
    [2, 14, 6, 4, 2, 8].map((size) => `${size},1,1,`),
  );
  const wins = units.map(() => 0);
  for (let offset = 0n; offset < 11n; offset++) {
    const { order, winners } = drawCircle(units, 13, offset);
    const won = order.slice(0, winners);
    for (const unit of won) wins[units.indexOf(unit)]++;
    expect(won.reduce((sum, unit) => sum + unit.terms.size, 0)).toBeLessThanOrEqual(13);
    expect(order.at(-1)).toBe(units[1]);
  }
  expect(wins).toEqual([3, 0, 3, 3, 3, 3]);
});

describe("amendments", () => {
  /** Draws rows of a request and choices, such as "2 a b", with tiers that keep them in this order. */
  function draw(rules, ...rows) {
    const terms = rows.map((row, tier) => row.replace(/^(\d+) ?/, `$1,1,${tier},`));
    return recompute(unitsOf(rules, terms), rules, "seed");
  }
  const one = (whenShort, capacity, counts) => rulesOf("individual", whenShort, pool("a", capacity, counts));
  const tickets = (ledger) => ledger.awards.map((award) => award?.tickets ?? 0);
  const giveBack = (at, count) => [{ kind: "return", unit: `u${at}`, tickets: count }, at];
  const leave = (at) => [{ kind: "leave", unit: `u${at}` }, at];
  const disqualify = (at) => [{ kind: "disqualify", unit: `u${at}`, reason: "other" }, at];
  const add = (added, id = "a") => [{ kind: "capacity", pool: id, added }, undefined];

  it.each([
    [
      "a return waits for the next in line under stop",
      one("stop", 3),
      ["3", "2", "1"],
      [giveBack(0, 1)],
      [2, 0, 0],
    ],
    [
      "a return goes to the first who fits under skip",
      one("skip", 3),
      ["3", "2", "1"],
      [giveBack(0, 1)],
      [2, 0, 1],
    ],
    ["returns add up", one("stop", 3), ["3", "2", "1"], [giveBack(0, 1), giveBack(0, 1)], [1, 2, 0]],
    ["who returned never gets more", one("partial", 3), ["3"], [giveBack(0, 1), add(5)], [2]],
    ["leaving unblocks the line", one("stop", 3), ["2", "2", "1"], [leave(1)], [2, 0, 1]],
    [
      "a disqualified unit loses all",
      one("stop", 3),
      ["3", "2", "1"],
      [giveBack(0, 1), disqualify(0)],
      [0, 2, 1],
    ],
    ["a part is topped up first", one("partial", 3), ["2", "3", "2"], [add(3)], [2, 3, 1]],
    ["new capacity admits a unit that was too large", one("skip", 2), ["3"], [add(1)], [3]],
    [
      "a group keeps its place while it holds any",
      one("stop", 1, "groups"),
      ["3", "5"],
      [giveBack(0, 2)],
      [1, 0],
    ],
    [
      "a group frees one place",
      one("stop", 1, "groups"),
      ["3", "5", "1"],
      [giveBack(0, 2), giveBack(0, 1)],
      [0, 5, 0],
    ],
  ])("%s", (_, rules, rows, changes, expected) => {
    const ledger = draw(rules, ...rows);
    for (const change of changes) applyChange(ledger, ...change);
    expect(tickets(ledger)).toEqual(expected);
  });

  it.each([
    ["holds 2 tickets, so it cannot return 3", [], giveBack(0, 3)],
    ["holds 0 tickets, so it cannot return 1", [], giveBack(1, 1)],
    ["holds 2 tickets, so it cannot leave", [], leave(0)],
    ["is already out", [leave(1)], leave(1)],
    ["is already out", [giveBack(0, 2)], leave(0)],
    ["is already disqualified", [leave(1), disqualify(1)], disqualify(1)],
    ["is already disqualified", [disqualify(1)], leave(1)],
    ["has no unit u9", [], [{ kind: "leave", unit: "u9" }, undefined]],
    ['has no pool "b"', [], add(1, "b")],
    ["more than 1,000,000,000", [add(999_999_998)], add(1)],
  ])("refuses, and changes nothing: %s", (why, before, change) => {
    const ledger = draw(one("stop", 2), "2", "1");
    for (const earlier of before) applyChange(ledger, ...earlier);
    const copy = structuredClone(ledger);
    const refusal = { code: "amendment-not-allowed", message: expect.stringContaining(why) };
    expect(() => applyChange(ledger, ...change)).toThrow(expect.objectContaining(refusal));
    expect(ledger).toEqual(copy);
  });

  it("offers only freed or added places under fair-group", () => {
    const rules = rulesOf("fair-group", "stop", pool("a", 5));
    const ledger = recompute(unitsOf(rules, Array(5).fill("2,1,1,")), rules, "seed");
    expect(applyChange(ledger, ...add(1))).toEqual([]);
    expect(applyChange(ledger, ...giveBack(0, 1))).toEqual([{ position: 2, pool: 0, gained: 2 }]);
  });

  it("reopens a pool that was closed by a unit served elsewhere", () => {
    const ledger = draw(rulesOf("group", "stop", pool("a", 3), pool("b", 2)), "2 a", "2 a b", "1 a", "1 b");
    expect(tickets(ledger)).toEqual([2, 2, 0, 0]);
    expect(applyChange(ledger, ...leave(3))).toEqual([{ position: 2, pool: 0, gained: 1 }]);
  });

  it.each(["stop", "skip", "partial"])(
    "does not go down a list that it cannot serve, under %s",
    (whenShort) => {
      const rules = rulesOf("individual", whenShort, pool("a", 1001), pool("unwanted", 5));
      const ledger = draw(rules, ...Array(1000).fill("2 a"));
      let looks = 0;
      ledger.out.has = (position) => ++looks > 0 && ledger.out.get(position) !== undefined;
      for (let at = 0; at < 100; at++) expect(applyChange(ledger, ...giveBack(at, 2))).not.toEqual([]);
      expect(looks).toBeLessThan(1000);
    },
  );

  /** The spec's pass with no short cut. */
  function wholePass({ rules, order, awards, out, capacity, room }) {
    const closed = new Set();
    for (const [at, { terms }] of order.entries()) {
      if (out.has(at)) continue;
      const held = awards[at];
      if (held) {
        const more = Math.min(held.asked - held.tickets, room[held.pool]);
        awards[at] = { ...held, tickets: held.tickets + more };
        room[held.pool] -= more;
        continue;
      }
      const choices = terms.choices
        .map(({ pool, size }) => ({ pool, asked: size ?? terms.size }))
        .map((choice) => ({
          ...choice,
          need: rules.pools[choice.pool].counts === "people" ? choice.asked : 1,
        }))
        .filter(({ pool, need }) => need <= capacity[pool]);
      let taken = choices.find(({ pool, need }) => {
        if (need > room[pool] && rules.whenShort === "stop") closed.add(pool);
        return need <= room[pool] && !closed.has(pool);
      });
      if (rules.whenShort === "partial") taken ??= choices.find(({ pool }) => room[pool] > 0);
      if (!taken) continue;
      const { pool, asked, need } = taken;
      awards[at] = { pool, asked, tickets: need <= room[pool] ? asked : room[pool] };
      room[pool] -= Math.min(need, room[pool]);
    }
  }

  it("gives what whole passes give, through any run of amendments", () => {
    const row = fc.tuple(
      fc.integer({ min: 2, max: 6 }),
      fc.constantFrom("", "a", "b", "c a", "a a*1", "b*1 a"),
    );
    const law = fc.property(
      fc.constantFrom("stop", "skip", "partial"),
      fc.tuple(fc.nat(12), fc.nat(6), fc.nat(2)),
      fc.array(row, { minLength: 1, maxLength: 14, size: "max" }),
      fc.array(fc.tuple(fc.nat(13), fc.integer({ min: 1, max: 3 }), fc.boolean()), {
        maxLength: 20,
        size: "max",
      }),
      (whenShort, [a, b, c], rows, steps) => {
        const rules = rulesOf("individual", whenShort, pool("a", a), pool("b", b), pool("c", c, "groups"));
        const ledger = draw(rules, ...rows.map((parts) => parts.join(" ")));
        const model = {
          ...ledger,
          awards: rows.map(() => undefined),
          out: new Set(),
          capacity: [a, b, c],
          room: [a, b, c],
        };
        wholePass(model);
        expect([ledger.awards, ledger.room]).toEqual([model.awards, model.room]);
        for (const [at, count, isCapacity] of steps) {
          const held = model.awards[at];
          if (isCapacity || at >= rows.length || (!held && model.out.has(at))) {
            applyChange(ledger, ...add(count, "abc"[at % 3]));
            model.capacity[at % 3] += count;
            model.room[at % 3] += count;
          } else if (held) {
            const kept = Math.max(held.tickets - count, 0);
            applyChange(ledger, ...giveBack(at, held.tickets - kept));
            model.room[held.pool] += held.pool === 2 ? Number(kept === 0) : held.tickets - kept;
            model.awards[at] = kept > 0 ? { ...held, tickets: kept } : undefined;
            model.out.add(at);
          } else {
            applyChange(ledger, ...leave(at));
            model.out.add(at);
          }
          wholePass(model);
          expect([ledger.awards, ledger.room]).toEqual([model.awards, model.room]);
        }
      },
    );
    fc.assert(law, { numRuns: 600 });
  });
});
