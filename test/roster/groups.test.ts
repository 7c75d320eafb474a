import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { afterFix, entries, problems, review, warnings } from "./review.js";

describe("a shared label", () => {
  it("joins rows in any case and spacing, and nobody by a way of saying none", async () => {
    const text = "id,Team\na,Red Hats\nb, red  HATS\nc,N/A\nd,n/a\ne,none\nf,none\ng,Red-Hats\n";
    expect((await entries(text)).map((entry) => entry.split(",")[1])).toEqual([
      "red hats",
      "red hats",
      "",
      "",
      "",
      "",
      "",
    ]);
    expect(await warnings(text)).toMatch(/"red hats" and "red-hats" are read as two groups/);
  });

  it("lets each member give the party's size, or none", async () => {
    expect(await entries("id,group,Party size\na,g,3\nb,g,\nc,g,1\nd,,2\n")).toEqual([
      "a,g,1,1,1,",
      "b,g,1,1,1,",
      "c,g,1,1,1,",
      "d,,2,1,1,",
    ]);
  });

  it.each([
    ["is too large", "id,group\na,g\nb,g\n", { limit: 1 }],
    ["differs in weight", "id,group,weight\na,g,1\nb,g,2\n", {}],
    ["differs in tier", "id,group,tier\na,g,1\nb,g,2\n", {}],
    ["asks for more than it has members", "id,group,request\na,g,3\nb,g,1\n", {}],
    ["names others", "id,group,members\na,g,z\nb,g,\n", {}],
    [
      "differs in choices",
      "id,group,choices\na,g,x\nb,g,y\n",
      {
        pools: [
          { name: "x", capacity: 2 },
          { name: "y", capacity: 2 },
        ],
      },
    ],
  ])("reports a group that %s, and lists it as invalid on request", async (_, text, settings) => {
    expect(await problems(text, settings)).toEqual(["bad-group 2 1"]);
    expect((await afterFix(text, /invalid/, settings)).map((entry) => entry.split(",")[1])).toEqual([
      "invalid",
      "invalid",
    ]);
  });

  it("refuses a spreadsheet's error as a label", async () => {
    expect(await problems("id,group\na,#N/A\nb,#N/A\n")).toEqual(["bad-label 2 1", "bad-label 3 1"]);
  });
});

describe("naming each other", () => {
  it.each(["b@x; c@x", '"C@x, a@x, b@x"', "b@x c@x", "Ben <b@x> and Cy <c@x>", '"b@x\nc@x"'])(
    "reads the list %j",
    async (cell) => {
      expect((await review(`Email,Members\na@x,${cell}\nb@x,a@x;c@x\nc@x,a@x|b@x\n`)).counts).toMatchObject({
        kept: 3,
        groups: 1,
        invalid: 0,
      });
    },
  );

  it("reads names with commas, and members in several columns", async () => {
    expect(
      (await review('Name,Partner 1,Partner 2\n"Oak, Ada",Ben Elm,\nBen Elm,,"oak, ada"\n')).counts,
    ).toMatchObject({ groups: 1, invalid: 0 });
  });

  it("says who falls out and why; an outsider does not harm a couple", async () => {
    const { invalid, counts } = await review("id,members\na,b\nb,a\nc,a b\nd,e\ne,\nf,z\n");
    expect(counts).toMatchObject({ kept: 6, groups: 1 });
    expect(invalid).toEqual([
      { row: 4, identity: "c", reason: 'names "a", who names a different group' },
      { row: 5, identity: "d", reason: 'names "e", who names nobody' },
      { row: 7, identity: "f", reason: 'names "z", who is not in the list' },
    ]);
  });

  it("refuses a column whose names are not the ids", async () => {
    expect(await afterFix("ID,Email,Members\n1,a@x,b@x\n2,b@x,a@x\n", /"Email"/)).toEqual([
      "a@x,With a@x,1,1,1,",
      "b@x,With a@x,1,1,1,",
    ]);
    expect(await problems("Email,members\na@x,Ben\nb@x,Ada\nc@x,Di\n")).toEqual(["unknown-members 1"]);
  });

  it("follows the paper's rule for any declarations, in any order of rows", async () => {
    const people = [..."abcde"];
    const declarations = fc.array(fc.subarray(people, { maxLength: 2 }), { minLength: 5, maxLength: 5 });
    const property = fc.asyncProperty(
      declarations,
      fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: 5 }),
      async (named, order) => {
        const sets = people.map((person, at) => [...new Set([person, ...named[at]])].sort());
        const expected = people.map((person, at) => {
          const holds = sets[at].every((other) => String(sets[people.indexOf(other)]) === String(sets[at]));
          return `${person},${!holds ? "invalid" : sets[at].length > 1 ? `With ${sets[at][0]}` : ""},1,1,1,`;
        });
        const text = `id,members\n${order.map((at) => `${people[at]},${named[at].join(";")}\n`).join("")}`;
        expect((await entries(text)).sort()).toEqual(expected);
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 300 });
  });
});

describe("the mechanism", () => {
  it.each([
    ["id\na\n", {}, "individual", "partial"],
    ["id,request\na,2\n", {}, "group", "stop"],
    ["id,request\na,2\n", { whenShort: "partial" }, "individual", "partial"],
    ["id,request\na,2\n", { mechanism: "weighted" }, "weighted", "partial"],
  ])("suits %j with %j", async (text, settings, mechanism, whenShort) => {
    expect((await review(text, settings)).roster.rules).toMatchObject({ mechanism, whenShort });
  });

  it.each([
    ["id,group\na,g\nb,g\n", { mechanism: "individual" }],
    ["id,group\na,g\nb,g\n", { whenShort: "partial" }],
    ["id,weight\na,2\n", { mechanism: "fair-group" }],
    ["id,tier\na,0\n", { mechanism: "fair-group" }],
    ["id\na\n", { mechanism: "fair-group", whenShort: "skip" }],
  ])("clashes in %j with %j, and the first fix ends that", async (text, settings) => {
    expect(await problems(text, settings)).toEqual([expect.stringMatching(/^mechanism/)]);
    expect(await afterFix(text, /./, settings)).not.toEqual([]);
  });
});
