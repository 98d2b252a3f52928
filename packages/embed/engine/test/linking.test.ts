import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LinkError } from "../../../diagnostics/index.ts";
import { type HirModule, parseModule } from "../../../hir/index.ts";
import { type Callable, Engine, type GuestModule, type RawResult } from "../index.ts";
import { gridSum, load, UNARY } from "./load.ts";

const scale = (factor: number): string => `function @scale(i32) -> (i32) {
  entry(n: i32):
    product = i32.mul n, ${factor}
    return product
  }`;

const CALLER = `function @caller(i32) -> (i32) {
  entry(n: i32):
    poll
    result: i32 = call @scale(n)
    return result
  }`;

function noImports(): never {
  throw new Error("the module has no imports");
}

function add(engine: Engine, hir: HirModule | string, link: () => Callable = noImports): GuestModule {
  const module = engine.createModule();
  module.add(typeof hir === "string" ? parseModule(hir) : hir, link);
  return module;
}

function exported(module: GuestModule, symbol: string): NonNullable<ReturnType<GuestModule["function"]>> {
  return module.function(symbol) ?? expect.unreachable(symbol);
}

describe("linking", { timeout: 60_000 }, () => {
  it("redirects callers that are linked to an export, at any tier", () => {
    const engine = new Engine({ warmThreshold: 2, hotThreshold: 4 });
    const slot = engine.exportSlot(exported(add(engine, scale(2)), "scale"));
    const user = add(engine, `import @scale(i32) -> (i32)\n${CALLER}`, () => slot);
    const caller = engine.entry(exported(user, "caller"));

    expect([1, 2, 3, 4, 5, 6].map((n) => caller(n))).toEqual([2, 4, 6, 8, 10, 12]);
    expect(exported(user, "caller").tier).toBe("optimized");

    slot.redirect(engine.hostFunction(UNARY, (n) => -n, { isPure: true }));
    expect(caller(5)).toBe(-5);
  });

  it("undoes inlining when a function is replaced", () => {
    const engine = new Engine({ warmThreshold: 1, hotThreshold: 2 });
    const module = add(engine, `${scale(2)}\n${CALLER}`);
    const caller = engine.entry(exported(module, "caller"));

    for (let factor = 3; factor < 200; factor++) {
      module.add(parseModule(scale(factor)), noImports);
      expect([caller(1), caller(1), caller(1)]).toEqual([factor, factor, factor]);
      expect(exported(module, "caller").tier).toBe("optimized");
    }
    expect(engine.hostFunction(UNARY, (n) => n).slot).toBeLessThan(8);
  });

  it("changes nothing when an addition fails", () => {
    const engine = new Engine();
    const module = add(engine, scale(2));
    const wrong = engine.hostFunction({ params: [], results: [] }, () => undefined);

    const missing = parseModule(`${scale(3)}\n${CALLER.replace("@scale", "@missing")}`);
    expect(() => module.add(missing, noImports)).toThrow(LinkError);
    expect(() => module.add(parseModule("import @f(i32) -> ()"), () => wrong)).toThrow(
      "'f' is called as (i32) -> (), but it is () -> ()",
    );
    expect(module.function("caller")).toBeUndefined();
    expect(engine.entry(exported(module, "scale"))(4)).toBe(8);
  });

  it("reuses the slots and data of unloaded modules", () => {
    const engine = new Engine();
    const hir = parseModule(`data @state size 4000 align 8 mutable "07"\n${scale(2)}\n${CALLER}`);
    const size = engine.memory.bytes.length;

    for (let round = 0; round < 500; round++) {
      const module = add(engine, hir);
      expect(engine.entry(exported(module, "caller"))(round)).toBe(2 * round);
      expect(exported(module, "caller").slot).toBeLessThan(4);
      expect([...engine.memory.range(module.address("state") ?? 0, 2)]).toEqual([7, 0]);

      engine.memory.range(module.address("state") ?? 0, 2).fill(9);
      module.unload();
    }
    expect(engine.memory.bytes.length).toBe(size);
  });

  it("keeps an unloaded module until its suspended calls end", () => {
    const { engine, module, fn } = load({}, (n): RawResult => void engine.suspend(n));
    const askHost = fn("askHost");
    const task = engine.start(askHost, [1]);
    task.resume();
    module.unload();
    add(engine, scale(5));

    expect(askHost.isLoaded).toBe(false);
    expect(task.resume(2)).toEqual({ state: "done", result: 3 });
    expect(module.function("askHost")).toBeUndefined();
  });
});

describe("tiers", { timeout: 60_000 }, () => {
  it("go up at the thresholds", () => {
    const { call, fn } = load({ warmThreshold: 3, hotThreshold: 5 });
    const tiers = [1, 2, 3, 4, 5].map((n) => call("add", n, n) === 2 * n && fn("add").tier);
    expect(tiers).toEqual(["baseline", "baseline", "standard", "standard", "optimized"]);
    expect(fn("fib").tier).toBe("baseline");
  });

  it("go up by loop work in one call, with or without a background", () => {
    for (const backgroundOptimization of [true, false]) {
      const { call, fn } = load({ backgroundOptimization });
      expect(call("grid", 2000, 3000)).toBe(gridSum(2000, 3000));
      expect(fn("grid").tier).toBe("optimized");
      expect(call("chain", 1000, 0)).toBe(500_500);
    }
  });

  it("wait by default until a compile has paid for itself, unless they are asked for", () => {
    const { call, fn } = load();
    const seen = (symbol: string) => [fn(symbol).installedTier, fn(symbol).tier];

    for (let n = 0; n < 200; n++) call("add", n, n);
    expect(seen("add")).toEqual(["baseline", "standard"]);
    for (let n = 0; n < 2000; n++) call("add", n, n);
    expect(seen("add")).toEqual(["standard", "optimized"]);

    expect(call("fib", 30)).toBe(832_040);
    expect(fn("fib").installedTier).toBe("optimized");
  });

  it("can be forced, up and down", async () => {
    const { call, fn } = load();
    await fn("fib").optimizeAsync("optimized");
    expect([fn("fib").tier, call("fib", 15)]).toEqual(["optimized", 610]);

    for (const tier of ["standard", "baseline"] as const) {
      fn("fib").optimize(tier);
      expect([fn("fib").tier, call("fib", 5)]).toEqual([tier, 5]);
    }
  });
});

describe("the allocator", () => {
  it("hands out zeroed blocks that never overlap", () => {
    const step = fc.record({ size: fc.oneof(fc.nat(300), fc.nat(100_000)), shift: fc.nat(12), frees: fc.boolean() });
    const property = fc.property(fc.array(step, { maxLength: 60 }), (steps) => {
      const { memory } = new Engine();
      const live: { address: number; size: number }[] = [];

      for (const { size, shift, frees } of steps) {
        const address = memory.allocate(size, 1 << shift);
        expect(address % (1 << shift)).toBe(0);
        expect(memory.range(address, size).includes(1)).toBe(false);
        expect(live.some((other) => address < other.address + other.size && other.address < address + size)).toBe(
          false,
        );

        memory.range(address, size).fill(1);
        live.push({ address, size });
        if (!frees) continue;

        const [freed] = live.splice(size % live.length, 1);
        expect([memory.free(freed.address), memory.free(freed.address)]).toEqual([true, false]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});
