import { describe, expect, it } from "vitest";
import { RuntimeError, ZyntaxRuntime } from "../../../packages/embed/index.ts";
import { thrown } from "../../../packages/embed/test/harness.ts";

function traceOf(action: () => unknown): string[] {
  return thrown(RuntimeError, action).frames.map((frame) => frame.function);
}

/** Runs Lua statements, and gives what they return. */
function runner(runtime: ZyntaxRuntime): (code: string) => unknown {
  runtime.loadModule("lua", "function run(code) return assert(load(code))() end");
  return (code) => runtime.call("run", [code]);
}

describe.each([undefined, "standard"] as const)("at the tier %s", (tier) => {
  describe("Lua and Zig", () => {
    const runtime = new ZyntaxRuntime({ tier });
    runtime.loadModuleWithExports("lua", "function scale(x) if x < 0 then error({ code = x }) end return x * 3 end", [
      "scale",
    ]);
    runtime.loadModuleWithExports(
      "zig",
      `extern fn scale(x: i32) i32;
       pub fn square(x: i32) i32 { return x * x; }
       pub fn half(x: f64) f64 { return x / 2; }
       pub fn wide(x: i64) i64 { return x - 1; }
       pub fn length(text: []const u8) usize { return text.len; }
       pub fn scaled(x: i32) i32 { return scale(x) + 1; }`,
      ["square", "half", "wide", "length", "scaled"],
    );
    const run = runner(runtime);

    it("convert their values", () => {
      expect(
        run("return table.concat({ square(7), square(2.0), half(4), wide(math.maxinteger), length('é') }, ' ')"),
      ).toBe("49 4 2.0 9223372036854775806 2");
      expect(run("return scaled(2)")).toBe(7);
    });

    it("refuse a value that does not fit", () => {
      expect(run("return (pcall(square, 1.5)), (pcall(square, 1 << 40)), (pcall(square))")).toEqual([
        false,
        false,
        false,
      ]);
    });

    it("catch each other's errors", () => {
      expect(run("return pcall(square, 1 << 20)")).toEqual([false, expect.stringContaining("overflow")]);
      expect(run("return pcall(scaled, -4)")).toEqual([false, { code: -4 }]);
    });

    it("have one trace", () => {
      expect(traceOf(() => run("scaled(-1)"))).toEqual(["scale", "scaled", "main chunk"]);
    });

    it("yield across each other, as no JavaScript is between them", () => {
      const own = new ZyntaxRuntime({ tier });
      own.loadModuleWithExports("lua", "function ask(x) return coroutine.yield(x) end", ["ask"]);
      own.loadModuleWithExports("zig", "extern fn ask(x: i32) i32; pub fn sum() i32 { return ask(1) + ask(2); }", [
        "sum",
      ]);
      expect(runner(own)("local f = coroutine.wrap(sum) return f(), f(10), f(20)")).toEqual([1, 2, 30]);
    });
  });

  describe("Lua and Wren", () => {
    const runtime = new ZyntaxRuntime({ tier, heap: { stress: true } });
    runtime.loadModuleWithExports(
      "lua",
      `function kind(x) return math.type(x) or type(x) end
       function pair() return 1, 2 end
       function nothing() end
       function raise(x) error(x, 0) end
       function first(t) return t[1] end`,
      ["kind", "pair", "nothing", "raise", "first"],
    );
    runtime.loadModuleWithExports(
      "wren",
      `import "host" for kind, pair, nothing, raise, first
       var halve = Fn.new {|x| x / 2 }
       var show = Fn.new {|x| x.toString }
       var apply = Fn.new {|f, x| f.call(x) + 1 }
       var make = Fn.new { {"items": [1, 2.5], "add": Fn.new {|a, b| a + b }} }
       var abort = Fn.new {|x| Fiber.abort(x) }
       var ask = Fn.new { [kind.call(2), kind.call(2.5), pair.call() + 1, nothing.call() == null, first.call([7])] }
       var attempt = Fn.new { Fiber.new { raise.call("from Lua") }.try() }
       var relay = Fn.new {|x| raise.call(x) }`,
      ["halve", "show", "apply", "make", "abort", "relay"],
    );
    const run = runner(runtime);

    it("convert numbers, and Wren takes one result", () => {
      expect(run("return halve(3) .. ' ' .. halve(4)")).toBe("1.5 2");
      expect(runtime.call("ask")).toEqual(["integer", "float", 2, true, 7]);
    });

    it("copy collections and share functions", () => {
      expect(run("return show({ 1, { a = 2 } })")).toBe("[1, {a: 2}]");
      expect(run("local made = make() return made.items[2], made.add(1, 2)")).toEqual([2.5, 3]);
      expect(run("return apply(function(x) return x // 2, 'dropped' end, 9)")).toBe(5);
    });

    it("catch each other's errors", () => {
      expect(run("return pcall(abort, 'from Wren')")).toEqual([false, "from Wren"]);
      expect(run("return pcall(halve, true)")).toEqual([false, "Bool does not implement '/(_)'."]);
      expect(run("return pcall(halve)")).toEqual([false, expect.any(String)]);
      expect(runtime.call("attempt")).toBe("from Lua");
    });

    it("have one trace", () => {
      expect(traceOf(() => run("relay('x')"))).toEqual(["raise", expect.any(String), "main chunk"]);
    });

    it("yield across each other, as no JavaScript is between them", () => {
      expect(run("local f = coroutine.wrap(apply) return f(coroutine.yield, 1), f(5)")).toEqual([1, 6]);
    });
  });
});
