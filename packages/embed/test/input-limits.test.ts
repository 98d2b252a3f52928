import { mkdtempSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { CompileError, FormatError, GrammarError, LanguageGrammar, ZyntaxRuntime } from "../index.ts";
import { thrown } from "./harness.ts";

const folder = mkdtempSync(join(tmpdir(), "zyntax-limits-"));
afterAll(() => rmSync(folder, { recursive: true }));

const nested = (depth: number, open: string, inner: string, close = "") =>
  open.repeat(depth) + inner + close.repeat(depth);
const refusal = (action: () => unknown) => thrown(CompileError, action).diagnostics[0].message;

describe.each(["lua", "wren", "zig", "calc"])("%s", (language) => {
  it("refuses a source past limits.sourceBytes, counted as UTF-8", () => {
    const runtime = new ZyntaxRuntime({ limits: { sourceBytes: 100 } });
    for (const source of [`1 +${" ".repeat(100)}1`, `"${"é".repeat(60)}"`]) {
      expect(refusal(() => runtime.loadModule(language, source))).toContain("too large; the limit is 100 bytes");
      expect(refusal(() => runtime.eval(language, source))).toContain("too large");
    }
    expect(runtime.eval(language, "1 + 2")).toBe(3);
  });

  it("refuses a huge file without reading it", () => {
    const path = join(folder, `huge.${language}`);
    writeFileSync(path, "");
    truncateSync(path, 2 ** 32);
    expect(refusal(() => new ZyntaxRuntime().loadModuleFile(path))).toContain("too large");
  });

  it("takes limits.nesting, lower or higher", () => {
    const evaluate = (nesting: number | undefined, depth: number) =>
      new ZyntaxRuntime({ limits: { nesting } }).eval(language, nested(depth, "(", "7", ")"));
    expect(refusal(() => evaluate(10, 20))).toContain("the limit is 10 levels");
    expect(refusal(() => evaluate(undefined, 500))).toContain("the limit is 400 levels");
    expect(evaluate(600, 500)).toBe(7);
  });
});

it("a guest's own code, imports and reloads have the same limits", () => {
  const runtime = new ZyntaxRuntime({ limits: { sourceBytes: 100 } });
  const large = " ".repeat(101);
  runtime.addImportResolver(() => large);
  runtime.loadModule("calc", "def f() = 1", { name: "m" });

  expect(runtime.eval("lua", 'select(2, load((" "):rep(101)))')).toContain("too large");
  expect(refusal(() => runtime.loadModule("zig", 'pub fn g() i32 { return @import("a").v; }'))).toContain("too large");
  expect(refusal(() => runtime.reloadModule("m", large))).toContain("too large");
  expect(runtime.call("f")).toBe(1);
});

const NESTINGS: [language: string, open: string, inner: string, close?: string][] = [
  ["lua", "{", "", "}"],
  ["lua", "not ", "1"],
  ["lua", "function() return ", "1", " end"],
  ["lua", "f(", "1", ")"],
  ["wren", "[", "", "]"],
  ["wren", "!", "1"],
  ["wren", "Fn.new { ", "1", " }"],
  ["wren", '"%(', "1", ')"'],
  ["wren", "true ? 1 : ", "1"],
  ["zig", "?", "i32"],
  ["zig", "[1]", "i32"],
  ["zig", "{", "", "}"],
  ["zig", "struct { a: ", "i32", " }"],
  ["zig", "", "i32", ".a()"],
  ["zig", "null orelse ", "1"],
  ["calc", "-", "1"],
  ["calc", "if true then ", "1", " else 2"],
];

describe.each([undefined, Infinity])("with limits.nesting %s", (nesting) => {
  const runtime = new ZyntaxRuntime({ limits: { nesting } });

  it.each(NESTINGS)("%s refuses 20,000 of '%s%s'", (language, open, inner, close) => {
    const source = nested(20_000, open, inner, close);
    const attempt = () =>
      language === "zig" ? runtime.loadModule("zig", `const a = ${source};`) : runtime.eval(language, source);
    expect(refusal(attempt)).toContain("nested too deeply");
    expect(runtime.eval(language, "1 + 2")).toBe(3);
  });
});

describe("a grammar", () => {
  const rules = (count: number) => Array.from({ length: count }, (_, n) => `r${n} = { "a" }`).join("\n");
  const deep = (depth: number) => `a = { ${nested(depth, '("a" ~ ', '"b"', ")?")} }`;

  it.each([
    [rules(5), { maxBytes: 20 }, "too large"],
    [rules(5), { maxRules: 4 }, "at most 4 rules"],
    [deep(20), { maxNesting: 5 }, "nested too deeply"],
  ])("is refused past its limits: %#", (zyn, limits, message) => {
    const json = LanguageGrammar.compileZyn(zyn).toJson();
    expect(thrown(GrammarError, () => LanguageGrammar.compileZyn(zyn, limits)).message).toContain(message);
    expect(thrown(FormatError, () => LanguageGrammar.fromJson(json, limits)).message).toContain(message);
  });

  it("may be given more", () => {
    expect(() => LanguageGrammar.compileZyn(rules(2001))).toThrow("at most 2000 rules");
    expect(LanguageGrammar.compileZyn(rules(2001), { maxRules: 3000 }).parseRule("a", "r2000")).toBe("a");
  });

  it("never overflows the stack", () => {
    const compile = () => LanguageGrammar.compileZyn(deep(20_000), { maxNesting: Infinity });
    expect(thrown(GrammarError, compile).message).toContain("nested too deeply");
  });
});
