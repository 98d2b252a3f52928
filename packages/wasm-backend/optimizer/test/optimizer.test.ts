import { beforeAll, describe, expect, it, vi } from "vitest";
import loadWabt from "wabt";
import { Optimizer, type Outcome } from "../index.ts";
import { WorkQueue } from "../queue.ts";

const WAT = `(module
  (memory 1)
  (global $calls (export "calls") (mut i32) (i32.const 0))
  (func $pair (result i32 i32) (i32.const 20) (i32.extend8_s (i32.trunc_sat_f64_s (f64.const 1.5))))
  (func $twice (param i32) (result i32)
    (memory.fill (i32.const 0) (local.get 0) (i32.const 100))
    (i32x4.extract_lane 0 (i32x4.add (i32x4.splat (local.get 0)) (i32x4.splat (local.get 0)))))
  (func (export "answer") (result i32) (return_call $twice (i32.add (call $pair)))))`;

let bytes: Uint8Array;

beforeAll(async () => {
  bytes = (await loadWabt()).parseWat("test.wat", WAT, { tail_call: true }).toBinary({}).buffer;
});

function answer(outcome: Outcome | undefined): number {
  if (!outcome?.ok) throw new Error(outcome?.reason);

  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(outcome.bytes));
  return (exports.answer as () => number)();
}

describe("the optimiser", () => {
  const optimizer = new Optimizer((message) => expect.unreachable(message));

  it.each([1, 3] as const)("optimises every feature that Node 20 has at level %i", (level) => {
    const outcome = optimizer.optimize({ bytes, level });

    expect(answer(outcome)).toBe(42);
    expect(outcome.ok && outcome.bytes.length).toBeLessThan(bytes.length);
  });

  it("resolves a promise", async () => {
    expect(answer(await optimizer.optimizeAsync({ bytes, level: 3 }))).toBe(42);
  });

  it("hands a result to a poll without the event loop, and then does not call back", async () => {
    const onSettled = vi.fn();
    const job = optimizer.submit({ bytes, level: 1 }, onSettled);

    while (!job.poll());
    await new Promise(setImmediate);

    expect(answer(job.poll())).toBe(42);
    expect(onSettled).not.toHaveBeenCalled();
  });

  it("calls back from the event loop", async () => {
    expect(answer(await new Promise((resolve) => optimizer.submit({ bytes, level: 1 }, resolve)))).toBe(42);
  });

  it("never delivers a cancelled request", async () => {
    const onSettled = vi.fn();
    const stale = optimizer.submit({ bytes, level: 1 }, onSettled);
    const awaited = stale.waitAsync();

    optimizer.cancelAll();
    await optimizer.optimizeAsync({ bytes, level: 1 });

    expect(await awaited).toEqual({ ok: false, reason: "the request was cancelled" });
    expect(stale.poll()?.ok).toBe(false);
    expect(onSettled).not.toHaveBeenCalled();
  });

  it("fails only the request that kills the worker, with one warning", () => {
    const onWarning = vi.fn();
    const own = new Optimizer(onWarning);
    const fatal = own.submit({ bytes, level: 1, passes: ["no-such-pass"] });
    const innocent = own.submit({ bytes, level: 1 });

    expect(fatal.wait()).toMatchObject({ ok: false, reason: expect.stringContaining("no-such-pass") });
    expect(answer(innocent.wait())).toBe(42);
    expect(onWarning).toHaveBeenCalledOnce();
  });

  it("gives up, with one warning, on a worker that cannot start", () => {
    const onWarning = vi.fn();
    const own = new Optimizer(onWarning, new WorkQueue({ source: "absent.ts", bundled: "absent.js" }));

    expect(own.optimize({ bytes, level: 1 }).ok).toBe(false);
    expect(own.optimize({ bytes, level: 1 }).ok).toBe(false);
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("absent.ts"));
  });
});
