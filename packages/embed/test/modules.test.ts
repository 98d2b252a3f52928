import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { afterAll, describe, expect, it } from "vitest";
import calc from "../../../languages/calc/index.ts";
import { CompileError, FileError, FunctionNotFoundError, LinkError, RuntimeError, ZyntaxRuntime } from "../index.ts";

describe("names", () => {
  it("reach the latest module, a named one or a container", () => {
    const runtime = new ZyntaxRuntime();
    runtime.loadModule("calc", "def update() = 1", { name: "physics" });
    runtime.loadModule("zig", "fn update() i32 { return 2; } const Game = struct { fn update() i32 { return 3; } };");

    expect(["physics::update", "update", "Game.update"].map((name) => runtime.call(name))).toEqual([1, 2, 3]);
  });

  it("leave out externs and generic functions", () => {
    const source = "extern fn e() void; fn b() void {} fn g(comptime T: type) type { return T; } pub fn a() void {}";

    expect(new ZyntaxRuntime().loadModule("zig", source)).toEqual(["b", "a"]);
  });

  it("give a script's top level as its entry point", () => {
    let runs = 0;
    const runtime = new ZyntaxRuntime({ symbols: { next: () => ++runs } });
    runtime.loadModule("calc", "extern fn next() f64\n10 * next()");

    expect(runs).toBe(1);
    expect(runtime.call("main")).toBe(20);
  });

  it("of languages are those chosen", () => {
    const runtime = new ZyntaxRuntime({ languages: [calc] });

    expect([runtime.languages(), runtime.hasLanguage("zig")]).toEqual([["calc"], false]);
    expect([".CALC", "calc", ".zig"].map((each) => runtime.languageForExtension(each))).toEqual([
      "calc",
      "calc",
      undefined,
    ]);
  });
});

describe("replacing and unloading", () => {
  const counter = (step: number) => `var n: i32 = 0; pub fn next() i32 { n += ${step}; return n; }`;

  it("starts the state afresh, and a kept function follows", () => {
    const runtime = new ZyntaxRuntime();
    runtime.loadModule("zig", counter(1), { name: "counter" });
    const next = runtime.getFunction("next");
    expect([next(), next()]).toEqual([1, 2]);

    runtime.loadModule("zig", counter(10), { name: "counter" });
    expect([next(), runtime.call("next")]).toEqual([10, 20]);

    runtime.unloadModule("counter");
    expect(next).toThrow(FunctionNotFoundError);
    expect(() => runtime.unloadModule("counter")).toThrow("no module named 'counter'");
  });

  it("keeps the old module when the new one's top level fails", () => {
    const runtime = new ZyntaxRuntime({ limits: { stackDepth: 100 } });
    runtime.loadModule("calc", "def f(x) = 1", { name: "m" });

    expect(() => runtime.loadModule("calc", "def f(x) = f(x) + f(x)\nf(0)", { name: "m" })).toThrow(RuntimeError);
    expect(runtime.call("f", [0])).toBe(1);
  });

  it("lets a call finish whose module a host function unloads", () => {
    const runtime = new ZyntaxRuntime();
    runtime.registerFunction("leave", () => {
      runtime.unloadModule("m");
      runtime.loadModule("zig", `pub fn other() []const u8 { return "noise"; }`);
    });
    runtime.loadModule("zig", `extern fn leave() void; fn f() []const u8 { leave(); return "still"; }`, { name: "m" });

    expect(runtime.call("f")).toBe("still");
    expect(() => runtime.call("f")).toThrow(FunctionNotFoundError);
  });

  it("refuses use after dispose", () => {
    const runtime = new ZyntaxRuntime();
    runtime.loadModule("calc", "def f() = 1");
    const f = runtime.getFunction("f");
    runtime[Symbol.dispose]();
    runtime.dispose();

    expect(f).toThrow("disposed");
    expect(() => runtime.call("f")).toThrow("disposed");
  });

  it("leaves memory flat over 5,000 modules", () => {
    setFlagsFromString("--expose-gc");
    const collect = runInNewContext("gc") as () => void;
    const runtime = new ZyntaxRuntime({ symbols: { host: () => 1 } });

    const churn = (count: number) => {
      for (let index = 0; index < count; index++) {
        const source = `extern fn host() i32; var n: i32 = ${index}; pub fn f() i32 { n += host(); return n; }`;
        runtime.loadModuleWithExports("zig", source, ["f"], { name: "m" });
        if (runtime.call("f") !== index + 1) expect.unreachable(`module ${index} gave another's answer`);
        runtime.unloadModule("m");
      }

      collect();
      runtime.loadModuleWithExports("calc", "def f() = 0", ["f"], { name: "m" });
      const slot = runtime.checkExportConflict("f") as number;
      runtime.unloadModule("m");
      return { slot, guest: runtime.memoryUsage().memoryBytes, host: process.memoryUsage().heapUsed };
    };

    const before = churn(500);
    const after = churn(4500);
    expect(after.guest).toBe(before.guest);
    expect(after.slot).toBeLessThan(before.slot + 100);
    expect(after.host - before.host).toBeLessThan(4 << 20);
  });
});

