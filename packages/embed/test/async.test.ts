import { describe, expect, it, onTestFinished, vi } from "vitest";
import { ConversionError, LimitError, RuntimeError, type TieredOptions, TieredRuntime, ZyntaxError } from "../index.ts";
import { MODES, thrown } from "./harness.ts";

type Guest = (...args: unknown[]) => unknown;

const turn = () => new Promise((resolve) => setImmediate(resolve));
const later = <T>(value: T) => turn().then(() => value);
const never = () => new Promise(() => {});
const failureOf = (promise: Promise<unknown>) => promise.then(expect.unreachable, (error) => error);

function load(language: string, source: string, options: TieredOptions = {}): TieredRuntime {
  const runtime = new TieredRuntime({ ...options, symbols: { later, never, ...options.symbols } });
  runtime.loadModule(language, source, { name: "guest" });
  return runtime;
}

/** In each, `sum(n)` adds up what `later` gives for 1 to n, and `spin()` never ends. */
const GUESTS: Record<string, string> = {
  zig: `extern fn later(n: i32) i32;
    pub fn sum(n: i32) i32 { var total: i32 = 0; var i: i32 = 1; while (i <= n) : (i += 1) total += later(i); return total; }
    var turns: u32 = 0;
    pub fn spin() void { while (true) turns +%= 1; }`,
  lua: `function sum(n) local total = 0 for i = 1, n do total = total + later(i) end return total end
    function spin() while true do end end`,
  wren: `import "host" for later
    var sum = Fn.new {|n| (1..n).reduce(0) {|total, i| total + later.call(i) } }
    var spin = Fn.new {
      while (true) {}
    }`,
};

const STRESSED: [string, TieredOptions] = ["stressed", { heap: { stress: true } }];
const QUICK_MODES = [MODES[0], STRESSED];

describe.each(Object.entries(GUESTS))("%s", (language, source) => {
  it.each([...MODES, STRESSED])("gives each call in flight its own result: %s", async (_, options) => {
    const runtime = load(language, source, options);
    const calls = [1, 2, 3, 9].map((n) => runtime.callAsync("sum", [n]));
    runtime.collectGarbage();
    expect(await Promise.all(calls)).toEqual([1, 3, 6, 45]);
  });

  it("has a thousand calls in flight", async () => {
    const runtime = load(language, source);
    const counts = Array.from({ length: 1000 }, (_, index) => 1 + (index % 5));
    const results = await Promise.all(counts.map((n) => runtime.callAsync("sum", [n])));
    expect(results).toEqual(counts.map((n) => (n * (n + 1)) / 2));
  });

  it("lets timers fire while it spins, until it is aborted", async () => {
    const runtime = load(language, source);
    const controller = new AbortController();
    const call = runtime.callAsync("spin", [], { signal: controller.signal });
    for (let ticks = 0; ticks < 3; ticks++) await new Promise((resolve) => setTimeout(resolve, 1));
    expect(call.poll()).toEqual({ state: "pending" });

    const reason = new Error("enough");
    controller.abort(reason);
    expect(await failureOf(call)).toBe(reason);
    expect(await runtime.callAsync("sum", [2])).toBe(3);
  });

  it("keeps a rejection as the cause, with the guest's frames", async () => {
    const cause = new Error("no luck");
    const runtime = load(language, source, { symbols: { later: () => Promise.reject(cause) } });
    const error = await failureOf(runtime.callAsync("sum", [1]));
    expect(error).toBeInstanceOf(RuntimeError);
    expect(error.cause).toBe(cause);
    expect(error.frames[0]).toMatchObject({ file: "guest" });
  });

  it("refuses a promise under a synchronous call", () => {
    const runtime = load(language, source, { symbols: { later: () => Promise.reject(new Error("unheard")) } });
    expect(thrown(RuntimeError, () => runtime.call("sum", [1])).message).toContain("callAsync");
  });

  it("counts fuel for each call, across its waits", async () => {
    const runtime = load(language, source, { limits: { fuel: 5000 }, symbols: { later: async () => 1 } });
    expect(await Promise.all([100, 100, 100].map((n) => runtime.callAsync("sum", [n])))).toEqual([100, 100, 100]);
    expect(await failureOf(runtime.callAsync("sum", [1e6]))).toMatchObject({ limit: "fuel" });
  });

  it("finishes a call whose module is unloaded meanwhile", async () => {
    const runtime = load(language, source);
    const call = runtime.callAsync("sum", [3]);
    runtime.unloadModule("guest");
    runtime.collectGarbage();
    runtime.loadModule(language, source.replaceAll("+", "-").replace("i -= 1", "i += 1"));
    expect(await call).toBe(6);
  });

  it("frees what cancelled calls held", async () => {
    const runtime = load(language, source, { symbols: { later: never } });
    const round = (): number => {
      for (let count = 0; count < 300; count++) runtime.callAsync("sum", [1]).cancel();
      runtime.collectGarbage();
      return runtime.memoryUsage().heapBytes + runtime.memoryUsage().memoryBytes;
    };
    const first = round();
    expect(round() - first).toBeLessThan(4096);
  });
});

