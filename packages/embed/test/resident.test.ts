import { describe, expect, it } from "vitest";
import { ConversionError, RuntimeError, ZyntaxArray, ZyntaxRuntime, ZyntaxString } from "../index.ts";
import { thrown } from "./harness.ts";

function load(): ZyntaxRuntime {
  const runtime = new ZyntaxRuntime({ symbols: { meanwhile: () => {} } });
  runtime.loadModule(
    "zig",
    `extern fn meanwhile() void;
     pub fn where(text: []const u8) usize { return @intFromPtr(text.ptr); }
     pub fn terminated(text: [*:0]const u8) []const u8 { return @import("std").mem.span(text); }
     pub fn header(array: *const [2]u32) [2]u32 { return array.*; }
     pub fn double(values: []f64) void { for (values) |*value| value.* *= 2; }
     pub fn last(values: []const f64) f64 { meanwhile(); return values[values.len - 1]; }
     pub fn spoil(words: *[2]u32) void { words.* = .{ 0xffffffff, 0xffffffff }; }`,
  );
  return runtime;
}

describe("strings and arrays in guest memory", () => {
  it("have the documented layouts, and cross without a copy", () => {
    const runtime = load();
    const text = runtime.createString("héllo");
    const array = runtime.createArray("f64", [1, 2, 3]);
    expect([text instanceof ZyntaxString, array instanceof ZyntaxArray]).toEqual([true, true]);
    expect([text.length, runtime.readString(text.asPtr()), `${text}`]).toEqual([6, "héllo", "héllo"]);
    expect([runtime.call("where", [text]), runtime.call("terminated", [text])]).toEqual([text.asPtr() + 4, "héllo"]);

    array.push(4);
    runtime.call("double", [array]);
    expect([...array]).toEqual([2, 4, 6, 8]);
    expect(runtime.call("header", [array])).toEqual([6, 4]);
    expect(runtime.readArray("f64", array.asPtr())).toEqual(new Float64Array([2, 4, 6, 8]));
  });

  it("stay valid when memory grows", () => {
    const runtime = load();
    const text = runtime.createString("still here");
    const array = runtime.createArray("i64", [1, -(2n ** 63n)]);
    const before = runtime.memoryUsage().memoryBytes;
    runtime.createArray("u8", new Uint8Array(4 * before));

    expect(runtime.memoryUsage().memoryBytes).toBeGreaterThan(before);
    expect([text.asStr(), array.toArray()]).toEqual(["still here", [1n, -(2n ** 63n)]]);
  });

  it("reach a dynamic guest as its own strings and lists", () => {
    const runtime = load();
    runtime.loadModule("lua", "function join(text, list) return text .. #list .. list[1] end");
    expect(runtime.call("join", [runtime.createString("a"), runtime.createArray("i32", [7, 8])])).toBe("a27");
  });

  it("are not freed under a running guest", () => {
    const runtime = load();
    const array = runtime.createArray("f64", [1, 2, 3]);
    runtime.registerFunction("meanwhile", () => {
      array.dispose();
      runtime.createArray("f64", [9, 9, 9]);
    });
    expect(runtime.call("last", [array])).toBe(3);
    thrown(RuntimeError, () => array.length);
  });

  it("refuse what does not fit", () => {
    const runtime = load();
    const array = runtime.createArray("u8", [1]);
    thrown(ConversionError, () => array.push(256));
    thrown(ConversionError, () => array.get(1));
    thrown(ConversionError, () => runtime.createArray("i32", [1.5]));
    thrown(ConversionError, () => runtime.createArray("i33" as never, []));
    thrown(ConversionError, () => runtime.call("double", [array]));
    thrown(ConversionError, () => load().call("where", [runtime.createString("elsewhere")]));

    runtime.call("spoil", [array]);
    expect(array.toArray()).toEqual([1]);
  });
});
