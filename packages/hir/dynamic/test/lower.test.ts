import { describe, expect, test } from "vitest";
import { RuntimeError } from "../../../diagnostics/index.ts";
import { type DynamicRules, resolve } from "../../../typed-ast/index.ts";
import { readTree } from "../../../typed-ast/test/read-tree.ts";
import { type Chunk, Layout, lowerChunk, printFunction, verifyModule } from "../../index.ts";
import { run } from "./mock-image.ts";

const SEVERAL: DynamicRules = { hasSeveralResults: true, hasTailCalls: true };

const output = (text: string, rules: DynamicRules = {}): string => run(readTree(text), rules).join("; ");
const chunkOf = (text: string, rules: DynamicRules = {}): Chunk => lowerChunk(resolve(readTree(text), rules));
const range = (count: number, each: (n: number) => string = String): string =>
  Array.from({ length: count }, (_, n) => each(n)).join(" ");

function hirOf(text: string, rules: DynamicRules = {}): string {
  return printFunction(chunkOf(text, rules).functions[1].lower().functions[0]);
}

describe("with one result", () => {
  test.each([
    ["the top level returns nil", "1", "=> nil"],
    ["a block body returns nil", "(return ((fn (list) (do 1))))", "=> nil"],
    ["an expression body returns its value", "(return ((fn (list a b) (- a b)) 5 3))", "=> 2"],
    ["a name that nothing declares is the module's", "(def f (list) (set g 1)) (log g) (f) (return g)", "nil; => 1"],
    ["a Let's value sees the outer name", "(let a 1) (do (let a (+ a 1)) (log a)) (return a)", "2; => 1"],
    ["an operand keeps the value that it had", "(do (let a 1) (return (- a (set a 5))))", "=> -4"],
    ["a local function sees itself", "(do (def f (list n) (if (< n 1) 0 (+ n (f (- n 1))))) (return (f 4)))", "=> 10"],
    ["closures share a variable", "(do (let n 0) (let f (fn (list) (set n (+ n 1)))) (f) (f) (return n))", "=> 2"],
    [
      "each round has its own variable",
      "(let i 0) (while (< i 2) (do (let j i) (set a b) (set b (fn (list) (-= j 10)))) (set i (+ i 1))) (log (a) (b))",
      "-10 -9; => nil",
    ],
    ["a receiver is passed", "(return ((method self (list) (fn (list) self))))", "=> kind:15"],
    ["0 is true", "(log (if 0 1 2) (if nil 1) (! 0) (and false 1) (or nil 2))", "1 nil false false 2; => nil"],
    ["a loop's alternative is for no break", "(log (while false 1 2 3) (while true (break nil 4) 2 3))", "3 4; => nil"],
    ["a loop's step may break", "(while true (log 1) (break))", "1; => nil"],
    ["a goto may pass module variables", "(goto a) (let x 1) (label a) (return x)", "=> nil"],
    [
      "a goto may go to the end of a block, past its declarations",
      "(do (defer (log 1)) (goto a) (let x 1) (defer (log 2)) (label a))",
      "1; => nil",
    ],
    [
      "a label may be reached only from below",
      "(do (let x 0) (goto b) (label a) (set x (+ x 1)) (label b) (if (< x 3) (goto a)) (return x))",
      "=> 3",
    ],
    ["deferred code sees the names of its place", "(do (let a 1) (defer (log a)) (let a 2) (return a))", "1; => 2"],
    ["a spread may fill arguments", "(def f (list &r) (log 0 (... (@unpack r)))) (f 1 2)", "0 1 2; => nil"],
  ])("%s", (_, text, expected) => {
    expect(output(text)).toBe(expected);
  });
});

describe("sites", () => {
  test.each([
    ["(~ 1)", "unary~ 1 nil nil"],
    ["(. 1 x)", "get_field:x 1 nil nil"],
    ["(log (set (. 1 x) 2))", "set_field:x 1 2 nil; 2"],
    ["(set ([] 1 2) ([] 3 4))", "get_index 3 4 nil; set_index 1 2 100"],
    ["(-= (. (~ 1) x) 1)", "unary~ 1 nil nil; get_field:x 100 nil nil; set_field:x 100 99 nil"],
    ["(op mix 1 2 3)", "mix 1 2 3"],
    ["(send 1 at 2 3 4 5 6 7)", "send:at 1 2 3 4 5 6 7"],
    ["(let i 1) (assign (list i ([] 0 i) _) (list 2 3 4 (log 5))) (log i)", "5; set_index 0 1 3; 2"],
    ["(do (let a 1) (do (assign (list (let a) a) (list 2 3)) (log a)) (log a))", "2; 3"],
  ])("%s", (text, expected) => {
    expect(output(text)).toBe(`${expected}; => nil`);
  });

  test("carry the language's notes", () => {
    const note: DynamicRules["note"] = (node, scopeOf) =>
      node.kind === "FieldAccess" && node.object.kind === "Variable" ? scopeOf(node.object.name) : undefined;
    const text = "(do (let a 1) ((fn (list b) (do (. a x) (set (. b x) 0) (. c x) (. 4 x))) 2))";
    expect(run(readTree(text), { note }).map((line) => line.split(" ")[0])).toEqual([
      "get_field:x<capture>",
      "set_field:x<local>",
      "get_field:x<module>",
      "get_field:x",
      "=>",
    ]);
  });
});

