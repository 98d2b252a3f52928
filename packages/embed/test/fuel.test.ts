import { describe, expect, it } from "vitest";
import { LimitError, type TieredOptions, ZyntaxError, ZyntaxRuntime } from "../index.ts";
import { thrown } from "./harness.ts";

function countingRuntime(): ZyntaxRuntime {
  return new ZyntaxRuntime({ stdout: () => {}, limits: { fuel: Number.POSITIVE_INFINITY } });
}

describe("the work inside a built-in", () => {
  const SIZE = 50_000;
  const LUA = `
    local n = ${SIZE}
    text, twin, spaces, list, emptied = ("a"):rep(n), ("a"):rep(n), (" "):rep(n), {}, {}
    for i = 1, n do list[i] = "" emptied[i] = i end
    for i = 1, n do emptied[i] = nil end`;
  const WREN = `
    var n = ${SIZE}
    var text = "a" * n
    var twin = "a" * n
    var spaces = " " * n
    var list = List.filled(n, "")
    var emptied = {}
    for (i in 0..n) emptied[i] = i
    for (i in 0...n) emptied.remove(i)`;

  // biome-ignore format: one family a line
  const CASES: [language: string, setup: string, expressions: string[]][] = [
    ["lua", LUA, [
      "text == twin", "text < twin", "({ [twin] = 1 })[text]", "#(text .. text)", "tonumber(spaces)", "tonumber(spaces, 2)",
      "#text:upper()", "#text:reverse()", "#text:sub(2)", "#text:rep(2)", "text:find('b', 1, true)", "#text:gsub('a', '')",
      "#('%s'):format(text .. 1)", "#('%q'):format(text)", "#string.pack('z', text)", "utf8.len(text)", "print(text)",
      "#table.concat(list)", "select('#', table.unpack(list))", "table.insert(list, 1, '')", "table.remove(list, 1)",
      "table.sort(list)", "next(emptied)", "collectgarbage()", "load(spaces) ~= nil",
    ]],
    ["wren", WREN, [
      "text == twin", "{twin: 1}[text]", "(text + text).isEmpty", "(text * 2).isEmpty", "text[1..-1].isEmpty", "text.count",
      'text.indexOf("b")', 'text.split("b").count', 'text.replace("a", "")', "text.startsWith(twin)", "text.endsWith(twin)",
      "spaces.trim()", '"b".trim(text)', "Num.fromString(spaces)", "System.write(text).isEmpty",
      'list.insert(0, "")', "list.removeAt(0)", "list.indexOf(1)", "list.toList.count", "list[1..-1].count", "list.join()",
      "List.filled(n, 0).count", "([0] * n).count", "emptied.iterate(null)", "System.gc()",
    ]],
  ];

  it.each(CASES)("costs fuel by its size in %s", (language, setup, expressions) => {
    const runtime = countingRuntime();
    runtime.loadModule(language, setup);

    const isCheap = (expression: string): boolean => {
      runtime.eval(language, `(${expression})`);
      return runtime.fuelUsed() < SIZE / 100;
    };
    expect(expressions.filter(isCheap)).toEqual([]);
  });

  it("includes the search through keys that collide", () => {
    const runtime = countingRuntime();
    runtime.loadModule("lua", "function fill(step) local t = {} for i = 1, 1000 do t[-i * step] = i end end");
    const fuelFor = (step: number): number => {
      runtime.call("fill", [step]);
      return runtime.fuelUsed();
    };

    // The hash of an integer starts from its low word plus 31 times its high one.
    expect(fuelFor(2 ** 32 - 31)).toBeGreaterThan(20 * fuelFor(1));
  });

  it("includes a copy that is too long for one budget, which may overlap", () => {
    const runtime = new ZyntaxRuntime({ limits: { fuel: 1_000_000 } });
    runtime.loadModule(
      "zig",
      `var words: [1 << 20]u32 = undefined;
       pub fn shifted() u32 {
         for (0..1024) |index| words[index * 1024] = @intCast(index);
         const from: *[1023 * 1024]u32 = words[0 .. 1023 * 1024];
         words[1024..].* = from.*;
         return words[257 * 1024] + words[1023 * 1024];
       }`,
    );

    expect(runtime.call("shifted")).toBe(256 + 1022);
    expect(runtime.fuelUsed()).toBeGreaterThan((1023 * 1024 * 4) / 64);
  });
});

