import { describe, expect, it } from "vitest";
import { RuntimeError, type TieredOptions, TieredRuntime } from "../index.ts";
import { MODES, thrown } from "./harness.ts";

const GUESTS: Record<string, string> = {
  lua: `function count(n) for i = 1, n do coroutine.yield(i) end return "end" end
    function add(total) while true do total = total + coroutine.yield(total) end end
    function fail() coroutine.yield() error("broken") end
    function slow() coroutine.yield(later(1)) coroutine.yield(later(2)) end`,
  wren: `import "host" for later
    var count = Fn.new {|n|
      for (i in 1..n) Fiber.yield(i)
      return "end"
    }
    var add = Fn.new {|total|
      while (true) total = total + Fiber.yield(total)
    }
    var fail = Fn.new { Fiber.yield() || Fiber.abort("broken") }
    var slow = Fn.new { (1..2).each {|i| Fiber.yield(later.call(i)) } }`,
};

function load(language: string, source: string, options: TieredOptions = {}): TieredRuntime {
  const runtime = new TieredRuntime({ ...options, symbols: { later: async (n: number) => n, ...options.symbols } });
  runtime.loadModule(language, source);
  return runtime;
}

describe.each(Object.entries(GUESTS))("start in %s", (language, source) => {
  it.each([...MODES, ["stressed", { heap: { stress: true } }] as const])("yields both ways: %s", (_, options) => {
    const runtime = load(language, source, options);
    expect([...runtime.start("count", [3])]).toEqual([1, 2, 3]);

    const [counter, adder] = [runtime.start("count", [1]), runtime.start("add", [10])];
    expect([counter.resume(), adder.resume()]).toEqual([1, 10].map((value) => ({ done: false, value })));
    runtime.collectGarbage();
    expect(adder.resume(5).value).toBe(15);
    expect([counter.resume(), counter.resume()]).toEqual(["end", undefined].map((value) => ({ done: true, value })));
  });

  it("throws the guest's error, and is then done", () => {
    const failing = load(language, source).start("fail");
    failing.resume();
    const error = thrown(RuntimeError, () => failing.resume());
    expect([error.message, error.frames[0].file]).toEqual([expect.stringContaining("broken"), "main"]);
    expect(failing.resume().done).toBe(true);
  });

  it("waits on the host only when it is resumed asynchronously", async () => {
    const runtime = load(language, source);
    expect(thrown(RuntimeError, () => runtime.start("slow").resume()).message).toContain("callAsync");

    const values = [];
    for await (const value of runtime.start("slow")) values.push(value);
    expect(values).toEqual([1, 2]);
  });
});

describe("start", () => {
  it("closes a Lua function's variables when a loop leaves early", () => {
    const source = `function f()
        local _ <close> = setmetatable({}, { __close = function() closed = true end })
        coroutine.yield(1, 2)
      end`;
    const runtime = load("lua", source);
    const [first] = runtime.start("f");
    expect([first, runtime.getVariable("main", "closed")]).toEqual([[1, 2], true]);
  });

  it("refuses to resume one that is running", () => {
    const runtime = load("lua", "function f() again() end", { symbols: { again: () => running.resume() } });
    const running: { resume(): unknown } = runtime.start("f");
    expect(thrown(RuntimeError, () => running.resume()).message).toContain("already running");
  });

  it("runs a function that cannot yield to its end", () => {
    const runtime = load("zig", "pub fn square(x: i32) i32 { return x * x; }");
    expect(runtime.start("square", [3]).resume()).toEqual({ done: true, value: 9 });
  });
});
