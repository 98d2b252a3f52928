import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { describe, expect, it } from "vitest";
import { packagePath, readText } from "../../platform/index.ts";
import { EXECUTABLE, zyntax } from "./executable.ts";

const fixture = (name: string) => ({ [name]: readText(`${import.meta.dirname}/fixtures/${name}`) });

describe("zyntax run", () => {
  it.each(["", "--tier baseline", "--tier=optimized"])("prints what the entry point returns %s", (flags) => {
    expect(zyntax(`run ${flags} a.calc`, { "a.calc": "def main() = 6 * 7" })).toEqual({
      status: 0,
      stdout: "42\n",
      stderr: "",
    });
  });

  it("takes a u8 from Zig's main as the exit status", () => {
    expect(zyntax("run a.zig", { "a.zig": "pub fn main() u8 { return 3; }" })).toEqual({
      status: 3,
      stdout: "",
      stderr: "",
    });
  });

  it("gives the script its arguments and standard input", () => {
    expect(zyntax("run echo.zig --help é", fixture("echo.zig"), "input").stdout).toBe("echo.zig\n--help\né\ninput");
  });

  it("keeps standard input from a script under --sandbox", () => {
    expect(zyntax("run --sandbox echo.zig", fixture("echo.zig"), "input").stdout).toBe("echo.zig\n");
  });

  it("exports the functions of a --load file", () => {
    const files = {
      "square.zig": "pub fn square(x: i32) i32 { return x * x; }",
      "a.calc": "extern fn square(x: i32) i32;\nsquare(7)",
    };

    expect(zyntax("run --load square.zig a.calc", files).stdout).toBe("49\n");
    expect(zyntax("run a.calc", files)).toMatchObject({ status: 65, stderr: expect.stringContaining("square") });
  });

  it("reads a program with --grammar or --language", () => {
    const files = {
      "g.zyn": readText(packagePath("grammars/calc.zyn")).replaceAll('"def"', '"fun"'),
      "a.txt": "fun main() = 5",
      b: "6",
    };

    expect(zyntax("run --grammar g.zyn a.txt", files).stdout).toBe("5\n");
    expect(zyntax("run --language calc b", files).stdout).toBe("6\n");
  });

  it("points at a compile error", () => {
    const { status, stderr } = zyntax("run a.zig", { "a.zig": "pub fn main() void {\n    missing();\n}" });

    expect(status).toBe(65);
    expect(stderr).toMatch(/^a\.zig:2:5: error: .*missing.*\n {4}missing\(\);\n {4}\^\n/);
  });

  it("prints a runtime error with its frames", () => {
    const source = "fn add(x: u8) u8 {\n    return x + 200;\n}\npub fn main() void {\n    _ = add(100);\n}";
    const { status, stderr } = zyntax("run a.zig", { "a.zig": source });

    expect(status).toBe(70);
    expect(stderr).toMatch(/^error: .*overflow.*\n {2}at add \(a\.zig:2\)\n {2}at main \(a\.zig:5\)\n$/);
  });

  it("keeps the trace of endless recursion short", () => {
    const { status, stderr } = zyntax("run a.calc", { "a.calc": "def f(n) = 1 + g(n)\ndef g(n) = 1 + f(n)\nf(0)" });

    expect(status).toBe(70);
    expect(stderr.split("\n").length).toBeLessThan(30);
  });

  it.each([
    ["--fuel 1e5", /fuel/],
    ["--time-ms 50", /time/],
  ])("stops an endless loop under %s", (flag, message) => {
    const run = zyntax(`run ${flag} a.zig`, { "a.zig": "pub fn main() void { while (true) {} }" });

    expect(run).toMatchObject({ status: 70, stderr: expect.stringMatching(message) });
  });

  it("ends quietly when its reader goes away", async () => {
    const child = spawn(process.execPath, [EXECUTABLE, "run", `${import.meta.dirname}/fixtures/yes.zig`], {
      timeout: 50_000,
    });

    child.stdout.once("data", () => child.stdout.destroy());

    expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
  });
});

describe("zyntax test", () => {
  it("runs every test, and shows expected and actual values", () => {
    const { status, stdout, stderr } = zyntax("test tests.zig", fixture("tests.zig"));

    expect(status).toBe(70);
    expect(stdout).toMatch(/^ok {3}adds\nFAIL is wrong\n.*\nskip waits\n1 skipped\n1 passed, 1 failed\n$/s);
    expect(stdout + stderr).toContain("expected 5, found 4");
  });

  it("filters by name", () => {
    expect(zyntax("test tests.zig --filter add", fixture("tests.zig"))).toMatchObject({
      status: 0,
      stdout: "ok   adds\n1 passed, 0 failed\n",
    });
  });
});

describe("zyntax check", () => {
  it("runs nothing", () => {
    expect(zyntax("check yes.zig", fixture("yes.zig"))).toEqual({ status: 0, stdout: "", stderr: "" });
  });

  it("reports every file that fails", () => {
    const { status, stderr } = zyntax("check a.calc b.calc c.calc", { "a.calc": "1 +", "b.calc": "1", "c.calc": "x" });

    expect(status).toBe(65);
    expect(stderr.match(/^\w\.calc/gm)).toEqual(["a.calc", "c.calc"]);
  });
});

describe("zyntax inspect", () => {
  it.each([
    ["ast", '"Binary"'],
    ["hir", "mul"],
    ["wat", "f64.mul"],
  ])("prints the %s", (stage, expected) => {
    const run = zyntax(`inspect a.calc --emit ${stage}`, { "a.calc": "def area(side) = side * side" });

    expect(run).toEqual({ status: 0, stdout: expect.stringContaining(expected), stderr: "" });
  });

  it("prints the HIR of the tier that is asked for", () => {
    const files = { "a.calc": "def half(x) = x / 2\ndef quarter(x) = half(half(x))" };

    expect(zyntax("inspect a.calc --emit hir", files).stdout).toContain("call @half");
    expect(zyntax("inspect a.calc --emit hir --tier optimized", files).stdout).not.toContain("call @half");
  });
});
