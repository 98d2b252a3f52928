import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FLOAT_OFFSET, type HirFunction, type Instruction, Layout, printFunction } from "../../index.ts";
import { fallbacksOf, World } from "./world.ts";

/** Writes `x = op site a, b` as the call that lowering makes of it. */
function world(text: string, cases: Record<string, string[]>): World {
  const call = "  at$1 = data @$2\n  $1: i64 = call @services.operate(at$1, $3, $4, 0:i64)";
  const made = new World(text.replace(/^ *(\w+) = op (\w+) (\w+), (\S+)$/gm, call));
  for (const [site, handlers] of Object.entries(cases)) for (const handler of handlers) made.attach(site, handler);
  return made;
}

function bodyOf(fn: HirFunction): string {
  return `\n${printFunction(fn).split("\n").slice(1, -2).join("\n")}`;
}

function reasonsOf(fn: HirFunction): string[] {
  return fallbacksOf(fn).map(({ reason }) => reason);
}

function callsOf(fn: HirFunction): Instruction[] {
  return fn.blocks.flatMap(({ instructions }) => instructions.filter(({ op }) => op === "call_indirect"));
}

const ZERO = `${FLOAT_OFFSET}:i64`;

const TWO_SUMS = `
  function @f(i64, i64) -> (i64) {
  entry(a: i64, b: i64):
    poll
    x = op first a, b
    y = op second x, a
    return y
  }`;

const SUM_TO_LIMIT = `
  function @f(i64, i64) -> (i64) {
  entry(record: i64, limit: i64):
    jump head(${ZERO})
  head(sum: i64):
    poll
    isLess = op less sum, limit
    goesOn = any.is_truthy isLess
    branch goesOn, body, done
  body:
    step = op get record, 0:i64
    next = op add sum, step
    jump head(next)
  done:
    return sum
  }`;
const LOOP_CASES = { less: ["lessFloats"], get: ["getField"], add: ["addFloats"] };

describe("a site", () => {
  test("becomes its case, and a run of guards shares one way back", () => {
    const fn = world(TWO_SUMS, { first: ["addFloats"], second: ["addFloats"] }).specialize();
    expect(bodyOf(fn)).toMatchInlineSnapshot(`
      "
      b0(v0: i64, v1: i64):
        v2 = any.is_float v0
        v3 = i32.eqz v2
        check exit cases v3, v0, v1
        v4 = any.is_float v1
        v5 = i32.eqz v4
        check exit cases v5, v0, v1
        v6 = any.to_float v0
        v7 = any.to_float v1
        v8 = f64.add v6, v7
        v9 = f64.add v8, v6
        v10 = any.from_float v9
        return v10"
    `);
    expect(new Set(fallbacksOf(fn).map(({ state }) => state)).size).toBe(1);
  });

  test("that has never run ends the path, until the compiler is wary", () => {
    const made = world(TWO_SUMS, { first: ["addFloats"] });
    expect(reasonsOf(made.specialize())).toContain("unreached");
    expect(callsOf(made.specialize("wary"))).toHaveLength(1);
    expect(reasonsOf(made.specialize("safe"))).toEqual([]);
  });

  test("stays a call where a guess has failed, unless a new case explains that", () => {
    const made = world(TWO_SUMS, { first: ["addFloats"], second: ["addFloats"] });
    made.failures.add(fallbacksOf(made.specialize())[0].guess);
    expect(callsOf(made.specialize())).toHaveLength(1);

    made.attach("first", "addInts");
    expect(callsOf(made.specialize())).toHaveLength(0);
  });

  test("keeps a rare path once it has been taken", () => {
    const made = world(TWO_SUMS, { first: ["addInts"], second: ["addInts"] });
    const rare = fallbacksOf(made.specialize()).filter(({ reason }) => reason === "common");
    expect(rare).toHaveLength(2);

    made.failures.add(rare[1].guess);
    expect(callsOf(made.specialize())).toHaveLength(1);
  });

  test("survives any chain that memory may hold", () => {
    const word = fc.oneof(fc.nat(12), fc.integer({ min: 0x2000, max: 0x2100 }), fc.nat(0xffff_ffff));
    const damage = fc.array(fc.tuple(fc.nat(63), word), { maxLength: 20 });
    const property = fc.property(damage, (writes) => {
      const made = world(TWO_SUMS, { first: ["addFloats", "addInts"], second: ["addInts", "callKnown"] });
      for (const [at, value] of writes) made.write(0x2000 + 4 * at, value);
      expect(made.specialize().blocks.length).toBeGreaterThan(0);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });

    const circular = world(TWO_SUMS, {});
    const only = circular.attach("first", "addInts");
    circular.write(only + Layout.Case.next, only);
    expect(reasonsOf(circular.specialize())).toContain("cases");
  });
});

