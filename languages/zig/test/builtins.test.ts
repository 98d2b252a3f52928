import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CompileError, RuntimeError } from "../../../packages/diagnostics/index.ts";
import { ZyntaxRuntime } from "../../../packages/embed/index.ts";
import { thrown } from "../../../packages/embed/test/harness.ts";
import { arities } from "../builtins/arity.ts";
import { rules } from "../rules.ts";

function load(source: string): ZyntaxRuntime {
  const runtime = new ZyntaxRuntime({ tier: "baseline" });
  runtime.loadModule("zig", source);
  return runtime;
}

/** The body of `fn f(x: u8) void`, and an `x` for which it fails. */
const FAILURES: [body: string, x: number, message: string][] = [
  ["_ = @as(u4, @intCast(x));", 16, "integer"],
  ["_ = @as(enum { a, b, c }, @enumFromInt(x));", 3, "invalid enum value 3"],
  ["_ = @tagName(@as(enum(u8) { a, _ }, @enumFromInt(x)));", 1, "invalid enum value"],
  ["_ = @as(*u8, @ptrFromInt(x));", 0, "cast causes pointer to be null"],
  ["_ = @as(*u32, @alignCast(@ptrCast(@as(*u8, @ptrFromInt(x)))));", 6, "incorrect alignment"],
  ["@errorFromInt(x) catch {};", 200, "invalid error code"],
  ["@as(error{A}, @errorCast(if (x == 0) error.A else error.B)) catch {};", 1, "not a member of 'error{A}'"],
  ['var a: [4]u8 = undefined; @memcpy(a[0..x], "abc");', 2, "non-equal lengths: 2 and 3"],
  ['@panic("abc"[0..x]);', 2, "ab"],
];

describe("builtins", () => {
  it("are all either implemented or refused by name", () => {
    expect(Object.keys(rules.intrinsics ?? {}).sort()).toEqual([...arities().keys()].sort());
  });

  it.each(FAILURES)("check at run time: %s", (body, x, message) => {
    const runtime = load(`pub fn f(x: u8) void { ${body} }`);
    expect(thrown(RuntimeError, () => runtime.call("f", [x])).message).toContain(message);
  });

  it("show what @compileLog is given", () => {
    const { message } = thrown(CompileError, () => load('comptime { @compileLog(1 + 2, "hi", u8, .{ .a, 0.5 }); }'));
    expect(message).toMatch(
      /@as\(comptime_int, 3\), @as\(\*const \[2:0\]u8, "hi"\), @as\(type, u8\), .*\.\{ \.a, 0\.5 \}/,
    );
  });

  it("round @mulAdd once, at run time as at compile time", () => {
    const bits = (value: number): string =>
      `@bitCast(@as(u64, ${new BigUint64Array(Float64Array.of(value).buffer)[0]}))`;
    const number = fc.oneof(fc.double({ noNaN: true }), fc.double({ min: 0.5, max: 2, noNaN: true }));
    const cases = fc
      .sample(fc.tuple(number, number, number, fc.boolean()), { seed: 1, numRuns: 300 })
      .map(([a, b, c, cancels]) => [a, b, cancels ? -a * b : c]);

    const folded = cases.map((operands) => `@mulAdd(f64, ${operands.map(bits).join()})`);
    const runtime = load(`
      pub fn folded() []const f64 { return &.{ ${folded.join()} }; }
      pub fn fused(a: f64, b: f64, c: f64) f64 { return @mulAdd(f64, a, b, c); }`);
    expect(cases.map((operands) => runtime.call("fused", operands))).toEqual([...(runtime.call("folded") as number[])]);
  });
});
