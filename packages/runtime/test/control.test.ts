import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LimitError, type RuntimeError } from "../../diagnostics/index.ts";
import type { TaskState } from "../../embed/engine/index.ts";
import { thrownBy } from "../../embed/engine/test/load.ts";
import { Address, FiberStatus } from "../../wasm-backend/index.ts";
import { FATAL, lineOf, OTHER_FAILURE, OVERFLOW, Programs, type Setting } from "./control/programs.ts";

const SETTINGS: [string, Setting][] = [
  ["baseline", { tier: "baseline" }],
  ["promoting", { warmThreshold: 1, hotThreshold: 2 }],
  ["collecting at every allocation", { tier: "baseline", isStressed: true }],
];

const THROUGH = lineOf("result: i64 = call_indirect");
const triangle = (n: number): number => (n * (n + 1)) / 2;
const functionsOf = (error: unknown): string[] => (error as RuntimeError).frames.map((frame) => frame.function);

function throwing(error: unknown): () => never {
  return () => {
    throw error;
  };
}

describe.each(SETTINGS)("%s", { timeout: 60_000 }, (_, setting) => {
  test("fibers pass values both ways", () => {
    const programs = new Programs(setting);
    expect(programs.run("drained countTo", 300)).toBe(triangle(300));
    expect(programs.run("inFiber drained withSlots through countTo", 300)).toBe(triangle(300));
    expect(programs.run("drained repeat yieldOnce", 1000)).toBe(triangle(999) + 1000);
    expect(programs.run(`${"inFiber ".repeat(6)}drained countTo`, 300)).toBe(triangle(300));
    expect(programs.run("chain", 200)).toBe(triangle(200));
    expect(programs.run("inFiber caught withSlots finishEarly", 9)).toBe(9);
  });

  test("an error reaches the nearest catcher", () => {
    const programs = new Programs(setting);
    expect(programs.run("caught same", 5)).toBe(5);
    expect(programs.run("caught caught through raise", 5)).toBe(-5);
    expect(programs.run("repeat caught withSlots raise", 1000)).toBe(-triangle(999));
    expect(programs.run("drained caught afterYielding withSlots raise", 5)).toBe(-5);
    expect(programs.run("caught inFiber inFiber raise", 5)).toBe(-5);
    expect(programs.run("caught tried inFiber raise", 5)).toBe(-5);
    expect(programs.run("inFiber thenUsingSlots caughtInPlace afterParking raise")).toBe(-5);
  });

  test("a handler sees the frames that raised", () => {
    const programs = new Programs(setting);
    for (const around of ["", "caught ", "inFiber ", "drained caught afterYielding "]) {
      expect(programs.run(`${around}handled through raise`, 5)).toBe(-5000 - THROUGH);
      expect(programs.run(`${around}mishandled raise`, 5)).toBe(-6);
    }
    expect(programs.run("handled caught raise", 5)).toBe(-5);
  });

  test("an uncaught error has the trace of its fiber, and then the root's", () => {
    const programs = new Programs(setting);
    const error = thrownBy(() => programs.run("through inFiber descend afterCollecting raise", 2));
    expect(error).toMatchObject({ message: "raised 7" });
    expect(functionsOf(error)).toEqual(["descend", "descend", "descend", "through"]);
    expect([programs.run("keptStatus"), programs.run("keptDepth")]).toEqual([FiberStatus.failed, 3]);
    expect(functionsOf(thrownBy(() => programs.run("through raise")))).toEqual(["through"]);
  });

  test("typed failures and the host's exceptions can be caught, or keep their identity", () => {
    const programs = new Programs(setting);
    const cause = new Error("from the host");
    programs.answer = throwing(cause);
    for (const catcher of ["caught", "tried", "inFiber caught", "caught inFiber"]) {
      expect(programs.run(`${catcher} withSlots checked`)).toBe(-OTHER_FAILURE);
      expect(programs.run(`${catcher} askHost`)).toBe(-OTHER_FAILURE);
    }

    const error = thrownBy(() => programs.run("through inFiber through askHost"));
    expect((error as RuntimeError).cause).toBe(cause);
    expect(functionsOf(error)).toEqual(["through", "through"]);

    programs.answer = throwing(new Error(FATAL));
    expect(() => programs.run("caught tried askHost")).toThrow(FATAL);
  });

  test("fibers outlive the call that left them", () => {
    const programs = new Programs(setting);
    expect(programs.run("inFiber withSlots inFiber through leave", 3)).toBe(3);
    expect(programs.run("afterCollecting comeBack", 4)).toBe(4);

    expect(programs.run("inFiber caught leave", 3)).toBe(3);
    expect(programs.run("throwBack", 8)).toBe(-8);
  });

  test("a host function can call back from a fiber, and starts on the root", () => {
    const programs = new Programs(setting);
    programs.answer = (n) => BigInt(programs.run("withSlots drained afterCollecting countTo", Number(n)));
    expect(programs.run("withSlots drained withSlots afterYielding askHost", 10)).toBe(55);
  });

  test("tasks wait inside fibers and catchers, and a rejection can be caught", () => {
    const programs = new Programs(setting);
    const { engine } = programs;
    programs.answer = (n) => void engine.suspend(n);
    const program = programs.compose("withSlots drained caught withSlots afterYielding askHost");
    const tasks = [1n, 2n, 3n].map((n) => engine.start(program, [n]));

    expect(tasks.map((task) => task.resume())).toMatchObject([{ request: 1n }, { request: 2n }, { request: 3n }]);
    programs.run("afterCollecting chain", 50);
    expect([tasks[1].resume(20n), tasks[0].reject(new Error("no")), tasks[2].resume(30n)]).toMatchObject([
      { result: 20n },
      { result: BigInt(-OTHER_FAILURE) },
      { result: 30n },
    ]);
  });

  test("any nesting of fibers, catchers and collections gives what a model does", () => {
    const programs = new Programs(setting);
    const catchers = ["caught", "caughtInPlace", "tried", "mishandled"];
    const others = ["inFiber", "withSlots", "through", "afterCollecting", "afterParking", "thenUsingSlots"];
    const part = fc.constantFrom(...catchers, ...others, "drained afterYielding", "transferred caught");

    const property = fc.property(fc.array(part, { maxLength: 8 }), fc.boolean(), (parts, raises) => {
      const run = (): number => programs.run([...parts, raises ? "raise" : "same"].join(" "), 5);
      const catcher = parts.findLast((each) => catchers.includes(each) || each.endsWith("caught"));
      if (!raises) expect(run()).toBe(5);
      else if (catcher === undefined) expect(run).toThrow("raised 5");
      else expect(run()).toBe(catcher === "mishandled" ? -6 : -5);
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });
});

describe("limits", { timeout: 60_000 }, () => {
  test("recursion goes a million calls deep, in a fiber too", () => {
    const programs = new Programs();
    expect(programs.run("descend afterCollecting same", 1_000_000)).toBe(1_000_007);
    expect(programs.run("drained descend afterYielding afterCollecting same", 1_000_000)).toBe(1_000_007);
    expect(programs.run("inFiber caught descend raise", 1_000_000)).toBe(-7);
  });

  test.each<[string, Setting["limits"]]>([
    ["depth", { stackDepth: 5000 }],
    ["memory", { memoryBytes: 8 << 20 }],
  ])("endless recursion meets the %s limit, and can be caught", (_, limits) => {
    const programs = new Programs({ limits });
    for (const catcher of ["caught", "tried", "inFiber caught", "mishandled"]) {
      expect(programs.run(`${catcher} descend same`, -1)).toBe(catcher === "mishandled" ? -OVERFLOW - 1 : -OVERFLOW);
    }

    const error = thrownBy(() => programs.run("through inFiber through inFiber descend same", -1));
    expect(error).toBeInstanceOf(LimitError);
    expect(error).toMatchObject({ limit: "stack" });
    expect(functionsOf(error)).toEqual([...Array(49).fill("descend"), "through"]);
  });

  test("so does recursion that yields at every level", () => {
    const programs = new Programs({ limits: { stackDepth: 5000 } });
    expect(programs.run("drained caught descendCalling yieldOnce")).toBe(-OVERFLOW);
  });

  test("running out of fuel cannot be caught, and fails the fibers under way", () => {
    const programs = new Programs({ limits: { fuel: 100_000 } });
    for (const body of ["same", "caught raise", "caught checked", "inFiber same"]) {
      expect(() => programs.run(`caught inFiber caught repeat ${body}`, -1)).toThrow("out of fuel");
    }
    expect(() => programs.run("inFiber drained countTo", 1e9)).toThrow("out of fuel");
    expect(programs.run("drained countTo", 10)).toBe(55);
    expect(() => programs.run("inFiber tried repeat same", -1)).toThrow("out of fuel");
    expect(programs.run("keptStatus")).toBe(FiberStatus.failed);
  });

  test("a task is sliced while it switches", () => {
    const programs = new Programs();
    const task = programs.engine.start(programs.compose("inFiber drained withSlots countTo"), [200_000n], 0);
    let state: TaskState = task.resume();
    let pauses = 0;
    for (; state.state === "paused"; pauses++) state = task.resume();
    expect(state).toEqual({ state: "done", result: BigInt(triangle(200_000)) });
    expect(pauses).toBeGreaterThan(2);
  });

  test("100,000 fibers live at once, and abandoned ones are collected", () => {
    expect(new Programs({ limits: { memoryBytes: 48 << 20 } }).run("chain", 100_000)).toBe(triangle(100_000));
    expect(new Programs({ limits: { memoryBytes: 8 << 20 } }).run("abandonMany", 20_000)).toBe(20_000);
  });
});

describe("frames", () => {
  test("are counted from the innermost of the running fiber, without the image's", () => {
    const programs = new Programs();
    const lines = [0, 1].map((level) => programs.run("through inFiber caught through withSlots lineAt", level));
    expect(lines).toEqual([THROUGH, 0]);
    expect(programs.run("drained through afterYielding lineAt")).toBe(THROUGH);
    expect(programs.run("inFiber descend tried through keptDepth", 2)).toBe(3 + 2);
  });

  test("of typed code that has been replaced cannot be resumed", () => {
    const programs = new Programs();
    programs.run("inFiber through leave");
    programs.reload();
    programs.reload();
    expect(() => programs.run("afterCollecting comeBack")).toThrow("since been unloaded or replaced");
    expect(programs.run("drained through countTo", 10)).toBe(55);
  });

  test("are not trusted when a guest has overwritten its fiber", () => {
    const property = fc.property(fc.nat(7), fc.oneof(fc.nat(64), fc.integer()), (word, garbage) => {
      const programs = new Programs();
      programs.answer = () => {
        const { view } = programs.engine.memory;
        view.setInt32(view.getUint32(Address.fiber, true) + 4 * word, garbage, true);
        throw new Error(FATAL);
      };
      expect(() => programs.run("caught drained through afterYielding askHost")).toThrow(FATAL);
      expect(programs.run("drained countTo", 10)).toBe(55);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  test("are hidden only under a host function, by one number for each call of it", () => {
    const programs = new Programs();
    const seen: number[] = [];
    programs.answer = () => BigInt(seen.push(programs.run("hiddenBy"), programs.run("inFiber hiddenBy")));
    programs.run("repeat askHost", 2);

    expect(programs.run("inFiber hiddenBy")).toBe(0);
    expect(seen).toEqual([seen[0], seen[0], seen[2], seen[2]]);
    expect(new Set([0, ...seen]).size).toBe(3);
  });
});
