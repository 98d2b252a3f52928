import { describe, expect, it } from "vitest";
import {
  CompileError,
  ConversionError,
  FunctionNotFoundError,
  Handle,
  LimitError,
  RuntimeError,
  type RuntimeOptions,
  TieredRuntime,
} from "../../../packages/embed/index.ts";
import { thrown } from "../../../packages/embed/test/harness.ts";

function load(source: string, options?: RuntimeOptions): TieredRuntime {
  const runtime = new TieredRuntime(options);
  runtime.loadModule("lua", source);
  return runtime;
}

describe("modules", () => {
  it("a load gives its functions in source order", () => {
    const source = `
      function zebra() end
      local function hidden() end
      Game = {}
      function Game.update() end
      apple = function() end`;
    expect(new TieredRuntime().loadModule("lua", source)).toEqual(["zebra", "Game.update", "apple"]);
  });

  it("main keeps its names from one load to the next", () => {
    const runtime = load("count = 1 function get() return count end");
    expect(runtime.loadModule("lua", "count = count + 1 function other() end")).toEqual(["other"]);
    expect(runtime.call("main::get")).toBe(2);
    expect(runtime.getVariable("main", "count")).toBe(2);
    expect(runtime.getModuleVariables("main").sort()).toEqual(["count", "get", "other"]);
  });

  it("a named module has globals of its own, over the shared ones", () => {
    const runtime = load("base = 10 function peek() return step end");
    runtime.loadModule("lua", "step = 1 function update() return base + step end", { name: "a" });
    runtime.loadModule("lua", "step = 2 function update() return base + step end", { name: "b" });

    expect(["a::update", "b::update", "update", "peek"].map((name) => runtime.call(name))).toEqual([11, 12, 12, null]);
    runtime.unloadModule("b");
    expect(runtime.call("update")).toBe(11);
  });

  it("a named module's functions include those of the table that it returns", () => {
    const runtime = new TieredRuntime();
    const source = "local M = {} function M.twice(x) return 2 * x end return M";
    expect(runtime.loadModule("lua", source, { name: "maths" })).toEqual(["twice"]);
    expect(runtime.call("maths::twice", [4])).toBe(8);
  });

  it("a load that does not compile changes nothing", () => {
    const runtime = load("function f() return 1 end");
    expect(() => runtime.loadModule("lua", "function f() return 2 end\nx = = 1")).toThrow(CompileError);
    expect(runtime.call("f")).toBe(1);
  });

  it("a path reaches a function in a table, and a colon passes the table", () => {
    const runtime = load("T = { n = 5 } function T.f(x) return x + 1 end function T:m(x) return self.n + x end");
    expect(runtime.call("T.f", [1])).toBe(2);
    expect(runtime.call("T:m", [1])).toBe(6);
    expect(() => runtime.call("T.g")).toThrow(FunctionNotFoundError);
  });

  it("a function that the host keeps follows its global", () => {
    const runtime = load("function f() return 1 end");
    const f = runtime.getFunction("f");
    runtime.loadModule("lua", "function f() return 2 end");
    expect(f()).toBe(2);
  });

  it("require asks the host's resolvers, and uses the shared globals", () => {
    const runtime = new TieredRuntime();
    runtime.addImportResolver((path) => (path === "a.b" ? "seen = ... return { n = 3 }" : undefined));
    runtime.loadModule("lua", "n = require('a.b').n", { name: "plugin" });
    runtime.loadModule("lua", "function get() return seen, n end");
    expect(runtime.getVariable("plugin", "n")).toBe(3);
    expect(runtime.call("get")).toEqual(["a.b", null]);
  });

  it("require finds a module that the host has loaded under that name", () => {
    const runtime = load("function get(name) return require(name).n end");
    runtime.loadModule("lua", "return { n = 1 }", { name: "returns" });
    runtime.loadModule("lua", "n = 2", { name: "defines" });
    runtime.loadModule("lua", "n = 3", { name: "gone" });
    runtime.unloadModule("gone");

    expect([runtime.call("get", ["returns"]), runtime.call("get", ["defines"])]).toEqual([1, 2]);
    expect(() => runtime.call("get", ["gone"])).toThrow("module 'gone' not found");
  });

  it("a function has a tier", () => {
    const runtime = load("function f(x) return x + 1 end");
    expect(runtime.getFunctionTier("f")).toBe("baseline");
    runtime.optimizeFunction("f", "standard");
    expect([runtime.getFunctionTier("f"), runtime.call("f", [1])]).toEqual(["standard", 2]);
  });
});

