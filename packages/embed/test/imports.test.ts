import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { CompileError, compileToHir, LanguageGrammar, RuntimeError, TieredRuntime, ZyntaxRuntime } from "../index.ts";
import { MODES, thrown } from "./harness.ts";

const root = mkdtempSync(join(tmpdir(), "zyntax-modules-"));
afterAll(() => rmSync(root, { recursive: true }));

function folderOf(files: Record<string, string>): string {
  const folder = mkdtempSync(join(root, "case-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

const geometry = (factor: number): Record<string, string> => ({
  zig: `pub fn area(w: f64, h: f64) f64 { return ${factor} * w * h; } fn hidden() void {}`,
  calc: `def area(w, h) = ${factor} * w * h`,
  wren: `var area = Fn.new {|w, h| ${factor} * w * h }`,
  lua: `function hidden() end return { area = function(w, h) return ${factor} * w * h end }`,
});

const USERS: Record<string, string> = {
  lua: 'local area = require("geometry").area function use() return area(2, 3) end',
  wren: 'import "./geometry" for area\nvar use = Fn.new { area.call(2, 3) }',
};

const COUNTERS: Record<string, string> = {
  "counter.zig": "var n: i32 = 0; pub fn next() i32 { n += 1; return n; }",
  "counter.wren": "var n = 0\nvar next = Fn.new { n = n + 1 }",
  "counter.lua": "local n = 0 return { next = function() n = n + 1 return n end }",
};

const pairs = Object.keys(USERS).flatMap((user) => Object.keys(geometry(1)).map((library) => [user, library]));

describe.each(pairs)("%s imports %s", (user, library) => {
  const source = geometry(1)[library];

  it("from a file beside it, a resolver, a folder, rootDir or the host", () => {
    const folder = folderOf({ [`geometry.${library}`]: source, [`user.${user}`]: USERS[user] });
    const runtimes = [{}, {}, {}, { rootDir: folder }, {}].map((options) => new ZyntaxRuntime(options));
    const [beside, ...others] = runtimes;

    beside.loadModuleFile(join(folder, `user.${user}`));
    others[0].addImportResolver((path) => (path === `geometry.${library}` ? source : undefined));
    others[1].addFilesystemResolver(folder, library);
    others[3].loadModule(library, source, { name: "geometry" });
    for (const runtime of others) runtime.loadModule(user, USERS[user]);

    expect(runtimes.map((runtime) => runtime.call("use"))).toEqual([6, 6, 6, 6, 6]);
  });

  if (user === library) return;

  it("and follows it when it is replaced and unloaded", () => {
    const runtime = new ZyntaxRuntime({ heap: { stress: true } });
    runtime.loadModule(library, source, { name: "geometry" });
    runtime.loadModule(user, USERS[user], { name: "user" });
    runtime.loadModule(library, geometry(10)[library], { name: "geometry" });
    expect(runtime.call("use")).toBe(60);

    runtime.unloadModule("geometry");
    expect(() => runtime.call("use")).toThrow("'area' of geometry has been unloaded");
    expect(() => runtime.loadModule(user, USERS[user])).toThrow(/module '(\.\/)?geometry'/);
  });
});

describe("an import across languages", () => {
  const steps: Record<string, (runtime: ZyntaxRuntime) => unknown> = {
    lua: (runtime) => runtime.eval("lua", 'require("counter").next()'),
    wren: (runtime) => runtime.eval("wren", '{\nimport "./counter" for next\nreturn next.call()\n}'),
  };

  it.each(Object.keys(COUNTERS))("loads %s once, whoever is first", (file) => {
    const rootDir = folderOf({ [file]: COUNTERS[file] });
    steps.host = (runtime) => runtime.loadModuleFile(join(rootDir, file)) && runtime.call("next");

    for (const order of ["lua wren lua", "wren lua wren", "host lua wren"]) {
      const runtime = new ZyntaxRuntime({ rootDir });
      expect(order.split(" ").map((step) => steps[step](runtime))).toEqual([1, 2, 3]);
      expect(runtime.call("counter::next")).toBe(4);

      runtime.unloadModule("counter");
      expect([steps.lua(runtime), steps.wren(runtime)]).toEqual([1, 2]);
    }
  });

  it("sees only public functions, and hides none of the host's", () => {
    const { zig, lua } = geometry(1);
    const shapes = "class Square {\nstatic area(side) { side * side }\n}";
    const runtime = new ZyntaxRuntime({ rootDir: folderOf({ "a/b.zig": zig, "c.lua": lua, "b.wren": shapes }) });
    runtime.loadModule("calc", "def area() = -1");

    expect(runtime.eval("lua", 'require("a.b").hidden, require("b").Square.area(3)')).toEqual([null, 9]);
    expect(() => runtime.eval("wren", 'import "./c" for hidden')).toThrow("Could not find a variable named 'hidden'");
    expect(runtime.call("area")).toBe(-1);
  });

  it("stays inside the folder", () => {
    const folder = folderOf({ "geometry.zig": geometry(1).zig, "app/user.wren": 'import "../geometry" for area' });
    const user = join(folder, "app/user.wren");

    expect(() => new ZyntaxRuntime().loadModuleFile(user)).toThrow("Could not load module");
    expect(new ZyntaxRuntime({ rootDir: folder }).loadModuleFile(user)).toEqual([]);
  });

  it("fails in the importer's way, and can be tried again", () => {
    const rootDir = folderOf({ "geometry.zig": "pub fn area(" });
    const runtime = new ZyntaxRuntime({ rootDir, stderr: () => {} });
    expect(runtime.eval("lua", 'pcall(require, "geometry")')).toEqual([
      false,
      expect.stringContaining("geometry.zig:1:"),
    ]);
    expect(() => runtime.eval("wren", 'import "./geometry"')).toThrow("Could not compile module './geometry'.");

    writeFileSync(join(rootDir, "geometry.zig"), geometry(1).zig);
    expect(runtime.eval("lua", 'require("geometry").area(2, 2)')).toBe(4);
  });
});

describe("a cycle", () => {
  const rootDir = folderOf({
    "even.lua": 'local odd = require("odd") function isEven(n) return n == 0 or odd.isOdd(n - 1) end',
    "odd.wren": 'import "./even" for isEven\nvar isOdd = Fn.new {|n| n != 0 && isEven.call(n - 1) }',
    "early.lua": 'require("eager") function late() end',
    "eager.wren": 'import "./early" for late\nlate.call()',
    "a.lua": 'return require("b")',
    "b.lua": 'return require("a")',
    "c.wren": 'var C = 1\nimport "./d" for D\nvar Sum = C + D',
    "d.wren": 'import "./c" for C\nvar D = C + 1',
  });

  it.each(MODES.slice(0, 3))("across languages works from either end: %s", (_, options) => {
    for (const file of ["even.lua", "odd.wren"]) {
      const runtime = new TieredRuntime(options);
      runtime.loadModuleFile(join(rootDir, file));
      expect([runtime.call("isEven", [10]), runtime.call("isOdd", [10])]).toEqual([true, false]);
    }
  });

  it("across languages works when a guest starts it", () => {
    expect(new ZyntaxRuntime({ rootDir }).eval("lua", 'require("even") return isEven(4)')).toBe(true);
    expect(new ZyntaxRuntime({ rootDir }).eval("wren", 'import "./odd" for isOdd\nisOdd.call(3)')).toBe(true);
  });

  it("names a function that is called too early", () => {
    expect(() => new ZyntaxRuntime().loadModuleFile(join(rootDir, "early.lua"))).toThrow(
      "early has not defined 'late'",
    );
  });

  it("is an error in Lua, and sees what is defined so far in Wren", () => {
    const runtime = new ZyntaxRuntime({ rootDir });
    expect(thrown(RuntimeError, () => runtime.eval("lua", 'require("a")')).message).toMatch(/overflow/);

    runtime.loadModuleFile(join(rootDir, "c.wren"));
    expect(runtime.getVariable("c", "Sum")).toBe(3);
  });
});

describe("a program", () => {
  const PROGRAMS: Record<string, string> = {
    zig: "extern fn area(w: f64, h: f64) f64; pub fn main() f64 { return area(2, 3); }",
    calc: "extern fn area(w, h)\narea(2, 3)",
    wren: 'import "host" for area\nSystem.write(area.call(2, 3))',
    lua: "io.write(math.floor(area(2, 3)))",
  };

  it.each(Object.keys(PROGRAMS))("in %s uses a library in any language, even one of its own name", (language) => {
    for (const [library, source] of Object.entries(geometry(1))) {
      const folder = folderOf({ [`lib/app.${library}`]: source, [`app.${language}`]: PROGRAMS[language] });
      let printed = "";
      const runtime = new ZyntaxRuntime({ stdout: (text) => (printed += text) });

      runtime.loadModuleFile(join(folder, `lib/app.${library}`), { export: true });
      expect([...runtime.exportedSymbols().keys()]).toEqual(["area"]);
      expect(runtime.runFile(join(folder, `app.${language}`)).text ?? printed).toBe("6");
    }
  });
});

describe("a dynamic language's modules", () => {
  it("are unchanged by a load that does not compile", () => {
    const runtime = new ZyntaxRuntime();
    runtime.loadModule("lua", "_G.kept = 1 function get() return kept end", { name: "m" });
    thrown(CompileError, () => runtime.loadModule("lua", "function ("));
    thrown(CompileError, () => runtime.loadModule("wren", "var", { name: "m" }));

    expect(runtime.call("m::get")).toBe(1);
    expect(() => runtime.getModuleVariables("main")).toThrow("no module named 'main'");
  });

  it("are replaced and unloaded in package.loaded too", () => {
    const runtime = new ZyntaxRuntime();
    const required = () => runtime.eval("lua", 'require("m").n');
    runtime.loadModule("lua", "n, old = 1, true", { name: "m" });
    expect(required()).toBe(1);

    runtime.loadModule("lua", "n = 2", { name: "m" });
    expect([required(), runtime.getModuleVariables("m")]).toEqual([2, ["n"]]);

    runtime.unloadModule("m");
    expect(runtime.eval("lua", "package.loaded.m")).toBeNull();
  });

  it("go by their language's names for them too", () => {
    const runtime = new ZyntaxRuntime({
      rootDir: folderOf({ "lib/a.wren": "var A = 1", "b.lua": "return { b = 2 }" }),
    });
    runtime.eval("wren", 'import "./lib/a"');
    runtime.eval("lua", 'require("b")');

    expect([runtime.getVariable("./lib/a", "A"), runtime.getVariable("b", "b")]).toEqual([1, 2]);
  });

  it("rank each function of main by its own load", () => {
    const runtime = new ZyntaxRuntime();
    runtime.loadModule("lua", "function f() return 'first' end");
    runtime.loadModule("calc", "def f() = 2", { name: "main" });
    expect(runtime.loadModule("lua", "_G['g' .. 1] = function() end")).toEqual(["g1"]);
    expect(runtime.call("f")).toBe(2);

    runtime.loadModule("lua", "function f() return 'last' end");
    expect(runtime.call("f")).toBe("last");
  });

  it.each(["lua", "wren"])("leave no memory behind in %s", (language) => {
    const runtime = new ZyntaxRuntime();
    const other = language === "lua" ? "wren" : "lua";
    const churn = () => {
      for (let round = 0; round < 8; round++) {
        runtime.loadModule(other, geometry(1)[other], { name: "geometry" });
        runtime.loadModule(language, USERS[language], { name: "user" });
        runtime.unloadModule("user");
        runtime.unloadModule("geometry");
      }
      runtime.collectGarbage();
      runtime.collectGarbage();
      return runtime.memoryUsage();
    };

    churn();
    expect(churn()).toEqual(churn());
  });
});

describe.each([
  ["lua", "function f(n) return ('ab'):rep(n) end", "f(1)"],
  ["wren", 'var f = Fn.new {|n| (1..n).map {|i| "ab" }.join() }', "f.call(1)"],
])("a grammar compiled from %s.zyn", (language, source, call) => {
  it("is the whole language, by every way of loading", () => {
    const path = join(root, `${language}.zpeg`);
    const grammar = LanguageGrammar.compileZynFile(join(import.meta.dirname, `../../../grammars/${language}.zyn`));
    grammar.save(path);

    const runtime = new ZyntaxRuntime({ languages: [] });
    runtime.registerGrammarZpeg("mine", path);
    runtime.compileWithGrammar(grammar, source);
    runtime.loadModule("mine", source, { name: "a" });
    expect(runtime.compileModule(compileToHir(grammar.parse(source)), { name: "b" })).toEqual(["f"]);

    expect(["main", "a", "b"].map((module) => runtime.call(`${module}::f`, [2]))).toEqual(["abab", "abab", "abab"]);
    expect(runtime.eval("mine", call)).toBe("ab");
  });
});
