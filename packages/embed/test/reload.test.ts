import { describe, expect, it } from "vitest";
import {
  CompileError,
  FunctionNotFoundError,
  LimitError,
  LinkError,
  RuntimeError,
  type TieredOptions,
  TieredRuntime,
  ZyntaxRuntime,
} from "../index.ts";
import { MODES, thrown } from "./harness.ts";

interface Counter {
  /** `tick` adds `step()` to a count. */
  module(step: number): string;
  step(step: number): string;
  prefix: string;
}

const COUNTERS: Record<string, Counter> = {
  zig: {
    module: (step) => `var count: i32 = 0;
      pub fn step() i32 { return ${step}; }
      pub fn tick() i32 { count += step(); return count; }`,
    step: (step) => `pub fn step() i32 { return ${step}; }`,
    prefix: "",
  },
  lua: {
    module: (step) => `local count = 0
      function step() return ${step} end
      function tick() count = count + step() return count end`,
    step: (step) => `function step() return ${step} end`,
    prefix: "",
  },
  wren: {
    module: (step) => `var Count = 0
      class Game {
        static step() { ${step} }
        static tick() { Count = Count + step() }
      }`,
    step: (step) => `static step() { ${step} }`,
    prefix: "Game.",
  },
};

function loaded(language: string, source: string, options: TieredOptions = {}): ZyntaxRuntime {
  const runtime = new TieredRuntime(options);
  runtime.loadModule(language, source, { name: "m" });
  return runtime;
}

describe.each(Object.entries(COUNTERS))("%s", (language, { module, step, prefix }) => {
  it.each(MODES)("replaces code that has been inlined, and keeps the count (%s)", (_, options) => {
    const runtime = loaded(language, module(1), { warmThreshold: 5, hotThreshold: 20, ...options });
    const tick = runtime.getFunction(`${prefix}tick`);
    const after = (calls: number): unknown => Array.from({ length: calls }, () => tick()).at(-1);

    expect(after(100)).toBe(100);
    runtime.hotReload(`m::${prefix}step`, step(2));
    expect(after(100)).toBe(300);
    expect(runtime.reloadModule("m", module(3))).toEqual([`${prefix}step`, `${prefix}tick`]);
    expect(after(100)).toBe(600);
  });

  it("changes nothing if the source is wrong", () => {
    const runtime = loaded(language, module(1));
    thrown(CompileError, () => runtime.reloadModule("m", `${module(5)} ((`));
    thrown(CompileError, () => runtime.hotReload(`${prefix}tick`, step(5)));
    thrown(FunctionNotFoundError, () => runtime.hotReload(`${prefix}stop`, step(5)));
    expect(runtime.call(`${prefix}tick`)).toBe(1);
  });

  it("is seen by callers in other languages", () => {
    const runtime = loaded(language, module(1));
    runtime.registerFunction("viaHost", runtime.getFunction(`${prefix}tick`));
    if (prefix === "") runtime.exportFunction("tick");
    const name = prefix === "" ? "tick" : "viaHost";
    runtime.loadModule("zig", `extern fn ${name}() i32; pub fn fromZig() i32 { return ${name}(); }`);
    runtime.loadModule("lua", `local f = ${name} function fromLua() return f() end`, { name: "caller" });

    expect([runtime.call("fromZig"), runtime.call("fromLua")]).toEqual([1, 2]);
    runtime.reloadModule("m", module(10));
    expect([runtime.call("fromZig"), runtime.call("fromLua")]).toEqual([12, 22]);
  });

  it("frees the old code", () => {
    const runtime = loaded(language, module(1), { heap: { initialBytes: 1 << 18, minBytes: 1 << 18 } });
    const usageAfter = (count: number) => {
      for (let at = 0; at < count; at++) {
        if (at % 2 === 0) runtime.reloadModule("m", module(at));
        else runtime.hotReload(`${prefix}step`, step(at));
        runtime.call(`${prefix}tick`);
      }
      runtime.collectGarbage();
      return runtime.memoryUsage();
    };

    const [first, second] = [usageAfter(20), usageAfter(40)];
    expect(second.heapBytes - first.heapBytes).toBeLessThan(1024);
    expect(second.memoryBytes).toBe(first.memoryBytes);
  });
});

