import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { CompileError, ConversionError, GrammarError, Source } from "../../diagnostics/index.ts";
import { LanguageGrammar } from "../index.ts";
import { failure, outline } from "./outline.ts";

const sums = LanguageGrammar.compileZynFile(fileURLToPath(new URL("fixtures/sums.zyn", import.meta.url)));
const tree = (source: string): string => outline(sums.parse(source).root.declarations[0]);
const error = (source: string): string => failure(() => sums.parse(source));

/** The value of the rule `top`. */
function run(rules: string, source: string): unknown {
  return LanguageGrammar.compileZyn(`${rules}\nWHITESPACE = _{ " " }`).parseRule(source, "top");
}

describe("patterns", () => {
  test.each([
    ['top = { "a" ~ "b" }', " a  b ", "a  b"],
    ['top = { "a"{2,3} }', "a a a", ["a", "a", "a"]],
    ['top = { ("a" | "b") ++ "," ~ ","? }', "a, b,", "a, b,"],
    ['top = { items:("a" | "b") ++ "," ~ ","? }', "a, b,", ["a", "b"]],
    ['top = { x:"a"? ~ "b" }', "b", null],
    ['top = { ^"Select" }', "sELECT", "sELECT"],
    ["top = { ANY* }", "é😀", ["é", "😀"]],
    ['top = @{ (!"," ~ ANY){2} }', "😀é", "😀é"],
    ['top = { &(x:"a") ~ ANY } -> x', "a", "a"],
    ['top = { x:"a" ~ "b" | "a" ~ "c" } -> [x]', "a c", [null]],
    ['top = { "(" ~ inner ~ hush ~ ")" }\ninner = { "a" }\nhush = _{ "b" }', "( a b )", "a"],
    ['top = @{ "<" ~ x:spaced ~ " >" } -> x\nspaced = !{ "a" ~ "b" }', "<a   b >", "a   b"],
  ])("%s on '%s'", (rules, source, value) => {
    expect(run(rules, source)).toEqual(value);
  });

  test.each([
    ['top = @{ "a" ~ "b" }', "a b"],
    ['top = { "a"{2,3} }', "a"],
    ['top = { "a"{2,3} }', "aaaa"],
    ['top = { "a" ** "," }', "a,"],
    ['top = { "a" | "ab" }', "ab"],
    ['top = { "a" ~ SOI }', "a"],
  ])("%s rejects '%s'", (rules, source) => {
    expect(() => run(rules, source)).toThrow(CompileError);
  });

  test("a choice can have more alternatives than one table has bits", () => {
    const numbers = Array.from({ length: 70 }, (_, index) => `"${index}" ~ ";" -> ${index}`);
    expect(run(`top = { (${numbers.join(" | ")})* }`, "0; 29; 30; 69;")).toEqual([0, 29, 30, 69]);
  });

  test("a literal is a whole word or a whole symbol", () => {
    expect(tree("not nota")).toBe("Unary{op:not operand:nota}");
    expect(tree("a << b < c")).toBe("((a << b) < c)");
    expect(error("--a")).toBe("1:1: expected an expression or the end of the input, found '--'");
  });

  test("a back-reference closes a long string", () => {
    expect(tree("[==[a]]b]=]é]==]")).toBe("StringLiteral{value:a]]b]=]Ã©}");
    expect(error("[=[a]]")).toBe("1:7: this string is not closed");
  });

  test("newlines are tokens when WHITESPACE leaves them out", () => {
    const lines = 'top = { sum ++ NEWLINE }\nsum = { ASCII_DIGIT ++ ("+" ~ NEWLINE*) }';
    expect(run(lines, "1 +\r\n 2 \n3")).toEqual([["1", "2"], ["3"]]);
    expect(failure(() => run(lines, "1\n+ 2"))).toBe("2:1: expected a digit, found '+'");
  });

  test("comments nest, and leave the value before them alone", () => {
    expect(tree("a /* b /* c */ d */ + 1")).toBe("(a + 1)");
  });

  test("a byte-order mark and a #! line are passed over", () => {
    expect(tree("\uFEFF#!/usr/bin/env zyntax\r\nα + 1\r\n")).toBe("(α + 1)");
  });
});

