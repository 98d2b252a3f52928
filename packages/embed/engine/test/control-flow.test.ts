/** Random and extreme functions, run by the engine and compared with HIR's reference evaluator. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { RuntimeError } from "../../../diagnostics/index.ts";
import { type HirModule, parseModule } from "../../../hir/index.ts";
import { Machine as Evaluator } from "../../../hir/test/evaluate.ts";
import { generateLinkable } from "../../../wasm-backend/test/generated.ts";
import type { EngineOptions, RawResult } from "../index.ts";
import { load } from "./load.ts";

/** Any graph at all, so most are irreducible. Each block mixes its number into `x`, and the walk ends after `n` steps. */
function randomGraph(targets: number[][], callers: boolean[]): HirModule {
  const blocks = targets.map((edges, id) => {
    const to = edges.map((edge) => `b${edge % targets.length}(m${id}, z${id}, x${id})`);
    return `b${id}(n${id}: i32, x${id}: i32, w${id}: i32):
      poll cost 500
      ${callers[id] ? `h${id}: i32 = call @host(w${id})` : `h${id} = i32.add w${id}, 0`}
      y${id} = i32.mul x${id}, ${2 * id + 31}
      z${id} = i32.xor y${id}, h${id}
      m${id} = i32.sub n${id}, 1
      branch m${id}, pick${id}, done(z${id})
    pick${id}:
      p${id} = i32.add z${id}, m${id}
      k${id} = i32.rem_u p${id}, ${to.length}
      ${to.length === 1 ? `jump ${to}` : `${to.length === 2 ? "branch" : "switch"} k${id}, ${to}`}`;
  });
  return parseModule(`import @host(i32) -> (i32)
    function @walk(i32, i32) -> (i32) {
    entry(n: i32, seed: i32):
      branch seed, b0(n, seed, 1), b${targets.length - 1}(n, 7, 2)
    ${blocks.join("\n")}
    done(result: i32):
      sum = i32.add result, seed
      return sum
    }`);
}

function expectedWalk(targets: number[][], steps: number, seed: number): number {
  let [id, x, w] = seed ? [0, seed, 1] : [targets.length - 1, 7, 2];
  for (let n = steps - 1; ; n--) {
    [x, w] = [Math.imul(x, 2 * id + 31) ^ w, x];
    if (n === 0) return (x + seed) | 0;

    const edges = targets[id];
    const pick = ((x + n) >>> 0) % edges.length;
    id = edges[edges.length === 2 ? 1 - pick : pick] % targets.length;
  }
}

describe("control flow", { timeout: 60_000 }, () => {
  it("follows any graph, also when it is suspended at every call and moved between tiers", () => {
    const graph = fc.array(fc.array(fc.nat(20), { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 9 });
    const flags = fc.array(fc.boolean(), { minLength: 9, maxLength: 9 });
    const mode = fc.constantFrom<EngineOptions>({ tier: "baseline" }, { warmThreshold: 1, hotThreshold: 1 });

    const property = fc.property(graph, flags, fc.nat(1), mode, (targets, callers, seed, options) => {
      const host = (n: number | bigint): RawResult => (engine.canSuspend ? void engine.suspend(n) : n);
      const { engine, fn, call } = load(options, host, randomGraph(targets, callers));
      const expected = expectedWalk(targets, 600, seed);

      const task = engine.start(fn("walk"), [600, seed], 0);
      let step = task.resume();
      while (step.state !== "done") step = task.resume(step.state === "waiting" ? Number(step.request) : undefined);

      expect(step.result).toBe(expected);
      expect(call("walk", 600, seed)).toBe(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 60, endOnFailure: true });
  });

  it("agrees with the evaluator on generated programs, when every few steps are a pause", () => {
    const mode = fc.constantFrom<EngineOptions>({ tier: "baseline" }, { warmThreshold: 1, hotThreshold: 2 });
    const property = fc.property(fc.integer(), fc.integer(), fc.bigInt(-9n, 9n), mode, (seed, a, b, options) => {
      const hir = generateLinkable(seed);
      for (const { instructions } of hir.functions.flatMap((fn) => fn.blocks)) {
        for (const instruction of instructions) if (instruction.op === "poll") instruction.cost = 1024;
      }
      const { engine, module, fn } = load(options, undefined, hir);
      const evaluator = new Evaluator(hir);
      const area = engine.memory.allocate(32);

      for (let round = 0; round < 4; round++) {
        const expected = evaluator.run("f0", [2, a, b, 2048]);
        const task = engine.start(fn("f0"), [2, a, b, area], 0);
        let result: RawResult;
        try {
          let step = task.resume();
          while (step.state !== "done") step = task.resume();
          result = step.result;
        } catch (error) {
          if (!(error instanceof RuntimeError)) throw error;
        }

        const data = hir.data.flatMap(({ symbol, size }) => [
          ...engine.memory.range(module.address(symbol) ?? 0, size),
        ]);
        expect({ result, data: data.join() }).toEqual({ result: expected.results, data: expected.data });
      }
    });
    fc.assert(property, { seed: 1, numRuns: 25, endOnFailure: true });
  });

  it("takes a chain of 5,000 branches", () => {
    const links = Array.from(
      { length: 5000 },
      (_, n) => `t${n}:\nc${n} = i32.eq x, ${n}\nbranch c${n}, hit${n}, t${n + 1}\nhit${n}:\njump done(${3 * n})`,
    );
    const source = `function @find(i32) -> (i32) {
      entry(x: i32):\njump t0\n${links.join("\n")}\nt5000:\njump done(-1)\ndone(r: i32):\nreturn r\n}`;
    const { call } = load({}, undefined, parseModule(source));
    expect([0, 4999, 5000].map((x) => call("find", x))).toEqual([0, 14_997, -1]);
  });

  it("saves a frame of 1,500 values of every type", () => {
    const kinds = [
      ["i32.add n, #", "f64.convert_i32_s"],
      ["i64.add wide, #:i64", "f64.convert_i64_s"],
      ["f32.add single, #:f32", "f64.promote_f32"],
      ["f64.add double, #:f64", "f64.abs"],
      ["f64x2.splat double", "f64x2.extract_lane"],
    ];
    const all = Array.from({ length: 1500 }, (_, n) => ({ n, make: kinds[n % 5][0], read: kinds[n % 5][1] }));
    const source = `import @host(i32) -> (i32)
      function @wide(i32) -> (f64) {
      entry(n: i32):
        wide = i64.extend_i32_s n
        single = f32.convert_i32_s n
        double = f64.convert_i32_s n
        ${all.map(({ n, make }) => `v${n} = ${make.replace("#", String(n))}`).join("\n")}
        answer: i32 = call @host(n)
        s0 = f64.convert_i32_s answer
        ${all.map(({ n, read }) => `d${n} = ${read} v${n} ${n % 5 === 4 ? "lanes 1" : ""}\ns${n + 1} = f64.add s${n}, d${n}`).join("\n")}
        return s1500
      }`;
    const { engine, fn } = load({}, (n): RawResult => void engine.suspend(n), parseModule(source));
    const task = engine.start(fn("wide"), [3]);
    task.resume();

    const result = all.reduce((sum, { n }) => sum + 3 + (n % 5 === 4 ? 0 : n), 10);
    expect(task.resume(10)).toEqual({ state: "done", result });
  });
});
