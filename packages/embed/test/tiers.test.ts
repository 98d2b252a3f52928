import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { ConversionError, type Tier, TieredRuntime } from "../index.ts";
import { fixture } from "./harness.ts";

const SQUARE = "pub fn square(x: i32) i32 { return x * x; } pub fn idle() void {}";

/** The tiers that `square` is seen at, in order, while `caller` is called. */
function tiersSeen(runtime: TieredRuntime, caller: string): Tier[] {
  const call = runtime.getFunction(caller);
  const seen = new Set([runtime.getFunctionTier("square")]);

  for (let x = 0; x < 1500; x++) {
    expect(call(x)).toBe(x * x);
    seen.add(runtime.getFunctionTier("square"));
  }
  return [...seen];
}

it("promotes a function that the host calls", () => {
  const runtime = TieredRuntime.development();
  runtime.loadModule("zig", SQUARE);

  expect(tiersSeen(runtime, "square")).toEqual(["baseline", "standard", "optimized"]);
  expect(runtime.statistics()).toMatchObject({ baseline: 1, standard: 0, optimized: 1 });
  expect(runtime.statistics().format()).toContain("Optimized (Tier 2): 1 functions");
});

it.each(["development", "production"] as const)("promotes a function that another language calls, in %s", (mode) => {
  const runtime = TieredRuntime[mode]({ onWarning: () => {} });
  runtime.loadModuleWithExports("zig", SQUARE, ["square"]);
  runtime.loadModule("calc", "extern fn square(x: i32) i32\ndef area(side) = square(side)");

  expect(tiersSeen(runtime, "area")).toEqual(["baseline", "standard", "optimized"]);

  runtime.loadModuleWithExports("zig", "pub fn square(x: i32) i32 { return -x; }", ["square"]);
  expect(runtime.call("area", [3])).toBe(-3);
});

it("promotes a loop in the middle of its only call", () => {
  const runtime = TieredRuntime.development();
  runtime.loadModule(
    "zig",
    "fn sum(n: u64) u64 { var s: u64 = 0; var i: u64 = 0; while (i < n) : (i += 1) s += i; return s; }",
  );

  expect(runtime.call("sum", [10_000_000])).toBe(49_999_995_000_000n);
  expect(runtime.getFunctionTier("sum")).toBe("optimized");
});

it("keeps a pinned tier", () => {
  const runtime = TieredRuntime.development({ tier: "baseline" });
  runtime.loadModule("zig", SQUARE);

  expect(tiersSeen(runtime, "square")).toEqual(["baseline"]);
});

it("promotes on request", async () => {
  const runtime = TieredRuntime.production();
  runtime.loadModule("zig", SQUARE);

  runtime.optimizeFunction("square", "standard");
  expect([runtime.getFunctionTier("square"), runtime.call("square", [4])]).toEqual(["standard", 16]);

  await runtime.optimizeFunctionAsync("square", "optimized");
  expect([runtime.getFunctionTier("square"), runtime.call("square", [5])]).toEqual(["optimized", 25]);

  expect(() => runtime.optimizeFunction("square", "fast" as Tier)).toThrow(ConversionError);
});

it("lets a process that promoted code exit by itself", () => {
  const run = spawnSync(process.execPath, [fixture("promote.mjs")], { encoding: "utf8", timeout: 50_000 });

  expect(run).toMatchObject({ status: 0, stdout: "2178309 true\n", stderr: "" });
});
