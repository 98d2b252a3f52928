import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CompileError, ZyntaxRuntime } from "../../../packages/embed/index.ts";
import { thrown } from "../../../packages/embed/test/harness.ts";

const runtime = new ZyntaxRuntime();
runtime.loadModule(
  "lua",
  `function run(code) return assert(load(code))() end
   function complaint(code) return select(2, load(code, "=c")) end`,
);

describe("errors", () => {
  it.each([
    ["x == 1", "1: syntax error near '=='"],
    ["a, f() = 1", "1: syntax error near '='"],
    ["return 1 2", "1: <eof> expected near '2'"],
    ["if x then\nfor i = 1, 2 do\nend\n", "4: 'end' expected (to close 'if' at line 1) near <eof>"],
    ["f(\n1 2", "2: ')' expected (to close '(' at line 1) near '2'"],
    ["x = {1 2}", "1: '}' expected near '2'"],
    ["for x do", "1: '=' or 'in' expected near 'do'"],
    ["x = 1..2", "1: malformed number near '1..2'"],
    ['x = "abc\ny"', `1: unfinished string near '"abc'`],
    ['x = "a\\400b"', `1: decimal escape too large near '"a\\400b'`],
    ['x = "\\u{80000000}"', `1: UTF-8 value too large near '"\\u{80000000'`],
    ["x = 1 --[[ a\n", "2: unfinished long comment (starting at line 1) near <eof>"],
    ["a\x01 = 1", "1: syntax error near '<\\1>'"],
    ["function f() return ... end", "1: cannot use '...' outside a vararg function near '...'"],
    ["while x do f(function() break end) end", "1: break outside loop at line 1"],
    ["do ::a:: end goto a", "1: no visible label 'a' for <goto> at line 1"],
    ["::a::\ndo ::a:: end", "2: label 'a' already defined on line 1"],
    ["repeat goto a; local x ::a:: until x", "1: <goto a> at line 1 jumps into the scope of local 'x'"],
    ["local x <const> = 1; function f() x = 2 end", "1: attempt to assign to const variable 'x'"],
    ["local x <close> = nil; function x() end", "1: attempt to assign to const variable 'x'"],
    ["local a <close>, b <close>", "1: multiple to-be-closed variables in local list"],
    ["local a <fixed>", "1: unknown attribute 'fixed'"],
  ])("%j", (code, message) => {
    expect(runtime.call("complaint", [code])).toBe(`c:${message}`);
  });

  it("reach the host with a line and a column", () => {
    const { diagnostics } = thrown(CompileError, () => runtime.loadModule("lua", "x = 1\ry = = 2", { name: "bad" }));
    expect(diagnostics).toMatchObject([{ file: "bad", line: 2, column: 5, message: "unexpected symbol near '='" }]);
  });

  it("are all that any run of tokens can cause", () => {
    const words =
      "a b 1 'x' ... ( ) { } [ ] = , ; . : .. - < > :: local function end if then for in do goto break return";
    const token = fc.constantFrom(...words.split(" "), "[[", '"', "\\", "--", "\n", "<const>", "repeat", "until");

    fc.assert(
      fc.property(fc.array(token, { maxLength: 8 }), (tokens) => {
        expect(runtime.call("complaint", [tokens.join(" ")]) ?? "c:1: ").toMatch(/^c:\d+: /);
      }),
      { seed: 54, numRuns: 1000 },
    );
  });
});

describe("a string literal", () => {
  it("keeps any bytes", () => {
    const byte = fc.constantFrom(0, 0x41, 0x80, 0xa0, 0xbd, 0xbf, 0xb2, 0xc0, 0xc3, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xff);

    fc.assert(
      fc.property(fc.array(byte, { maxLength: 8 }), (bytes) => {
        const code = Buffer.concat([
          Buffer.from("return table.concat({([["),
          Buffer.from(bytes),
          Buffer.from("]]):byte(1, -1)}, ',')"),
        ]);
        expect(runtime.call("run", [code])).toBe(bytes.join(","));
      }),
      { seed: 54, numRuns: 200 },
    );
  });
});

describe("long source", () => {
  const times = (count: number, part: (index: number) => string): string =>
    Array.from({ length: count }, (_, index) => part(index)).join("");

  it.each([
    ["a sum", `local a = 1 return 0${" + a".repeat(10_000)}`, 10_000],
    ["a concatenation", `local a = "x" return #(a${" .. a".repeat(9_999)})`, 10_000],
    ["a power", `local a = 1 return a${" ^ a".repeat(1_000)}`, 1],
    ["a condition", `local a = false return a${" or a".repeat(10_000)} or 7`, 7],
    ["method calls", `local o = { n = 5, f = function(self) return self end } return o${":f()".repeat(5_000)}.n`, 5],
    ["elseif", `local n = 4999 if n < 0 then ${times(5_000, (n) => `elseif n == ${n} then return ${n} `)}end`, 4_999],
    ["a list", `return #{${times(100_000, (n) => `${n},`)}}`, 100_000],
    ["a record", `local t = {${times(300, (n) => `k${n} = ${n}, ${n},`)}} return t.k299 + t.k0 + #t`, 599],
  ])("runs %s", (_, code, result) => {
    expect(runtime.call("run", [code])).toBe(result);
  });
});
