/** Hot Lua has its own copy of a small Zig callee, which must behave as the call does. */
import { expect, it } from "vitest";
import { RuntimeError, TieredRuntime } from "../index.ts";
import { thrown } from "./harness.ts";

const TURNS = 2000;

const STEP = "pub fn step(total: i32, by: i32) i32 { return total + by; }";

function start(zig: string): TieredRuntime {
  const eager = { warmThreshold: 2, hotThreshold: 5, limits: { timeMs: 60_000 }, backgroundOptimization: false };
  const runtime = new TieredRuntime({ ...eager, onWarning: () => {} });
  runtime.loadModule("zig", zig, { name: "typed" });
  runtime.exportFunction("step");
  runtime.loadModule(
    "lua",
    `local step = step
     function fold(turns, total, by, halfway)
       for turn = 1, turns do
         total = step(total, by)
         if halfway and turn == turns // 2 then halfway() end
       end
       return total
     end`,
  );
  return runtime;
}

it("saves the call of a callee that only computes", () => {
  const fuelOf = (zig: string): number => {
    const runtime = start(zig);
    for (let round = 0; round < 3; round++) expect(runtime.call("fold", [TURNS, 0, 1])).toBe(TURNS);
    return runtime.fuelUsed();
  };
  const calling = "noinline fn same(x: i32) i32 { return x; }";

  expect(fuelOf(STEP)).toBeLessThan(fuelOf(`${calling} ${STEP.replace("+ by", "+ same(by)")}`));
});

it("fails as the call would", () => {
  const runtime = start(STEP);
  runtime.call("fold", [TURNS, 0, 1]);

  const overflow = thrown(RuntimeError, () => runtime.call("fold", [TURNS, 2 ** 31 - 1000, 1]));
  expect(overflow.message).toContain("overflow");
  expect(overflow.frames.map((frame) => frame.function)).toEqual(["step", "fold"]);

  for (const by of [2 ** 31, -(2 ** 31) - 1, 0.5, "1", null]) {
    expect(() => runtime.call("fold", [TURNS, 0, by])).toThrow("argument 2 of step: expected i32");
  }
  expect(runtime.eval("lua", `fold(${TURNS}, 0, 2.0)`)).toBe(2 * TURNS);
});

it.each<[string, string, unknown[], unknown]>([
  ["(a: i64, b: i64) i64", "a + b", [0, 2 ** 40], TURNS * 2 ** 40],
  ["(a: u32, b: u8) u32", "a + b / 2", [2 ** 31, 255], 2 ** 31 + TURNS * 127],
  ["(a: f64, b: f32) f64", "if (a < 0) a else a + b", [0, 0.5], TURNS / 2],
  ["(a: f64, b: f64) f64", "a * b - a * b + a * b", [1, 2], Number.NaN],
  ["(a: bool, b: bool) bool", "a != b", [true, true], true],
])("converts %s", (type, result, args, expected) => {
  const runtime = start(`pub fn step${type} { return ${result}; }`);
  for (let round = 0; round < 3; round++) expect(runtime.call("fold", [TURNS, ...args])).toBe(expected);
});

it.each<[string, (runtime: TieredRuntime, source: string) => void]>([
  ["a reload", (runtime, source) => runtime.hotReload("step", source)],
  ["a new export", (runtime, source) => runtime.loadModuleWithExports("zig", source, ["step"])],
])("follows %s, also in the middle of a loop", (_, replace) => {
  const runtime = start(STEP);
  runtime.call("fold", [TURNS, 0, 1, () => {}]);

  const halfway = () => void replace(runtime, STEP.replace("+ by", "+ 3 * by"));
  expect(runtime.call("fold", [TURNS, 0, 1, halfway])).toBe(2 * TURNS);
  expect(runtime.call("fold", [TURNS, 0, 1])).toBe(3 * TURNS);
});

it("ends when the callee is unloaded", () => {
  const runtime = start(STEP);
  runtime.call("fold", [TURNS, 0, 1]);
  runtime.unloadModule("typed");
  runtime.collectGarbage();

  expect(() => runtime.call("fold", [TURNS, 0, 1])).toThrow("'step' has been unloaded");
});
