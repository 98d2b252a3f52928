import { Writable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { ExitError, RuntimeError, ZyntaxError, ZyntaxRuntime } from "../index.ts";
import { thrown } from "./harness.ts";

const fault = new Error("disk full");
const fail = (): never => {
  throw fault;
};

const ZIG_PRINT = 'while (true) @import("std").io.getStdOut().writer().writeAll("x") catch {};';

describe.each([
  ["lua", "f", "function f() while true do print(1) end end"],
  ["wren", "G.f", "class G {\nstatic f() {\nwhile (true) System.print(1)\n}\n}"],
  ["zig", "f", `pub fn f() void { ${ZIG_PRINT} }`],
])("output of %s", (language, name, source) => {
  const printing = (stdout: Writable | typeof fail): ZyntaxRuntime => {
    const runtime = new ZyntaxRuntime({ stdout, limits: { fuel: 1e6 } });
    runtime.loadModule(language, source);
    return runtime;
  };
  const failingWith = (error: Error) => new Writable({ write: (_bytes, _encoding, done) => done(error) });

  it.each([
    ["a callback that throws", () => fail],
    ["a stream that fails", () => failingWith(fault)],
  ])("to %s ends the call", async (_, output) => {
    const runtime = printing(output());
    expect(thrown(RuntimeError, () => runtime.call(name)).cause).toBe(fault);
    await nextTurn();
    expect(runtime.eval(language, "1 + 2")).toBe(3);
  });

  it.each([
    ["a closed pipe", () => failingWith(Object.assign(new Error("write EPIPE"), { code: "EPIPE" }))],
    ["a stream that has ended", () => new Writable().end()],
  ])("to %s is a quiet exit", async (_, output) => {
    const runtime = printing(output());
    expect(thrown(ExitError, () => runtime.call(name)).status).toBe(0);
    await nextTurn();
    expect(runtime.eval(language, "1 + 2")).toBe(3);
  });
});

it.each([fail, async () => fail()])("an onWarning that throws changes nothing: %#", (onWarning) => {
  const runtime = new ZyntaxRuntime({ onWarning });
  runtime.loadModuleWithExports("calc", "def g() = 1", ["g"]);
  runtime.loadModuleWithExports("calc", "def g() = 2", ["g"]);
  expect(runtime.eval("lua", "g()")).toBe(2);
});

it.each([
  ["lua", 'require("util")', "return 1"],
  ["wren", 'import "util"', "var V = 1"],
  ["zig", 'pub fn f() i32 { return @import("util").v; }', "pub const v = 1;"],
])("an import resolver that throws fails that load of %s alone", (language, source, util) => {
  const runtime = new ZyntaxRuntime();
  let resolve: () => string = fail;
  runtime.addImportResolver((path) => (path.includes(".") && !path.endsWith(language) ? undefined : resolve()));

  expect(thrown(ZyntaxError, () => runtime.loadModule(language, source)).cause).toBe(fault);
  resolve = () => util;
  expect(() => runtime.loadModule(language, source)).not.toThrow();
});