describe("exports", () => {
  function linked() {
    const warnings: string[] = [];
    const runtime = new ZyntaxRuntime({ onWarning: (message) => warnings.push(message) });
    runtime.loadModule("calc", "def rate() = 1", { name: "first" });
    runtime.exportFunction("rate");
    runtime.loadModule("zig", "extern fn rate() f64; pub fn twice() f64 { return 2 * rate(); }");
    return { runtime, warnings };
  }

  it("have slots", () => {
    const { runtime } = linked();

    expect([...runtime.exportedSymbols()]).toEqual([["rate", runtime.checkExportConflict("rate")]]);
    expect(runtime.checkExportConflict("twice")).toBeUndefined();
  });

  it("are replaced with a warning, for linked callers too", () => {
    const { runtime, warnings } = linked();
    expect(runtime.call("twice")).toBe(2);
    runtime.loadModuleWithExports("calc", "def rate() = 5", ["rate"], { name: "second" });

    expect(runtime.call("twice")).toBe(10);
    expect(warnings).toEqual(["the export 'rate' of first is replaced by second"]);
  });

  it("keep their type while they have callers", () => {
    const { runtime } = linked();

    expect(() => runtime.loadModuleWithExports("calc", "def rate(x) = x", ["rate"])).toThrow(LinkError);
    expect([runtime.call("twice"), runtime.call("rate")]).toEqual([2, 1]);
  });

  it("follow a module that is loaded again", () => {
    const { runtime, warnings } = linked();
    runtime.loadModule("calc", "def rate() = 3", { name: "first" });

    expect([runtime.call("twice"), warnings]).toEqual([6, []]);
  });

  it("fail while their module is unloaded", () => {
    const { runtime } = linked();
    runtime.unloadModule("first");
    expect(runtime.exportedSymbols().size).toBe(0);
    expect(() => runtime.call("twice")).toThrow("'rate' has been unloaded");

    runtime.loadModuleWithExports("calc", "def rate() = 4", ["rate"]);
    expect(runtime.call("twice")).toBe(8);
  });

  it("match containers by structure", () => {
    const runtime = new ZyntaxRuntime();
    const user = (fields: string) =>
      `const Q = struct { ${fields} }; extern fn sum(q: Q) i32; fn f() i32 { return sum(.{ .a = 1, .b = 2 }); }`;
    const owner = "const P = struct { a: i32, b: i32 }; fn sum(p: P) i32 { return p.a + p.b; }";
    runtime.loadModuleWithExports("zig", owner, ["sum"]);
    runtime.loadModule("zig", user("a: i32, b: i32"));

    expect(runtime.call("f")).toBe(3);
    expect(() => runtime.loadModule("zig", user("b: i32, a: i32"))).toThrow(LinkError);
  });
});

describe("imports", () => {
  const root = mkdtempSync(join(tmpdir(), "zyntax-imports-"));
  afterAll(() => rmSync(root, { recursive: true }));

  function file(name: string, text: string): string {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return path;
  }

  const importing = (path: string) => `pub const own = 1; pub fn f() i32 { return @import("${path}").value; }`;
  file("outside.zig", "pub const value = 9;");
  file("app/lib/inner.zig", `pub const value = @import("../main.zig").own + 1;`);
  symlinkSync(join(root, "outside.zig"), join(root, "app/link.zig"));

  it("resolve beside the importing file, in cycles too", () => {
    const runtime = new ZyntaxRuntime();
    runtime.loadModuleFile(file("app/main.zig", importing("lib/inner.zig")));

    expect(runtime.call("main::f")).toBe(2);
  });

  it.each(["../outside.zig", "link.zig", join(root, "outside.zig")])("stay inside the folder: %s", (path) => {
    const main = file("app/leaving.zig", importing(path));
    expect(() => new ZyntaxRuntime().loadModuleFile(main)).toThrow(CompileError);

    const wider = new ZyntaxRuntime({ rootDir: root });
    wider.loadModuleFile(main);
    expect(wider.call("f")).toBe(9);
  });

  it("reach files from source text only under rootDir", () => {
    expect(() => new ZyntaxRuntime().loadModule("zig", importing(join(root, "outside.zig")))).toThrow(CompileError);
    expect(new ZyntaxRuntime({ rootDir: root }).loadModule("zig", importing("outside.zig"))).toEqual(["f"]);
  });

  it("ask resolvers in order", () => {
    const runtime = new ZyntaxRuntime();
    const value = (path: string) => runtime.call(runtime.loadModule("zig", importing(path))[0]);
    file("libs/math/big.zig", "pub const value = 5;");
    file("libs/shadowed.zig", "pub const value = 6;");
    runtime.addImportResolver((path) => (path === "shadowed" ? "pub const value = 4;" : undefined));
    runtime.addFilesystemResolver(join(root, "libs"), "zig");

    expect([value("shadowed"), value("math.big"), runtime.importResolverCount()]).toEqual([4, 5, 2]);
    expect(() => value("../outside.zig")).toThrow(CompileError);
  });

  it("name a file that is not there", () => {
    expect(() => new ZyntaxRuntime().loadModuleFile(join(root, "absent.zig"))).toThrow(FileError);
  });
});
