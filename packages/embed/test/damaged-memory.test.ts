import { describe, expect, it } from "vitest";
import { RuntimeError, ZyntaxError, ZyntaxRuntime } from "../index.ts";
import { fixture, thrown } from "./harness.ts";

const FIXED_ADDRESSES = 0x1_0000;
const FIRST_PAGES = 0x8_0000;

const LUA = `
  items = {}
  function grow() for i = 1, 500 do items["key" .. i] = { i } end return items end
  function waiter() wait() return grow() end`;

const WREN = `
  import "host" for wait
  class Items {
    static grow() { (1..50).map {|i| {"key%(i)": i} }.toList }
    static waiter() { [wait.call()] }
  }`;

function inhabited(wait: () => unknown = () => {}): ZyntaxRuntime {
  const runtime = new ZyntaxRuntime({ limits: { fuel: 5e6, memoryBytes: 8 << 20 }, symbols: { wait } });
  runtime.loadModuleFile(fixture("overwrite.zig"));
  runtime.loadModule("lua", LUA);
  runtime.loadModule("wren", WREN);
  runtime.call("grow");
  return runtime;
}

describe("Zig that overwrites its runtime's memory", () => {
  it.each([
    ["zeros", "fill", FIXED_ADDRESSES, [0]],
    ["ones", "fill", FIXED_ADDRESSES, [255]],
    ["ones, over the heap alone", "fill", FIRST_PAGES, [255]],
    ["random bytes", "scramble", FIXED_ADDRESSES, [1]],
    ["random bytes, over the heap alone", "scramble", FIRST_PAGES, [2]],
    ["false links", "tangle", FIRST_PAGES, [3, 40]],
  ])("with %s gives the host only errors of ours", async (_, damage, from, rest) => {
    let wake = (): void => {};
    const woken = new Promise<void>((resolve) => {
      wake = resolve;
    });
    const neighbour = new ZyntaxRuntime();
    const runtime = inhabited(() => woken);
    const suspended = ["waiter", "Items.waiter", "waiting"].map((name) => runtime.callAsync(name));

    const actions = [
      () => runtime.call(damage, [from, runtime.memoryUsage().memoryBytes, ...rest]),
      () => runtime.call("grow"),
      () => runtime.call("Items.grow"),
      () => runtime.eval("lua", "#items"),
      () => runtime.collectGarbage(),
      wake,
      ...suspended.map((call) => () => call),
    ];
    const outcomes = await Promise.allSettled(actions.map(async (action) => action()));
    const errors = outcomes.flatMap((outcome) => (outcome.status === "rejected" ? [outcome.reason] : []));

    expect(errors).not.toEqual([]);
    expect(errors.filter((error) => !(error instanceof ZyntaxError))).toEqual([]);
    expect(() => runtime.call("overwrite::spin")).toThrow(/out of fuel|function pointer that is null, stale/);
    runtime.dispose();
    expect(neighbour.eval("lua", "1 + 1")).toBe(2);
  });

  it("cannot send the collector round a circle for ever", () => {
    const runtime = inhabited();
    runtime.call("closePages", [FIRST_PAGES, runtime.memoryUsage().memoryBytes]);
    expect(thrown(RuntimeError, () => runtime.collectGarbage()).message).toMatch(/overwritten the runtime's memory/);
  });
});
