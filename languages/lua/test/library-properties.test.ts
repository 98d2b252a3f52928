import fc from "fast-check";
import { expect, test } from "vitest";
import { ZyntaxRuntime } from "../../../packages/embed/index.ts";

const RUNS = { seed: 54, numRuns: 500 };

const runtime = new ZyntaxRuntime();
runtime.loadModule(
  "lua",
  `function formatFloat(format, bytes) return format:format((string.unpack(">d", bytes))) end
   function parseFloat(text) return string.pack(">d", tonumber(text)):byte(1, -1) end
   function packBytes(format, value) return { string.pack(format, value):byte(1, -1) } end
   function unpackText(format, bytes) return tostring((string.unpack(format, bytes))) end`,
);

/** As bytes, since a whole number would go in as an integer. */
function bytesOf(number: number): Uint8Array {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setFloat64(0, number);
  return bytes;
}

const format = (template: string, number: number): unknown => runtime.call("formatFloat", [template, bytesOf(number)]);
const floats = fc.double({ noNaN: true, noDefaultInfinity: true });

test.each(["%.16e", "%a"])("a float that is written with %s reads back as itself", (template) => {
  const property = fc.property(floats, (number) => {
    expect(runtime.call("parseFloat", [format(template, number)])).toEqual([...bytesOf(number)]);
  });
  fc.assert(property, RUNS);
});

test("a decimal numeral is read as the nearest float", () => {
  const property = fc.property(fc.bigInt(0n, 10n ** 30n), fc.integer({ min: -360, max: 320 }), (digits, exponent) => {
    const text = `${digits}e${exponent}`;
    expect(runtime.call("parseFloat", [text])).toEqual([...bytesOf(Number(text))]);
  });
  fc.assert(property, RUNS);
});

test("%f gives the exact digits, and rounds a tie to even", () => {
  const property = fc.property(fc.nat(), fc.nat(30), fc.integer({ min: 1, max: 30 }), (numerator, shift, places) => {
    const scaled = BigInt(numerator) * 10n ** BigInt(places);
    const unit = 1n << BigInt(shift);
    const [whole, twiceRest] = [scaled / unit, 2n * (scaled % unit)];
    const roundsUp = twiceRest > unit || (twiceRest === unit && whole % 2n === 1n);
    const digits = String(whole + BigInt(roundsUp)).padStart(places + 1, "0");

    expect(format(`%.${places}f`, numerator / 2 ** shift)).toBe(`${digits.slice(0, -places)}.${digits.slice(-places)}`);
  });
  fc.assert(property, RUNS);
});

test("an integer of any size packs as its two's complement, and unpacks as itself", () => {
  const sizes = fc.integer({ min: 1, max: 16 });
  const property = fc.property(sizes, fc.bigInt(), fc.boolean(), (size, bits, isBigEndian) => {
    const value = BigInt.asIntN(8 * Math.min(size, 8), bits);
    const template = `${isBigEndian ? ">" : "<"}i${size}`;
    const bytes = Array.from({ length: size }, (_, index) => Number((value >> BigInt(8 * index)) & 255n));
    if (isBigEndian) bytes.reverse();

    expect(runtime.call("packBytes", [template, value])).toEqual(bytes);
    expect(runtime.call("unpackText", [template, Uint8Array.from(bytes)])).toBe(String(value));
  });
  fc.assert(property, RUNS);
});
