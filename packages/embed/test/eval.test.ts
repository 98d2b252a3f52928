import { describe, expect, it } from "vitest";
import { CompileError, LimitError, RuntimeError, TieredRuntime, ZyntaxRuntime } from "../index.ts";
import { MODES, thrown } from "./harness.ts";

describe("eval", () => {
  const runtime = new ZyntaxRuntime();

  it.each<[string, string, unknown]>([
    ["zig", " 10 + 20 * 2\n", 50],
    ["zig", "@as(i64, 1) << 40", 1n << 40n],
    ["zig", '"a" ++ "b"', "ab"],
    ["zig", '.{ 1, 2.5, "three", .{ .on = true } }', [1, 2.5, "three", { on: true }]],
    ["zig", "[_]u16{ 1, 2 } ** 2", [1, 2, 1, 2]],
    ["zig", "b: { var n: u8 = 0; for (0..4) |_| n += 2; break :b n; }", 8],
    ["zig", '@import("std").mem.eql(u8, "a", "a")', true],
    ["zig", "@TypeOf(1.5)", "comptime_float"],
    ["zig", "null;", null],
    ["zig", "b: { var on = true; _ = &on; break :b if (on) 1.5 else 2; }", 1.5],
    ["calc", "1 + 2 * 3 # seven", 7],
    ["calc", "1 < 2", true],
    ["calc", "def half(x) = x / 2\nhalf(5)", 2.5],
    ["lua", "1, 'two'", [1, "two"]],
    ["lua", "{ 1, 2 } -- a list", [1, 2]],
    ["lua", "local n = 4 return n * n", 16],
    ["lua", "local n = 4", undefined],
    ["lua", "", undefined],
    ["wren", "[1, 2].map {|n| n * 2 }.toList", [2, 4]],
    ["wren", '{"a": 1}', { a: 1 }],
    ["wren", "var n = 4\nn > 3 ? n : 0", 4],
    ["wren", "if (true) 1", null],
    ["wren", "", null],
  ])("%s: %s", (language, source, value) => {
    expect(runtime.eval(language, source)).toEqual(value);
  });

  it.each(["zig", "calc", "lua", "wren"])("says where %s does not compile", (language) => {
    const [{ file, line, column }] = thrown(CompileError, () => runtime.eval(language, "1 + * *")).diagnostics;
    expect([file, line, column >= 5]).toEqual(["<eval>", 1, true]);
  });

  const COUNTERS = {
    zig: ["var count: i32 = 1; fn bump() i32 { count += 1; return count; }", "const step = 10;", "bump()"],
    lua: ["count = 1 function bump() count = count + 1 return count end", "return { step = 10 }", "bump()"],
    wren: ["var count = 1\nvar bump = Fn.new { count = count + 1 }", "var step = 10", "bump.call()"],
  };

  describe.each(MODES)("%s", (_, options) => {
    it.each(Object.entries(COUNTERS))("shares the state of named modules in %s", (language, [counter, other, bump]) => {
      const runtime = new TieredRuntime({ ...options, heap: { stress: true } });
      runtime.loadModule(language, counter, { name: "counter" });
      runtime.loadModule(language, other, { name: "other" });

      expect(runtime.eval(language, `${bump} + step`)).toBe(12);
      runtime.eval(language, "count = 40");
      expect([runtime.call("bump"), runtime.getVariable("counter", "count")]).toEqual([41, 41]);

      runtime.unloadModule("counter");
      expect(() => runtime.eval(language, bump)).toThrow("bump");
    });
  });

  it("uses Zig's types, generic functions, externs and errors", () => {
    const runtime = new ZyntaxRuntime({ symbols: { host: () => 3 } });
    const source = `extern fn host() i32;
      const Point = struct { x: i32, fn twice(self: Point) Point { return .{ .x = 2 * self.x }; } };
      fn larger(comptime T: type, a: T, b: T) T { return @max(a, b); }
      fn risky(fails: bool) !i32 { return if (fails) error.Refused else 1; }`;
    runtime.loadModule("zig", source);
    runtime.loadModule("zig", "fn size(text: []const u8) i32 { return @intCast(text.len); }");
    runtime.loadModule("zig", "fn other() !i32 { return error.Other; }");

    expect(runtime.eval("zig", '(Point{ .x = larger(i32, host(), size("four")) }).twice()')).toEqual({ x: 8 });
    expect(runtime.eval("zig", "1 + try risky(false)")).toBe(2);
    expect(runtime.eval<(text: string) => number>("zig", "size")("ab")).toBe(2);
    expect(thrown(RuntimeError, () => runtime.eval("zig", 'risky(size("") == 0)')).value).toBe("Refused");
    expect(() => runtime.eval("zig", "try risky(false) + try other()")).toThrow("errors of both");
  });

  it("keeps what a dynamic language defines, also before an error", () => {
    const runtime = new ZyntaxRuntime();
    expect(() => runtime.eval("lua", "function f() return 1 end error('stop')")).toThrow("stop");
    runtime.loadModule("wren", "var Lent = 1", { name: "lender" });
    runtime.eval("wren", "class A {\nstatic g { Lent + 1 }\n}");
    runtime.eval("wren", "var Lent = 5");

    expect([runtime.call("f"), runtime.call("A.g"), runtime.eval("wren", "Lent")]).toEqual([1, 2, 5]);
    expect(runtime.getModuleVariables("main")).toEqual(["f", "A", "Lent"]);
  });

  it.each([
    ["zig", "while (true) {}"],
    ["lua", "while true do end"],
    ["wren", "while (true) {}"],
  ])("is held to the limits in %s", (language, source) => {
    thrown(LimitError, () => new ZyntaxRuntime({ limits: { fuel: 10_000 } }).eval(language, source));
  });

  it.each(["calc", "lua", "wren"])("leaves no code behind in %s", (language) => {
    const runtime = new ZyntaxRuntime();
    const churn = () => {
      for (let n = 0; n < 50; n++) runtime.eval(language, `${n} + 1`);
      runtime.collectGarbage();
      return runtime.memoryUsage();
    };

    churn();
    expect(churn()).toEqual(churn());
  });
});
