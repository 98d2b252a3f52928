import { describe, expect, it } from "vitest";
import { RuntimeError, ZyntaxRuntime } from "../../../packages/embed/index.ts";
import { thrown } from "../../../packages/embed/test/harness.ts";

const runtime = new ZyntaxRuntime();
runtime.loadModule("lua", "function run(code, ...) return assert(load(code, '=long'))(...) end");
const run = (code: string, ...args: unknown[]): unknown => runtime.call("run", [code, ...args]);

it.each([
  `{ 1, -2, 3.5, -0.0, 0x7fffffffffffffff, 9223372036854775808, -9223372036854775808, "é\\0\\255", true }`,
  `{ name = "x", ["two words"] = { {}, { false } }, [0] = 1, [7] = 2, absent = nil, name = "last" }`,
  `{ "first", "second", [2] = "again", [2.0] = "float", [true] = 1 }`,
  `{ 1, nil, 3, nil, nil, 6, text = "${"long ".repeat(20)}" }`,
  `{ ${Array.from({ length: 300 }, (_, n) => `key${n} = ${n}`).join(", ")} }`,
])("a table of literals is the same as data and as code: %#", (table) => {
  const summary = "return t, #t, math.type(t[6]), math.type(t[7])";
  expect(run(`local t = ${table} ${summary}`)).toEqual(run(`local t = (function() return ${table} end)() ${summary}`));
});

it("a table of literals is new each time", () => {
  const source = `local function make() return { ${"{ 1 }, ".repeat(3000)} } end
    local a, b = make(), make()
    a[1][1] = 2
    return #b, b[1][1], a[2][1]`;
  expect(run(source)).toEqual([3000, 1, 1]);
});

it("a very long main function keeps its locals, arguments, results and one frame", () => {
  const filler = "n = 1\n".repeat(9000);
  const source = `local n, kept = 0, ...\n${filler}if not kept then error("here") end return n, kept, ...`;
  expect(run(source, "a", "b")).toEqual([1, "a", "a", "b"]);
  expect(thrown(RuntimeError, () => run(source)).frames).toEqual([
    { function: "main chunk", file: "long", line: 9002 },
  ]);
});

describe("a long run of definitions", () => {
  const definitions = (owner: string): string =>
    Array.from({ length: 40 }, (_, n) => `function ${owner}f${n}() v${n % 7} = v${n % 7} + ${n} return v0 end\n`).join(
      "",
    );
  const locals = "local v0, v1, v2, v3, v4, v5, v6 = 0, 0, 0, 0, 0, 0, 0\n";

  it.each(["", "M.", "M.inner.", "G."])("stores closures that share their variables: '%s'", (owner) => {
    const tables = "local M = { inner = {} } G = {}\n";
    const source = `${locals}${tables}${definitions(owner)} ${owner}f7() ${owner}f39() return ${owner}f1(), v1, v4`;
    expect(run(source)).toEqual([7, 1, 39]);
  });

  it("goes through __newindex in order", () => {
    const proxy =
      "local seen = {} local M = setmetatable({}, { __newindex = function(_, k) seen[#seen + 1] = k end })\n";
    expect(run(`${locals}${proxy}${definitions("M.")} return #seen, seen[1], seen[40]`)).toEqual([40, "f0", "f39"]);
  });

  it("names a missing table", () => {
    expect(() => run(locals + definitions("None."))).toThrow("long:2: attempt to index a nil value (global 'None')");
  });
});