describe("typed modules", () => {
  it("replaces a function of calc", () => {
    const runtime = loaded("calc", "def f(x) = x * 2\ndef g(x) = f(x) + 1");
    runtime.hotReload("f", "def f(x) = x * 3");
    expect(runtime.call("g", [2])).toBe(7);
  });

  it("keeps the heap, function pointers, strings and errors that its variables hold", () => {
    const source = (version: number, errors: string) => `const std = @import("std");
      var list = std.ArrayList(i32).init(std.heap.page_allocator);
      var name: []const u8 = "";
      var failure: anyerror = error.None;
      var hook: *const fn () i32 = undefined;
      fn version() i32 { return ${version}; }
      pub fn fail() void { failure = ${errors}; }
      pub fn start() void { hook = &version; name = "version ${version}"; failure = error.Started; }
      pub fn add() i32 { list.append(hook()) catch unreachable; var sum: i32 = 0; for (list.items) |x| sum += x; return sum; }
      pub fn describe() []const u8 { return if (failure == error.Started) name else "?"; }`;
    const runtime = loaded("zig", source(1, "error.A"));
    runtime.call("start");
    runtime.call("add");
    runtime.reloadModule("m", source(10, "if (name.len > 0) error.B else error.C"));

    expect(Array.from({ length: 40 }, () => runtime.call("add")).at(-1)).toBe(401);
    expect(runtime.call("describe")).toBe("version 1");
  });

  it("frees old constants, but not one that a variable points to", () => {
    const source = (n: number) => `var kept: []const u8 = "";
      pub fn keep() void { kept = "${`${n} `.repeat(2000)}"; }
      pub fn first() u8 { return kept[0]; }`;
    const runtime = loaded("zig", source(1));
    runtime.call("keep");
    const memoryAfter = (from: number) => {
      for (let n = from; n < from + 40; n++) runtime.reloadModule("m", source(n));
      return runtime.memoryUsage().memoryBytes;
    };

    expect(memoryAfter(200)).toBe(memoryAfter(300));
    expect(runtime.call("first")).toBe("1".charCodeAt(0));
  });

  it("starts a variable afresh when its type changes, and follows constants", () => {
    const source = (type: string, step: number) => `const step = ${step}; var a: i32 = 0; var b: ${type} = 0;
      pub const Game = struct { pub fn update() void { a += step; b += step; } };`;
    const runtime = loaded("zig", source("i32", 1));
    runtime.call("Game.update");
    runtime.reloadModule("m", source("f32", 5));
    runtime.call("Game.update");
    runtime.hotReload("Game.update", "pub fn update() void { a *= 2; }");
    runtime.call("Game.update");
    expect([runtime.getVariable("m", "a"), runtime.getVariable("m", "b")]).toEqual([12, 5]);
  });

  it("refuses a signature only if it would break a caller", () => {
    const runtime = loaded("zig", "pub fn f(x: i32) i32 { return x; } pub fn g() i32 { return f(1); }");
    thrown(CompileError, () => runtime.hotReload("f", "pub fn f() i32 { return 2; }"));
    runtime.hotReload("g", "pub fn g(x: i32) i32 { return f(x); }");
    runtime.exportFunction("g");
    expect(thrown(LinkError, () => runtime.hotReload("g", "pub fn g() i32 { return 2; }")).message).toMatch(/'g'/);
    thrown(LinkError, () => runtime.reloadModule("m", "pub fn h() void {}"));
    expect(runtime.call("g", [7])).toBe(7);
  });

  it("reloads under a call, which goes on", () => {
    const source = (n: number) => `extern fn pause() void;
      fn value() i32 { return ${n}; }
      pub fn run() i32 { const first = value(); pause(); return first * 100 + value() + ${n} * 1000; }`;
    const runtime = new ZyntaxRuntime();
    runtime.registerFunction("pause", () => void runtime.reloadModule("m", source(2)));
    runtime.loadModule("zig", source(1), { name: "m" });
    expect(runtime.call("run")).toBe(1102);
  });
});

