import { expect, test } from "vitest";
import { parseFunction, parseModule, printFunction, printModule, verify, verifyModule } from "../index.ts";

const wrap = (body: string): string => `function @f(i32) -> (i32) {\nentry(x: i32):\n${body.replaceAll("; ", "\n")}\n}`;

test.each([
  ["y = i64.clz x; return x", "b0, i64.clz: its arguments are (i32), not (i64)"],
  ["return 1:f64", "b0, return: its arguments are (f64), not (i32)"],
  ["jump next; next(y: i32):; return y", "its arguments for b1 are (), not (i32)"],
  ["branch x, a, b; a:; y = i32.clz x; jump b; b:; return y", "b2, return: no definition dominates argument 1"],
  ["y = i32.add y, 1; return y", "no definition dominates argument 1"],
  ["return x; lost:; return x", "b1: it is unreachable"],
  ["jump entry(x)", "an edge leads to the entry"],
  ["branch x, a, b; a:; jump b; b:; jump a", "has more than one entry"],
  ["branch x, a; a:; return x", "it has 1 edges, not 2"],
  ["y = slot 0; return y", "there is no slot 0"],
  ["y = i32.load x offset -4; return y", "the offset -4 is out of range"],
  ["y = i32x4.extract_lane 0:v128 lanes 4; return y", "a lane is out of range"],
  ['fail "{s}" x', "its arguments are (i32), not (i32, i32)"],
  ["y: i32 = call @f(); return y", "b0, call: its arguments are (), not (i32)"],
])("the verifier rejects %s", (body, message) => {
  expect(() => verifyModule(parseModule(wrap(body)))).toThrow(message);
});

test("the verifier rejects a list of arguments that is in two places", () => {
  const fn = parseFunction(wrap("y = i32.clz x; return x"));
  fn.blocks[0].terminator.args = fn.blocks[0].instructions[0].args;
  expect(() => verify(fn)).toThrow("its list of arguments is shared");
});

test.each([
  ["y = i32.frob x; return y", "3:5: error: 'i32.frob' is not an instruction"],
  ["return y", "3:8: error: 'y' is not defined"],
  ["jump nowhere", "3:6: error: 'nowhere' is not defined"],
  ["x = i32.clz x; return x", "3:1: error: 'x' is defined twice"],
  ["return 1.5", "3:8: error: '1.5' is not an i32"],
  ["return x x", "3:10: error: expected the end of the line, found 'x'"],
])("the parser rejects %s", (body, message) => {
  expect(() => parseFunction(wrap(body))).toThrow(message);
});

test("odd symbols, floats and relocations read back", () => {
  const text = `import @"host fn"(f64) -> ()
data @d size 8 align 4 mutable "00ff", at 4 data @d offset 2

function @"List(u8).add"() -> (f64, f32, f64, f64) inline never {
b0:
  return -0:f64, -Infinity:f32, 1e-7:f64, NaN:f64
}
`;
  expect(printModule(parseModule(text))).toBe(text);
});

test("sites print as comments, which the parser skips", () => {
  const text = printFunction(parseFunction(wrap("poll; return x")), { sites: true });
  expect(text).toContain("poll ; f:3");
  expect(parseFunction(text).blocks[0].instructions).toHaveLength(1);
});
