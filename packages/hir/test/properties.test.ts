import fc from "fast-check";
import { expect, test } from "vitest";
import { foldOperator } from "../constants.ts";
import {
  allOperators,
  continueAt,
  type HirFunction,
  type HirModule,
  type Instruction,
  liveAcross,
  operatorInfo,
  optimize,
  parseModule,
  printModule,
  type ValueType,
  verify,
  verifyModule,
} from "../index.ts";
import { Machine, nativeOperator, type Scalar } from "./evaluate.ts";
import { generateModule, INTERESTING } from "./generate.ts";
import { programOf } from "./pass-cases.ts";

const integer = fc.oneof(fc.constantFrom(...INTERESTING), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n));
const float = fc.oneof(fc.double(), integer.map(Number), fc.constantFrom(-0, 0.5, -0.5, 2.5));
const SCALARS: Partial<Record<ValueType, fc.Arbitrary<Scalar>>> = {
  i32: integer.map((value) => Number(BigInt.asIntN(32, value))),
  i64: integer,
  f32: float.map(Math.fround),
  f64: float,
};

const STATE_ADDRESS = 1024;
const modules = fc.noBias(fc.integer()).map(generateModule);
const inputs = fc.tuple(fc.nat(2), SCALARS.i32 as fc.Arbitrary<Scalar>, integer, fc.constant(STATE_ADDRESS));

test.each(["standard", "optimized"] as const)(
  "the %s tier keeps results, effects, failures and traces",
  (tier) => {
    const property = fc.property(modules, fc.array(inputs, { minLength: 4, maxLength: 4 }), (module, runs) => {
      const before = printModule(module);
      const options = { ...programOf(module), tier, afterPass: (_: string, fn: HirFunction) => verify(fn) };
      const optimized: HirModule = {
        ...module,
        functions: module.functions.map((fn) => optimize(fn, options).function),
      };

      expect(printModule(module)).toBe(before);
      for (const args of runs)
        expect(new Machine(optimized).run("f0", args)).toEqual(new Machine(module).run("f0", args));
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  },
  60_000,
);

test("a function that is continued from any poll or call ends as it would have", () => {
  const property = fc.property(modules, inputs, fc.nat(12), fc.boolean(), (module, args, pauses, isOptimized) => {
    const machine = new Machine(module);
    let left = pauses;

    machine.onPause = (fn, point: Instruction, values, slots) => {
      if (left-- !== 0) return undefined;
      let rest = continueAt(fn, point, programOf(module).callee);
      verify(rest);
      if (isOptimized) rest = optimize(rest, { ...programOf(module), tier: "optimized" }).function;

      const live = [...(liveAcross(fn).get(point) ?? []), ...point.results];
      return machine.evaluate(rest, [...live.map((value) => values[value]), ...slots]);
    };
    expect(machine.run("f0", args)).toEqual(new Machine(module).run("f0", args));
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
}, 60_000);

test("the text form reads back as it was printed", () => {
  const property = fc.property(modules, (module) => {
    const text = printModule(module);
    const parsed = parseModule(text);
    verifyModule(parsed);
    expect(printModule(parsed)).toBe(text);
  });
  fc.assert(property, { seed: 3, numRuns: 30 });
});

test("folding an operator gives what WebAssembly gives", () => {
  for (const operator of allOperators()) {
    const { params, result } = operatorInfo(operator);
    if ([...params, result].includes("v128")) continue;

    const operands = fc.tuple(...params.map((type) => SCALARS[type] as fc.Arbitrary<Scalar>));
    const property = fc.property(operands, (args) => {
      const folded = foldOperator(operator, args[0], args[1]);
      return folded === undefined || Object.is(folded, nativeOperator(operator)(...args));
    });
    expect(fc.check(property, { seed: 4 }).counterexample, operator).toBeNull();
  }
});
