import { describe, expect, it } from "vitest";
import { LimitError, RuntimeError } from "../../../diagnostics/index.ts";
import type { EngineOptions, RawResult, TaskState } from "../index.ts";
import { gridSum, load, PROGRAMS, thrownBy } from "./load.ts";

const MODES: [string, EngineOptions][] = [
  ["baseline", { tier: "baseline" }],
  ["standard", { tier: "standard" }],
  ["optimized", { tier: "optimized" }],
  ["adaptive", {}],
  ["eager", { warmThreshold: 1, hotThreshold: 2 }],
];

function lineOf(text: string): number {
  return PROGRAMS.split("\n").findIndex((line) => line.includes(text)) + 1;
}

describe.each(MODES)("%s", { timeout: 60_000 }, (_, mode) => {
  it("runs calls, nested loops and slots", () => {
    const { call } = load(mode);
    expect(call("add", 40, 2)).toBe(42);
    expect(call("fib", 24)).toBe(46_368);
    expect(call("grid", 3000, 2000)).toBe(gridSum(3000, 2000));
    expect(call("grid", 5, 7)).toBe(gridSum(5, 7));
    expect(call("big", 7)).toBe(7);
  });

  it("recurses far deeper than the native stack, and gives the memory back", () => {
    const { call, engine } = load(mode);
    expect(call("sumTo", 1_900_000)).toBe((1_900_000n * 1_900_001n) / 2n);
    expect(call("chain", 60_000, 0)).toBe((60_000 * 60_001) / 2);

    const size = engine.memory.bytes.length;
    expect(call("sumTo", 1_000_000)).toBe(500_000_500_000n);
    expect(engine.memory.bytes.length).toBe(size);
  });

  it("stops endless recursion with a shortened trace", () => {
    const { call } = load({ ...mode, limits: { stackDepth: 200 } });
    expect(call("sumTo", 190)).toBe(18_145n);

    const error = thrownBy(() => call("sumTo", -1));
    expect(error).toMatchObject({ limit: "stack" });
    expect((error as LimitError).frames).toHaveLength(50);
    expect(call("fib", 10)).toBe(55);
  });

  it("reports a failed check with its message and trace", () => {
    const { call } = load(mode);
    for (let round = 0; round < 4; round++) {
      expect(thrownBy(() => call("half", -1, 0))).toMatchObject({
        message: "hello: cannot divide -1 (4294967295) by zero",
        frames: [
          { function: "divide", file: "programs.hir", line: lineOf("cannot divide") },
          { function: "half", file: "programs.hir", line: lineOf("call @divide") },
        ],
      });
      expect(call("half", 12, 3)).toBe(2);
    }
  });

  it("stops a loop at the fuel limit and at the deadline", () => {
    const fuelled = load({ ...mode, limits: { fuel: 500_000 } });
    expect(thrownBy(() => fuelled.call("spin"))).toMatchObject({ limit: "fuel", frames: [{ function: "spin" }] });
    expect(fuelled.call("fib", 20)).toBe(6765);

    const timed = load({ ...mode, limits: { timeMs: 20 } });
    expect(thrownBy(() => timed.call("spin"))).toMatchObject({ limit: "time" });
  });

  it("suspends at host functions, with several calls in flight", () => {
    const { engine, fn } = load(mode, (n): RawResult => void engine.suspend(n));
    const tasks = [3, 4, 5].map((n) => engine.start(fn("askHost"), [n]));
    expect(tasks.map((task) => task.resume())).toEqual([3, 4, 5].map((request) => ({ state: "waiting", request })));
    expect(tasks.map((task) => task.resume(100))).toEqual([103, 104, 105].map((result) => ({ state: "done", result })));

    const loop = engine.start(fn("sumOfHost"), [500]);
    let step = loop.resume();
    while (step.state === "waiting") step = loop.resume(2 * Number(step.request));
    expect(step).toEqual({ state: "done", result: 499 * 500 });
  });

  it("pauses at polls and carries on", () => {
    const { engine, fn } = load(mode);
    for (const [symbol, args, result] of [
      ["grid", [700, 900], gridSum(700, 900)],
      ["fib", [29], 514_229],
    ] as const) {
      const task = engine.start(fn(symbol), [...args], 0);
      const states: TaskState[] = [task.resume()];
      while (states.at(-1)?.state === "paused") states.push(task.resume());

      expect(states.length).toBeGreaterThan(2);
      expect(states.at(-1)).toEqual({ state: "done", result });
    }
  });
});