describe("the promise", () => {
  it("is a real one that can be polled", async () => {
    const call = load("calc", "extern fn later(x: f64) f64;\ndef twice(x) = later(x) * 2").callAsync("twice", [4]);
    expect([call instanceof Promise, call.poll()]).toEqual([true, { state: "pending" }]);
    expect(await call).toBe(8);
    call.cancel();
    expect(call.poll()).toMatchObject({ state: "ready", value: 8 });
  });

  it("rejects for what is wrong with the call itself", async () => {
    const runtime = load("lua", GUESTS.lua);
    expect((await failureOf(runtime.callAsync("sun"))).message).toContain("sum");
    expect(await failureOf(runtime.callAsync(() => 1))).toBeInstanceOf(ConversionError);
    expect(await failureOf(runtime.callAsync("sum", [1], { signal: 1 as never }))).toBeInstanceOf(ConversionError);
    expect(await failureOf(runtime.callAsync("spin", [], { signal: AbortSignal.abort("why") }))).toBe("why");
  });

  it("stops a guest that is cancelled by its own host function", async () => {
    const seen: unknown[] = [];
    const symbols = { stop: () => call.cancel(), note: (value: unknown) => void seen.push(value) };
    const call = load("lua", "function f() later() note(1) stop() note(2) end", { symbols }).callAsync("f");
    expect((await failureOf(call)).message).toContain("cancelled");
    expect([seen, call.poll().state]).toEqual([[1], "failed"]);
  });

  it("rejects when the runtime is disposed", async () => {
    const runtime = load("lua", GUESTS.lua);
    const failures = [runtime.callAsync("spin"), runtime.callAsync("sum", [5])].map(failureOf);
    runtime.dispose();
    for (const error of await Promise.all(failures))
      expect(error).toEqual(new ZyntaxError("the runtime has been disposed"));
  });

  it("gives way although every promise is settled already", async () => {
    const call = load("lua", GUESTS.lua, { symbols: { later: async () => 0 } }).callAsync("sum", [1e12]);
    await new Promise((resolve) => setTimeout(resolve, 1));
    call.cancel();
    expect(await failureOf(call)).toBeInstanceOf(ZyntaxError);
  });

  it("counts running against the time limit, and not waiting", async () => {
    const symbols = { later: async () => 0, nap: () => new Promise((resolve) => setTimeout(resolve, 250)) };
    const runtime = load("lua", `${GUESTS.lua} function rest() nap() return 1 end`, {
      limits: { timeMs: 200 },
      symbols,
    });
    const [rested, busy] = await Promise.all([runtime.callAsync("rest"), failureOf(runtime.callAsync("sum", [1e12]))]);
    expect([rested, busy instanceof LimitError && busy.limit]).toEqual([1, "time"]);
  });
});

