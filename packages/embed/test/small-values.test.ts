/** Small values cross in one parcel and others one by one. Nobody may be able to tell which. */
import { describe, expect, it } from "vitest";
import { ConversionError, LimitError, type TieredOptions, TieredRuntime } from "../index.ts";
import { thrown } from "./harness.ts";

const SOURCES = {
  lua: `
    function same(value) return value end
    function second(_, value) return value end
    function throughHost(value) return echo(value) end`,
  wren: `
    import "host" for echo
    var same = Fn.new {|value| value }
    var second = Fn.new {|first, value| value }
    var throughHost = Fn.new {|value| echo.call(value) }`,
};

function start(language: keyof typeof SOURCES, options: TieredOptions = {}): TieredRuntime {
  const runtime = new TieredRuntime({ ...options, symbols: { echo: (value: unknown) => value } });
  runtime.loadModule(language, SOURCES[language]);
  return runtime;
}

const counting = (length: number): number[] => Array.from({ length }, (_, index) => index);
const nested = (depth: number): unknown => (depth === 0 ? "core" : { inner: nested(depth - 1) });
const around = (edge: number): number[] => [edge - 1, edge, edge + 1];

const VALUES: unknown[] = [
  ...[0, -0, 0.5, -0.5, Number.NaN, Infinity, -Infinity, Number.MIN_VALUE, -Number.MAX_VALUE, true, false, null],
  ...[2 ** 31, 2 ** 32, 2 ** 48, 2 ** 53 - 2].flatMap((edge) => [...around(edge), ...around(-edge)]),
  ...["", "a\0b", "é", "Ã©", "\u{1f600}", "\ufeffmark", "€".repeat(512)],
  ...[8, 32, 40, 512].flatMap(around).map((length) => "x".repeat(length)),
  ...[127, 254].flatMap(around).map(counting),
  ...around(16).map(nested),
  {},
  { name: "Ann", place: { x: 1.5, y: -0 }, tags: ["a", "b"], alive: false },
  JSON.parse('{ "__proto__": 1, "toString": 2 }'),
  new Uint8Array([0xff, 0xfe]),
  new Map([[true, 1]]),
];

describe.each(["lua", "wren"] as const)("%s", (language) => {
  it.each<[string, TieredOptions]>([
    ["by default", {}],
    ["with limits", { limits: { fuel: 1e7, timeMs: 60_000 } }],
  ])("gives back what it is given, %s", (_, options) => {
    const runtime = start(language, options);

    for (const value of VALUES) {
      expect(runtime.call("same", [value])).toStrictEqual(value);
      expect(runtime.call("second", [new Map(), value])).toStrictEqual(value);
      expect(runtime.call("throughHost", [[1, value]])).toEqual(
        value === null && language === "lua" ? [1] : [1, value],
      );
      expect(runtime.call("throughHost", [value])).toStrictEqual(value);
    }
  });

  it("keeps the parts of a value alive while it is built", () => {
    const runtime = start(language, { heap: { stress: true } });

    for (let round = 0; round < 5; round++) {
      const value = { [`key ${round}`]: [`item ${round}`, { deep: `text ${round}` }], other: [round] };
      expect(runtime.call("throughHost", [value])).toEqual(value);
    }
  });

  it("keeps shared parts shared, and runs a getter once", () => {
    const runtime = start(language);
    const part = { x: 1 };
    let reads = 0;
    const value = {
      get count() {
        return ++reads;
      },
      parts: [part, part],
    };

    const copy = runtime.call<typeof value>("throughHost", [value]);
    expect(copy.count).toBe(1);
    expect(copy.parts[0]).toBe(copy.parts[1]);
  });

  it("lets reading an argument call the guest", () => {
    const runtime = start(language);
    const get = (target: { x: number }, key: "x") => {
      runtime.call("second", ["other", "values"]);
      return target[key];
    };

    expect(runtime.call("same", [["first", new Proxy({ x: 1 }, { get })]])).toEqual(["first", { x: 1 }]);
  });
});

it("keeps Lua's integers and floats apart", () => {
  const runtime = start("lua");
  runtime.registerFunction("whole", "() -> f64", () => 2);
  runtime.registerFunction("wide", "(i64) -> i64", (value: bigint) => value + 1n);
  runtime.loadModule(
    "lua",
    "function kinds(a, b, c) return math.type(a), math.type(b), math.type(c), math.type(whole()) end",
  );

  expect(runtime.call("kinds", [2 ** 40, -0, 3n])).toEqual(["integer", "float", "integer", "float"]);
  expect(runtime.eval("lua", "wide(1), wide(1 << 60)")).toEqual([2, 2n ** 60n + 1n]);
  expect(() => runtime.eval("lua", "wide()")).toThrow("argument 1 of wide");
  thrown(ConversionError, () => runtime.call("same", [{ bad: Symbol() }]));
});

it("gives each call its own allowance", () => {
  const runtime = start("lua", { limits: { fuel: 10_000 } });
  runtime.loadModule("lua", "function spin(count) for i = 1, count do echo(i) end return count end");
  const spin = runtime.getFunction("spin");

  for (let round = 0; round < 30; round++) expect(spin(1000)).toBe(1000);
  expect(thrown(LimitError, () => spin(1e6)).limit).toBe("fuel");
  expect(spin(1000)).toBe(1000);
});
