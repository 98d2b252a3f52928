import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { type LoadedTest, ZyntaxRuntime } from "../../../packages/embed/index.ts";

const STD = 'const std = @import("std");';
const OTHER = 'pub fn f() void {} test "inner" {}';

function load(source: string, stderr?: (text: string) => void): LoadedTest[] {
  const folder = mkdtempSync(join(tmpdir(), "zyntax-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "main.zig"), source);
  writeFileSync(join(folder, "other.zig"), OTHER);
  return new ZyntaxRuntime({ tier: "baseline", stderr }).loadTests(join(folder, "main.zig"));
}

describe("the tests of an imported file", () => {
  const uses = 'fn far() void { @import("other.zig").f(); } fn near() void { far(); }';
  const namesWith = (body: string): string[] => load(`${uses} test "outer" { ${body} }`).map((test) => test.name);

  it.each(["near();", "_ = &near;"])("count when a test reaches it through other functions: %s", (body) => {
    expect(namesWith(body)).toEqual(["outer", "other.inner"]);
  });

  it.each(["", "_ = @TypeOf(near());"])("do not count when no code that can run uses it: %s", (body) => {
    expect(namesWith(body)).toEqual(["outer"]);
  });
});

describe("a test", () => {
  it("has the functions checked whose addresses it takes", () => {
    expect(() => load("fn f() u8 { return true; } test { _ = &f; }")).toThrow("expected type 'u8'");
  });

  it("fails when it leaks, and the next one does not", () => {
    const [leaky, tidy] = load(`${STD}
      test { _ = try std.testing.allocator.create(u8); }
      test { std.testing.allocator.destroy(try std.testing.allocator.create(u8)); }`);

    expect(() => leaky.run()).toThrow(/leak/);
    expect(tidy.run()).toBe("passed");
  });

  it("shows the expected and the actual value", () => {
    let printed = "";
    const [test] = load(`${STD} test { try std.testing.expectEqual(3, @as(u8, 4)); }`, (text) => {
      printed += text;
    });

    expect(() => test.run()).toThrow("TestExpectedEqual");
    expect(printed).toBe("expected 3, found 4\n");
  });
});

it.each([
  ["_ = *allowzero const u8;", "an allowzero pointer is not supported"],
  ["_ = &struct { fn f(_: u8, ...) callconv(.c) void {} }.f;", "a variadic function is not supported"],
  ['std.debug.print("{}", .{@as(f80, 1)});', "printing an f80 is not supported"],
  ["var x: f128 = 1; x += x;", "f128"],
  ['asm volatile ("nop");', "inline assembly is not supported"],
  ['_ = @cImport(@cInclude("a.h"));', "@cImport is not supported"],
  ["_ = std.Thread.spawn;", "std.Thread.spawn is not supported"],
  ["_ = std.fs.cwd();", "std.fs.cwd is not supported"],
  ["_ = std.Treap;", "no member named 'Treap'"],
])("what is missing is named: %s", (body, message) => {
  expect(() => load(`${STD} test { ${body} }`)).toThrow(message);
});
