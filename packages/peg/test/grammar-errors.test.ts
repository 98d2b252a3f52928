import { expect, test } from "vitest";
import { LanguageGrammar } from "../index.ts";
import { failure } from "./outline.ts";

const problems = (grammar: string): string => failure(() => LanguageGrammar.compileZyn(grammar));

test.each([
  ["", "1:1: the grammar has no rules"],
  ['a = { "x" "y" }', "1:11: expected"],
  ['a = { "x }\nb = { "y" }', "1:7: this string is not closed on its line"],
  ['a = { "\\q" }', "unknown escape '\\q'"],
  ["a = { “x” }", "found a curly quote (U+201C)"],
  ['@langauge { name: "A" }', "1:1: unknown directive '@langauge'; did you mean 'language'?"],
  ['@language { entrypoint: "main" }', "1:13: unknown key 'entrypoint'; did you mean 'entry_point'?"],
  ['@language { file_extensions: ".a" }', "'file_extensions' must be a list of strings"],
  ['a = { "x" }\na = { "y" }', "2:1: rule 'a' is defined twice"],
  ['a = { "x" ~\n  numbr }\nnumber = { "1" }', "2:3: unknown rule 'numbr'; did you mean 'number'?"],
  ['a = { "x" } -> Tree::Varaible { name: text }', "1:16: unknown node 'Varaible'; did you mean 'Variable'?"],
  ['a = { "x" } -> Variable { nmae: text }', "1:27: Variable has no field 'nmae'; did you mean 'name'?"],
  ['a = { "x" } -> Variable { id: text }', "Variable has no field 'id'; it has name"],
  ['a = { "x" } -> Variable', "Variable needs the field 'name'"],
  ['a = { name:"x" } -> Variable { name: nam }', "1:38: unknown binding 'nam'; did you mean 'name'?"],
  ['a = { (x:"x")* } -> x', "unknown binding 'x'"],
  ['a = { x:"x" ~ (x:"y")? }', "'x' is bound twice in this sequence"],
  ['a = { "x" } -> jion([])', "unknown function 'jion'; did you mean 'join'?"],
  ['a = { "x" } -> byte(text)', "'byte' takes (text, number), but is given 1 of them"],
  ['a = { b* }\nb = { "x"? }', "1:7: this repeats something that can match nothing"],
  ['a = { "x"{3,2} }', "the upper bound of this repetition is too low"],
  ["a = { 'z'..'a' }", "this range ends before it begins"],
  ['a = { "x" }\nWHITESPACE = _{ " "* }', "2:1: 'WHITESPACE' is repeated between tokens"],
  ['a = { a ~ "x" | b }\nb = { b ~ "y" | a }', "the left recursion among 'a', 'b' must all pass through one of them"],
  ['a = precedence("x") { left { "+" } }', "every operator needs an action"],
  ['a = precedence(a ~ "x") { }', "the operand of 'a' can begin with 'a'"],
  ['a = precedence("x") { postfix { "!"? } -> operand }', "this postfix operator can match nothing"],
  ['a = { x:"x" } -> Try { operand: x }', "field 'operand' of Try takes a node, but can be given text"],
  ['a = { name:"x"? } -> Variable { name }', "field 'name' of Variable takes text, but can be given nothing"],
  ['a = { params:b* } -> Function { name: "f", params }\nb = { "x" } -> Discard', "a list with a Discard node"],
  ['a = { x:b+ } -> nest(x, "body", None)\nb = { "x" } -> Discard', "names a node field of Discard"],
  [`a = { ${"(".repeat(300)}"x"${")?".repeat(300)} }`, "rule 'a' is nested too deeply"],
  [`a = { ${"(".repeat(100_000)}`, "the grammar is nested too deeply"],
])("wrong grammar %#", (grammar, expected) => {
  expect(problems(grammar)).toContain(expected);
});

test("every problem is reported, in order", () => {
  expect(problems("a = { c }\nb = { d }")).toBe("1:7: unknown rule 'c'\n2:7: unknown rule 'd'");
});

test.each([
  'a = { name:"x"? } -> if name { Variable { name } } else { Discard }',
  'a = { name:"x"? } -> if name.is_none() { Discard } else { Variable { name } }',
  'a = { name:"x" | name:"y" | error("no") } -> Variable { name }',
  '@imports { use a::{b, c}; }\n@context { arena: Arena, }\na = { "x" }',
])("%s is accepted", (grammar) => {
  expect(problems(grammar)).toBe("no error");
});
