import fc from "fast-check";
import { expect, test } from "vitest";
import { CompileError } from "../../../packages/diagnostics/index.ts";
import wren from "../index.ts";
import { rules } from "../rules/prepare.ts";

/** The line and message of the first error. */
function verdict(source: string): string {
  try {
    rules.prepare?.(wren.grammar.parse(source), {
      form: "statements",
      hasVariable: (name) => name === "Fn",
      seesVariable: (name) => name === "Fn",
      isPrelude: false,
    });
    return "accepted";
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return `${error.diagnostics[0].line}: ${error.diagnostics[0].message}`;
  }
}

const inClass = (...members: string[]): string => `class A {\n${members.join("\n")}\n}`;
const repeated = (count: number, item: (index: number) => string, separator: string): string =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);

test.each([
  ["\nMissing", "2: Variable 'Missing' is used but not defined."],
  ["late\nvar late", "2: Variable 'late' referenced before this definition (first use at line 1)."],
  ["var Fn", "1: Module variable 'Fn' is already defined."],
  ["Fn.new {|a|\nvar a\n}", "2: Variable 'a' is already declared in this scope."],
  ["var f\nf(1)", "2: A variable cannot be called like a method"],
  ["var a\n(a) = 1", "2: Invalid assignment target."],
  ["while (true) Fn.new {\nbreak\n}", "2: Cannot use 'break' outside of a loop."],
  ["this", "1: Cannot use 'this' outside of a method."],
  ["super.a", "1: Cannot use 'super' outside of a method."],
  ["__a", "1: Cannot use a static field outside of a class definition."],
  [inClass("static a { _b }"), "2: Cannot use an instance field in a static method."],
  [inClass("a(b) {}", "a(c) {}"), "3: Class A already defines a method 'a(_)'."],
  [inClass("construct new() {", "return 1", "}"), "3: A constructor cannot return a value."],
  [inClass("construct new() { super }"), "2: A superclass constructor must have an argument list."],
  [inClass("construct new {}"), "2: A constructor cannot be a getter."],
  [inClass("a"), "2: Expect '{' to begin method body."],
  ["#key\nvar a", "1: Attributes can only be specified before a class or a method."],
  [`Fn.a(${repeated(17, String, ", ")})`, "1: Methods cannot have more than 16 parameters."],
  [`{\n${repeated(256, (index) => `var a${index}`, "\n")}\n}`, "257: Cannot declare more than 256 variables"],
  ["1e999", "1: Number literal was too large."],
  ['"\\q"', "1: Invalid escape character."],
  ['"100%"', "1: Expect '(' after '%'."],
  ["/* /* */", "1: Unterminated block comment."],
  ["true ? 1\n2", "1: expected"],
])("rejects case %#", (source, expected) => {
  expect(verdict(source).slice(0, expected.length)).toBe(expected);
});

test.each([
  ["an attribute on the first line", "#!key\nclass A {}"],
  ["a class that is used before its definition", "Fn.new { Late }\nclass Late {}"],
  ["a chain that breaks before its dots", "Fn\n  .new {}\n  .call()"],
  ["a long sum", repeated(20_000, String, " + ")],
  ["a long chain of else if", repeated(5000, (index) => `if (${index}) Fn`, " else ")],
])("accepts %s", (_, source) => {
  expect(verdict(source)).toBe("accepted");
});

test("any run of tokens is accepted, or rejected with a place", () => {
  const tokens =
    'class A a _a { } ( ) [ ] . , = ? : | - .. \n " %( 1 var if for in is super this construct static #'.split(" ");
  const sources = fc.array(fc.constantFrom(...tokens), { maxLength: 12 }).map((picked) => picked.join(" "));
  const check = (source: string): boolean => /^(accepted$|\d+: )/.test(verdict(source));
  fc.assert(fc.property(sources, check), { seed: 1, numRuns: 500 });
});
