import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { ZyntaxRuntime } from "../../../packages/embed/index.ts";

const OTHER = 'pub fn f() void {} test "inner" {}';

function testNames(source: string): string[] {
  const folder = mkdtempSync(join(tmpdir(), "zyntax-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "main.zig"), source);
  writeFileSync(join(folder, "other.zig"), OTHER);
  return new ZyntaxRuntime({ tier: "baseline" }).loadTests(join(folder, "main.zig")).map((test) => test.name);
}

describe("the tests of an imported file", () => {
  const uses = 'fn far() void { @import("other.zig").f(); } fn near() void { far(); }';

  it.each(["near();", "_ = &near;"])("count when a test reaches it through other functions: %s", (body) => {
    expect(testNames(`${uses} test "outer" { ${body} }`)).toEqual(["outer", "other.inner"]);
  });

  it.each(["", "_ = @TypeOf(near());"])("do not count when no code that can run uses it: %s", (body) => {
    expect(testNames(`${uses} test "outer" { ${body} }`)).toEqual(["outer"]);
  });
});

it("checks a function whose address a test takes", () => {
  expect(() => testNames("fn f() u8 { return true; } test { _ = &f; }")).toThrow("expected type 'u8'");
});
