import { expect, it } from "vitest";
import { chartLines, chartSvg } from "../../src/odds/chart.js";
import { formatChance, formatEstimate } from "../../src/odds/words.js";

const series = [
  {
    name: "group",
    bySize: [
      { size: 1, chance: 0.4 },
      { size: 2, chance: 0 },
    ],
  },
  { name: "individual", bySize: [{ size: 1, chance: 0.1, error: 0.0021 }] },
];
const widthsOf = (svg) => [...svg.matchAll(/<rect [^>]*width="([\d.]+)"/g)].map(([, width]) => Number(width));

it("draws all bars on one scale", () => {
  const [longest, none, quarter] = widthsOf(chartSvg(series));
  expect([none, quarter / longest]).toEqual([0, expect.closeTo(0.25, 2)]);
  expect(widthsOf(chartSvg(series, { scale: 0.8 }))[0] / longest).toBeCloseTo(0.5, 2);
  expect(chartLines(series).map((line) => line.split("█").length - 1)).toEqual([0, 40, 0, 0, 10]);
});

it("gives a screen reader every figure", () => {
  expect(chartSvg(series)).toContain(
    "<desc>group: size 1, 40.0%; size 2, 0%. individual: size 1, 10.0% ± 0.3.</desc>",
  );
});

it("keeps text as text, and needs no style", () => {
  const name = '</text><b a="&">\u001b[2J';
  const svg = chartSvg([{ ...series[0], name }], { title: name });
  expect(new Set(svg.match(/(?<=<)\w+/g))).toEqual(new Set(["svg", "title", "desc", "text", "rect"]));
  expect(svg).not.toMatch(/style|&(?!#\d+;)/);
  expect(svg + chartLines([{ ...series[0], name }])).not.toContain("\u001b");
});

it("thins out many sizes, keeps both ends, and says so", () => {
  const bySize = Array.from({ length: 500 }, (_, at) => ({ size: at + 1, chance: 0.5 }));
  const lines = chartLines([{ name: "group", bySize }]);
  expect(lines).toHaveLength(17);
  expect([lines[0], lines[1].slice(0, 5), lines[16].slice(0, 5)]).toEqual([
    "group (16 of 500 sizes)",
    "    1",
    "  500",
  ]);
});

it("never rounds a chance to certainty, or an error down", () => {
  expect([0, 1e-12, 0.000021, 0.123, 0.99999, 1].map(formatChance)).toEqual([
    "0%",
    "<0.000001%",
    "0.0021%",
    "12.3%",
    ">99.9%",
    "100%",
  ]);
  expect(formatEstimate({ chance: 0.5, error: 0.000101 })).toBe("50.0% ± 0.02");
});
