import { describe, expect, it } from "vitest";
import calc from "../../../languages/calc/index.ts";
import {
  CompileError,
  ConversionError,
  FunctionNotFoundError,
  type GrammarOptions,
  LimitError,
  LinkError,
  NativeSignature,
  RuntimeError,
  type TieredOptions,
  TieredRuntime,
  ZyntaxError,
  ZyntaxRuntime,
} from "../index.ts";
import { MODES, thrown } from "./harness.ts";

/** The error that `action` gives. The runtime has to go on working after it. */
function failure<E extends Error>(
  kind: new (...args: never[]) => E,
  action: (runtime: TieredRuntime) => unknown,
  options: TieredOptions = {},
): E {
  const runtime = new TieredRuntime(options);
  runtime.loadModuleWithExports("zig", "pub fn add(a: i32, b: i32) i32 { return a + b; }", ["add"], { name: "sums" });

  const error = thrown(kind, () => action(runtime));
  expect(error).toBeInstanceOf(ZyntaxError);
  expect(runtime.call("add", [40, 2])).toBe(42);
  return error;
}

const loading = (source: string) => (runtime: ZyntaxRuntime) => runtime.loadModule("zig", source, { name: "sums" });

const calling = (source: string, args: unknown[] = []) => {
  return (runtime: ZyntaxRuntime) => {
    runtime.loadModule("zig", source, { name: "test" });
    runtime.call("f", args);
  };
};

describe("loading", () => {
  it("locates a syntax error", () => {
    const { diagnostics } = failure(CompileError, loading("pub fn f() i32 {\n  return 1 +;\n}"));

    expect(diagnostics).toMatchObject([{ file: "sums", line: 2, column: 13, stage: "parse" }]);
  });

  it("locates a type error, also in a function that nothing calls", () => {
    const { diagnostics } = failure(CompileError, loading("fn f() i32 {\n  return true;\n}"));

    expect(diagnostics).toMatchObject([{ file: "sums", line: 2, stage: "type" }]);
  });

  it("names a missing extern", () => {
    const error = failure(LinkError, loading("extern fn ad() i32; pub fn f() i32 { return ad(); }"));

    expect([error.symbol, error.message]).toEqual(["ad", expect.stringContaining("did you mean 'add'?")]);
  });

  it.each([
    "extern fn add(a: f64, b: f64) f64; pub fn f() void { _ = add(1, 2); }",
    "extern fn add(a: u32, b: i32) i32; pub fn f() void { _ = add(1, 2); }",
    "extern fn add(a: i32) i32; pub fn f() void { _ = add(1); }",
  ])("refuses an extern that differs from the export: %s", (source) => {
    expect(failure(LinkError, loading(source)).symbol).toBe("add");
  });

  it("refuses an extern that differs from a host function's signature", () => {
    const error = failure(LinkError, (runtime) => {
      runtime.registerFunction("root", "(f64) -> f64", Math.sqrt);
      loading("extern fn root(x: i32) i32; pub fn f() i32 { return root(4); }")(runtime);
    });

    expect(error.message).toContain("(f64) -> f64");
  });

  it("refuses to export what is not there", () => {
    const load = (runtime: ZyntaxRuntime) => runtime.loadModuleWithExports("calc", "def add(a, b) = 0", ["sub"]);

    expect(failure(FunctionNotFoundError, load).functionName).toBe("sub");
  });

  it("names the languages", () => {
    expect(failure(ZyntaxError, (runtime) => runtime.loadModule("zgi", "")).message).toContain("did you mean 'zig'?");
  });

  it("stops endless work at compile time", () => {
    const source = "pub fn f() void { comptime { @setEvalBranchQuota(4_000_000_000); while (true) {} } }";

    expect(failure(LimitError, loading(source), { limits: { timeMs: 500 } }).limit).toBe("time");
  });
});