describe.each(QUICK_MODES)("where a guest waits: %s", (_, options) => {
  const symbols = { fail: () => turn().then(() => Promise.reject(new Error("refused"))) };

  it("in Lua's library and metamethods", async () => {
    const source = `function f(n)
        local list = { 3, 1, 2 }
        table.sort(list, function(a, b) return later(a < b) end)
        local proxy = setmetatable({}, { __index = function(_, key) return later(key) end })
        local ok, message = pcall(fail)
        local _, handled = xpcall(error, function(e) return later(e + 1) end, n)
        local next = coroutine.wrap(function() coroutine.yield(later(n)) return later(-n) end)
        package.preload["m" .. n] = function() return later("m") end
        return table.concat(list), proxy[n], ok, tostring(message), handled, next(), next(), ("ab"):gsub(".", later), (require("m" .. n))
      end`;
    const runtime = load("lua", source, { ...options, symbols });
    const expected = (n: number) => ["123", n, false, expect.stringContaining("refused"), n + 1, n, -n, "ab", "m"];
    expect(await Promise.all([1, 2].map((n) => runtime.callAsync("f", [n])))).toEqual([1, 2].map(expected));
  });

  it("with variables to close that are its own", async () => {
    const source = `closed = {}
      function f(name, waits, fails)
        local _ <close> = setmetatable({}, { __close = function() closed[#closed + 1] = name end })
        for _ = 1, waits do later() end
        if fails then error("failed") end
      end`;
    const runtime = load("lua", source, options);
    runtime.callAsync("f", ["cancelled", 1]).cancel();
    const calls = [runtime.callAsync("f", ["a", 1]), failureOf(runtime.callAsync("f", ["b", 2, true]))];
    runtime.call("f", ["now", 0]);
    await Promise.all(calls);
    expect(runtime.getVariable("guest", "closed")).toEqual(["now", "a", "b"]);
  });

  it("in Wren's fibers and sort", async () => {
    const source = `import "host" for later, fail
      var f = Fn.new {|n|
        var fiber = Fiber.new { Fiber.yield(later.call(n)) }
        return [fiber.call(), Fiber.new { fail.call() }.try().toString, [3, 1, 2].sort {|a, b| later.call(a < b) }]
      }`;
    const runtime = load("wren", source, { ...options, symbols });
    const expected = (n: number) => [n, expect.stringContaining("refused"), [1, 2, 3]];
    expect(await Promise.all([1, 2].map((n) => runtime.callAsync("f", [n])))).toEqual([1, 2].map(expected));
  });

  it("in another language, whatever the types", async () => {
    const runtime = new TieredRuntime({ ...options, symbols: { later, text: later } });
    runtime.loadModuleWithExports("wren", 'import "host" for later\nvar shout = Fn.new {|s| later.call(s) + "!" }', [
      "shout",
    ]);
    const zig = `extern fn later(n: i32) i32;
      extern fn text(s: []const u8) []const u8;
      extern fn shout(s: []const u8) []const u8;
      pub fn plain(n: i32) i32 { return later(n); }
      pub fn total(items: []const i32) i32 { var sum: i32 = 0; for (items) |item| sum += later(item); return sum; }
      pub fn apply(f: *const fn (i32) i32, n: i32) i32 { return f(n); }
      pub fn loud(s: []const u8) []const u8 { const first = text(s); _ = text("other"); return shout(first); }`;
    runtime.loadModuleWithExports("zig", zig, ["plain", "total", "apply", "loud"]);
    runtime.loadModule(
      "lua",
      "function f(n) return plain(n), total({ n, n }), apply(function(x) return later(-x) end, n), loud('s' .. n), shout('w') end",
    );

    const expected = (n: number) => [n, 2 * n, -n, `s${n}!`, "w!"];
    expect(await Promise.all([1, 2].map((n) => runtime.callAsync("f", [n])))).toEqual([1, 2].map(expected));
    expect(await Promise.all(["a", "b"].map((s) => runtime.callAsync("loud", [s])))).toEqual(["a!", "b!"]);
  });

  it("in a callback that a host function awaits", async () => {
    const twice = async (callback: Guest, n: number) => 2 * (await runtime.callAsync<number>(callback, [n]));
    const source = "function f(n) if n == 0 then return later(1) end return twice(f, n - 1) end";
    const runtime: TieredRuntime = load("lua", source, { ...options, symbols: { twice } });
    expect(await runtime.callAsync(runtime.getFunction("f"), [40])).toBe(2 ** 40);
  });

  it("but not under a host function that calls back synchronously", async () => {
    const now = (callback: Guest) => callback();
    const runtime = load("lua", "function f() return now(function() return later(1) end) end", {
      ...options,
      symbols: { now },
    });
    expect((await failureOf(runtime.callAsync("f"))).message).toContain("callAsync");
  });
});