describe("fuel", () => {
  const PROGRAMS = {
    lua: "function work(n) local t = {} for i = 1, n do t[i % 97 + 1] = ('x'):rep(i % 3000) .. i end return #t end",
    wren: 'var work = Fn.new {|n| (1..n).map {|i| "x" * (i % 3000) + i.toString }.toList.count }',
    zig: "var b: [1 << 22]u8 = undefined; pub fn work(n: u32) u8 { for (0..n / 100) |i| @memset(b[0 .. i * 999], 1); @memset(&b, 2); return b[9]; }",
    calc: "def work(n) = if n < 1 then 0 else 1 + work(n - 1)",
  };

  describe.each(["baseline", "standard", "optimized"] as const)("at %s", (tier) => {
    it.each(Object.entries(PROGRAMS))(
      "is the same for a %s program, and is exactly what it needs",
      async (language, source) => {
        const loaded = (limits: TieredOptions["limits"]): ZyntaxRuntime => {
          const runtime = new ZyntaxRuntime({ tier, limits });
          runtime.loadModule(language, source);
          return runtime;
        };

        const counting = loaded({ fuel: Number.POSITIVE_INFINITY });
        const result = counting.call("work", [4000]);
        const fuel = counting.fuelUsed();

        const timed = loaded({ fuel, timeMs: 60_000 });
        expect(timed.call("work", [4000])).toBe(result);
        expect(timed.fuelUsed()).toBe(fuel);
        expect(thrown(LimitError, () => loaded({ fuel: fuel - 1 }).call("work", [4000])).limit).toBe("fuel");
      },
    );
  });

  it("is added up over the stretches of an asynchronous call", async () => {
    const runtime = new ZyntaxRuntime({
      tier: "baseline",
      limits: { fuel: 1_000_000 },
      symbols: { pause: async () => {} },
    });
    runtime.loadModule("lua", "function work() for _ = 1, 5 do for _ = 1, 1000 do end pause() end end");

    await runtime.callAsync("work");
    expect(Math.round(runtime.fuelUsed() / 1000)).toBe(5);
  });

  it("is not counted without a limit", () => {
    expect(thrown(ZyntaxError, () => new ZyntaxRuntime().fuelUsed()).message).toMatch(/set limits\.fuel/);
  });

  it("grows with the length of a loop's body", () => {
    const runtime = new ZyntaxRuntime({ limits: { fuel: 5000 } });
    runtime.loadModule(
      "lua",
      `function work(n) local x = 0 for _ = 1, n do ${"x = x + 1 ".repeat(1000)} end return x end`,
    );

    expect(thrown(LimitError, () => runtime.call("work", [1000])).limit).toBe("fuel");
    expect(runtime.call("work", [2])).toBe(2000);
  });

  it("stops compile-time evaluation", () => {
    const runtime = new ZyntaxRuntime({ limits: { fuel: 10_000 } });
    const source = "comptime { @setEvalBranchQuota(4_000_000_000); while (true) {} }";

    expect(thrown(LimitError, () => runtime.loadModule("zig", source)).limit).toBe("fuel");
    expect(Number(runtime.eval("zig", "1 + 2"))).toBe(3);
  });

  it("stops a finaliser, after which others run, and lets the host collect and dispose", () => {
    const runtime = new ZyntaxRuntime({ limits: { fuel: 100_000 } });
    runtime.loadModule("lua", "function leave(gc) setmetatable({}, { __gc = load(gc) }) end");

    runtime.call("leave", ["while true do end"]);
    runtime.collectGarbage();
    expect(thrown(LimitError, () => runtime.eval("lua", "collectgarbage()")).limit).toBe("fuel");
    runtime.call("leave", ["finalised = true"]);
    expect(runtime.eval("lua", "collectgarbage() and finalised")).toBe(true);

    runtime.call("leave", ["while true do end"]);
    runtime.dispose();
  });
});
