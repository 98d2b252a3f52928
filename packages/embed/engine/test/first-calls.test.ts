import { describe, expect, it } from "vitest";
import { RuntimeError } from "../../../diagnostics/index.ts";
import { type HirModule, Layout, parseModule } from "../../../hir/index.ts";
import { type Callable, Engine } from "../index.ts";
import { thrownBy } from "./load.ts";

/** A dynamic function that passes `n` to the host. */
function answer(symbol: string, n: number): HirModule {
  return parseModule(`
    import @host(i64) -> (i64)
    function @${symbol}(i32, i32, i64, i64, i64, i64, i64) -> (i64) {
    entry(self: i32, count: i32, receiver: i64, a: i64, b: i64, c: i64, d: i64):
      poll
      sum = i64.add d, ${n}:i64
      result: i64 = call @host(sum)
      return result
    }`);
}

function setUp() {
  const engine = new Engine();
  const host = engine.hostFunction({ params: ["i64"], results: ["i64"] }, (n) => BigInt(n) * 2n);
  const closure = engine.memory.allocate(Layout.Function.captures);
  const call = (callable: Callable): unknown => {
    engine.memory.view.setUint32(closure + Layout.Function.code, callable.slot, true);
    return engine.entry(callable)(closure, 4, 0n, 0n, 0n, 0n, 1n);
  };
  return { module: engine.createModule(), link: () => ({ ...host, isFixed: true }), call };
}

describe("a declared function", () => {
  it("is compiled once, at its first call, into the slot that it had", () => {
    const { module, link, call } = setUp();
    const produced: number[] = [];
    const declared = Array.from({ length: 2000 }, (_, n) => {
      const produce = (): HirModule => {
        produced.push(n);
        return answer(`f${n}`, n);
      };
      return module.declare(`f${n}`, produce, link);
    });

    expect([1999, 7, 1999].map((n) => call(declared[n]))).toEqual([4000n, 16n, 4000n]);
    expect(module.function("f8")?.slot).toBe(declared[8].slot);
    expect(produced).toEqual([1999, 7, 8]);
  });

  it("fails the call if it cannot be compiled, and is tried again", () => {
    const { module, link, call } = setUp();
    const attempts = [parseModule(""), answer("f", 20)];
    const declared = module.declare("f", () => attempts.shift() as HirModule, link);

    expect(thrownBy(() => call(declared))).toBeInstanceOf(RuntimeError);
    expect(call(declared)).toBe(42n);
  });

  it("gives its slot back when its module is unloaded", () => {
    const { module, link } = setUp();
    const { slot } = module.declare("f", () => answer("f", 0), link);
    module.unload();
    expect(module.declare("g", () => answer("g", 0), link).slot).toBe(slot);
  });
});