describe("literals", () => {
  test("integers are boxed from 49 bits on", () => {
    expect(output("(log 281474976710655 281474976710656 -281474976710656 -281474976710657 0xffffffffffffffff)")).toBe(
      "281474976710655 boxed:281474976710656 -281474976710656 boxed:-281474976710657 -1; => nil",
    );
  });

  test("floats keep their bits, and NaN is canonical", () => {
    expect(output("(log (@bits #1.5) (@bits #-0) (@bits #0x1p-1074) (@bits #-inf) (@bits #-nan))")).toBe(
      "3ff8000000000000 8000000000000000 1 fff0000000000000 7ff8000000000000; => nil",
    );
  });

  test.each(["", "(... (pass))", "(... (pass 1))", "(... (pass 1 2))"])(
    "a long run is passed whole, before '%s'",
    (end) => {
      const run = range(60, (n) => `${n - 9} "s${n % 7}" nil true 0x7000000000000000`);
      const shown = range(60, (n) => `${n - 9} s${n % 7} nil true boxed:${7n << 60n}`);
      const text = `(do (let x 1) (set x 2) (log ${run} (pass x) ${run} ${end}) (return x))`;
      expect(output(text, SEVERAL)).toBe(`${[shown, 2, shown, ...(end.match(/\d/g) ?? [])].join(" ")}; => 2`);
    },
  );

  test("strings are bytes, and are not confused with variables", () => {
    expect(output('(log "a\0\xff" "" "log")')).toBe("a\0\xff  log; => nil");
  });
});

describe("with several results", () => {
  test.each([
    ["a block body returns none", "(log 1 (... ((fn (list) (do))))) (return)", "1; =>"],
    ["a call is cut to one", "(return (list (pass) (pass 1 2)))", "=> nil 1"],
    ["one value and none are one", "(def f (list) (list 1 (... (pass)))) (return (+ (f) 1))", "=> 2"],
    [
      "the rest start after the named",
      "(def f (list a b c d e &r) (... (@unpack r))) (log (... (f 1 2 3 4 5 6 7)))",
      "6 7; => nil",
    ],
    [
      "missing arguments are nil",
      "(def f (list a b c d e g) (list e g)) (pass 1 2 3 4 5 6) (return (... (f 1)))",
      "=> nil nil",
    ],
    ["deferred code keeps them", "(do (defer (pass 7 8 9)) (return (... (pass 1 2 3))))", "=> 1 2 3"],
  ])("%s", (_, text, expected) => {
    expect(output(text, SEVERAL)).toBe(expected);
  });

  test("there may be more than the array starts with", () => {
    const text = `(def f (list ${range(300, (n) => `p${n}`)}) (list ${range(300, (n) => `p${n}`)}))
      (log (... (f 0)))
      (assign (list ${range(400, () => "_")} last) (... (pass ${range(400)} (... (pass 7 8)))))
      (return (list last (... (f ${range(299)} (... (pass 299))))))`;
    expect(output(text, SEVERAL)).toBe(`0 ${range(299, () => "nil")}; => 7 ${range(300)}`);
  });
});

describe("frames", () => {
  function traceOf(text: string, rules: DynamicRules): string[] {
    try {
      output(text, { ...rules, topLevelName: "main" });
    } catch (error) {
      if (!(error instanceof RuntimeError)) throw error;
      return error.frames.map((frame) => `${frame.function}:${frame.line}`);
    }
    return [];
  }

  const callers = (call: string): string => `(def inner (list) (... (fail)))\n(def outer (list) ${call})\n(outer)`;

  test("a tail call gives up its frame only to guest code", () => {
    expect(traceOf(callers("(... (inner))"), SEVERAL)).toEqual(["inner:1", "main:3"]);
    expect(traceOf(callers("(... (seq (let t inner) (if t (t) 0)))"), SEVERAL)).toEqual(["inner:1", "main:3"]);
  });

  test.each([
    ["the language has no tail calls", "(... (inner))", { hasSeveralResults: true }],
    ["the result is cut to one", "(inner)", SEVERAL],
    ["deferred code has yet to run", "(do (defer 1) (return (... (inner))))", SEVERAL],
  ])("a call keeps its frame if %s", (_, call, rules) => {
    expect(traceOf(callers(call), rules)).toEqual(["inner:1", "outer:2", "main:3"]);
  });

  test.each(["(while true 1)", "(label a) (goto a)", "(if x (goto b)) (label a) 1 (label b) (goto a)"])(
    "%s runs out of fuel",
    (text) => {
      expect(() => run(readTree(text), {}, { engine: { limits: { fuel: 10_000 } } })).toThrow(/fuel/);
    },
  );
});

