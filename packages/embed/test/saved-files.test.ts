import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { CompileError, LanguageGrammar, ZyntaxRuntime } from "../index.ts";
import { thrown } from "./harness.ts";

const root = mkdtempSync(join(tmpdir(), "zyntax-saved-"));
afterAll(() => rmSync(root, { recursive: true }));

let folders = 0;
function save(files: Record<string, string | Uint8Array>): string {
  const folder = join(root, `mes données ${folders++}`);
  mkdirSync(folder);
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  return join(folder, Object.keys(files)[0]);
}

const crlf = (text: string) => text.replaceAll("\n", "\r\n");
const utf16 = (text: string) => Buffer.from(text, "utf16le");

const AS_TEXT: Record<string, (text: string) => string> = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  CRLF: crlf,
  "no final newline": (text) => text.trimEnd(),
  tabs: (text) => text.replaceAll("  ", "\t"),
  "a #! line": (text) => `\uFEFF#!/usr/bin/env zyntax\r\n${text}`,
};
const AS_FILE: Record<string, (text: string) => string | Uint8Array> = {
  ...AS_TEXT,
  "UTF-16LE": (text) => utf16(`\uFEFF${crlf(text)}`),
  "UTF-16BE": (text) => utf16(`\uFEFF${text}`).swap16(),
  "UTF-16LE without a mark": utf16,
  "UTF-16BE without a mark": (text) => utf16(text).swap16(),
};

const TEXT = "é😀\nb";
const SOURCES = [
  ["lua", "f", TEXT, "function f()\n  return [[\né😀\nb]]\nend -- end\n"],
  ["wren", "G.f", TEXT, 'class G {\n  static f() { "é😀\nb" }\n} // end\n'],
  ["wren", "G.f", TEXT, 'class G {\n  static f() { """\né😀\nb\n""" }\n} // end\n'],
  ["zig", "f", TEXT, "pub fn f() []const u8 {\n  return \\\\é😀\n  \\\\b\n  ;\n} // end\n"],
  ["calc", "f", 3, "def f() =\n  1 + 2 # é\n"],
] as const;

describe.each(SOURCES)("%s, source %#", (language, name, expected, source) => {
  const runtime = new ZyntaxRuntime();

  it.each(Object.entries(AS_FILE))("a file with %s", (_, resave) => {
    runtime.loadModuleFile(save({ [`Été.${language.toUpperCase()}`]: resave(source) }));
    expect(runtime.call(name)).toBe(expected);
  });

  it.each(Object.entries(AS_TEXT))("text with %s", (_, resave) => {
    runtime.loadModule(language, resave(source), { name: "text" });
    expect(runtime.call(name)).toBe(expected);
  });
});

describe.each([
  ["lua", 'local u = require("util")\nfunction f() return u.v end\n', "return { v = 7 }\n", "f"],
  ["wren", 'import "./util" for V\nclass G {\nstatic f() { V }\n}\n', "var V = 7\n", "G.f"],
  ["zig", 'pub fn f() i32 { return @import("util.zig").v; }\n', "pub const v = 7;\n", "f"],
])("an import in %s", (language, main, util, name) => {
  it.each(Object.entries(AS_FILE))("with %s", (_, resave) => {
    const runtime = new ZyntaxRuntime();
    runtime.loadModuleFile(save({ [`top.${language}`]: main, [`util.${language.toUpperCase()}`]: resave(util) }));
    expect(runtime.call(name)).toBe(7);
  });
});

it("Lua's dofile reads UTF-16", () => {
  const path = save({ "data.lua": utf16('\uFEFFreturn "é"') });
  expect(new ZyntaxRuntime({ files: { read: [root] } }).eval("lua", `dofile([[${path}]])`)).toBe("é");
});

it.each(Object.entries(AS_FILE))("a grammar with %s", (name, resave) => {
  const zyn = readFileSync(join(import.meta.dirname, "../../peg/test/fixtures/sums.zyn"), "utf8");
  const json = LanguageGrammar.compileZyn(zyn).toJson();
  expect(LanguageGrammar.compileZynFile(save({ "G.ZYN": resave(zyn) })).toJson()).toBe(json);
  if (name !== "a #! line") expect(LanguageGrammar.load(save({ "G.ZPEG": resave(`${json}\n`) })).toJson()).toBe(json);
});

it.each([
  ["lua", "f", 'function f() return "caf\xe9" end -- \xff'],
  ["wren", "G.f", 'class G {\nstatic f() { "caf\xe9" }\n} // \xff'],
])("%s keeps bytes that are not UTF-8", (language, name, source) => {
  const runtime = new ZyntaxRuntime();
  runtime.loadModuleFile(save({ [`latin.${language}`]: Buffer.from(source, "latin1") }));
  expect(runtime.call(name)).toEqual(Uint8Array.of(99, 97, 102, 0xe9));
});

describe.each([
  ["lua", "local x = "],
  ["wren", "var x = "],
  ["zig", "const x = "],
  ["calc", "def f() = "],
])("an odd character in %s", (language, start) => {
  const runtime = new ZyntaxRuntime();
  const failure = (source: string) => thrown(CompileError, () => runtime.loadModule(language, source));

  it.each([
    ["“a”", "a curly quote (U+201C)"],
    ["\u00a01", "a no-break space (U+00A0)"],
    ["1\u00a0+ 2", "a no-break space (U+00A0)"],
    ["(1 + 2\u200b)", "a zero-width character (U+200B)"],
    ...(language === "calc" ? [] : [['"a”', "a curly quote (U+201D)"]]),
  ])("is named: %s", (rest, name) => {
    expect(failure(`${start}${rest}\n`).diagnostics[0].message).toContain(name);
    expect(runtime.eval(language, "\uFEFF1 + 2")).toBe(3);
  });

  it("has the caret under it, after a byte-order mark and tabs", () => {
    const lines = failure(`\uFEFF\t${start}\t“a”\r\n`).message.split("\n");
    expect(lines.slice(1, 3)).toEqual([`\t${start}\t“a”`, `\t${" ".repeat(start.length)}\t^`]);
  });
});