describe("values", () => {
  const runtime = load(
    `function same(...) return ... end
     function kind(x) return math.type(x) or type(x) end
     function run(code, ...) return load(code)(...) end`,
    { heap: { stress: true } },
  );
  const run = (code: string, ...args: unknown[]): unknown => runtime.call("run", [code, ...args]);

  it.each([
    [7, "integer"],
    [2 ** 53 - 1, "integer"],
    [-(2n ** 63n), "integer"],
    [1.5, "float"],
    [-0, "float"],
    [Number.NaN, "float"],
    [true, "boolean"],
    [null, "nil"],
    ["é\0x", "string"],
    [new Uint8Array([255, 0]), "string"],
    [[1, "two", [3]], "table"],
    [{ a: 1, b: { c: false } }, "table"],
    [new Map([[2.5, "x"]]), "table"],
    [{}, "table"],
  ])("%o goes in as %s and comes back", (value, kind) => {
    expect(runtime.call("kind", [value])).toBe(kind);
    expect(runtime.call("same", [value])).toEqual(value);
  });

  it("an integer that does not fit is refused", () => {
    expect(() => runtime.call("same", [2n ** 63n])).toThrow(ConversionError);
  });

  it("an array starts at 1", () => {
    expect(run("local t = ... return t[0], t[1], #t", ["a", "b"])).toEqual([null, "a", 2]);
  });

  it("several results are an array, and none is undefined", () => {
    expect(runtime.call("same", [1, null, 3, 4, 5, 6, 7])).toEqual([1, null, 3, 4, 5, 6, 7]);
    expect(runtime.call("same")).toBeUndefined();
  });

  it("copies keep cycles", () => {
    const copy = run("local t = {} t.self = t return t") as { self: unknown };
    expect(copy.self).toBe(copy);
    expect(run("local t = ... return t.self == t", copy)).toBe(true);
  });

  it("functions cross both ways, and may be kept", () => {
    const next = run("local n = 0 return function() n = n + 1 return n end") as () => number;
    runtime.collectGarbage();
    expect([next(), next()]).toEqual([1, 2]);
    expect(run("return (...)(20) + 1", (x: number) => x * 2)).toBe(41);
  });

  it("a table with a metatable is a handle", () => {
    const account = run(`
      local methods = { add = function(self, n) self.total = self.total + n return self.total end }
      return setmetatable({ total = 1 }, { __index = methods })`) as Handle;

    expect(account).toBeInstanceOf(Handle);
    account.set("total", 10);
    expect([account.call("add", [5]), account.get("total")]).toEqual([15, 15]);
    expect(run("return (...).total", account)).toBe(15);
    expect(() => account.call("missing")).toThrow("method 'missing'");
  });
});

describe("the host's functions", () => {
  it("are globals, whenever they were registered", () => {
    const runtime = load("function f() return early(), late(2) end", { symbols: { early: () => "e" } });
    runtime.registerFunction("late", "(f64) -> f64", (x: number) => x * 2);
    runtime.loadModule("lua", "text = tostring(late(2))", { name: "plugin" });

    expect(runtime.call("f")).toEqual(["e", 4]);
    expect(runtime.getVariable("plugin", "text")).toBe("4.0");
  });

  it("print goes to stdout", () => {
    const output: string[] = [];
    load("print(1, 'a') io.write(2.5)", { stdout: (text) => void output.push(text) });
    expect(output.join("")).toBe("1\ta\n2.5");
  });
});

describe("errors", () => {
  it("have a message and frames", () => {
    const runtime = new TieredRuntime();
    runtime.loadModule("lua", "local function inner(t)\n return t.x.y\nend\nfunction outer()\n inner({})\nend", {
      name: "game",
    });

    const error = thrown(RuntimeError, () => runtime.call("outer"));
    expect(error.message).toMatch(/^game\S*:2: attempt to index a nil value \(field 'x'\)$/);
    expect(error.frames.map((frame) => [frame.function, frame.line])).toEqual([
      ["inner", 2],
      ["outer", 5],
    ]);
  });

  it("carry what was thrown", () => {
    const runtime = load("function f(x) error(x) end");
    expect(thrown(RuntimeError, () => runtime.call("f", [{ code: 7 }])).value).toEqual({ code: 7 });
    expect(thrown(RuntimeError, () => runtime.call("f")).value).toBeNull();
  });

  it("of the host can be caught, and otherwise are the cause", () => {
    const cause = new TypeError("no");
    const fail = (): never => {
      throw cause;
    };
    const runtime = load(
      `function caught() return pcall(fail) end
       function passed() fail() end`,
      { symbols: { fail } },
    );

    expect(runtime.call("caught")).toEqual([false, expect.stringContaining("no")]);
    expect(thrown(RuntimeError, () => runtime.call("passed")).cause).toBe(cause);
  });

  it("stay the same value through a host function", () => {
    const source = "function f() local e = {} return select(2, pcall(through, function() error(e) end)) == e end";
    expect(load(source, { symbols: { through: (fn: () => void) => fn() } }).call("f")).toBe(true);
  });

  it("of a limit pass pcall, and leave the runtime working", () => {
    const runtime = load("function spin() pcall(function() while true do end end) end function one() return 1 end", {
      limits: { fuel: 10_000 },
    });
    expect(() => runtime.call("spin")).toThrow(LimitError);
    expect(runtime.call("one")).toBe(1);
  });
});
