import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ConversionError, RuntimeError, ZyntaxRuntime } from "../index.ts";
import { fixture, thrown } from "./harness.ts";

const runtime = new ZyntaxRuntime({ tier: "baseline" });
runtime.loadModuleFile(fixture("values.zig"));
runtime.loadModuleFile(fixture("callbacks.zig"));

const text = fc.string({ unit: "binary" });
const color = fc.constantFrom("red", "green", "blue");
const record = <T>(fields: { [K in keyof T]: fc.Arbitrary<T[K]> }) => fc.record(fields, { noNullPrototype: true });
const point = record({ x: fc.double(), y: fc.double() });
const signed = (bits: bigint) => fc.bigInt(-(1n << (bits - 1n)), (1n << (bits - 1n)) - 1n);
const u64 = fc.bigInt(0n, (1n << 64n) - 1n);

it.each<[string, fc.Arbitrary<unknown>]>([
  ["U8", fc.nat(255)],
  ["I5", fc.integer({ min: -16, max: 15 })],
  ["I32", fc.integer()],
  ["U32", fc.integer({ min: 0, max: 2 ** 32 - 1 })],
  ["I64", signed(64n)],
  ["U64", u64],
  ["I128", signed(128n)],
  ["F32", fc.float()],
  ["F64", fc.double()],
  ["Bool", fc.boolean()],
  ["Text", fc.oneof(text, fc.constantFrom("a\0b", "\uFEFFa", "a".repeat(2000), "€".repeat(9000)))],
  ["CText", text.filter((each) => !each.includes("\0"))],
  ["Bytes", fc.uint8Array()],
  ["List", fc.array(fc.integer())],
  ["Tuple", fc.tuple(fc.integer(), fc.boolean())],
  ["Optional", fc.option(fc.integer())],
  ["OptionalText", fc.option(text)],
  ["Color", color],
  ["Point", point],
  ["Shape", fc.oneof(record({ circle: fc.double() }), record({ box: point }), fc.constant({ none: undefined }))],
  ["Flags", record({ is_on: fc.boolean(), level: fc.integer({ min: -4, max: 3 }), color })],
  [
    "Record",
    record({
      id: u64,
      name: text,
      tags: fc.array(color),
      scores: fc.array(fc.integer({ min: -32768, max: 32767 }), { minLength: 6, maxLength: 6 }),
      parent: fc.option(point),
    }),
  ],
])("gives back any %s", (name, values) => {
  const property = fc.property(values, (value) => {
    expect(runtime.call(`same${name}`, [value])).toStrictEqual(value);
  });

  fc.assert(property, { seed: 1 });
});

it.each<[string, unknown, unknown]>([
  ["sameI64", 5, 5n],
  ["sameI32", 5n, 5],
  ["sameList", new Int32Array([0, 1, -2]).subarray(1), [1, -2]],
  ["sameList", new Float64Array([1, 2]), [1, 2]],
  ["sameText", Buffer.from("é"), "é"],
  ["sameText", new Uint8Array([0xff, 0]), new Uint8Array([0xff, 0])],
  ["sameOptional", undefined, null],
  ["samePoint", new Map([["x", 1]]), { x: 1, y: 7 }],
  ["sameShape", "none", { none: undefined }],
  ["width", { x: 3 }, 3],
])("%s takes %o", (name, value, result) => {
  expect(runtime.call(name, [value])).toStrictEqual(result);
});

it.each<[string, unknown, string]>([
  ["sameU8", 256, "argument 1 of sameU8: expected u8, got 256"],
  ["sameU32", -1, "expected u32, got -1"],
  ["sameI5", 16, "expected i5, got 16"],
  ["sameI32", Number.NaN, "expected i32, got NaN"],
  ["sameI64", 2 ** 53, "expected i64"],
  ["sameU64", 1n << 64n, "expected u64"],
  ["sameF32", 1e300, "expected f32"],
  ["sameF64", "1", 'expected f64, got "1"'],
  ["sameBool", 1, "expected bool, got 1"],
  ["sameText", null, "expected []const u8, got null"],
  ["sameList", [1, "2"], 'at [1]: expected i32, got "2"'],
  ["sameTuple", [1], "got an array of length 1"],
  ["sameColor", "pink", '("red", "green", "blue"), got "pink"'],
  ["samePoint", { y: 1 }, "at .x: expected f64, got undefined"],
  ["sameShape", { circle: 1, none: null }, '("circle", "box", "none")'],
  ["sameFlags", { is_on: true, level: 4, color: "red" }, "at .level: expected i3, got 4"],
])("%s refuses %o", (name, value, message) => {
  expect(thrown(ConversionError, () => runtime.call(name, [value])).message).toContain(message);
});

it("refuses a cycle", () => {
  const tree = { children: [] as unknown[] };
  tree.children.push(tree);

  expect(thrown(ConversionError, () => runtime.call("sameTree", [tree])).message).toContain("nested at most");
});

it("copies a mutable slice back", () => {
  const lists = [[1, 2], new Int32Array([1, 2])];
  for (const list of lists) runtime.call("double", [list]);

  expect(lists).toEqual([[2, 4], new Int32Array([2, 4])]);
});

it("throws a returned error", () => {
  expect(runtime.call("half", [8])).toBe(4);
  expect(thrown(RuntimeError, () => runtime.call("half", [7]))).toMatchObject({
    message: "half returned error.Odd",
    value: "Odd",
  });
});