describe("a chunk", () => {
  test("describes its functions without lowering them", () => {
    const note = (): never => expect.unreachable();
    const chunk = chunkOf("(do (let x) (def f (list a b &r) (+ x a)))", { note });
    expect(chunk.functions[1]).toMatchObject({ name: "f", start: 12, end: 41, captureNames: ["x"] });

    const { parameterCount, captureCount, isVariadic } = Layout.Prototype;
    const bytes = chunk.data.find(({ symbol }) => symbol === chunk.functions[1].prototype)?.bytes;
    expect([parameterCount, captureCount, isVariadic].map((at) => bytes?.[at])).toEqual([2, 1, 1]);
  });

  test("has a call for each site, and reads constants after the calls among their fellow operands", () => {
    expect(hirOf('(def f (list a) (send "text" m (+ a g)))')).toMatchInlineSnapshot(`
      "function @"f#1"(i32, i32, i64, i64, i64, i64, i64) -> (i64) {
      b0(v0: i32, v1: i32, v2: i64, v3: i64, v4: i64, v5: i64, v6: i64):
        v7 = data @"f#1.linkage"
        v8 = i32.load v7 fixed
        branch v8, b2, b1
      b1:
        call @services.link(v7)
        jump b2
      b2:
        poll
        v9 = i32.load v7 offset 24 fixed
        v10 = i64.load v9 offset 8
        v11 = data @"f#1.linkage" offset 40
        v12: i64 = call @services.operate(v11, v3, v10, 562954248388607:i64)
        v13 = i64.load v7 offset 32 fixed
        v14 = data @"f#1.linkage" offset 64
        v15: i64 = call @services.dispatch(v14, 1, v13, v12, 562954248388607:i64, 562954248388607:i64, 562954248388607:i64)
        return v15
      }
      "
    `);
  });

  test("gathers only on the branch for several", () => {
    expect(hirOf("(def f (list a) (do (a 1 (... (@all)))))", SEVERAL)).toMatchInlineSnapshot(`
      "function @"f#1"(i32, i32, i64, i64, i64, i64, i64) -> (i64) {
      b0(v0: i32, v1: i32, v2: i64, v3: i64, v4: i64, v5: i64, v6: i64):
        v7 = data @"f#1.linkage"
        v8 = i32.load v7 fixed
        branch v8, b2, b1
      b1:
        call @services.link(v7)
        jump b2
      b2:
        poll
        v9: i64 = call @intrinsics.all()
        v10 = any.tag v9
        v11 = i32.eq v10, 131075
        branch v11, b3, b4
      b3:
        v12 = data @"f#1.linkage" offset 24
        v13: i64 = call @services.operate(v12, v9, 1:i64, 562954248388607:i64)
        v14 = any.payload v13
        v15 = i32.load 524288
        v16 = i64.load v15 offset 8
        v17 = i64.load v15 offset 16
        v18 = i64.load v15 offset 24
        jump b5(v14, v16, v17, v18)
      b4:
        jump b5(2, v9, 562954248388607:i64, 562954248388607:i64)
      b5(v19: i32, v20: i64, v21: i64, v22: i64):
        v23 = data @"f#1.linkage" offset 48
        v24: i64 = call @services.dispatch(v23, v19, v3, 1:i64, v20, v21, v22)
        return 562962838323200:i64
      }
      "
    `);
  });

  test("has a dispatcher only for a loop with two ways in", () => {
    expect(hirOf("(def f (list x) (do (label a) 1 (label b) (if x (goto a)) (goto b)))")).not.toContain("switch");
    expect(hirOf("(def f (list x) (do (if x (goto b)) (label a) (x) (label b) (goto a)))")).toContain("switch");
  });
});

describe("size is no limit", { timeout: 120_000 }, () => {
  test.each([
    ["terms", `(return ${"(+ ".repeat(10_000)}0${" 1)".repeat(10_000)})`, "=> 10000"],
    ["terms to the right", `(return ${"(+ 1 ".repeat(10_000)}0${")".repeat(10_000)})`, "=> 10000"],
    ["alternatives", `(if ${"(or ".repeat(10_000)}x${" x)".repeat(10_000)} 1 (return 2))`, "=> 2"],
    ["branches", `(let x 4998) ${range(5000, (n) => `(if (< x ${n}) (return ${n})`)}${")".repeat(5000)}`, "=> 4999"],
  ])("%s", (_, text, expected) => {
    expect(output(text)).toBe(expected);
  });

  test("literals among arguments", () => {
    const text = `(log ${range(200_000, (n) => (n % 2 ? `"${n}"` : `${n}`))})`;
    expect(output(text)).toBe(`${range(200_000)}; => nil`);
  });

  test("steps", () => {
    const module = chunkOf(`(seq (let t x) ${range(50_000, (n) => `(@add t "${n}")`)} t)`).functions[0].lower();
    verifyModule(module);
    const { bytes } = module.data[0];
    expect(new DataView(bytes.buffer).getUint32(Layout.Linkage.constantCount, true)).toBe(50_001);
  });
});
