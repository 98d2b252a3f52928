import fc from "fast-check";
import { expect, test } from "vitest";
import { formatFloat, parseFloatText } from "../values/float-text.ts";

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });

test.each([
  [0.5, "f", 0, "0"],
  [1.5, "f", 0, "2"],
  [2.5, "f", 0, "2"],
  [0.125, "f", 2, "0.12"],
  [-0, "f", 1, "-0.0"],
  [1e22, "f", 0, "10000000000000000000000"],
  [0.125, "e", 1, "1.2e-01"],
  [9.5, "e", 0, "1e+01"],
  [0, "e", 2, "0.00e+00"],
  [0, "g", 14, "0"],
  [100_000, "g", 6, "100000"],
  [1_000_000, "g", 6, "1e+06"],
  [0.0001, "g", 6, "0.0001"],
  [0.000_012_5, "g", 14, "1.25e-05"],
  [0.1, "g", 17, "0.10000000000000001"],
  [2 ** 53, "g", 14, "9.007199254741e+15"],
  [Number.NEGATIVE_INFINITY, "g", 14, "-inf"],
])("writes %d as %%%s with precision %d", (number, style, precision, text) => {
  expect(formatFloat(number, style, precision)).toBe(text);
});

test.each([
  ["0x1p4", 16],
  ["-0xA.8", -10.5],
  ["0x.1p-1070", 5e-324],
  ["0x1p-1075", 0],
  ["0x1.fffffffffffff8p1023", Number.POSITIVE_INFINITY],
  ["0x20000000000001", 2 ** 53],
  ["1e-2", 0.01],
])("reads %s", (text, number) => {
  expect(parseFloatText(text)).toBe(number);
});

test("reads back what it writes with enough digits", () => {
  const style = fc.constantFrom(["g", 17], ["e", 16], ["e", 120], ["f", 1100]);
  const roundTrip = (number, [letter, precision]) => {
    expect(parseFloatText(formatFloat(number, letter, precision))).toBe(number);
  };
  fc.assert(fc.property(finite, style, roundTrip), { seed: 1, numRuns: 300 });
});
