import { expect, it } from "vitest";
import { readingsOfDate } from "../../src/sheets/dates.js";
import { readingsOfNumber } from "../../src/sheets/numbers.js";

it.each([
  "2027-07-04",
  "2027/7/4",
  "20270704",
  "2027-07-04T00:00:00.000Z",
  "2027-07-04 12:00 AM",
  "46572",
  "46572.0",
  "4 July 2027",
  "4th of July, 2027",
  "04-Jul-27",
  "July 4, 2027",
  "Sunday, Jul. 4th 2027",
])("reads %s as one day", (cell) => {
  expect(readingsOfDate(cell)).toEqual({ dmy: "2027-07-04", mdy: "2027-07-04" });
});

it.each([
  ["03/04/2027", "2027-04-03", "2027-03-04"],
  ["13/4/27", "2027-04-13", undefined],
  ["4-13-2027", undefined, "2027-04-13"],
  ["2027-02-29", undefined, undefined],
  ["July 2027", undefined, undefined],
  ["Zone 4 2027", undefined, undefined],
])("gives each reading of the date %s", (cell, dmy, mdy) => {
  expect(readingsOfDate(cell)).toEqual({ dmy, mdy });
});

it.each([
  [" 4 ", 4, 4],
  ["４", 4, 4],
  ["4.0", 4, undefined],
  ["1,5", undefined, 1.5],
  ["0,125", undefined, 0.125],
  ["1,234", 1234, 1.234],
  ["1.234,5", undefined, 1234.5],
  ["1\u00a0234", 1234, 1234],
  ["2.5E+01", 25, undefined],
  ["-1", undefined, undefined],
  ["0x10", undefined, undefined],
  ["1,23,4", undefined, undefined],
  [".", undefined, undefined],
])("gives each reading of the number %j", (cell, point, comma) => {
  expect(readingsOfNumber(cell)).toEqual({ ".": point, ",": comma });
});
