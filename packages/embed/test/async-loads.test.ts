import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { CompileError, ZyntaxRuntime } from "../index.ts";

const later = (value: unknown) => new Promise((resolve) => setImmediate(resolve, value));
const fail = () => Promise.reject(new Error("refused"));
const create = () => new ZyntaxRuntime({ symbols: { later, fail }, heap: { stress: true } });

/** A module whose top level evaluates `expression`, and whose `get` gives 7 more than that. */
const MODULES: Record<string, (expression: string) => string> = {
  lua: (expression) => `local n = ${expression} return { get = function() return n + 7 end }`,
  wren: (expression) =>
    `import "host" for later, fail\nvar n = ${expression.replace("(", ".call(")}\nvar get = Fn.new { n + 7 }`,
};

describe.each(Object.entries(MODULES))("loadModuleAsync in %s", (language, moduleOf) => {
  it("replaces a module only when its top level has ended", async () => {
    const runtime = create();
    runtime.loadModule(language, moduleOf("0"), { name: "a" });
    const loads = ["a", "b"].map((name, n) => runtime.loadModuleAsync(language, moduleOf(`later(${n + 1})`), { name }));
    expect(runtime.call("a::get")).toBe(7);

    expect(await Promise.all(loads)).toEqual([["get"], ["get"]]);
    expect([runtime.call("a::get"), runtime.call("b::get")]).toEqual([8, 9]);
  });

  it("changes nothing if it fails or is cancelled", async () => {
    const runtime = create();
    const load = (expression: string) => runtime.loadModuleAsync(language, moduleOf(expression), { name: "a" });
    await load("0");

    await expect(load("fail()")).rejects.toThrow("refused");
    await expect(load("* *")).rejects.toThrow(CompileError);
    const cancelled = load("later(1)");
    cancelled.cancel();
    await expect(cancelled).rejects.toThrow("cancelled");
    expect(runtime.call("a::get")).toBe(7);
  });

  it("rejects if the runtime is disposed meanwhile", async () => {
    const runtime = create();
    const loads = [{ name: "a" }, {}].map((options) =>
      runtime.loadModuleAsync(language, moduleOf("later(1)"), options),
    );
    runtime.dispose();
    await Promise.all(loads.map((load) => expect(load).rejects.toThrow("disposed")));
  });
});

it("loads a file whose import waits", async () => {
  const folder = mkdtempSync(join(tmpdir(), "zyntax-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "base.lua"), "return later(5)");
  writeFileSync(join(folder, "top.lua"), 'local n = require("base") function get() return n end');

  const runtime = create();
  expect(await runtime.loadModuleFileAsync(join(folder, "top.lua"))).toEqual(["get"]);
  expect(runtime.call("top::get")).toBe(5);
  await expect(runtime.loadModuleFileAsync(join(folder, "missing.lua"))).rejects.toThrow("missing.lua");
});

it.each([
  ["zig", "extern fn later(n: i32) i32; pub fn get() i32 { return later(2); }", "get() + 1"],
  ["calc", "extern fn later(n: f64) f64\ndef get() = later(2)\nget()", "get() + 1"],
  ["lua", "local n = later(2) function get() return later(n) end", "get() + 1"],
  ["wren", 'import "host" for later\nvar get = Fn.new { later.call(2) }', "get.call() + 1"],
])("evaluates %s that waits", async (language, source, expression) => {
  const runtime = create();
  await runtime.loadModuleAsync(language, source);
  expect(await Promise.all([1, 2].map(() => runtime.evalAsync(language, expression)))).toEqual([3, 3]);
  expect(() => runtime.eval(language, expression)).toThrow("callAsync");
});

it("waits in the method of a host type", async () => {
  class Store {
    read(key: string) {
      return later(key.length);
    }
  }

  const runtime = create();
  runtime.registerType("Store", Store, { methods: ["read"] });
  expect(await runtime.evalAsync("lua", 'Store():read("abc") + 1')).toBe(4);
  expect(await runtime.evalAsync("wren", 'import "host" for Store\nStore.new().read("abc") + 1')).toBe(4);
});
