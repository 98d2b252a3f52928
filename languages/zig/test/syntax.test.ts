import { readdirSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import generated from "../../../generated/zig.js";
import { Source } from "../../../packages/diagnostics/index.ts";
import { LanguageGrammar } from "../../../packages/peg/index.ts";
import { failure, outline } from "../../../packages/peg/test/outline.ts";
import { packagePath, readText } from "../../../packages/platform/index.ts";
import type { NodeOf } from "../../../packages/typed-ast/index.ts";

const zig = LanguageGrammar.fromGenerated(generated);
const U8 = "Primitive{name:u8}";

function statements(source: string): string {
  const [{ body }] = zig.parse(`test { ${source} }`).root.declarations as NodeOf<"Test">[];
  return outline((body as NodeOf<"Block">).statements).slice(1, -1);
}

test.each([
  ["a or b and c == d | e << f +% g *| h", "(a or (b and (c == (d | (e << (f +% (g *| h)))))))"],
  [
    "try a.b() catch |e| c orelse d",
    "OrElse{left:Catch{left:Try{operand:Call{callee:FieldAccess{object:a field:b}}} capture:Capture{name:e} right:c} right:d}",
  ],
  ["a.*[0..n :0].?", "Unwrap{operand:Slice{object:Deref{operand:a} from:0 to:n sentinel:0}}"],
  ["[_:0]u8{ 1, 2, }", `Construct{type:ArrayType{sentinel:0 element:${U8}} items:[1 2]}`],
  [".{ .a = .b }", "Construct{items:[FieldInit{name:a value:EnumLiteral{name:b}}]}"],
  ["[*:0]align(4) const volatile u8", `Pointer{size:many pointee:${U8} sentinel:0 alignment:4 isConst}`],
  ["**[]u8", `Pointer{size:one pointee:Pointer{size:one pointee:Pointer{size:slice pointee:${U8}}}}`],
  ["?E!u8", `Optional{inner:ErrorUnion{errors:E payload:${U8}}}`],
  ["fn (u8) callconv(.c) u8", `FunctionType{params:[Parameter{type:${U8}}] returnType:${U8}}`],
  ["enum(u8) { a = 1, _ }", `Container{form:enum backing:${U8} members:[Field{name:a value:1} Field{name:_}]}`],
  ["union(enum) { a, b: u8 }", `Container{form:union infersTag members:[Field{name:a} Field{name:b type:${U8}}]}`],
  ["struct { T, u8 }", `Container{form:struct members:[Field{type:T} Field{type:${U8}}]}`],
  ["error{ A, B } || E", "(ErrorSet{names:[A B]} || E)"],
  ['@f(@"u8", u8x, nullable, null)', "Intrinsic{name:f args:[u8 u8x nullable NullLiteral{}]}"],
  ["0xFF_ff + 'é' + '\\n' + '\\u{1F600}'", "(((0xFFff + 233) + 10) + 0x1F600)"],
  ["1_0.5e-3 + 0x1.8p1", "(FloatLiteral{value:10.5e-3} + FloatLiteral{value:0x1.8p1})"],
  ['"é\\xff\\u{e9}\\t//"', "StringLiteral{value:Ã©ÿÃ©\t//}"],
  ["\\\\a\\n\r\n  // between\r\n  \\\\b\r\n", "StringLiteral{value:a\\n\nb}"],
  ["l: { break :l 1; }", "Block{label:l statements:[Break{label:l value:1}]}"],
  ["type: { break :type 1; }", "Block{label:type statements:[Break{label:type value:1}]}"],
  ['asm volatile ("nop" : [r] "=r" (-> u8) :: "memory")', "Unsupported{feature:inline assembly}"],
  ["async f()", "Unsupported{feature:async}"],
])("the expression %j", (source, expected) => {
  expect(statements(`_ = ${source};`)).toBe(`Assignment{target:Discard{} value:${expected}}`);
});

test.each([
  ["a <<|= 1;", "Assignment{op:<<| target:a value:1}"],
  ["var a, b, _ = c;", "Destructure{targets:[Let{name:a isMutable} b Discard{}] value:c}"],
  ["comptime var a: u8 = 1;", `Let{name:a type:${U8} value:1 isMutable isComptime}`],
  [
    "if (a) |*b| c else |e| if (d) {} else f;",
    "If{condition:a capture:Capture{name:b byPointer} consequent:c errorCapture:Capture{name:e} alternative:If{condition:d consequent:Block{} alternative:f}}",
  ],
  ["if (a) {} -b;", "If{condition:a consequent:Block{}} Unary{op:- operand:b}"],
  [
    "l: inline while (a) : (i += 1) b else c;",
    "While{label:l isInline condition:a step:Assignment{op:+ target:i value:1} body:b alternative:c}",
  ],
  ["for (a, 0..) |x, _| {}", "For{sequences:[a Range{from:0}] captures:[Capture{name:x} Capture{}] body:Block{}}"],
  [
    "switch (a) { 1...2, 3 => b = 1, _ => c }",
    "Switch{subject:a cases:[Case{items:[Range{from:1 to:2} 3] body:Assignment{target:b value:1}} Case{isUnnamed body:c}]}",
  ],
  ["errdefer |e| a;", "Defer{onErrorOnly capture:Capture{name:e} body:a}"],
])("the statement %j", (source, expected) => {
  expect(statements(source)).toBe(expected);
});

test.each([
  [
    'pub extern "m" fn f(comptime a: anytype) !u8;',
    `Function{name:f params:[Parameter{name:a isComptime}] returnType:${U8} infersErrors library:m isPublic}`,
  ],
  ['threadlocal var a align(8) linksection(".b") = 1;', "Let{name:a alignment:8 value:1 isMutable}"],
  ["pub usingnamespace a; comptime {}", "Mixin{namespace:a isPublic} Comptime{body:Block{}}"],
])("the declaration %j", (source, expected) => {
  expect(outline(zig.parse(source).root.declarations)).toBe(`[${expected}]`);
});

test.each([
  ["const a = 1\nconst b = 2;", "1:12: expected ';', found 'const'"],
  ["const while = 1;", "1:7: expected a name, found 'while'"],
  ["const a = b && c;", "1:13: expected ';', found '&&'"],
  ['const a = "b;\n', "1:14: this string is not closed on its line"],
  ['const a = "\\q";', "1:12: invalid escape"],
  ['const a = "\\u{110000}";', "1:12: invalid escape"],
  ["const a = 'ab';", "1:13: a character literal holds one character"],
  ["const a = 0b12;", "1:14: this number has a character that does not belong in it"],
  ["test { if (a) b; else c; }", "1:18: expected a statement or '}', found 'else'"],
  ["test {", "1:7: expected a statement or '}', found the end of the input"],
])("%j is rejected", (source, expected) => {
  expect(failure(() => zig.parse(source))).toContain(expected);
});

test("a chain of 5,000 else-if branches is not nesting", () => {
  const chain = Array(5000).fill("if (a) {}").join(" else ");
  expect(zig.parse(`test { ${chain} _ = ${chain}; }`).root.declarations).toHaveLength(1);
});

test("the whole library parses", () => {
  const files = readdirSync(packagePath("languages/zig/std"), { recursive: true, encoding: "utf8" });
  for (const file of files.filter((name) => name.endsWith(".zig"))) {
    const source = new Source(file, readText(packagePath(`languages/zig/std/${file}`)));
    expect(failure(() => zig.parse(source))).toBe("no error");
  }
});

test("a damaged source parses or gets a syntax error", () => {
  const text = readText(packagePath("languages/zig/std/debug.zig"));
  const insertion = fc.constantFrom("", "(", "}", '"', "'", "\\", "|", ".", " else ", "\0", "😀");

  const property = fc.property(fc.nat(text.length), fc.nat(8), insertion, (at, length, inserted) => {
    const damaged = text.slice(0, at) + inserted + text.slice(at + length);
    expect(failure(() => zig.parse(damaged))).toMatch(/^(no error|\d+:\d+: .+)$/);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
