import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { RuntimeError, type TieredOptions, TieredRuntime } from "../../../embed/index.ts";
import { ratio, roundFloat } from "../../../typed-ast/index.ts";
import * as models from "./models.ts";
import { type Int, int, type Lane } from "./models.ts";

/** A type, and values of it. */
interface Domain {
  name: string;
  values: fc.Arbitrary<Lane>;
}

interface Operation {
  expression: string;
  a: Domain;
  b: Domain;
  result: string;
  model(a: never, b: never): Lane | string;
}

/** One function to compile, and its inputs. A length of 0 is a scalar, and a `constant` operand is in the source. */
interface Trial {
  operation: Operation;
  length: number;
  constant: { side: "a" | "b"; value: Lane } | null;
  inputs: { a: Lane[]; b: Lane[] }[];
}

const widths = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(8, 16, 32, 64) },
  { weight: 2, arbitrary: fc.constantFrom(1, 2, 7, 17, 31, 33, 63, 65, 127, 128, 128, 129, 192, 256) },
  { weight: 1, arbitrary: fc.integer({ min: 1, max: 140 }) },
);
const ints = fc.tuple(widths, fc.boolean()).map(([bits, signed]) => int(bits, signed));
const floatWidths = fc.constantFrom(16, 32, 32, 64, 64);

function intDomain(type: Int): Domain {
  const near = fc.tuple(fc.integer({ min: 0, max: type.bits }), fc.bigInt(-2n, 2n), fc.constantFrom(1n, -1n));
  const values = fc.oneof(
    near.map(([power, step, sign]) => sign * (1n << BigInt(power)) + step),
    fc.bigInt(type.signed ? -9n : 0n, 9n),
    fc.tuple(fc.bigInt(type.min, type.max), fc.nat(type.bits)).map(([value, drop]) => value >> BigInt(drop)),
    fc.noBias(fc.bigInt(type.min, type.max)),
  );
  return { name: type.name, values: values.map((value) => models.wrap(type, value)) };
}

function floatDomain(bits: number): Domain {
  const near = fc.tuple(fc.constantFrom(0, 7, 8, 15, 16, 31, 32, 63, 64, 127, 128), fc.integer({ min: -3, max: 3 }));
  const values = fc.oneof(
    fc.double(),
    fc.float(),
    fc.integer({ min: -4000, max: 4000 }).map((value) => value / 8),
    fc.tuple(near, fc.constantFrom(1, -1)).map(([[power, step], sign]) => sign * 2 ** power + step / 2),
    fc.constantFrom(Number.NaN, Number.POSITIVE_INFINITY, -0, 0.5 - 2 ** -54, 0.5 - 2 ** -25, 65519.9, 2 ** -24),
  );
  return { name: `f${bits}`, values: values.map((value) => models.round(bits, value)) };
}

function integerOperations(type: Int, other: Int, float: number): Operation[] {
  const a = intDomain(type);
  const count = intDomain(int(Math.max(1, Math.ceil(Math.log2(type.bits))), false));
  const from = (table: Record<string, models.IntModel>, result: string, b = a): Operation[] =>
    Object.entries(table).map(([expression, model]) => {
      return { expression, a, b, result, model: (x: bigint, y: bigint) => model(type, x, y) };
    });
  const narrower = int(Math.min(type.bits, other.bits), type.signed);
  const flipped = int(type.bits, !type.signed);

  return [
    ...from(models.SAME_TYPE, type.name),
    ...from(type.bits % 8 === 0 ? { "@byteSwap(A)": models.BYTE_SWAP } : {}, type.name),
    ...from(type.bits > 1 ? models.SHIFTS : {}, type.name, count),
    ...from(models.UNSIGNED, `u${type.bits}`),
    ...comparisons(a),
    ...from({ "@intCast(A)": (_, x) => models.intCast(other, x) }, other.name),
    ...from({ "@truncate(A)": (_, x) => models.wrap(narrower, x) }, narrower.name),
    ...from({ "@bitCast(A)": (_, x) => models.wrap(flipped, x) }, flipped.name),
    ...from({ "@floatFromInt(A)": (_, x) => roundFloat(ratio(x), float) as number }, `f${float}`),
  ];
}

function floatOperations(bits: number, other: number, integer: Int): Operation[] {
  const a = floatDomain(bits);
  const operation = (expression: string, result: string, model: Operation["model"]): Operation => {
    return { expression, a, b: a, result, model };
  };
  return [
    ...Object.entries(models.FLOATS).map(([expression, model]) =>
      operation(expression, a.name, (x: number, y: number) => models.round(bits, model(x, y, bits))),
    ),
    ...comparisons(a),
    operation("@floatCast(A)", `f${other}`, (x: number) => models.round(other, x)),
    operation("@intFromFloat(A)", integer.name, (x: number) => models.intFromFloat(integer, x)),
  ];
}