describe.each([false, true])("with collector stress: %s", (stress) => {
  const options: TieredOptions = { heap: { stress }, warmThreshold: 1, hotThreshold: 2 };

  it("keeps Lua's state, and follows its constants", () => {
    const source = (step: number, extra = "") => `
      local STEP <const> = ${step}
      local DOUBLE = STEP * 2
      local config = { scale = ${step}, log = {} }
      local M = { total = 0 }
      hits, misses = 0, 0
      table.insert(config.log, "loaded")
      do local secret = 0; function M.next() secret = secret + 1 return secret end end
      function M:add() self.total = self.total + DOUBLE + config.scale; hits = hits + 1 end
      function M.report() return { M.total, hits, #config.log, M.next() } end
      ${extra}
      return M`;
    const runtime = loaded("lua", source(1, "function M.old() end"), options);
    runtime.eval("lua", "require('m'):add()");
    expect(runtime.call("report")).toEqual([3, 1, 1, 1]);
    runtime.call("old");

    runtime.reloadModule("m", source(10, "local added = 7 function M.new() return added end"));
    runtime.eval("lua", "require('m'):add()");
    expect([runtime.call("report"), runtime.call("new")]).toEqual([[33, 2, 1, 2], 7]);
    thrown(FunctionNotFoundError, () => runtime.call("old"));
  });

  it("gives Lua's objects and kept references the new code", () => {
    const source = (word: string) => `
      local Dog = {}
      Dog.__index = Dog
      function Dog:speak() return "${word}" end
      local function helper() return "${word}" end
      local unused = 40
      function make() kept = { dog = setmetatable({}, Dog), helper = helper } return helper end
      function check() return kept.dog:speak() .. kept.helper() .. tostring(kept.helper == helper) end`;
    const runtime = loaded("lua", source("a"), options);
    const helper = runtime.call<() => string>("make");
    for (let n = 0; n < 5; n++) runtime.call("check");

    runtime.hotReload("check", "function check() return helper() .. unused + 2 end");
    expect(runtime.call("check")).toBe("a42");
    runtime.reloadModule("m", source("b"));
    expect([runtime.call("check"), helper()]).toEqual(["bbtrue", "b"]);

    runtime.hotReload("Dog:speak", 'function Dog:speak() return "c" end');
    runtime.hotReload("m::helper", 'local function helper() return "d" end');
    expect([runtime.call("check"), helper()]).toEqual(["cdtrue", "d"]);
  });

  it("keeps the fields of Wren's instances by name", () => {
    const runtime = loaded(
      "wren",
      `class Base {
        construct new() {
          _a = 1
        }
        name { "base" }
      }
      class Point is Base {
        construct new() {
          super()
          _x = 2
          _y = 3
          __made = 1
        }
        show { "%(name) %(_x) %(_y)" }
      }
      var P = Point.new()
      var show = Fn.new { P.show }`,
      options,
    );
    const show = runtime.getVariable<() => string>("m", "show");
    expect([show(), show(), show(), show()].at(-1)).toBe("base 2 3");

    runtime.reloadModule(
      "m",
      `class Base {
        name { "base %(_b = (_b || 0) + 1) %(_a)" }
      }
      class Point is Base {
        name { "point " + super.name }
        show { "%(name) %(_y) %(_x) %(_z) %(__made)" }
      }
      var P = Point.new()
      var show = Fn.new { P.show + "!" }`,
    );
    expect([show(), show()]).toEqual(["point base 1 1 3 2 null 1!", "point base 2 1 3 2 null 1!"]);
    runtime.hotReload("Point.show", "show { _x + _y }");
    runtime.hotReload("show", "var show = Fn.new { P.show }");
    expect(show()).toBe(5);
  });

  it.each([
    [
      "lua",
      "t = { 1 } n = 1 function f() return t[1] + #t + n end",
      "t = { 1 } n = 5 t[1] = 9 t[2] = 9 function f() end error('no')",
    ],
    [
      "wren",
      "var t = [1]\nvar n = 1\nvar f = Fn.new { t[0] + t.count + n }",
      'var t = [1]\nvar n = 5\nt.insert(0, 9)\nvar f = Fn.new {}\nFiber.abort("no")',
    ],
  ])("undoes a top level of %s that fails", (language, first, second) => {
    const runtime = loaded(language, first, options);
    thrown(RuntimeError, () => runtime.reloadModule("m", second));
    expect(runtime.call("f")).toBe(3);
  });

  it.each([
    [
      "lua",
      (n: number) => `function value() return ${n} end
        local co = coroutine.wrap(function() while true do coroutine.yield(value()) end end)
        function step() return co() end`,
    ],
    [
      "wren",
      (n: number) => `var value = Fn.new { ${n} }
        var co = Fiber.new {
          while (true) Fiber.yield(value.call())
        }
        var step = Fn.new { co.call() }`,
    ],
  ])("resumes a coroutine of %s that is suspended in specialised code", (language, source) => {
    const runtime = loaded(language, source(0), options);
    for (let n = 1; n < 4; n++) {
      for (let turn = 0; turn < 30; turn++) runtime.call("step");
      runtime.reloadModule("m", source(n));
      runtime.collectGarbage();
      expect(runtime.call("step")).toBe(n);
    }
  });

  it("reloads Lua from a host function, and while a call waits", async () => {
    const source = (n: number) => `local calls = 0
      function value() calls = calls + 1 return ${n} end
      function run(pause) local sum = 0 for i = 1, 20 do sum = sum + value() if i == 10 then pause() end end return sum end`;
    const runtime = loaded("lua", source(1), options);
    const reload = (n: number) => {
      runtime.reloadModule("m", source(n));
      runtime.collectGarbage();
    };

    expect(runtime.call("run", [() => reload(2)])).toBe(30);
    expect(await runtime.callAsync("run", [() => Promise.resolve(3).then(reload)])).toBe(50);
  });
});

it("undoes a top level that runs out of fuel", () => {
  const runtime = loaded("lua", "function f() return 1 end", { limits: { fuel: 100_000 } });
  thrown(LimitError, () => runtime.reloadModule("m", "function f() return 2 end while true do end"));
  expect(runtime.call("f")).toBe(1);
});

it("reloads the functions that several loads have put into main", () => {
  const runtime = new ZyntaxRuntime();
  runtime.loadModule("lua", "local n = 10 Game = {} function Game.update() n = n + 1 return n end");
  runtime.loadModule("lua", "local n = 20 function other() n = n + 1 return n end");
  runtime.hotReload("Game.update", "function Game.update() n = n + 2 return n end");
  runtime.hotReload("other", "other = function() return -n end");
  expect([runtime.call("Game.update"), runtime.call("other")]).toEqual([12, -20]);

  runtime.loadModule("wren", "var unrelated = 1");
  runtime.reloadModule("main", "local n = 20 function other() n = n + 1 return n end");
  expect([runtime.call("other"), runtime.eval("wren", "unrelated")]).toEqual([21, 1]);
});
