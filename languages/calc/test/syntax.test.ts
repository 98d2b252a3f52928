import { expect, test } from "vitest";
import generated from "../../../generated/calc.js";
import { LanguageGrammar } from "../../../packages/peg/index.ts";
import { failure, outline } from "../../../packages/peg/test/outline.ts";

const calc = LanguageGrammar.fromGenerated(generated);

test("the grammar tells the checker how numbers work", () => {
  expect(calc.options).toEqual({ script: true, defaultNumber: "f64", numericConversion: "implicit" });
});

test.each([
  [
    "def times(a, b) = a * b",
    "Function{name:times params:[Parameter{name:a} Parameter{name:b}] body:(a * b) isPublic}",
  ],
  [
    "extern fn f(x: i32) f64;",
    "Function{name:f params:[Parameter{name:x type:Primitive{name:i32}}] returnType:Primitive{name:f64}}",
  ],
  ["if a <= b then c else d + e", "If{condition:(a <= b) consequent:c alternative:(d + e)}"],
  ["not iffy or define and b", "(Unary{op:! operand:iffy} or (define and b))"],
  ["f(1.5e3) # a comment", "Call{callee:f args:[FloatLiteral{value:1.5e3}]}"],
  ["a; -b", "a Unary{op:- operand:b}"],
])("%s", (source, expected) => {
  expect(outline(calc.parse(source).root.declarations)).toBe(`[${expected}]`);
});

test.each([
  ["def f(a) =", "1:11: expected an expression, found the end of the input"],
  ["def if() = 1", "1:5: expected a name, found 'if'"],
  ["if a then b", "1:12: expected '(' or 'else', found the end of the input"],
])("%s is rejected", (source, expected) => {
  expect(failure(() => calc.parse(source))).toBe(expected);
});