function comparisons(a: Domain): Operation[] {
  return Object.entries(models.COMPARISONS).map(([expression, model]) => {
    return { expression, a, b: a, result: "bool", model };
  });
}

const operations = fc
  .oneof(
    { weight: 3, arbitrary: fc.tuple(ints, ints, floatWidths).map((args) => integerOperations(...args)) },
    { weight: 1, arbitrary: fc.tuple(floatWidths, floatWidths, ints).map((args) => floatOperations(...args)) },
  )
  .chain((all) => fc.nat(all.length - 1).map((index) => all[index]));

const trials = operations.chain((operation) =>
  fc.constantFrom(0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 4, 5, 8, 16, 17).chain((length): fc.Arbitrary<Trial> => {
    // Lanes mostly repeat, or else nearly every checked operation on a vector would fail in one of them.
    const lanes = ({ values }: Domain): fc.Arbitrary<Lane[]> =>
      fc.array(values, { minLength: 1, maxLength: 3 }).map((some) => {
        return Array.from({ length: length || 1 }, (_, index) => some[((index * index) >> 1) % some.length]);
      });
    const constants = (["a", "b"] as const).map((side) => {
      return fc.record({ side: fc.constant(side), value: operation[side].values });
    });
    const canBeConstant = operation.expression.includes("B") && operation.a.name[0] !== "f";

    return fc.record({
      operation: fc.constant(operation),
      length: fc.constant(length),
      constant: canBeConstant ? fc.oneof(fc.constant(null), fc.constant(null), ...constants) : fc.constant(null),
      inputs: fc.array(fc.record({ a: lanes(operation.a), b: lanes(operation.b) }), { minLength: 12, maxLength: 12 }),
    });
  }),
);

/** Constants that are certain to fail are compile errors, which is not what is tested here. */
function compiles({ operation, constant }: Trial): boolean {
  return constant?.side !== "b" || typeof operation.model(0n as never, constant.value as never) !== "string";
}

function sourceOf({ operation, length, constant }: Trial, name: string): string {
  const typeOf = (scalar: string): string => (length ? `@Vector(${length}, ${scalar})` : scalar);
  const passed = (scalar: string): string => `[${length || 1}]${scalar}`;
  const operand = (side: "a" | "b"): string => {
    const literal = length ? `@splat(${constant?.value})` : constant?.value;
    const value = constant?.side === side ? literal : `${side}${length ? "" : "[0]"}`;
    return `@as(${typeOf(operation[side].name)}, ${value})`;
  };
  const expression = operation.expression.replace(/\b[AB]\b/g, (side) => operand(side === "A" ? "a" : "b"));

  return `pub fn ${name}(a: ${passed(operation.a.name)}, b: ${passed(operation.b.name)}) ${passed(operation.result)} {
    _ = .{ a, b };
    const result: ${typeOf(operation.result)} = ${expression};
    return ${length ? "result" : ".{result}"};
  }`;
}

function verify(batch: Trial[], options: TieredOptions): void {
  const runtime = new TieredRuntime(options);
  const sources = batch.map((trial, index) => sourceOf(trial, `trial${index}`));
  runtime.loadModule("zig", sources.join("\n"));

  for (const [index, { operation, constant, inputs }] of batch.entries()) {
    for (const input of inputs) {
      const { a, b } = constant ? { ...input, [constant.side]: input.a.map(() => constant.value) } : input;
      const expected = a.map((lane, at) => operation.model(lane as never, b[at] as never));
      const failures = expected.filter((lane) => typeof lane === "string");
      const context = `${sources[index]} on ${a} and ${b}`;

      let actual: Lane[] | string;
      try {
        actual = Array.from(runtime.call(`trial${index}`, [a, b]) as Lane[]);
      } catch (error) {
        if (!(error instanceof RuntimeError)) throw error;
        actual = error.message;
      }

      const asModelled = (lane: Lane, at: number): Lane => (typeof expected[at] === "bigint" ? BigInt(lane) : lane);
      if (failures.length > 0) expect(failures, context).toContain(actual);
      else expect(typeof actual === "string" ? actual : actual.map(asModelled), context).toEqual(expected);
    }
  }
  runtime.dispose();
}

describe("integer, float and vector operations agree with their models", () => {
  it.each([
    ["baseline", 1500],
    ["standard", 200],
    ["optimized", 300],
  ] as const)("%s", (tier, count) => {
    const all = fc.sample(fc.noBias(trials.filter(compiles)), { seed: count, numRuns: count });
    for (let start = 0; start < count; start += 100) verify(all.slice(start, start + 100), { tier });
  });
});
