import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CompileError } from "../../diagnostics/index.ts";
import { build, type DynamicRules, floatValue, integerValue, resolve } from "../index.ts";
import { readTree } from "./read-tree.ts";

/** For each function but the top level, its captures, with a star on those in cells. */
function capturesOf(text: string, rules: DynamicRules = {}): string[] {
  const { functions } = resolve(readTree(text), rules);
  return functions.slice(1).map((fn) => [...fn.captures.values()].map((b) => b.name + (b.isCell ? "*" : "")).join(" "));
}

describe("captures", () => {
  test.each<[string, string, string[]]>([
    ["are in order of first use", "(do (let a) (let b) (fn (list) (+ b (+ a b))))", ["b a"]],
    ["leave out module variables", "(let a) (fn (list) (+ a unknown))", [""]],
    ["pass through the functions between", "(fn (list a) (fn (list) (fn (list) a)))", ["", "a", "a"]],
    ["are cells if assigned later", "(do (let a) (fn (list) a) (set a 1))", ["a*"]],
    ["are cells if assigned earlier", "(do (let a) (assign a 1) (fn (list) a))", ["a*"]],
    ["follow shadowing", "(do (let a) (do (let a) (set a 1)) (fn (list) a) (fn (list a) a))", ["a", ""]],
    ["of a Let's value are the outer name", "(do (let a (fn (list) a)))", [""]],
    ["of a Function include itself", "(do (def f (list) (f)))", ["f"]],
    ["include a receiver", "(method self (list) (fn (list) self))", ["", "self"]],
  ])("%s", (_, text, expected) => {
    expect(capturesOf(text)).toEqual(expected);
  });

  test("are all cells if the language asks", () => {
    expect(capturesOf("(do (let a) (fn (list) a))", { capturesCells: true })).toEqual(["a*"]);
  });
});

test("the module's variables are those of the top level, in order", () => {
  const text = "(let z) (def f (list) (do (let no))) (do (let never)) (assign (list (let b) x (let a)) 1) (let z)";
  expect(resolve(readTree(text), {}).moduleVariables).toEqual(["z", "f", "b", "a"]);
});

describe("a wrong tree is an error at the place marked", () => {
  test.each([
    ["^(break)", "'break' is outside a loop"],
    ["(while true (fn (list) ^(continue)))", "'continue' is outside a loop"],
    ["(block a ^(break))", "'break' is outside a loop"],
    ["(while true nil nil ^(break))", "'break' is outside a loop"],
    ["(while true ^(break a))", "no label 'a' is in scope"],
    ["(block a ^(continue a))", "'continue' is outside the body of its loop"],
    ["(while true nil ^(continue))", "'continue' is outside the body of its loop"],
    ["(do (label a)) ^(goto a)", "no label 'a' is in scope"],
    ["(label a) (fn (list) ^(goto a))", "no label 'a' is in scope"],
    ["(label a) ^(label a)", "the label 'a' is already defined in this block"],
    ["(do (do ^(goto a)) (let x) (label a) x)", "'goto a' jumps into the scope of 'x'"],
    ["(seq ^(goto a) (let x) (label a) x)", "'goto a' jumps into the scope of 'x'"],
    ["(do (let x ^(goto a)) (label a) x)", "'goto a' jumps into the scope of 'x'"],
    ["^(goto a) (defer 1) (label a) 2", "'goto a' jumps into the scope of deferred code"],
    ["(while true (do (defer ^(break))))", "'break' cannot leave deferred code"],
    ["(defer ^(return))", "'return' cannot leave deferred code"],
    ["(if true ^(let x))", "Let can only be a statement of a block"],
    ["(f (assign ^(let x) 1))", "Let can only be a statement of a block"],
    ["(f ^(... (g)) 1)", "Spread can only come last among a call's arguments or in a list of values"],
    ["(@f ^(... (g)))", "Spread can only come last among a call's arguments or in a list of values"],
    ["(f ^(list 1 2))", "ValueList can only be the value of Return or Destructure"],
    ["(return ^(list 1 2))", "a function of this language returns exactly one value"],
    ["(fn (list ^&a b) a)", "only the last parameter can take the rest"],
    ["(set ^(f) 1)", "cannot assign to Call"],
    ["^(op o 1 2 3 4)", "an operation takes at most 3 operands"],
    ["(@f 1) ^(@f 1 2)", "the intrinsic 'f' is given 2 values here, and 1 before"],
    ["(f ^12z)", "'12z' is not a valid number"],
    ["(f ^#0x.p1)", "'0x.p1' is not a valid number"],
    ["(fn (list) ^(try x))", "Try cannot stand here in dynamically typed code"],
    ["(fn (list) ^(unsupported asm))", "asm is not supported"],
  ])("%s", (marked, message) => {
    const attempt = (): unknown => resolve(readTree(marked.replace("^", "")), {});
    const diagnostics = [expect.objectContaining({ message, line: 1, column: marked.indexOf("^") + 1 })];
    expect(attempt).toThrow(CompileError);
    expect(attempt).toThrow(expect.objectContaining({ diagnostics }));
  });
});

describe("number literals", () => {
  test("integers wrap to 64 bits", () => {
    const texts = ["-7", "0xffffffffffffffff", "-9223372036854775808", "0x10000000000000005", "-0b11", "0o17"];
    expect(texts.map(integerValue)).toEqual([-7n, -1n, -(2n ** 63n), 5n, -3n, 15n]);
  });

  test("hexadecimal floats round to the nearest, ties to even", () => {
    const texts = ["0x.8", "-0x1.8P1", "0x1p-1074", "0x1p-1075", "0x1p1024", "0x20000000000001", "0x20000000000003"];
    expect(texts.map(floatValue)).toEqual([0.5, -3, 5e-324, 0, Number.POSITIVE_INFINITY, 2 ** 53, 2 ** 53 + 4]);
  });

  test("every double survives being built into a node", () => {
    const property = fc.property(fc.double(), (value) => {
      const { value: text } = build.float({ start: 0, end: 0 }, value);
      resolve(readTree(`#${text}`), {});
      expect(floatValue(text)).toBe(value);
    });
    const examples = [-0, Number.NaN, Number.NEGATIVE_INFINITY].map((value): [number] => [value]);
    fc.assert(property, { seed: 1, examples });
  });
});
