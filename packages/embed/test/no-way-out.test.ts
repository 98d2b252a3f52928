import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { CompileError, RuntimeError, ZyntaxError, ZyntaxRuntime } from "../index.ts";
import { thrown } from "./harness.ts";

const INHERITED = ["constructor", "__proto__", "prototype", "toString", "hasOwnProperty", "valueOf"];

class Player {
  health = 10;
  secret = "unlisted";
}

describe("a host's object", () => {
  it.each([...INHERITED.filter((name) => name !== "toString"), "secret"])("has no member %s", (name) => {
    const runtime = new ZyntaxRuntime();
    const player = new Player();
    runtime.registerType("Player", Player, { fields: ["health"] });
    runtime.registerGlobal("player", player);

    const read = (owner: string): string =>
      `local ok, found = pcall(function() return ${owner}.${name} end) return ok and found ~= nil`;
    expect([runtime.eval("lua", read("player")), runtime.eval("lua", read("Player"))]).toEqual([false, false]);
    thrown(RuntimeError, () => runtime.eval("lua", `player.${name} = {}`));
    thrown(ZyntaxError, () => runtime.loadModule("wren", `import "host" for player\nplayer.${name}`));
    thrown(ZyntaxError, () =>
      runtime.loadModule("zig", `extern fn Player_${name}() i32; pub fn f() i32 { return Player_${name}(); }`),
    );

    expect(player).toStrictEqual(new Player());
    expect(runtime.eval("lua", "player.health")).toBe(10);
  });
});

describe.each(INHERITED)("the name %s", (name) => {
  const record = (value: unknown): object => Object.fromEntries([[name, value]]);

  it("is data as a key or a field, both ways", () => {
    const runtime = new ZyntaxRuntime();
    runtime.loadModule("lua", "function same(value) return value end");
    runtime.loadModule("wren", "class Echo {\n static same(value) { value }\n}");
    runtime.loadModule("zig", `const S = struct { ${name}: struct { x: i32 } }; pub fn typed(s: S) S { return s; }`);

    for (const fn of ["same", "Echo.same", "typed"]) {
      const result = runtime.call<object>(fn, [record({ x: 1 })]);
      expect(Object.entries(result)).toEqual([[name, { x: 1 }]]);
      expect(Object.getPrototypeOf(result)).toBe(Object.prototype);
    }
  });

  it("names nothing until it is given to something", () => {
    const runtime = new ZyntaxRuntime();
    expect(runtime.eval("lua", name)).toBeNull();
    thrown(RuntimeError, () => runtime.eval("lua", `require("${name}")`));
    thrown(ZyntaxError, () => runtime.call(name));
    thrown(ZyntaxError, () => runtime.eval(name, "1"));
    thrown(ZyntaxError, () => runtime.loadModule("wren", `import "${name}"`));
    thrown(ZyntaxError, () => runtime.loadModule("calc", `${name}(1)`));
    for (const use of [`@${name}()`, `${name}()`, `@import("${name}")`]) {
      thrown(CompileError, () => runtime.loadModule("zig", `pub fn f() void { _ = ${use}; }`));
    }
    for (const library of ["", '"system"']) {
      const source = `extern ${library} fn ${name}() void; pub fn f() void { ${name}(); }`;
      thrown(ZyntaxError, () => runtime.loadModule("zig", source));
    }

    runtime.loadModuleWithExports("zig", `pub fn ${name}() i32 { return 7; }`, [name], { name });
    expect([runtime.call(`${name}::${name}`), runtime.eval("lua", `${name}()`)]).toEqual([7, 7]);
  });
});

describe("files", () => {
  const outer = mkdtempSync(join(tmpdir(), "zyntax-"));
  const root = join(outer, "root");
  afterAll(() => rmSync(outer, { recursive: true }));

  mkdirSync(root);
  symlinkSync(outer, join(root, "up"));
  const texts = { lua: "return 7", wren: "var seven = 7", zig: "pub const seven = 7;" };
  for (const [extension, text] of Object.entries(texts)) {
    writeFileSync(join(root, `inside.${extension}`), text);
    writeFileSync(join(outer, `outside.${extension}`), text);
    symlinkSync(join(outer, `outside.${extension}`), join(root, `link.${extension}`));
  }

  const ways: [string, string, (path: string) => string][] = [
    ["require", "lua", (path) => `require("${path}")`],
    ["package.path", "lua", (path) => `package.path = "${path}.lua" require("any")`],
    ["dofile", "lua", (path) => `dofile("${path.startsWith("/") ? path : `${root}/${path}`}.lua")`],
    ["io.lines", "lua", (path) => `io.lines("${path.startsWith("/") ? path : `${root}/${path}`}.lua")()`],
    ["import", "wren", (path) => `import "${path}"`],
    ["@import", "zig", (path) => `pub fn f() i32 { return @import("${path}.zig").seven; }`],
    ["@embedFile", "zig", (path) => `pub fn f() u8 { return @embedFile("${path}.zig")[0]; }`],
  ];

  it.each(ways)("outside the root are out of reach of %s", (_, language, using) => {
    const runtime = new ZyntaxRuntime({ rootDir: root, files: { read: [root] } });
    for (const path of ["../outside", "link", "up/outside", "up/root/../outside", join(outer, "outside")]) {
      thrown(ZyntaxError, () => runtime.loadModule(language, using(path)));
    }
    runtime.loadModule(language, using("inside"));
  });
});

it("gives a guest no environment, and no way to end the process", () => {
  const runtime = new ZyntaxRuntime();
  expect(runtime.eval("lua", 'os.getenv("PATH")')).toBeNull();
  thrown(RuntimeError, () => runtime.eval("lua", "pcall(os.exit, 3)"));

  runtime.loadModule("zig", 'pub fn leave() void { @import("std").process.exit(3); }');
  thrown(RuntimeError, () => runtime.call("leave"));
  expect(runtime.eval("lua", "1 + 1")).toBe(2);
});
