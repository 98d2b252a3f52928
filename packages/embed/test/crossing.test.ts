/** What holds for values and calls in every language. */
import { describe, expect, it } from "vitest";
import {
  CompileError,
  ConversionError,
  Handle,
  LimitError,
  LinkError,
  RuntimeError,
  type RuntimeOptions,
  ZyntaxRuntime,
} from "../index.ts";
import { thrown } from "./harness.ts";

type Callback = (...args: unknown[]) => unknown;

const SCRIPTS = {
  lua: `
    local kept
    function echo(x) return x end
    function relay(x) return outside(x) end
    function first(list) return list[1] end
    function isNull(x) return x == nil end
    function adder(n) return function(x) return x + n end end
    function keep(f) kept = f end
    function useKept(x) return kept(x) end
    function raise() error({ code = 7 }) end
    function rethrow() local _, problem = pcall(outside, 0); error(problem, 0) end
    function counter() return setmetatable({ n = 1 }, { __index = { add = function(self, k) self.n = self.n + k end } }) end`,
  wren: `
    import "host" for outside
    var kept
    var echo = Fn.new {|x| x }
    var relay = Fn.new {|x| outside.call(x) }
    var first = Fn.new {|list| list[0] }
    var isNull = Fn.new {|x| x == null }
    var adder = Fn.new {|n| Fn.new {|x| x + n } }
    var keep = Fn.new {|f| kept = f }
    var useKept = Fn.new {|x| kept.call(x) }
    var raise = Fn.new { Fiber.abort({ "code": 7 }) }
    var rethrow = Fn.new { Fiber.abort(Fiber.new { outside.call(0) }.try()) }
    class Counter {
      construct new() { _n = 1 }
      n { _n }
      n=(value) { _n = value }
      add(k) { _n = _n + k }
    }
    var counter = Fn.new { Counter.new() }`,
  zig: `
    extern fn outside(x: i32) i32;
    var kept: *const fn (i32) i32 = undefined;
    fn addTwo(x: i32) i32 { return x + 2; }
    pub fn relay(x: i32) i32 { return outside(x); }
    pub fn adder(_: i32) *const fn (i32) i32 { return &addTwo; }
    pub fn keep(f: *const fn (i32) i32) void { kept = f; }
    pub fn useKept(x: i32) i32 { return kept(x); }`,
};

function load(language: keyof typeof SCRIPTS, options: RuntimeOptions = {}): ZyntaxRuntime {
  const runtime = new ZyntaxRuntime({ symbols: { outside: (value: unknown) => value }, ...options });
  runtime.loadModule(language, SCRIPTS[language]);
  return runtime;
}

describe.each(["lua", "wren", "zig"] as const)("calls between the host and %s", (language) => {
  it("keeps the identity of a host's exception", () => {
    const runtime = load(language);
    const problem = new TypeError("no");
    runtime.registerFunction("outside", () => {
      throw problem;
    });
    expect(thrown(RuntimeError, () => runtime.call("relay", [1])).cause).toBe(problem);
    if (language !== "zig") expect(thrown(RuntimeError, () => runtime.call("rethrow")).cause).toBe(problem);
  });

  it("keeps either's functions across collections", () => {
    const runtime = load(language, { heap: { stress: true } });
    const addTwo = runtime.call<Callback>("adder", [2]);
    runtime.call("keep", [(x: number) => 10 * (addTwo(x) as number)]);
    for (let turn = 0; turn < 20; turn++) runtime.call("adder", [turn]);
    runtime.collectGarbage();
    expect([addTwo(1), runtime.call("useKept", [1])]).toEqual([3, 30]);
  });

  it("nests until the stack is full, and then works again", () => {
    const runtime = load(language);
    runtime.registerFunction("outside", (n: number) => (n === 0 ? 0 : runtime.call<number>("relay", [n - 1]) + 1));
    for (let turn = 0; turn < 3; turn++) {
      expect(thrown(LimitError, () => runtime.call("relay", [1e6])).limit).toBe("stack");
      runtime.collectGarbage();
      expect(runtime.call("relay", [200])).toBe(200);
    }
  });
});