describe("actions", () => {
  test.each([
    ['top = { k:("a" | "b" | "c") } -> match k { "a" => 1, "b" => 2, _ => 3 }', "b", 2],
    ['top = { a:"a"? ~ b:"b"? } -> if a.is_some() && b.is_none() { "one" } else { "other" }', "a", "one"],
    ['top = { a:"a"? ~ b:"b"* } -> concat(a, b, "c")', "b b", ["b", "b", "c"]],
    ['top = { a:"a" ~ b:"b"* } -> prepend_list(a, b)', "a b", ["a", "b"]],
    ['top = { a:"a"? ~ "b" } -> a.unwrap_or("none")', "b", "none"],
    ["top = @{ ANY+ } -> byte(text, 10)", "200", "\xc8"],
    ["top = @{ ANY+ } -> code_point(text, 16)", "7FFFFFFF", "\xfd\xbf\xbf\xbf\xbf\xbf"],
    ["top = @{ ANY+ } -> ordinal(text)", "😀", "128512"],
    ["top = @{ ANY+ } -> utf8(text)", "a\udcffb", "a\xffb"],
  ])("%s on '%s'", (rules, source, value) => {
    expect(run(rules, source)).toEqual(value);
  });

  test("a number out of range is a syntax error", () => {
    expect(failure(() => run("top = @{ ANY+ } -> byte(text, 10)", "256"))).toBe("1:1: '256' is out of range here");
  });

  test("fold_left_ops joins pairs", () => {
    const rules = `top = { first:n ~ rest:(op:"-" ~ n:n -> make_pair(op, n))* } -> fold_left_ops(first, rest)
      n = @{ ASCII_DIGIT } -> IntLiteral { value: text }`;
    expect(outline(run(rules, "1 - 2 - 3"))).toBe("((1 - 2) - 3)");
  });

  test("a node has every field, and a span without the white space around it", () => {
    expect(run('top = { "a" ~ "b"? } -> Block', "  a  ")).toEqual({
      kind: "Block",
      start: 2,
      end: 3,
      label: null,
      statements: [],
    });
  });
});

describe("precedence", () => {
  test.each([
    ["1 - 2 - 3 * 4", "((1 - 2) - (3 * 4))"],
    ["1 ^ 2 ^ 3 * 4", "((1 ^ (2 ^ 3)) * 4)"],
    ["-1 ^ 2", "Unary{op:- operand:(1 ^ 2)}"],
    ["1 ^ -2 ^ 3", "(1 ^ Unary{op:- operand:(2 ^ 3)})"],
    ["-f(1, 2)() * 3", "(Unary{op:- operand:Call{callee:Call{callee:f args:[1 2]}}} * 3)"],
    ["(1 < 2) == 3", "((1 < 2) == 3)"],
  ])("%s", (source, expected) => {
    expect(tree(source)).toBe(expected);
  });

  test("each node spans its operands", () => {
    const source = " (a) ^ b ^ c  + d ";
    const texts: string[] = [];
    sums.parseWithBuilder(source, { Binary: ({ start, end }) => texts.push(source.slice(start, end)) });
    expect(texts).toEqual(["b ^ c", "(a) ^ b ^ c", "(a) ^ b ^ c  + d"]);
  });

  test("operators without associativity do not chain", () => {
    expect(error("1 < 2 + 3 == 4")).toBe("1:11: these operators cannot be chained; add parentheses");
  });

  test.each(["+", "^"])("a chain of 20,000 '%s' needs no stack", (op) => {
    const source = Array(20_000).fill("1").join(op);
    const count = sums.parseWithBuilder<number>(source, {
      IntLiteral: () => 1,
      Binary: ({ left, right }) => left + right,
      Program: ({ declarations }) => declarations[0],
    });
    expect(count).toBe(20_000);
    expect(JSON.parse(sums.parseToJson(source)).declarations[0]).toHaveProperty("op", op);
    expect(error(`${source} )`)).toMatch(/^1:40001: expected ';' or the end/);
  });
});

