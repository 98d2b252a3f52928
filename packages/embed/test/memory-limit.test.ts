import { describe, expect, it } from "vitest";
import { LimitError, type RuntimeOptions, ZyntaxRuntime } from "../index.ts";
import { thrown } from "./harness.ts";

const MIB = 1024 * 1024;

function capped(memoryBytes: number, options: RuntimeOptions = {}): ZyntaxRuntime {
  return new ZyntaxRuntime({ limits: { memoryBytes }, symbols: { take: () => {} }, ...options });
}

function expectFull(action: () => unknown): void {
  expect(thrown(LimitError, action).limit).toBe("memory");
}

describe("a guest that holds all it can", () => {
  it.each([
    ["tables", "{ held }"],
    ["strings", '{ held, ("x"):rep(1000) .. count }'],
    ["coroutines", "{ held, coroutine.create(print) }"],
    ["chunks", '{ held, load("return " .. ("1, "):rep(200) .. count) }'],
    ["compiled code", '{ held, called(load("return " .. count)) }'],
  ])("of %s fails, and can then let go in Lua", (_, link) => {
    const runtime = capped(4 * MIB);
    runtime.loadModule(
      "lua",
      `function called(f) f() return f end
       function fill() for count = 1, 1e9 do held = ${link} end end
       function drop() held = nil return "dropped " .. #{ 1, 2 } end
       function large() return #("x"):rep(500000) end`,
    );

    expectFull(() => runtime.call("fill"));
    expect(runtime.call("drop")).toBe("dropped 2");
    expect(runtime.call("large")).toBe(500_000);
  });

  it.each([
    ["lists", "[__held]"],
    ["chunks", '[__held, Meta.compileExpression("[" + "1, " * 200 + "1]")]'],
  ])("of %s fails, and can then let go in Wren", (_, link) => {
    const runtime = capped(6 * MIB);
    runtime.loadModule(
      "wren",
      `import "meta" for Meta
       class Hog {
         static fill() {
           while (true) __held = ${link}
         }
         static drop() { __held = null }
       }`,
    );

    expectFull(() => runtime.call("Hog.fill"));
    runtime.call("Hog.drop");
    expect(runtime.eval("wren", "List.filled(50000, 0).count")).toBe(50_000);
  });

  it("can be made to let go by new source, after several failures", () => {
    const runtime = capped(16 * MIB);
    runtime.loadModule("lua", "function fill() while true do held = { held } end end");

    for (let round = 0; round < 3; round++) expectFull(() => runtime.call("fill"));
    runtime.eval("lua", "held = nil");
    expect(runtime.eval("lua", '#("x"):rep(4e6)')).toBe(4e6);
  });

  it("is charged for the functions that it hands to the host", () => {
    const runtime = capped(4 * MIB);
    expectFull(() => runtime.eval("lua", "for i = 1, 20000 do take(function() return i end) end"));
    expect(runtime.eval("lua", "1 + 1")).toBe(2);
  });
});

describe("garbage is collected before", () => {
  const litter = 'local litter = {} for i = 1, 50 do litter[i] = ("x"):rep(100000) .. i end';
  const heap = { initialBytes: 64 * MIB, minBytes: 64 * MIB };

  it("a chunk is refused", () => {
    const source =
      'local sum = 0 for i = 1, 60 do sum = sum + #{ load("return " .. ("1, "):rep(300) .. i) } end return sum';
    expect(capped(4 * MIB, { heap }).eval("lua", source)).toBe(60);
  });

  it("Zig is refused pages, or room for an argument", () => {
    const runtime = capped(9 * MIB, { heap });
    runtime.loadModule(
      "zig",
      `extern "system" fn allocPages(count: usize) usize;
       pub fn pages(count: u32) bool { return allocPages(count) != 0; }
       pub fn length(bytes: []const u8) u32 { return bytes.len; }`,
    );

    runtime.eval("lua", litter);
    expect(runtime.call("length", [new Uint8Array(3 * MIB)])).toBe(3 * MIB);
    runtime.eval("lua", litter);
    expect(runtime.call("pages", [48])).toBe(true);
    expect(runtime.call("pages", [128])).toBe(false);
  });
});

describe("the limit refuses", () => {
  it("a runtime or a language that does not fit", () => {
    expect(thrown(LimitError, () => capped(1000)).message).toMatch(/at least \d+ bytes/);
    for (const language of ["lua", "wren"]) expectFull(() => capped(0.75 * MIB).eval(language, "1"));
  });

  it("source whose tree would not fit, before it is parsed", () => {
    const runtime = capped(8 * MIB);
    expectFull(() => runtime.eval("lua", 'pcall(load, ("a = a;"):rep(1e5))'));
    expect(runtime.eval("lua", "1 + 1")).toBe(2);
  });

  it.each([
    "const a = [_]u8{1} ** 60_000_000; pub fn f() u8 { return a[5]; }",
    "var a: [1 << 30]u8 = @splat(1); pub fn f() u8 { return a[5]; }",
    "var a = [_][4000]u8{[_]u8{1} ** 4000} ** 400_000; pub fn f() u8 { return a[5][1]; }",
    "pub fn f() u8 { comptime var a: [1 << 29]u8 = undefined; a[1] = 2; return a[1]; }",
    "pub fn f() u8 { comptime var s: []const u8 = &.{1}; inline for (0..25) |_| s = s ++ s; return s[0]; }",
  ])("the compile-time values of %s", (source) => {
    const runtime = capped(2 * MIB);
    expectFull(() => runtime.loadModule("zig", source));
    expect(runtime.eval("zig", "1 + 1")).toBe(2);
  });
});

describe("a copy between host and guest", () => {
  const nest = (depth: number, wrap: (inner: unknown) => unknown): unknown =>
    Array.from({ length: depth }).reduce(wrap, 1);

  it.each([
    ["lua", "local t = 1 for i = 1, 20000 do t = { t, t } end return t"],
    ["wren", "(1..20000).reduce(1) {|t, i| [t, t] }"],
  ])("keeps deep and shared structure in %s", (language, source) => {
    const runtime = new ZyntaxRuntime();
    runtime.registerGlobal(
      "given",
      nest(20_000, (inner) => [inner, inner]),
    );

    let depth = 0;
    for (let list = runtime.eval(language, source); Array.isArray(list) && list[0] === list[1]; list = list[0]) depth++;
    expect(depth).toBe(20_000);
  });

  it("is refused when it would take more than the limit", () => {
    const runtime = capped(8 * MIB);
    runtime.loadModule("lua", "function count(list) return #list end");
    runtime.loadModule(
      "zig",
      `const Tree = struct { children: []const Tree };
       var levels: [40][2]Tree = undefined;
       pub fn tree() Tree {
         var top = Tree{ .children = &.{} };
         for (&levels) |*level| { level.* = .{ top, top }; top = .{ .children = level }; }
         return top;
       }`,
    );

    expectFull(() => runtime.call("tree"));
    expectFull(() => runtime.eval("wren", "List.filled(600000, 0)"));
    expectFull(() => runtime.call("count", [new Array(2 ** 32 - 1)]));
    expect(runtime.call("count", [[1, 2, 3]])).toBe(3);
  });
});