describe("calling", () => {
  it.each([
    ["dad", "add"],
    ["sums::ad", "sums::add"],
    ["sum::add", "sums::add"],
  ])("offers near misses for %s", (name, nearMiss) => {
    expect(failure(FunctionNotFoundError, (runtime) => runtime.call(name))).toMatchObject({
      functionName: name,
      nearMisses: [nearMiss],
    });
  });

  it.each([
    [[1, "2"], "i32", '"2"'],
    [[1, 2.5], "i32", "2.5"],
    [[1, 2 ** 31], "i32", "2147483648"],
    [[1], "2 arguments", "1"],
    [[1, 2, 3], "2 arguments", "3"],
  ])("refuses the arguments %j", (args, expected, actual) => {
    expect(failure(ConversionError, (runtime) => runtime.call("add", args))).toMatchObject({ expected, actual });
  });

  it("refuses a wrong signature", () => {
    const signature = NativeSignature.parse("(f64, f64) -> f64");
    const error = failure(ConversionError, (runtime) => runtime.callFunction("add", [1, 2], signature));

    expect(error).toMatchObject({ expected: "(i32, i32) -> i32", actual: "(f64, f64) -> f64" });
  });

  it("refuses a generic function", () => {
    expect(failure(ConversionError, calling("pub fn f(x: anytype) void { _ = x; }", [1])).message).toContain("generic");
  });

  it("keeps what a host function threw", () => {
    const cause = new TypeError("no");
    const fail = () => {
      throw cause;
    };
    const error = failure(RuntimeError, calling("extern fn fail() void;\npub fn f() void { fail(); }"), {
      symbols: { fail },
    });

    expect(error.cause).toBe(cause);
    expect(error.frames).toEqual([{ function: "f", file: "test", line: 2 }]);
  });

  it.each([
    ["i32", () => "1", 'expected i32, got "1"'],
    ["i32", async () => 1, "callAsync"],
    ["void", async () => {}, "callAsync"],
  ])("refuses a host function's result that is no %s", (type, host, message) => {
    const source = `extern fn host() ${type}; pub fn f() ${type} { return host(); }`;

    expect(failure(RuntimeError, calling(source), { symbols: { host } }).message).toContain(message);
  });
});

describe.each(MODES)("%s", (_, options) => {
  it.each([
    ["return x + 255;", /overflow/],
    ["return ([_]u8{1})[x];", /bounds/],
    ["return (if (x == 0) @as(?u8, x) else null).?;", /null/],
    ["if (x == 1) unreachable else return 0;", /unreachable/],
  ])("gives the line of `%s`", (body, message) => {
    const error = failure(RuntimeError, calling(`pub fn f(x: u8) u8 {\n${body}\n}`, [1]), options);

    expect(error.message).toMatch(message);
    expect(error.frames).toEqual([{ function: "f", file: "test", line: 2 }]);
  });

  it("traces across languages", () => {
    const overflow = (runtime: ZyntaxRuntime) => {
      runtime.loadModule("calc", "extern fn add(a: i32, b: i32) i32\ndef f(x) = add(x, x) + 1", { name: "outer" });
      runtime.call("f", [2 ** 30]);
    };

    expect(failure(RuntimeError, overflow, options).frames).toEqual([
      { function: "add", file: "sums", line: 1 },
      { function: "f", file: "outer", line: 2 },
    ]);
  });

  it("stops endless recursion", () => {
    const source = "pub fn f(x: u32) u32 { return f(x +% 1) ^ f(x); }";
    const limits = options.tier === "baseline" ? {} : { stackDepth: 100_000 };

    expect(failure(LimitError, calling(source, [0]), { ...options, limits }).limit).toBe("stack");
  });

  it.each([
    ["fuel", { fuel: 100_000 }],
    ["time", { timeMs: 200 }],
  ])("stops an endless loop when its %s is up", (limit, limits) => {
    const error = failure(LimitError, calling("pub fn f() void { while (true) {} }"), { ...options, limits });

    expect(error.limit).toBe(limit);
  });
});

it("stops endless recursion through the host", () => {
  const recurse = (runtime: ZyntaxRuntime) => {
    runtime.registerFunction("again", () => runtime.call("f"));
    calling("extern fn again() void; pub fn f() void { again(); }")(runtime);
  };

  expect(failure(LimitError, recurse).limit).toBe("stack");
});

it.each([
  [{ limit: {} }, "did you mean 'limits'?"],
  [{ limits: { timeMS: 5 } }, "did you mean 'timeMs'?"],
  [{ limits: { fuel: -1 } }, "limits.fuel"],
  [{ tier: "fast" }, "baseline, standard, optimized"],
  [{ symbols: { a: 1 } }, "expected a function"],
  [{ languages: ["cobol"] }, "no language named 'cobol'"],
])("refuses the options %j", (options, message) => {
  expect(thrown(ZyntaxError, () => new ZyntaxRuntime(options as TieredOptions)).message).toContain(message);
});

it.each<[object, string]>([
  [{ prelude: "def two() = 2" }, "no option named 'prelude'"],
  [{ rules: 1 }, "expected an object"],
])("refuses a grammar with the options %j", (options, message) => {
  const register = (runtime: ZyntaxRuntime) => runtime.registerGrammar("mine", calc.grammar, options as GrammarOptions);

  expect(failure(ZyntaxError, register).message).toContain(message);
});

it.each(["i32 -> i32", "(i32) i32", "(int) -> i32", "(void) -> i32", "(i32,) -> i32"])(
  "refuses the signature %s",
  (text) => {
    expect(() => NativeSignature.parse(text)).toThrow(ConversionError);
  },
);
