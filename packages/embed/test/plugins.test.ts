import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import loadWabt from "wabt";
import { packagePath, readText } from "../../platform/index.ts";
import {
  CompileError,
  ConversionError,
  FileError,
  FormatError,
  LanguageGrammar,
  LimitError,
  LinkError,
  RuntimeError,
  type TieredOptions,
  TieredRuntime,
  ZyntaxRuntime,
} from "../index.ts";
import { fixture, MODES, thrown } from "./harness.ts";

const wabt = await loadWabt();
const folder = mkdtempSync(join(tmpdir(), "zyntax-plugins-"));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name: string, contents: string | Uint8Array): string {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

function assemble(text: string, name = "plugin.zrtl"): string {
  const module = wabt.parseWat(name, text, { annotations: true, exceptions: true });
  return write(name, module.toBinary({}).buffer);
}

function runtimeWith(path: string, options?: TieredOptions): ZyntaxRuntime {
  const runtime = new TieredRuntime(options);
  runtime.loadPlugin(path);
  return runtime;
}

/** Calls an export as a dynamic language does. */
function caller(runtime: ZyntaxRuntime): (name: string, ...args: unknown[]) => unknown {
  runtime.loadModule("lua", "function invoke(name, ...) return _G[name](...) end");
  return runtime.getFunction("invoke");
}

const ADD = '(func (export "$Math$add") (param i32 i32) (result i32) (i32.add (local.get 0) (local.get 1)))';
const MATH = `(module ${ADD}
  (func (export "$Math$divide") (param i64 i64) (result i64) (i64.div_s (local.get 0) (local.get 1)))
  (func (export "helper")))`;
const USES_ADD = 'extern fn @"$Math$add"(a: i32, b: i32) i32; pub fn sum(a: i32) i32 { return @"$Math$add"(a, 32); }';

describe("a plugin made elsewhere", () => {
  it.each(MODES)("is called from every language: %s", (_, options) => {
    const runtime = new TieredRuntime(options);
    expect(runtime.loadPlugin(assemble(MATH))).toEqual(["$Math$add", "$Math$divide"]);

    runtime.loadModule("zig", USES_ADD);
    runtime.loadModule("calc", "extern fn Math_add(a: i32, b: i32) i32\ndef inCalc(a) = Math_add(a, 32)");
    runtime.loadModule("lua", 'function inLua(a) return _G["$Math$add"](a, 32) end');
    runtime.loadModule("wren", 'import "host" for Math_add\nclass In { static wren(a) { Math_add.call(a, 32) } }');

    for (const name of ["sum", "inCalc", "inLua", "In.wren"]) {
      expect([10, 11, 12].map((a) => runtime.call(name, [a]))).toEqual([42, 43, 44]);
    }
  });

  it.each([
    ["calc", "def answer() = plus(10, 30 + 2)"],
    ["zig", "pub fn answer() i32 { return plus(10, 32); }"],
  ])("gives its types to a built-in name of %s", (language, source) => {
    const zyn = `${readText(packagePath(`grammars/${language}.zyn`))}\n@builtin { plus: "$Math$add" }`;
    const runtime = runtimeWith(assemble(MATH));
    runtime.compileWithGrammar(LanguageGrammar.compileZyn(zyn), source);

    expect(runtime.call("answer")).toBe(42);
  });

  it.each([
    ["(a: f64, b: i32) i32", "has it as (i32, i32) -> i32"],
    ["(a: i32) i32", "has it as (i32, i32) -> i32"],
    ["(a: i32, b: i32) void", "has it as (i32, i32) -> i32"],
    ["(a: *i32, b: i32) i32", "*i32 cannot cross"],
    ["(a: []const u8, b: i32) i32", "exports no memory"],
  ])("refuses the declaration %s", (type, message) => {
    const source = `extern fn @"$Math$add"${type}; pub fn f() usize { return @intFromPtr(&@"$Math$add"); }`;
    const error = thrown(LinkError, () => runtimeWith(assemble(MATH)).loadModule("zig", source));

    expect([error.symbol, error.message]).toEqual(["$Math$add", expect.stringContaining(message)]);
  });

  it("is called by the host", async () => {
    const runtime = runtimeWith(assemble(MATH));

    expect([runtime.call("$Math$add", [40, 2]), runtime.getFunction("$Math$divide")(84, 2)]).toEqual([42, 42n]);
    expect(await runtime.callAsync("$Math$add", [40, 2])).toBe(42);
    expect(runtime.callRaw("$Math$add", [40, 2])).toEqual({ kind: "int", value: 42n });
    expect(runtime.callFunction("$Math$add", [40, 2], "(i32, i32) -> i32")).toBe(42);
    thrown(ConversionError, () => runtime.callFunction("$Math$add", [40, 2], "(f64, f64) -> f64"));
    thrown(RuntimeError, () => runtime.call("$Math$divide", [1, 0]));
  });

  it("turns a trap into an error that a guest can catch", () => {
    const runtime = runtimeWith(assemble(MATH));
    const call = caller(runtime);
    runtime.loadModule("lua", "function survives() return not pcall(Math_divide, 1, 0) end");

    const error = thrown(RuntimeError, () => call("$Math$divide", 1, 0));
    expect(error.message).toContain("'$Math$divide' trapped: divide by zero");
    expect(error.frames.map((frame) => frame.function)).toEqual(["$Math$divide", "invoke"]);
    expect(thrown(RuntimeError, () => call("$Math$add", 1.5, 0)).message).toContain("argument 1 of $Math$add");
    expect([runtime.call("survives"), call("$Math$divide", 2n ** 62n, 2)]).toEqual([true, 2n ** 61n]);
  });

  it("fails without harm when it recurses for ever, throws, or traps at its start", () => {
    const call = caller(
      runtimeWith(assemble('(module (tag $t) (func $f (export "$A$f") (call $f)) (func (export "$A$g") (throw $t)))')),
    );

    expect(thrown(RuntimeError, () => call("$A$f")).message).toContain("stack overflow");
    expect(thrown(RuntimeError, () => call("$A$g")).message).toContain("uncaught exception");
    thrown(RuntimeError, () => runtimeWith(assemble(`(module ${ADD} (func $s unreachable) (start $s))`)));
  });

  it("is replaced for linked callers when it is loaded again, with a warning if from another file", () => {
    const warnings: string[] = [];
    const runtime = runtimeWith(assemble(MATH), { onWarning: (message) => warnings.push(message) });
    runtime.loadModule("zig", USES_ADD);

    runtime.loadPlugin(assemble(MATH.replace("i32.add", "i32.mul")));
    expect([runtime.call("sum", [2]), caller(runtime)("Math_add", 2, 5), warnings]).toEqual([64, 10, []]);
    runtime.loadPlugin(assemble(`(module ${ADD})`, "other.zrtl"));
    expect([runtime.call("sum", [2]), warnings]).toEqual([34, [expect.stringContaining("other.zrtl")]]);
  });

  it("is loaded with the rest of its folder, or not at all", () => {
    mkdirSync(join(folder, "all"));
    assemble(MATH, "all/a.zrtl");
    assemble('(module (func (export "$B$f")))', "all/b.zrtl");
    write("all/notes.txt", "not a plugin");
    expect(new ZyntaxRuntime().loadPluginsFromDirectory(join(folder, "all"))).toBe(2);

    const runtime = new ZyntaxRuntime();
    write("all/c.zrtl", "(module)");
    expect(thrown(FormatError, () => runtime.loadPluginsFromDirectory(join(folder, "all"))).message).toContain(
      "c.zrtl",
    );
    thrown(LinkError, () => runtime.loadModule("zig", USES_ADD));
    thrown(FileError, () => runtime.loadPluginsFromDirectory(join(folder, "none")));
  });

  it.each([
    ["(func)", "exports no function"],
    [`(import "env" "f" (func)) ${ADD}`, "imports env.f"],
    [`(import "env" "g" (global i32)) ${ADD}`, "neither a function nor a memory"],
    [`(import "system" "sin" (func)) ${ADD}`, "system.sin as (f64) -> (f64)"],
    ['(func (export "$A$f") (result i32 i32) unreachable)', "several results"],
    ['(func (export "$A$f") (result i32))', "not valid WebAssembly"],
    [`${ADD} (memory 1) (data (i32.const 65536) "x")`, "cannot be instantiated: data segment"],
    [`${ADD} (table 1 funcref) (elem (i32.const 1) 0)`, "cannot be instantiated"],
    [`${ADD} (table 20000000 funcref)`, "table"],
    [`${ADD} (@custom "zrtl" "{")`, "not JSON"],
    [`${ADD} (@custom "zrtl" "{\\"version\\":2}")`, "version 2"],
    [`${ADD} (@custom "zrtl" "{\\"version\\":1,\\"errors\\":1}")`, "no valid 'errors'"],
    [`${ADD} (@custom "zrtl" "{\\"version\\":1,\\"functions\\":{\\"$Math$add\\":\\"() -> f64\\"}}")`, "its code is"],
  ])("is refused: %s", (fields, message) => {
    expect(thrown(FormatError, () => runtimeWith(assemble(`(module ${fields})`))).message).toContain(message);
  });
});

describe.each([
  ["defines", '(memory (export "memory") 1)', false],
  ["imports, with data in it", '(import "env" "memory" (memory 1)) (data (i32.const 0) "x")', false],
  ["shares", '(import "env" "memory" (memory 20))', true],
])("a memory that a plugin %s", (_, memory, isShared) => {
  const limits = { memoryBytes: 256 * 65_536 };
  const load = () =>
    runtimeWith(assemble(readText(fixture("plugins/text.wat")).replaceAll("MEMORY", memory)), { limits });

  it("gets strings and arrays behind their headers", () => {
    const runtime = load();
    runtime.loadModule(
      "zig",
      `extern fn Text_capitalize(text: []const u8) []const u8;
       extern fn Text_wild() []const u8;
       extern fn List_last(list: []const f64) f64;
       pub fn capital(text: []const u8) []const u8 { return Text_capitalize(text); }
       pub fn wild() usize { return Text_wild().len; }
       pub fn last() f64 { return List_last(&.{ 1.5, 2.5, 3.5 }); }`,
    );

    expect([runtime.call("capital", ["a\0é"]), runtime.call("last")]).toEqual(["A\0é", 3.5]);
    expect(runtime.call("$List$last", [runtime.createArray("f64", [1, 2])])).toBe(2);
    expect(runtime.call("$Text$length", [runtime.createString("abc")])).toBe(3);
    expect(caller(runtime)("Text_length", "é".repeat(100_000))).toBe(200_000);
    expect(thrown(RuntimeError, () => runtime.call("wild")).message).toContain("outside the plugin's memory");
  });

  it("grows up to the limit", () => {
    const call = caller(load());

    expect(call("Memory_grow", 2)).toBeGreaterThan(0);
    expect([call("Memory_grow", 256), call("Text_length", "after")]).toEqual([-1, 5]);
  });

  it("takes pointers only if it is the runtime's", () => {
    const runtime = load();
    const source = "extern fn Memory_peek(at: *i32) i32; pub fn peek() i32 { var x: i32 = 7; return Memory_peek(&x); }";
    const peek = () => runtime.call(runtime.loadModule("zig", source)[0]);

    if (isShared) expect(peek()).toBe(7);
    else thrown(LinkError, peek);
  });
});

it("refuses a plugin that starts with more memory than the limit", () => {
  const path = assemble(`(module (memory 300) ${ADD})`);

  expect(thrown(LimitError, () => runtimeWith(path, { limits: { memoryBytes: 1 << 24 } })).limit).toBe("memory");
});

const compiled = () => write("kit.zrtl", new ZyntaxRuntime().compileFile(fixture("plugins/kit.zig"), "zrtl"));

// Never make the stored file again: it stands for those that users have.
describe.each([
  ["compiled from Zig", compiled],
  ["stored in version 1", () => fixture("plugins/kit-v1.zrtl")],
])("a plugin %s", (_, make) => {
  let path: string | undefined;
  const load = (options?: TieredOptions) => {
    path ??= make();
    return runtimeWith(path, options);
  };

  it("has its own state, data, function pointers, allocator and output", () => {
    const printed: string[] = [];
    const call = caller(load({ stderr: (text) => printed.push(text), limits: { memoryBytes: 1 << 24 } }));

    expect([call("$kit$count"), call("$kit$count"), call("$kit$churn", 200)]).toEqual([1, 2, 200]);
    expect([call("$Number$apply", 0, 4), call("$Number$apply", 1, 4)]).toEqual([8, Math.sin(4)]);
    expect([call("$Number$isEven", 6), call("$kit$at", [5, 2n ** 60n], 1)]).toEqual([true, 2n ** 60n]);
    call("$Number$show", -1);
    expect(printed.join("")).toBe("-1 Low\n");
  });

  it("passes strings both ways, and changes a slice in place", () => {
    const runtime = load();
    const call = caller(runtime);
    runtime.loadModule(
      "zig",
      `extern fn @"$kit$sort"(values: []f64) void;
       pub fn sorted() [3]f64 { var all = [_]f64{ 3, 1, 2 }; @"$kit$sort"(&all); return all; }`,
    );

    expect([call("$kit$greet", "Ann"), runtime.call("sorted")]).toEqual(["Hello, Ann!", [1, 2, 3]]);
    for (const text of ["", "é".repeat(100_000), Uint8Array.of(0, 255)]) expect(call("$kit$echo", text)).toEqual(text);
  });

  it("says why and where it failed, and works afterwards", () => {
    const call = caller(load());
    const failure = (name: string, ...args: unknown[]) => thrown(RuntimeError, () => call(name, ...args));

    expect(failure("$kit$add", 2 ** 31 - 1, 1).frames[0]).toEqual({ function: "add", file: "kit.zig", line: 7 });
    expect(failure("$kit$at", [1], 4).message).toContain("index 4, len 1");
    expect(failure("$kit$greet", "")).toMatchObject({ message: "greet returned error.NoName", value: "NoName" });
    expect(failure("$kit$depth", 1000).message).toBe("stack overflow");
    expect(call("$kit$depth", 50)).toBe(50);
  });
});

it("notices a cut or a changed byte anywhere in a compiled plugin", () => {
  const source = write(
    "small.zig",
    'export fn @"$Math$add"(a: i32, b: i32) i32 { return a + b; } pub fn other() void {}',
  );
  const runtime = new ZyntaxRuntime();
  const bytes = runtime.compileFile(source, "zrtl");
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes as Uint8Array<ArrayBuffer>));
  expect((exports.$Math$add as (a: number, b: number) => number)(40, 2)).toBe(42);
  expect(runtime.loadPlugin(write("small.zrtl", bytes))).toEqual(["$Math$add"]);

  // With another name, the checksum's own section is one that means nothing.
  const name = readFileSync(join(folder, "small.zrtl")).indexOf("zrtl.crc32");
  for (let at = 0; at < bytes.length; at++) {
    thrown(FormatError, () => runtime.loadPlugin(write("cut.zrtl", bytes.subarray(0, at))));
    if (at >= name - 1 && at < name + "zrtl.crc32".length) continue;
    thrown(FormatError, () => runtime.loadPlugin(write("changed.zrtl", bytes.with(at, bytes[at] ^ 1))));
  }
});

it.each([
  ["a.zig", "pub fn f(p: *i32) void { _ = p; }", CompileError, "cannot export 'f': *i32"],
  ["a.zig", "fn f() void {}", CompileError, "needs a public function"],
  ["a.zig", "extern fn g() void; pub fn f() void { g(); }", LinkError, "external 'g'"],
  ["a.lua", "function f() end", CompileError, "statically typed"],
  ["a.calc", "def f(x) = x; f(1)", CompileError, "top level"],
])("makes no plugin of %s: %s", (name, source, kind, message) => {
  const error = thrown<Error>(kind, () => new ZyntaxRuntime().compileFile(write(name, source), "zrtl"));

  expect(error.message).toContain(message);
});