describe.each([MODES[0], MODES[3]])("calls that are paused at any point: %s", (_, options) => {
  it("keep the values that they are passing", async () => {
    const source = `local function pass(a, b, c, d, e, f) return f, e end
      function f(n)
        for _ = 1, 300000 do
          local x, y = pass(n, n, n, n, n, -n)
          if x ~= -n or y ~= n then return false end
        end
        return true
      end`;
    const runtime = load("lua", source, options);
    const calls = Array.from({ length: 8 }, (_, index) => runtime.callAsync("f", [index + 1]));
    expect(await Promise.all(calls)).not.toContain(false);
  });
});

it("keeps each call's errors apart when many fail at once", async () => {
  const causes = [0, 1, 2].map(() => new Error("refused"));
  const symbols = {
    fail: (n: number) => Promise.reject(causes[n]),
    run: (callback: Guest) => runtime.callAsync(callback),
  };
  const source = `function again(n) local _, failure = pcall(fail, n) later() error(failure, 0) end
    function payload(n) return select(2, pcall(run, function() error({ code = n }) end)).code end`;
  const runtime: TieredRuntime = load("lua", source, { symbols });

  const errors = await Promise.all([0, 1, 2].map((n) => failureOf(runtime.callAsync("again", [n]))));
  expect(errors.map(({ cause }) => causes.indexOf(cause))).toEqual([0, 1, 2]);
  expect(await Promise.all([0, 1, 2].map((n) => runtime.callAsync("payload", [n])))).toEqual([0, 1, 2]);
});

it("does not interleave short work between waits", async () => {
  // A clock on which every slice ends within the call, and which a busy machine cannot stall.
  let seconds = process.uptime();
  const clock = vi.spyOn(process, "uptime").mockImplementation(() => {
    seconds += 0.0001;
    return seconds;
  });
  onTestFinished(() => clock.mockRestore());

  const source = "total = 0 function add() local before = total for _ = 1, 9 do pass() end total = before + 1 end";
  const runtime = load("lua", source, { symbols: { pass: () => {} } });
  runtime.call("add");
  await Promise.all(Array.from({ length: 500 }, () => runtime.callAsync("add")));
  expect(runtime.getVariable("guest", "total")).toBe(501);
});

describe.each(MODES)("a busy guest sees what another call changes: %s", (_, options) => {
  it.each([
    ["lua", "function hold() while not open do end return 1 end function release() open = true end"],
    [
      "zig",
      "var open = false; pub fn hold() i32 { while (!open) {} return 1; } pub fn release() void { open = true; }",
    ],
  ])("%s", async (language, source) => {
    const runtime = load(language, source, options);
    const call = runtime.callAsync("hold", [], { signal: AbortSignal.timeout(4000) });
    for (let turns = 0; turns < 5; turns++) await turn();
    runtime.call("release");
    expect(await call).toBe(1);
  });
});