describe.each(["lua", "wren"] as const)("values in %s", (language) => {
  const runtime = load(language);

  it("keeps NULs and arbitrary bytes", () => {
    for (const value of ["a\0b\0", "\ufeffé😀", new Uint8Array([0, 255, 128, 0])]) {
      expect(runtime.call("relay", [value])).toEqual(value);
    }
  });

  it("has its own null and first index", () => {
    expect([runtime.call("isNull", [null]), runtime.call("isNull", [undefined])]).toEqual([true, true]);
    expect(runtime.call("echo", [undefined])).toBeNull();
    expect([runtime.call("first", [["a", "b"]]), runtime.call("first", [new Int16Array([5])])]).toEqual(["a", 5]);
  });

  it("keeps an error's payload", () => {
    expect(thrown(RuntimeError, () => runtime.call("raise")).value).toEqual({ code: 7 });
  });

  it("keeps shared and cyclic structure, and `__proto__` as data", () => {
    const shared = JSON.parse('{"__proto__":1}');
    const root: Record<string, unknown> = { a: shared, b: shared };
    root.self = root;

    const copy = runtime.call<typeof root>("relay", [root]);
    expect([copy.self === copy, copy.a === copy.b, copy === root]).toEqual([true, true, false]);
    expect(Object.entries(copy.a as object)).toEqual([["__proto__", 1]]);
  });

  it("gives a handle for any other object", () => {
    const counter = runtime.call<Handle>("counter");
    expect(counter).toBeInstanceOf(Handle);
    runtime.collectGarbage();
    counter.set("n", 5);
    counter.call("add", [2]);
    expect([counter.get("n"), runtime.call("echo", [counter]) === counter]).toEqual([7, true]);

    counter.dispose();
    thrown(RuntimeError, () => counter.get("n"));
  });

  it("lets the host dispose of a guest's function", () => {
    const addTwo = runtime.call<Callback & Disposable>("adder", [2]);
    addTwo[Symbol.dispose]();
    expect(thrown(RuntimeError, () => addTwo(1)).message).toContain("disposed");
  });
});

describe("integers and floats", () => {
  it("keeps 64 bits in Lua, and refuses what Wren would round", () => {
    const runtime = load("lua");
    runtime.loadModuleWithExports("lua", "function big() return 2^53 // 1 | 1 end", ["big"]);
    for (const value of [2n ** 63n - 1n, -(2n ** 63n)]) expect(runtime.call("relay", [value])).toBe(value);
    thrown(ConversionError, () => runtime.call("echo", [2n ** 63n]));
    thrown(ConversionError, () => load("wren").call("echo", [2n ** 53n + 1n]));

    const error = thrown(RuntimeError, () => runtime.loadModule("wren", 'import "host" for big\nbig.call()'));
    expect(error.message).toContain("9007199254740993");
  });

  it("tells them apart at any depth in callRaw", () => {
    const runtime = new ZyntaxRuntime();
    runtime.loadModule("lua", "function both() return { 1, 1.0 } end");
    expect(runtime.callRaw("both")).toEqual({
      kind: "array",
      value: [
        { kind: "int", value: 1n },
        { kind: "float", value: 1 },
      ],
    });
  });
});

describe("between guests", () => {
  it("gives a handle the members that the object has in its own language", () => {
    const runtime = load("wren");
    runtime.exportFunction("counter");
    runtime.loadModule("lua", "function fetch() return counter() end\nfunction same(x) return x end");

    const counter = runtime.call<Handle>("fetch");
    expect([counter.get("n"), runtime.call("same", [counter]) === counter]).toEqual([1, true]);
  });

  it("copies lists and maps to and from slices and structs", () => {
    const runtime = load("lua");
    runtime.exportFunction("echo");
    runtime.exportFunction("counter");
    runtime.loadModuleWithExports(
      "zig",
      `const Point = struct { x: i32, y: i32 };
       extern fn echo(points: []const Point) []const Point;
       pub fn total(points: []const Point) Point {
           var sum = Point{ .x = 0, .y = 0 };
           for (echo(points)) |point| sum = .{ .x = sum.x + point.x, .y = sum.y + point.y };
           return sum;
       }
       pub fn pass(object: *anyopaque) *anyopaque { return object; }`,
      ["total", "pass"],
    );
    runtime.loadModule(
      "lua",
      `function inLua()
         local object = counter()
         return total({ { x = 1, y = 2 }, { x = 3, y = 4 } }).y, total({}).x, pass(object) == object
       end`,
    );
    runtime.loadModule(
      "wren",
      'import "host" for total\nvar inWren = Fn.new { total.call([{ "x": 1, "y": 2 }])["y"] }',
    );
    expect([runtime.call("inLua"), runtime.call("inWren")]).toEqual([[6, 0, true], 2]);
  });
});

describe("a typed host function", () => {
  it("cannot be misused", () => {
    const runtime = new ZyntaxRuntime();
    runtime.registerFunction("half", "(f64) -> f64", (x: number) => x / 2);

    const zig = (declared: string, argument: string) => () =>
      runtime.loadModule("zig", `extern fn half(x: ${declared}) f64; pub fn f() f64 { return half(${argument}); }`);
    expect(thrown(CompileError, zig("f64", "true")).diagnostics[0].stage).toBe("type");
    expect(thrown(LinkError, zig("bool", "true")).symbol).toBe("half");
    expect(thrown(RuntimeError, () => runtime.loadModule("lua", "half('x')")).cause).toBeInstanceOf(ConversionError);
  });
});