describe("fuel", () => {
  it("is one step a poll, however often the call is unwound", () => {
    const { engine, call, fn } = load({ tier: "baseline" });
    call("grid", 2000, 2000);
    expect(engine.fuelUsed).toBe(2001 + 2000 * 2001);

    const before = engine.fuelUsed;
    const task = engine.start(fn("sumTo"), [200_000], 0);
    while (task.resume().state !== "done");
    expect(engine.fuelUsed - before).toBe(200_001);
  });

  it("is enough up to the last step, and shared within one allowance", () => {
    const { engine, call } = load({ tier: "baseline", limits: { fuel: 101 } });
    expect(call("sumTo", 100)).toBe(5050n);
    expect(thrownBy(() => call("sumTo", 101))).toMatchObject({ limit: "fuel" });

    const twice = (): unknown => engine.withinLimits(() => [call("sumTo", 60), call("sumTo", 60)]);
    expect(thrownBy(twice)).toMatchObject({ limit: "fuel" });
  });

  it("stays spent when a host function swallows the error", () => {
    const { call } = load({ limits: { fuel: 10_000 } }, () => Number(thrownBy(() => call("spin")) !== null));
    expect(thrownBy(() => call("sumOfHost", 1000))).toMatchObject({ limit: "fuel" });
  });
});

describe("the host", () => {
  it("gets back what it threw, with the guest's frames", () => {
    const cause = new Error("no");
    const { call } = load({}, () => {
      throw cause;
    });
    const error = thrownBy(() => call("askHost", 1));
    expect(error).toBeInstanceOf(RuntimeError);
    expect((error as RuntimeError).cause).toBe(cause);
    expect(error).toMatchObject({ frames: [{ function: "askHost" }] });
  });

  it("calls back in, where deep recursion works and nothing suspends", () => {
    const { engine, fn, call } = load({}, (n) => {
      if (n === 0) return Number(engine.canSuspend) + Number(call("chain", 50_000, 0));
      return call("askHost", Number(n) - 1);
    });
    expect(engine.start(fn("askHost"), [3]).resume()).toEqual({ state: "done", result: (50_000 * 50_001) / 2 + 6 });
  });

  it("joins the traces of nested calls", () => {
    const { call } = load({}, (n) => call("half", n, 0));
    const { frames } = thrownBy(() => call("askHost", 1)) as RuntimeError;
    expect(frames.map((frame) => frame.function)).toEqual(["divide", "half", "askHost"]);
  });

  it("and the guest calling each other for ever is a stack error", () => {
    const { call } = load({}, (n) => call("askHost", n));
    expect(thrownBy(() => call("askHost", 1))).toMatchObject({ limit: "stack" });
    expect(call("chain", 100, 0)).toBe(5050);
  });

  it("can fail a waiting task, or cancel it", () => {
    const { engine, fn } = load({}, (n): RawResult => void engine.suspend(n));
    const [rejected, cancelled] = [1, 2].map((n) => engine.start(fn("askHost"), [n]));
    rejected.resume();
    cancelled.resume();
    cancelled.cancel();

    expect(thrownBy(() => rejected.reject("no"))).toMatchObject({ cause: "no", frames: [{ function: "askHost" }] });
    expect(() => cancelled.resume(1)).toThrow("cannot resume a call that is finished");
  });
});

describe("memory", () => {
  it("turns traps into errors, and works afterwards", () => {
    const { call, fn } = load();
    expect(() => call("peek", -8)).toThrow(new RuntimeError("a pointer is outside the guest's memory"));
    for (const slot of [0, fn("add").slot, 1_000_000]) expect(() => call("apply", slot, 1)).toThrow(/function pointer/);
    expect(call("apply", fn("fib").slot, 10)).toBe(55);
  });

  it("caps the stacks too", () => {
    const { call, engine } = load({ limits: { memoryBytes: 4 << 20 } });
    for (const overflow of [() => call("sumTo", -1), () => call("chain", -1, 0), () => call("big", 1)]) {
      expect(thrownBy(overflow)).toBeInstanceOf(LimitError);
      expect(call("chain", 100, 0)).toBe(5050);
    }
    expect(engine.memory.allocatePages(64)).toBe(0);
    expect(engine.memory.allocatePages(32) % 65_536).toBe(0);
  });

  it("copies overlapping ranges of every short length", () => {
    const { call, engine } = load();
    const start = engine.memory.allocate(128);
    for (let length = 0; length <= 40; length++) {
      for (const [to, from] of [
        [3, 0],
        [0, 3],
      ]) {
        const expected = Uint8Array.from({ length: 128 }, (_, index) => index);
        engine.memory.bytes.set(expected, start);
        call("move", start + to, start + from, length);
        expect(engine.memory.range(start, 128)).toEqual(expected.copyWithin(to, from, from + length));
      }
    }
  });
});
