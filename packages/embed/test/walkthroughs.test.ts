/** The everyday uses of the API, each from start to end, as a newcomer would write them. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { afterAll, describe, expect, it } from "vitest";
import loadWabt from "wabt";
import { packagePath, readText } from "../../platform/index.ts";
import {
  CompileError,
  ConversionError,
  compileToHir,
  FunctionNotFoundError,
  GrammarError,
  LanguageGrammar,
  NativeSignature,
  RuntimeError,
  TieredRuntime,
  ZyntaxRuntime,
} from "../index.ts";
import { thrown } from "./harness.ts";

const folder = mkdtempSync(join(tmpdir(), "zyntax-walkthroughs-"));
afterAll(() => rmSync(folder, { recursive: true }));

function write(name: string, contents: string | Uint8Array): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
  return path;
}

const bundled = (language: string) => packagePath(`grammars/${language}.zyn`);

const ARITHMETIC = `
  pub fn add(a: i32, b: i32) i32 { return a + b; }
  pub fn factorial(n: i32) i32 { return if (n <= 1) 1 else n * factorial(n - 1); }`;
const COMPUTE = "pub fn compute(x: i32) i32 { return x * 2; }";

describe("grammars", () => {
  const saved = join(folder, "zig.zpeg");
  LanguageGrammar.compileZyn(readText(bundled("zig"))).save(saved);
  const zig = LanguageGrammar.load(saved);

  it("tell their metadata, however they were stored", () => {
    const metadata = { name: "Zig", version: "0.14", fileExtensions: [".zig"], entryPoint: "main", builtins: {} };

    expect(zig).toMatchObject(metadata);
    expect(LanguageGrammar.fromJson(zig.toJson())).toMatchObject(metadata);
    expect(LanguageGrammar.fromModule(JSON.parse(zig.toJson()))).toMatchObject(metadata);
  });

  it("parse to a tree, to JSON and through a builder", () => {
    const names = zig.parseWithBuilder<unknown>(ARITHMETIC, {
      Function: ({ name }) => name,
      Program: ({ declarations }) => declarations,
    });

    expect(zig.parse(ARITHMETIC).root.declarations).toHaveLength(2);
    expect(JSON.parse(zig.parseToJson(ARITHMETIC)).declarations[1].name).toBe("factorial");
    expect(names).toEqual(["add", "factorial"]);
  });

  it("run after being stored, in one step or stage by stage", () => {
    const runtime = new ZyntaxRuntime();
    runtime.compileWithGrammar(zig, ARITHMETIC);
    runtime.compileModule(compileToHir(zig.parse(COMPUTE)));

    expect([runtime.call("factorial", [5]), runtime.call("compute", [21])]).toEqual([120, 42]);
  });

  it("are registered in three ways, and chosen by name or by extension", () => {
    const runtime = new ZyntaxRuntime({ languages: [] });
    runtime.registerGrammarZpeg("zig", saved);
    runtime.registerGrammar("lua", LanguageGrammar.compileZynFile(bundled("lua")));
    runtime.registerGrammarFile("calc", bundled("calc"));

    expect([runtime.languages(), runtime.hasLanguage("lua")]).toEqual([["zig", "lua", "calc"], true]);
    expect([runtime.languageForExtension(".zig"), runtime.languageForExtension("lua")]).toEqual(["zig", "lua"]);

    expect(runtime.loadModuleFile(write("src/math.zig", ARITHMETIC))).toEqual(["add", "factorial"]);
    runtime.loadModuleFile(write("lib/text.lua", "function shout(text) return text:upper() end"));
    runtime.loadModule("calc", "def multiply(a, b) = a * b");
    expect(runtime.call("add", [10, 32])).toBe(42);
    expect([runtime.call("shout", ["hi"]), runtime.call("multiply", [6, 7])]).toEqual(["HI", 42]);
  });

  it("say where they are wrong", () => {
    for (const text of ["program = {", "program = { missing }"]) {
      expect(thrown(GrammarError, () => LanguageGrammar.compileZyn(text)).diagnostics[0].line).toBe(1);
    }
  });
});

it("exports at a load or after it, lists the exports, and warns of a conflict", () => {
  const warnings: string[] = [];
  const runtime = new ZyntaxRuntime({ onWarning: (message) => warnings.push(message) });
  runtime.loadModuleWithExports("zig", ARITHMETIC, ["add", "factorial"]);
  runtime.loadModule("zig", COMPUTE);

  expect(runtime.checkExportConflict("compute")).toBeUndefined();
  runtime.exportFunction("compute");
  expect(runtime.checkExportConflict("compute")).toEqual(expect.any(Number));
  expect([...runtime.exportedSymbols().keys()]).toEqual(["add", "factorial", "compute"]);

  runtime.loadModuleWithExports("zig", COMPUTE, ["compute"]);
  expect(warnings).toEqual([expect.stringContaining("'compute'")]);
});

describe("tiers", () => {
  it.each([
    ["development", () => TieredRuntime.development()],
    ["production", () => TieredRuntime.production()],
    ["thresholds", () => new TieredRuntime({ warmThreshold: 100, hotThreshold: 1000, backgroundOptimization: true })],
  ])("start at the baseline: %s", (_, make) => {
    const runtime = make();
    runtime.loadModule("zig", COMPUTE);

    expect([runtime.call("compute", [21]), runtime.getFunctionTier("compute")]).toEqual([42, "baseline"]);
  });

  it("are forced and counted", () => {
    const runtime = TieredRuntime.development();
    runtime.loadModule("zig", ARITHMETIC + COMPUTE);
    runtime.optimizeFunction("compute", "optimized");

    expect(runtime.statistics().format().split("\n")).toEqual([
      "TieredStatistics:",
      "  Baseline (Tier 0): 2 functions",
      "  Standard (Tier 1): 0 functions",
      "  Optimized (Tier 2): 1 functions",
    ]);
  });
});

describe("values", () => {
  const runtime = new ZyntaxRuntime();
  runtime.loadModule(
    "zig",
    `const Point = struct { x: f64, y: f64 };
     var buffer: [32]u8 = undefined;
     pub fn greet(name: []const u8) ![]const u8 { return @import("std").fmt.bufPrint(&buffer, "Hello, {s}!", .{name}); }
     pub fn make_point(x: f64, y: f64) struct { f64, f64 } { return .{ x, y }; }
     pub fn same_point(point: Point) Point { return point; }
     pub fn maybe(x: ?i32) ?i32 { return x; }
     pub fn total(all: []const i32) i32 { var sum: i32 = 0; for (all) |x| sum += x; return sum; }`,
  );
  runtime.loadModule("lua", "function same(x) return x end");

  it("convert by the function's types", () => {
    expect([runtime.call("greet", ["World"]), runtime.call("make_point", [1, 2])]).toEqual(["Hello, World!", [1, 2]]);
    expect([runtime.call("maybe", [42]), runtime.call("maybe", [null])]).toEqual([42, null]);
  });

  it.each([
    [42, { kind: "int", value: 42n }],
    [2.5, { kind: "float", value: 2.5 }],
    ["hello", { kind: "string", value: "hello" }],
    [true, { kind: "bool", value: true }],
    [[1, 2, 3], { kind: "array", value: [1n, 2n, 3n].map((value) => ({ kind: "int", value })) }],
    [null, { kind: "null" }],
  ])("come out tagged: %j", (value, tagged) => {
    expect(runtime.callRaw("same", [value])).toEqual(tagged);
  });

  it("keep a struct's name and fields", () => {
    expect(runtime.callRaw("same_point", [{ x: 10, y: 20 }])).toEqual({
      kind: "struct",
      name: "Point",
      fields: { x: { kind: "float", value: 10 }, y: { kind: "float", value: 20 } },
    });
  });

  it("can live in guest memory, behind a header", () => {
    const words = (address: number, count: number) => [...new Int32Array(runtime.readBytes(address, 4 * count).buffer)];
    const text = runtime.createString("Hello!");
    const array = runtime.createArray("i32", [1, 2, 3]);
    array.push(4);

    expect([text.asStr(), words(text.asPtr(), 1)]).toEqual(["Hello!", [6]]);
    expect(words(array.asPtr(), 6)).toEqual([array.capacity, 4, 1, 2, 3, 4]);
    expect([runtime.call("greet", [text]), runtime.call("total", [array])]).toEqual(["Hello, Hello!!", 10]);
  });

  it.each(["() -> void", "(i32) -> i32", "(i32, i32) -> i64", "(f64, f64) -> f64"])("have the signature %s", (text) => {
    expect(String(NativeSignature.parse(text))).toBe(text);
  });
});

it("awaits, polls and chains a call that waits for the host", async () => {
  const download = async (url: string) => (url === "" ? Promise.reject(new Error("no url")) : `data of ${url}`);
  const runtime = new ZyntaxRuntime({ symbols: { download } });
  runtime.loadModule("lua", "function fetch_data(url) return download(url) end");
  const processed = (url: string) =>
    runtime
      .callAsync("fetch_data", [url])
      .then((data) => `Processed: ${data}`)
      .catch((error) => `Error: ${error.message}`);

  expect(await runtime.callAsync("fetch_data", ["a"])).toBe("data of a");
  expect([await processed("b"), await processed("")]).toEqual(["Processed: data of b", "Error: no url"]);

  const polled = runtime.callAsync("fetch_data", ["c"]);
  expect(polled.poll().state).toBe("pending");
  while (polled.poll().state === "pending") await nextTurn();
  expect(polled.poll()).toMatchObject({ state: "ready", value: "data of c" });
});

it("asks a callback and then folders for imports", () => {
  const runtime = new ZyntaxRuntime();
  runtime.addImportResolver((path) => (path === "std.math" ? ARITHMETIC : undefined));
  runtime.addFilesystemResolver(dirname(write("zig/doubling.zig", COMPUTE)), "zig");
  runtime.addFilesystemResolver(dirname(write("lua/offsets.lua", "return { small = 2 }")), "lua");
  runtime.loadModuleWithExports(
    "zig",
    'pub fn forty() i32 { return @import("doubling").compute(@import("std.math").add(5, 15)); }',
    ["forty"],
  );

  expect([runtime.importResolverCount(), runtime.eval("lua", 'forty() + require("offsets").small')]).toEqual([3, 42]);
});

describe("host functions", () => {
  it("are given when the runtime is made", () => {
    const printed: number[] = [];
    const symbols = { native_add: (a: number, b: number) => a + b, native_print: (x: number) => printed.push(x) };
    const runtime = new ZyntaxRuntime({ symbols });
    runtime.loadModule(
      "zig",
      `extern fn native_add(a: i32, b: i32) i32;
       extern fn native_print(value: i32) void;
       pub fn main() i32 { const sum = native_add(10, 32); native_print(sum); return sum; }`,
    );

    expect([runtime.call("main"), printed]).toEqual([42, [42]]);
  });

  it("are added later, and read strings and arrays through pointers", () => {
    const logged: string[] = [];
    const runtime = new ZyntaxRuntime();
    const log = (text: string) => void logged.push(text);
    runtime.registerFunctions({ math_sin: Math.sin, math_cos: Math.cos, math_tan: Math.tan });
    runtime.registerFunction("log_message", "(ptr, i32) -> void", (at: number, length: number) =>
      log(new TextDecoder().decode(runtime.readBytes(at, length))),
    );
    runtime.registerFunction("print_string", "(ptr) -> void", (at: number) => log(runtime.readString(at)));
    runtime.registerFunction("create_greeting", "(ptr) -> string", (at: number) => `Hello, ${runtime.readString(at)}!`);
    runtime.registerFunction("sum_array", "(ptr) -> i64", (at: number) =>
      runtime.readArray("i32", at).reduce((a, b) => a + b),
    );
    runtime.loadModule(
      "zig",
      `extern fn math_cos(x: f64) f64;
       extern fn log_message(text: [*]const u8, length: i32) void;
       extern fn print_string(text: []const u8) void;
       extern fn create_greeting(name: []const u8) []const u8;
       extern fn sum_array(all: []const i32) i64;
       pub fn main() struct { f64, i64 } {
         log_message("started", 5);
         print_string(create_greeting("World"));
         return .{ math_cos(0), sum_array(&.{ 1, 2, 3, 4 }) };
       }`,
    );

    expect([runtime.call("main"), logged]).toEqual([
      [1, 10n],
      ["start", "Hello, World!"],
    ]);
  });

  it("make a wrong argument a compile error when they have a signature", () => {
    const runtime = new ZyntaxRuntime();
    const declaration = "extern fn damage(hp: f64, amount: f64) f64;";
    runtime.registerFunction("damage", "(f64, f64) -> f64", (hp: number, amount: number) => Math.max(0, hp - amount));
    runtime.loadModule("zig", `${declaration} pub fn hit() f64 { return damage(100, 30); }`);

    expect([runtime.call("hit"), runtime.eval("lua", "damage(10, 30)")]).toEqual([70, 0]);
    thrown(CompileError, () => runtime.loadModule("zig", `${declaration} pub fn f() f64 { return damage("a", 1); }`));
  });

  it("take anything, in any number, when they have none", () => {
    const seen: unknown[] = [];
    const runtime = new ZyntaxRuntime();
    runtime.registerFunctions({
      dispatch: (value: unknown) => seen.push(value) && null,
      now: () => 0,
      abs: Math.abs,
      clamp: (value: number, low: number, high: number) => Math.min(Math.max(value, low), high),
    });

    expect(runtime.eval("lua", '{ dispatch("a") == nil, dispatch({ 1 }) == nil }')).toEqual([true, true]);
    expect([runtime.eval("lua", "{ now(), abs(-2.5), clamp(15, 0, 10) }"), seen]).toEqual([
      [0, 2.5, 10],
      ["a", [1]],
    ]);
  });
});

it("calls a plugin, and a folder of them", async () => {
  const text = '(func (export "$MyRuntime$add") (param i32 i32) (result i32) (i32.add (local.get 0) (local.get 1)))';
  const path = write("plugins/adding.zrtl", (await loadWabt()).parseWat("", `(module ${text})`).toBinary({}).buffer);
  const source = 'export fn @"$MyRuntime$print"(n: i32) void { @import("std").debug.print("Value: {d}\\n", .{n}); }';
  const printed: string[] = [];
  const runtime = new ZyntaxRuntime({ stderr: (line) => printed.push(line) });
  write("plugins/printing.zrtl", runtime.compileFile(write("printing.zig", source), "zrtl"));

  expect([runtime.loadPlugin(path), runtime.loadPluginsFromDirectory(dirname(path))]).toEqual([["$MyRuntime$add"], 2]);
  runtime.eval("lua", "MyRuntime_print(MyRuntime_add(10, 32))");
  expect(printed.join("")).toBe("Value: 42\n");
});

it("replaces a function while the runtime lives", () => {
  const runtime = new ZyntaxRuntime();
  runtime.loadModule("zig", COMPUTE);
  const before = runtime.call("compute", [10]);
  runtime.hotReload("compute", COMPUTE.replace("* 2", "* 3"));

  expect([before, runtime.call("compute", [10])]).toEqual([20, 30]);
});

it("has a class of error for each stage, and frames for a failure at run time", () => {
  const runtime = new ZyntaxRuntime();
  const stageOf = (source: string) =>
    thrown(CompileError, () => runtime.loadModule("zig", source)).diagnostics[0].stage;
  runtime.loadModule("zig", COMPUTE);
  runtime.loadModule("lua", "local function inner() error('no') end\nfunction outer() inner() end", { name: "job" });

  expect([stageOf("fn {"), stageOf("pub fn f() i32 { return true; }")]).toEqual(["parse", "type"]);
  expect(thrown(FunctionNotFoundError, () => runtime.call("compue")).functionName).toBe("compue");
  expect(thrown(ConversionError, () => runtime.call("compute", ["a"]))).toMatchObject({
    expected: "i32",
    actual: '"a"',
  });
  expect(thrown(RuntimeError, () => runtime.call("outer")).frames.slice(-2)).toEqual([
    { function: "inner", file: "job", line: 1 },
    { function: "outer", file: "job", line: 2 },
  ]);
});

describe("a game's scripts", () => {
  class Player {
    health = 100;
    readonly name: string;

    constructor(name = "Unknown") {
      this.name = name;
    }

    greet(): string {
      return `I'm ${this.name}!`;
    }
  }

  class Quaternion {
    readonly parts: number[];

    constructor(...parts: number[]) {
      this.parts = parts;
    }

    dot(other: Quaternion): number {
      return this.parts.reduce((sum, part, index) => sum + part * other.parts[index], 0);
    }
  }

  const runtime = new ZyntaxRuntime();
  runtime.registerType("Player", Player, { fields: ["health"], readonly: ["name"], methods: ["greet"] });
  runtime.registerType("Quaternion", Quaternion, { methods: ["dot"] });
  runtime.registerGlobal("MAX_PLAYERS", 64);
  runtime.registerGlobal("VERSION", "1.0");
  runtime.registerFunction("swap_health", (a: Player, b: Player) => {
    [a.health, b.health] = [b.health, a.health];
  });
  runtime.loadModule("wren", 'import "host" for Player, Quaternion, MAX_PLAYERS, VERSION');

  it("make and use the host's objects", () => {
    runtime.loadModule("lua", 'ann = Player("Ann"); ann.health = 75');

    expect(runtime.eval("lua", "{ ann:greet(), ann.health, Player().name }")).toEqual(["I'm Ann!", 75, "Unknown"]);
    expect(runtime.eval("wren", 'Player.new("Bo").greet()')).toBe("I'm Bo!");
    for (const source of ['ann.name = "Bo"', "ann:fly()"])
      thrown(RuntimeError, () => runtime.loadModule("lua", source));
    thrown(RuntimeError, () => runtime.eval("wren", 'Player.new("Bo").mana'));
  });

  it("read the host's globals", () => {
    expect(runtime.eval("lua", "{ MAX_PLAYERS, VERSION }")).toEqual([64, "1.0"]);
    expect(runtime.eval("wren", "[MAX_PLAYERS, VERSION]")).toEqual([64, "1.0"]);
  });

  it("pass one object twice", () => {
    runtime.loadModule(
      "lua",
      `function aliased()
         local q, player, d = Quaternion(0, 1, 0, 0), Player("Ann"), { a = 1, b = 2 }
         function d.merge(self, other) for key, value in pairs(other) do self[key] = value end end
         d:merge(d)
         swap_health(player, player)
         return q:dot(q), player.health, d.a + d.b
       end`,
    );

    expect(runtime.call("aliased")).toEqual([1, 100, 3]);
  });

  it("import beside their file, or from the root that the host sets", () => {
    const combat = `local formulas = require("utils/math")
      function calculateDamage(power, armor) return formulas.atLeast(0, power - armor) end`;
    write("scripts/utils/math.lua", "return { atLeast = math.max }");

    for (const [path, options] of [
      [write("scripts/combat.lua", combat), {}],
      [write("scripts/fights/combat.lua", combat), { rootDir: join(folder, "scripts") }],
    ] as const) {
      const game = new ZyntaxRuntime(options);
      game.loadModuleFile(path);
      expect(game.call("calculateDamage", [50, 10])).toBe(40);
    }
  });
});
