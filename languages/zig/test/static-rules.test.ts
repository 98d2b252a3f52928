import { describe, expect, it } from "vitest";
import parser from "../../../generated/zig.js";
import { CompileError } from "../../../packages/diagnostics/index.ts";
import { LanguageGrammar } from "../../../packages/peg/index.ts";
import { validate } from "../static-rules/validate.ts";

function errorsIn(source: string): string[] {
  try {
    validate(LanguageGrammar.fromGenerated(parser).parse(source));
    return [];
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return error.diagnostics.map(({ column, message }) => `${column}: ${message}`);
  }
}

/** `^` stands before the place of the error. */
const REJECTED: [source: string, message: string][] = [
  ["const count = 1; const a = ^cuont;", "use of undeclared identifier 'cuont'; did you mean 'count'?"],
  ["fn f() void { const a = ^a; }", "use of undeclared identifier 'a'"],
  ["fn f() void { const a = 1; _ = a; const ^a = 2; }", "redeclaration of local constant 'a'"],
  ["fn f(a: u8) void { _ = a; var ^a = 2; }", "local variable 'a' shadows function parameter from outer scope"],
  ["fn f(^f: u8) void {}", "function parameter shadows declaration of 'f'"],
  [
    "fn f(a: u8) type { _ = a; return struct { const ^a = 1; }; }",
    "declaration 'a' shadows function parameter from outer scope",
  ],
  ["const a = 1; const S = struct { const a = 2; const b = ^a; };", "ambiguous reference"],
  ["const ^u8 = 1;", "name shadows primitive 'u8'"],
  ["fn f(^a: u8) void {}", "unused function parameter"],
  ["fn f() void { const ^a = 1; }", "unused local constant"],
  ["fn f(a: ?u8) void { if (a) |^b| {} }", "unused capture"],
  ["fn f() void { ^done: {} }", "unused block label"],
  ["fn f() void { ^outer: while (true) {} }", "unused while loop label"],
  ["fn f(a: u8) u8 { _ = ^a; return a; }", "pointless discard of function parameter"],
  ["fn f() u8 { var ^a: u8 = 1; return a; }", "local variable is never mutated"],
  ["fn f(p: *u8) void { var ^q = p; q.* = 1; }", "local variable is never mutated"],
  ["fn f() void { var a: u8 = 1; _ = struct { fn g() void { ^a = 2; } }; }", "mutable 'a' not accessible from here"],
  ["fn f() void { return; ^f(); }", "unreachable code"],
  ["const S = struct { ^a: u8, fn a() void {} };", "duplicate struct member name 'a'"],
  ["const a = .{ ^.x = 1, .x = 2 };", "duplicate struct field name"],
  ["const S = struct { a: u8, ^const b = 1; c: u8 };", "declarations are not allowed between container fields"],
  ["fn f() void { ^break; }", "break expression outside loop"],
  ["fn f() void { while (true) { defer ^continue; } }", "cannot continue out of defer expression"],
  ["fn f() void { defer ^return; }", "cannot return from defer expression"],
  ["fn f() !void { defer ^try f(); }", "'try' not allowed inside defer expression"],
  ["const a = ^try 1;", "'try' outside function scope"],
  ["fn f() void { f() catch |^_| {}; }", "discard of error capture; omit it instead"],
  ["fn f() void { ^for (0..) |i| _ = i; }", "unbounded for loop"],
  ["fn f() void { for (0..2) |_, ^i| _ = i; }", "extra capture in for loop"],
  ["fn f() void { ^f() = 1; }", "invalid left-hand side to assignment"],
  ["^fn f() void;", "non-extern function has no body"],
  ["const a = ^@sizeof(u8);", "invalid builtin function: '@sizeof'; did you mean '@sizeOf'?"],
  ["const a = ^@intCast(u8, 1);", "expected 1 argument, found 2"],
  ["const a = ^@min(1);", "expected at least 2 arguments, found 1"],
];

const ACCEPTED = [
  "const a = b; const b = 1;",
  'const @"u8" = 1;',
  "extern fn f(f: u8, u8) void;",
  "fn f(_: u8) void {}",
  "fn f(a: u8) void { _ = a; _ = a; }",
  "fn f() void { var a: u8 = 1; _ = &a; }",
  "fn f(s: anytype) void { var a = s; a.method(); }",
  "fn f(s: anytype) void { var a = s; _ = a[0..1]; }",
  "fn f(s: anytype) void { var a = s; if (a) |*p| p.* = 1; }",
  "fn f(s: anytype) void { var a = s; switch (a) { else => |*p| p.* = 1 } }",
  'fn f(s: anytype) void { var a = s; @field(a, "x") = 1; }',
  "fn f() void { { const a = 1; _ = a; } const a = 2; _ = a; }",
  "fn f() void { { return; } f(); }",
  "pub fn _() void {}",
  "fn f() void { l: while (false) {} else break :l; }",
  "fn f() void { defer while (true) break; }",
  "fn f(comptime a: anytype) type { return struct { fn g() callconv(a) void {} }; }",
  "const U = union(Tag) { a, const Tag = enum { a }; };",
];

describe("rules that hold for code that is never used", () => {
  it.each(REJECTED)("rejects %s", (marked, message) => {
    expect(errorsIn(marked.replace("^", ""))).toEqual([`${marked.indexOf("^") + 1}: ${message}`]);
  });

  it.each(ACCEPTED)("accepts %s", (source) => {
    expect(errorsIn(source)).toEqual([]);
  });

  it("reports the errors of several declarations in source order", () => {
    expect(errorsIn("fn f(a: u8) void { const b = 1; } const c = d;")).toEqual([
      "6: unused function parameter",
      "26: unused local constant",
      "45: use of undeclared identifier 'd'",
    ]);
  });
});
