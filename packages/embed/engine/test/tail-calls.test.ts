import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseModule } from "../../../hir/index.ts";
import type { EngineOptions } from "../index.ts";
import { load } from "./load.ts";

const SOURCE = readFileSync(new URL("tail-calls.hir", import.meta.url), "utf8");
/** Any frame or slot that a tail call left behind would soon break one of these. */
const limits = { stackDepth: 8, memoryBytes: 1 << 20 };

const MODES: [string, EngineOptions][] = [
  ["baseline", { tier: "baseline", limits }],
  ["optimized", { tier: "optimized", limits }],
  ["adaptive", { warmThreshold: 5, hotThreshold: 50, limits }],
];

describe.each(MODES)("tail calls, %s", { timeout: 60_000 }, (_, options) => {
  it("give up their frames and slots", () => {
    const { call } = load(options, undefined, parseModule(SOURCE));
    expect([call("isEven", 1_000_000), call("isEven", 1_000_001)]).toEqual([1, 0]);
  });

  it("do so in resumers too", () => {
    const { engine, fn } = load(options, (n) => void engine.suspend(n), parseModule(SOURCE));
    const task = engine.start(fn("countDown"), [1000]);

    let state = task.resume();
    let waits = 0;
    for (; state.state === "waiting"; waits++) state = task.resume(Number(state.request) - 1);
    expect([waits, state]).toEqual([1001, { state: "done", result: 99 }]);
  });

  it("are plain calls when something follows", () => {
    expect(load(options, undefined, parseModule(SOURCE)).call("notLast", 21)).toBe(42);
  });
});
