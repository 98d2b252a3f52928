import { describe, expect, it } from "vitest";
import { LimitError, type TieredOptions, TieredRuntime, type ZyntaxRuntime } from "../index.ts";
import { fixture, MODES, thrown } from "./harness.ts";

function swallow(callback: () => void): void {
  try {
    callback();
  } catch {}
}

function runtimeWith(options: TieredOptions): ZyntaxRuntime {
  return new TieredRuntime({ stdout: () => {}, symbols: { swallow }, ...options });
}

/** Gives the names of the functions that never return. */
function loadRunaways(runtime: ZyntaxRuntime, extension: string): string[] {
  const names = runtime.loadModuleFile(fixture(`runaways/endless.${extension}`));
  return names.filter((name) => !/^(add|tree|fail|fillOnTheWayBack|Endless\..*)$/.test(name));
}

/** The limit that ends each call, by name. */
function limitsMet(runtime: ZyntaxRuntime, names: string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, thrown(LimitError, () => runtime.call(name)).limit]));
}

function each(names: string[], limit: string): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, limit]));
}

describe.each(["lua", "wren", "zig"])("a %s function that never returns", (extension) => {
  it.each(MODES)("runs out of fuel: %s", (_, options) => {
    const runtime = runtimeWith({ ...options, limits: { fuel: 30_000, timeMs: 600_000 } });
    const names = loadRunaways(runtime, extension);

    expect(names.length).toBeGreaterThan(8);
    expect(limitsMet(runtime, names)).toEqual(each(names, "fuel"));
    expect(runtime.call("add", [1, 2])).toBe(3);
  });

  it("runs out of fuel under callAsync", async () => {
    const runtime = runtimeWith({ limits: { fuel: 30_000 } });
    for (const name of loadRunaways(runtime, extension))
      await expect(runtime.callAsync(name), name).rejects.toMatchObject({ limit: "fuel" });
    expect(await runtime.callAsync("add", [1, 2])).toBe(3);
  });
});

/** Runs `body` with a clock that moves on each time that it is read, so that no test depends on the machine's speed. */
function onSteppingClock<Result>(body: (pace: { ms: number }) => Result): Result {
  const { uptime } = process;
  const pace = { ms: 0 };
  let time = 0;
  process.uptime = () => {
    time += pace.ms;
    return time / 1000;
  };
  try {
    return body(pace);
  } finally {
    process.uptime = uptime;
  }
}

describe("a deadline", () => {
  it.each(["lua", "wren", "zig"])("ends every %s function that never returns", (extension) => {
    onSteppingClock((pace) => {
      const runtime = runtimeWith({ limits: { timeMs: 100 } });
      const names = loadRunaways(runtime, extension);

      pace.ms = 1;
      expect(limitsMet(runtime, names)).toEqual(each(names, "time"));
      pace.ms = 0;
      expect(runtime.call("add", [1, 2])).toBe(3);
    });
  });

  it.each([
    ["lua", "x = 1\n".repeat(50_000)],
    ["wren", "1 + 1\n".repeat(50_000)],
    ["zig", `pub fn f() void { ${"_ = 1;".repeat(50_000)} }`],
    ["calc", Array.from({ length: 20_000 }, (_, index) => `def f${index}(x) = x + 1\n`).join("")],
  ])("stops the compiling of a long %s source", (language, source) => {
    onSteppingClock((pace) => {
      const runtime = runtimeWith({ limits: { timeMs: 50 } });
      pace.ms = 1;
      expect(thrown(LimitError, () => runtime.loadModule(language, source)).limit).toBe("time");
      pace.ms = 0;
      expect(Number(runtime.eval(language, "1 + 2"))).toBe(3);
    });
  });

  it("stops deep recursion on its way back", () => {
    onSteppingClock((pace) => {
      const runtime = runtimeWith({ limits: { timeMs: 20 } });
      runtime.registerFunction("atBottom", () => {
        pace.ms = 1;
      });
      runtime.loadModule("lua", "function down(n) if n == 0 then atBottom() return 0 end return 1 + down(n - 1) end");

      expect(thrown(LimitError, () => runtime.call("down", [100_000])).limit).toBe("time");
      pace.ms = 0;
      expect(runtime.eval("lua", "1 + 2")).toBe(3);
    });
  });

  it("leaves the heap whole and loses no pages, wherever it falls", () => {
    onSteppingClock((pace) => {
      const runtime = runtimeWith({ limits: { timeMs: 100, memoryBytes: 16 << 20 } });
      runtime.loadModule(
        "lua",
        `kept = {}
         for i = 1, 500 do kept[i] = { "item " .. i } end
         function churn() while true do collectgarbage() local block = ("x"):rep(1 << 21) end end
         function whole() collectgarbage() for i = 1, 500 do assert(kept[i][1] == "item " .. i) end return true end`,
      );

      for (let reads = 3; reads < 60; reads++) {
        pace.ms = 100 / reads;
        expect(thrown(LimitError, () => runtime.call("churn")).limit).toBe("time");
        pace.ms = 0;
        expect(runtime.call("whole")).toBe(true);
      }
    });
  });
});
