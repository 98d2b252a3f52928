import { describe, expect, test } from "vitest";
import zig from "../../../languages/zig/index.ts";
import { Engine, type EngineOptions, type RawValue } from "../../embed/engine/index.ts";
import { type HirFunction, NIL, printFunction, verify } from "../../hir/index.ts";
import { buildImage, Image, lowerNativeCode } from "../index.ts";

function build(keepsChecks: boolean): Image {
  return new Image(
    buildImage("sample", lowerNativeCode(`${import.meta.dirname}/sample/root.zig`, zig, { keepsChecks })),
  );
}

const sample = build(false);

function load(options: EngineOptions = {}, engine = new Engine(options), image = sample) {
  const linked: string[] = [];
  const loaded = engine.loadImage(image, ({ symbol, signature }) => {
    linked.push(symbol);
    if (symbol !== "host.twice") throw new Error(`no ${symbol}`);
    return engine.hostFunction(signature, (number) => 2 * Number(number));
  });

  const call = (symbol: string, ...args: RawValue[]) => engine.entry(loaded.callable(symbol))(...args);
  const template = (symbol: string) => loaded.template(loaded.callable(symbol).slot) as HirFunction;
  return { engine, loaded, linked, call, template };
}

describe("a loaded image", () => {
  test("runs its symbols, with its data", () => {
    const { engine, loaded, call } = load();
    expect(call("operations...", 0, 37n, NIL, NIL)).toBe(42n);
    expect(call("operations...", 0, NIL, NIL, NIL)).toBe(NIL);
    expect(call("host.initial", 2)).toBe("t".charCodeAt(0));

    engine.memory.view.setUint32(loaded.address("host.step"), 100, true);
    expect(call("operations...", 0, 1n, NIL, NIL)).toBe(101n);
  });

  test("works wherever it is put", () => {
    const engine = new Engine({ limits: { memoryBytes: 2 ** 32 } });
    const first = load({}, engine);
    engine.memory.reserve(2 ** 31);
    const second = load({}, engine);

    expect(second.loaded.address("host.step")).toBeGreaterThan(2 ** 31);
    for (const { call } of [first, second]) {
      expect(call("host.initial", 1)).toBe("o".charCodeAt(0));
      expect(call("operations.countDown", 10, 7n, NIL, NIL)).toBe(7n);
      expect(call("host.depth", 100_000)).toBe(100_000);
    }
  });

  test("names a symbol that it lacks", () => {
    const { loaded } = load();
    expect(loaded.has("constructor")).toBe(false);
    expect(() => loaded.callable("host.absent")).toThrow("the image of sample has no 'host.absent'");
    expect(() => loaded.address("host.add")).toThrow("has no 'host.add'");
  });

  test("links an extern once, at its first call", () => {
    const { call, linked } = load();
    expect(linked).toEqual([]);
    expect([call("host.viaHost", 4), call("host.fourTimes", 4)]).toEqual([9, 16]);
    expect(linked).toEqual(["host.twice"]);
    expect(() => call("host.unlinked")).toThrow("no host.neverLinked");
  });

  test("refuses an extern of another type", () => {
    const engine = new Engine();
    const loaded = engine.loadImage(sample, () => engine.hostFunction({ params: [], results: [] }, () => undefined));
    expect(() => engine.entry(loaded.callable("host.viaHost"))(1)).toThrow("'host.twice' is called as (i32) -> (i32)");
  });

  test("polls only where it asks to", () => {
    const { call } = load({ limits: { fuel: 100_000 } });
    expect(call("host.spin", 1_000_000, 0)).toBe(load().call("host.spin", 1_000_000, 1));
    expect(() => call("host.spin", 1_000_000, 1)).toThrow(/fuel/);
  });

  test("says where it panics, and leaves its frames out of the trace", () => {
    const message = expect.stringMatching(/^broken \(at packages.runtime.test.sample.root\.zig:\d+\)$/);
    expect(() => load().call("host.panics")).toThrow(expect.objectContaining({ message, frames: [] }));
  });

  test("has safety checks only if it is built with them", () => {
    expect(load().call("host.add", -1, 2)).toBe(1);
    expect(() => load({}, new Engine(), build(true)).call("host.add", -1, 2)).toThrow("integer overflow");
  });
});

describe("a template", () => {
  test("keeps fixed loads, rare paths and tail calls", () => {
    const fn = load().template("operations...");
    verify(fn);

    const text = printFunction(fn);
    for (const part of ["any.is_int", "fixed", "call @hir.rare", "call tail"]) expect(text).toContain(part);
  });

  test("runs in any guest module", () => {
    const { engine, template } = load();
    const run = (symbol: string, ...args: RawValue[]) => {
      const module = engine.createModule();
      const hir = { functions: [{ ...template(symbol), symbol: "copy" }], imports: [], data: [] };
      module.add(hir, () => expect.unreachable());
      return engine.entry(module.function("copy") ?? expect.unreachable())(...args);
    };

    expect(run("host.initial", 0)).toBe("z".charCodeAt(0));
    expect(run("host.viaHost", 10)).toBe(21);
    expect([run("host.constants", 0), run("host.constants", 1)]).toEqual([-0, Number.NEGATIVE_INFINITY]);
  });

  test("exists only for the image's own slots", () => {
    const { engine, loaded } = load();
    expect(loaded.template(0)).toBeUndefined();
    expect(loaded.template(engine.hostFunction({ params: [], results: [] }, () => undefined).slot)).toBeUndefined();
  });
});