describe("left recursion", () => {
  const name = "name = @{ ASCII_ALPHA } -> Variable { name: text }";

  test("direct", () => {
    const rules = `top = { left:top ~ op:"-" ~ right:name -> Binary { op, left, right } | name }\n${name}`;
    expect(outline(run(rules, "a - b - c"))).toBe("((a - b) - c)");
    expect(failure(() => run(rules, "a - b -"))).toBe("1:8: expected name, found the end of the input");
  });

  test("through other rules", () => {
    const rules = `top = { call | index | name }
      call = { callee:top ~ "(" ~ args:top ** "," ~ ")" } -> Call { callee, args }
      index = { object:top ~ "[" ~ index:top ~ "]" } -> Index { object, index }
      ${name}`;
    expect(outline(run(rules, "a[b(c)]()"))).toBe("Call{callee:Index{object:a index:Call{callee:b args:[c]}}}");
  });
});

describe("syntax errors", () => {
  test.each([
    ["1 +\n  ;", "2:3: expected an expression, found ';'"],
    ["f(1 2)", "1:5: expected ',' or ')', found '2'"],
    ["(1", "1:3: expected ')', found the end of the input"],
    ["1 + “a”", "1:5: expected an expression, found a curly quote (U+201C)"],
    ["1 +\u00a02", "1:4: expected an expression, found a no-break space (U+00A0)"],
    ["1 + \0", "1:5: expected an expression, found a control character (U+0000)"],
    ["1 + 😀", "1:5: expected an expression, found '😀' (U+1F600)"],
  ])("%j", (source, expected) => {
    expect(error(source)).toBe(expected);
  });

  test("one names its file and stage, and the next parse works", () => {
    const diagnostics = [expect.objectContaining({ file: "a.sums", stage: "parse", sourceLine: "1 +" })];
    expect(() => sums.parse(new Source("a.sums", "1 +"))).toThrow(expect.objectContaining({ diagnostics }));
    expect(tree("1 + 2")).toBe("(1 + 2)");
  });

  test("nesting is limited, and the limit can be changed", () => {
    const nested = (depth: number): string => `${"(".repeat(depth)}1${")".repeat(depth)}`;
    expect(tree(nested(400))).toBe("1");
    expect(error(nested(100_000))).toBe("1:402: this is nested too deeply; the limit is 400 levels");
    expect(error(nested(400).slice(0, -1))).toBe("1:801: expected ')', found the end of the input");
    expect(failure(() => sums.parse(nested(4), { maxNesting: 3 }))).toMatch("the limit is 3 levels");
    expect(failure(() => sums.parse(nested(100_000), { maxNesting: Infinity }))).toMatch("too deeply for the stack");
  });

  test("a source must be text, and a grammar must build a Program", () => {
    expect(() => sums.parse(undefined as never)).toThrow(ConversionError);
    expect(() => LanguageGrammar.compileZyn('program = { "a" }').parse("a")).toThrow(GrammarError);
    expect(() => sums.parseRule("1", "numbr")).toThrow("unknown rule 'numbr'; did you mean 'number'?");
  });
});

test("the grammar in the manual works", () => {
  const manual = readFileSync(new URL("../../../docs/grammars.md", import.meta.url), "utf8");
  const grammar = LanguageGrammar.compileZyn(/```zyn\n([^`]*)```/.exec(manual)?.[1] ?? "");
  expect(outline(grammar.parse("let twice x = 2 * x;").root.declarations)).toBe(
    "[Function{name:twice params:[Parameter{name:x}] body:(FloatLiteral{value:2} * x) isPublic}]",
  );
});
