import { describe, expect, it } from "vitest";
import { LimitError, RuntimeError, type TieredOptions, TieredRuntime } from "../../../packages/embed/index.ts";
import { MODES, thrown } from "../../../packages/embed/test/harness.ts";

const PROGRAM = `${import.meta.dirname}/programs/fibers.wren`;
const ZIG = `
  extern fn pause(n: i32) i32;
  pub fn fillAndSum(count: i32) i32 {
      var items: [100]i32 = undefined;
      for (items[0..@intCast(count)], 0..) |*item, index| item.* = pause(@intCast(index));
      var sum: i32 = 0;
      for (items[0..@intCast(count)]) |item| sum += item;
      return sum;
  }`;

function load(options: TieredOptions): TieredRuntime {
  const runtime = new TieredRuntime({ ...options, symbols: { callBack: (callback: () => unknown) => callback() } });
  runtime.loadModuleWithExports("wren", "var pause = Fn.new {|n| Fiber.yield(n) }", ["pause"], { name: "pausing" });
  runtime.loadModuleWithExports("zig", ZIG, ["fillAndSum"]);
  runtime.loadModuleFile(PROGRAM);
  return runtime;
}

const STRESSED: [string, TieredOptions] = ["under collector stress", { heap: { stress: true } }];

describe.each([MODES[0], MODES[3], STRESSED])("fibers, %s", { timeout: 120_000 }, (_, options) => {
  it("yield through recursion, and through one another", () => {
    const runtime = load(options);
    expect(runtime.call("Fibers.leaves", [7])).toBe(128);
    expect(runtime.call("Fibers.pipeline", [5, 200])).toBe((200 * 199) / 2 + 5 * 200);
  });

  it("yield across Zig frames, whose arrays stay apart", () => {
    expect(load(options).call("Fibers.throughZig", [80])).toEqual([80 * 79, (3 * 80 * 79) / 2]);
  });

  it("keep alive the compiled code that they are suspended in", () => {
    expect(load(options).call("Fibers.inCompiledCode", [10])).toBe(55);
  });

  it("can be transferred to while they wait for a call, but not from under a host function", () => {
    const runtime = load(options);
    expect(runtime.call("Fibers.transferBack")).toEqual(["inner", "outer", "inner again"]);
    expect(runtime.call("Fibers.transferOut")).toContain("waits for the host");
  });

  it("give the trace of the one that failed", () => {
    const { message, frames } = thrown(RuntimeError, () => load(options).call("Fibers.failInside"));
    expect([message, frames.map((frame) => frame.function)]).toEqual(["deep down", ["fail()", expect.any(String)]]);
  });
});

describe("deep fibers", { timeout: 120_000 }, () => {
  it("yield from a million calls down", () => {
    expect(load({ tier: "baseline" }).call("Fibers.yieldAtDepth", [1_000_000])).toBe(1_000_001);
  });

  it("can try endless recursion, and run out of memory when they call one another for ever", () => {
    const runtime = load({ limits: { stackDepth: 20_000, memoryBytes: 32 << 20 } });
    expect(runtime.call("Fibers.tryEndless")).toContain("stack overflow");
    expect(thrown(LimitError, () => runtime.call("Fibers.nestForever")).limit).toBe("memory");
    expect(runtime.call("Fibers.leaves", [3])).toBe(8);
  });
});