describe("a loop", () => {
  test("has its test at the bottom, its floats unboxed, and its invariants before it", () => {
    expect(bodyOf(world(SUM_TO_LIMIT, LOOP_CASES).specialize())).toMatchInlineSnapshot(`
      "
      b0(v0: i64, v1: i64):
        v2 = any.is_float v1
        v3 = i32.eqz v2
        check exit cases v3, v0, v1
        v4 = any.to_float v1
        v5 = f64.lt 0:f64, v4
        branch v5, b1, b4
      b1:
        v6 = any.tag v0
        v7 = i32.eq v6, 131085
        v8 = i32.eqz v7
        check exit invariant v8, v0, v1
        v9 = i32.wrap_i64 v0
        v10 = i64.load v9 offset 8
        v11 = any.is_float v10
        v12 = i32.eqz v11
        check exit invariant v12, v0, v1
        v13 = any.to_float v10
        jump b2(0:f64)
      b2(v14: f64):
        poll
        v15 = f64.add v14, v13
        v16 = any.from_float v15
        v17 = f64.lt v15, v4
        branch v17, b2(v15), b3
      b3:
        return v16
      b4:
        return 1125899906842624:i64"
    `);
  });

  test("reads memory in every turn if other code may run at its poll", () => {
    const made = world(SUM_TO_LIMIT, LOOP_CASES);
    made.isTimeSliced = true;
    const body = made.specialize().blocks.find(({ instructions }) => instructions.some(({ op }) => op === "poll"));
    expect(body?.instructions.map(({ op }) => op)).toContain("load");
  });

  test("can be entered by a call that is running", () => {
    const made = world(SUM_TO_LIMIT, LOOP_CASES);
    const poll = made.root.fn.blocks[1].instructions[0];
    const fn = made.specialize("bold", { poll, values: [0x2_000d_0000_3000n, FLOAT_OFFSET, FLOAT_OFFSET] });

    expect(fn.signature.params).toEqual(["i64", "i64", "i64"]);
    expect(fn.blocks.flatMap(({ id, params }) => (id === 0 ? [] : params.map((each) => fn.types[each])))).not.toContain(
      "i64",
    );
  });

  test("keeps a variable boxed if its type changes", () => {
    const fn = world(SUM_TO_LIMIT.replace("jump head(next)", "jump head(7:i64)"), LOOP_CASES).specialize();
    expect(reasonsOf(fn)).not.toContain("type");
  });
});

describe("a guest function", () => {
  const CALLER = `
    function @f(i64) -> (i64) {
    entry(a: i64):
      x = op call a, 0:i64
      y = op after x, a
      return y
    }
    function @g(i64) -> (i64) {
    entry(a: i64):
      poll
      i64.store 4096, a offset 8
      twice = op add a, a
      return twice
    }`;

  test("is inlined, and after its effects falls back to a frame of its own", () => {
    const made = world(CALLER, { add: ["addFloats"], after: ["addFloats"] });
    made.attach("call", "callKnown", made.slot("g"));
    const fn = made.specialize();

    expect(callsOf(fn)).toEqual([]);
    expect(fallbacksOf(fn).map(({ state }) => state.frames.map(({ code }) => code.fn.symbol))).toEqual([["f", "g"]]);
  });

  test("that is left as a call has the trace that it had", () => {
    const made = world(CALLER, {});
    made.attach("call", "callKnown", made.slot("g"));
    const [call] = callsOf(made.specialize("wary"));

    const names: string[] = [];
    const innermost = "site" in call ? call.site : null;
    for (let site = innermost; site !== null; site = site.caller) names.push(site.function);
    expect(names).toEqual(["g", "f"]);
  });
});