it("checks what it reads against the bounds of memory", () => {
  const end = runtime.memoryUsage().memoryBytes;

  expect(() => runtime.call("wild", [end - 1, 2])).toThrow(RuntimeError);
  expect(() => runtime.call("wild", [1024, 2 ** 32 - 2048])).toThrow(RuntimeError);
  expect(() => runtime.readBytes(end, 1)).toThrow(RuntimeError);
  expect(() => runtime.readString(end - 2)).toThrow(RuntimeError);
  expect(() => runtime.readArray("f64", -8)).toThrow(ConversionError);
});

it("tags values", () => {
  const float = (value: number) => ({ kind: "float", value });

  expect(runtime.callRaw("sameShape", [{ box: { x: 1 } }])).toMatchObject({
    kind: "enum",
    variant: "box",
    payload: { kind: "struct", name: expect.stringContaining("Point"), fields: { x: float(1), y: float(7) } },
  });
  expect(runtime.callRaw("sameList", [[1]])).toEqual({ kind: "array", value: [{ kind: "int", value: 1n }] });
  expect(runtime.callRaw("sameText", ["a"])).toEqual({ kind: "string", value: "a" });
  expect(runtime.callRaw("sameOptional", [null])).toEqual({ kind: "null" });
});

it("reads variables", () => {
  runtime.call("count");

  expect(runtime.getModuleVariables("values")).toEqual(expect.arrayContaining(["limit", "origin", "total"]));
  expect(["limit", "origin", "total"].map((name) => runtime.getVariable("values", name))).toEqual([
    64,
    { x: 1, y: 2 },
    6,
  ]);
  expect(() => runtime.getVariable("values", "totl")).toThrow("did you mean 'total'?");
});

describe("functions", () => {
  it("come out as functions that may be kept, and go back in as themselves", () => {
    const negate = runtime.call<(x: number) => number>("negation");

    expect(negate(3)).toBe(-3);
    expect(runtime.call("negation")).toBe(negate);
    expect(runtime.call("apply", [negate, 4])).toBe(-4);
  });

  it("may be kept by the guest, while those that it drops are reclaimed", () => {
    runtime.call("keep", [(x: number) => x + 1]);
    const apply = runtime.getFunction("apply");
    for (let index = 0; index < 20_000; index++) {
      if (apply(() => index, 0) !== index) expect.unreachable(`callback ${index} was confused with another`);
    }

    runtime.loadModuleWithExports("calc", "def last() = 0", ["last"]);
    expect(runtime.checkExportConflict("last")).toBeLessThan(3000);
    expect(runtime.call("fire", [1])).toBe(2);
  });
});

describe("host functions", () => {
  const load = (declaration: string, body: string) => runtime.loadModule("zig", `extern fn ${declaration}; ${body}`);

  it("take and give strings, which are freed afterwards", () => {
    runtime.registerFunction("shout", "(string) -> string", (words: string) => words.toUpperCase());
    load("shout(s: []const u8) []const u8", "pub fn relay(s: []const u8) []const u8 { return shout(shout(s)); }");
    const long = "é".repeat(20_000);

    expect(runtime.call("relay", [long])).toBe(long.toUpperCase());

    const before = runtime.memoryUsage();
    for (let index = 0; index < 200; index++) runtime.call("relay", [long]);
    expect(runtime.memoryUsage()).toEqual(before);
  });

  it("may call back with strings of their own", () => {
    runtime.registerFunction("inner", (words: string) => runtime.call("sameText", [`<${words}>`]));
    load("inner(s: []const u8) []const u8", "fn outer(s: []const u8) [2][]const u8 { return .{ inner(s), s }; }");

    expect(runtime.call("outer", ["a"])).toEqual(["<a>", "a"]);
  });

  it("take and give structs of any size", () => {
    runtime.registerFunction("swap", ({ a, b }: { a: bigint[]; b: bigint }) => ({ a: a.reverse(), b: -b }));
    load("swap(x: S) S", "const S = struct { a: [6]i64, b: i64 }; pub fn viaHost(x: S) S { return swap(x); }");

    expect(runtime.call("viaHost", [{ a: [1, 2, 3, 4, 5, 6], b: 7 }])).toEqual({ a: [6n, 5n, 4n, 3n, 2n, 1n], b: -7n });
  });

  it("fill a mutable slice", () => {
    runtime.registerFunction("fill", (bytes: Uint8Array) => bytes.fill(9));
    load("fill(bytes: []u8) void", "pub fn filled() [2]u8 { var b = [_]u8{ 0, 0 }; fill(&b); return b; }");

    expect(runtime.call("filled")).toEqual([9, 9]);
  });

  it("read what a ptr leads to", () => {
    const seen: unknown[] = [];
    runtime.registerFunction("look", "(ptr, ptr, ptr) -> void", (string: number, array: number, bytes: number) => {
      seen.push(runtime.readString(string), runtime.readArray("i32", array), runtime.readBytes(bytes, 2));
    });
    load(
      "look(s: []const u8, a: []const i32, b: [*:0]const u8) void",
      `fn show() void { look("hé", &.{ 1, -2 }, "ab"); }`,
    );
    runtime.call("show");

    expect(seen).toEqual(["hé", new Int32Array([1, -2]), new Uint8Array([97, 98])]);
  });

  it("can be replaced", () => {
    runtime.registerFunction("answer", () => 1);
    load("answer() i32", "pub fn ask() i32 { return answer(); }");
    runtime.registerFunction("answer", () => 2);

    expect(runtime.call("ask")).toBe(2);
  });
});
