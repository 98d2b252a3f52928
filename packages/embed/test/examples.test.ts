import { describe, expect, it } from "vitest";
import { packagePath, readText } from "../../platform/index.ts";
import { compileToHir, LanguageGrammar, NativeSignature, NativeType, TieredRuntime, ZyntaxRuntime } from "../index.ts";
import { MODES } from "./harness.ts";

const ADD = `
  pub fn add(a: i32, b: i32) i32 { return a + b; }
  pub fn main() i32 { return add(10, 32); }`;

describe.each(MODES)("%s", (_, options) => {
  it("calls main", () => {
    const runtime = new TieredRuntime(options);

    expect(runtime.loadModule("zig", ADD)).toEqual(["add", "main"]);
    expect(runtime.call("main")).toBe(42);
  });

  it("recurses", () => {
    const runtime = new TieredRuntime(options);
    runtime.loadModule("zig", "pub fn factorial(n: i32) i32 { if (n <= 1) return 1; return n * factorial(n - 1); }");

    expect(runtime.call("factorial", [5])).toBe(120);
  });

  it("calls Zig from calc", () => {
    const runtime = new TieredRuntime(options);
    const powers = "pub fn square(x: i32) i32 { return x * x; } pub fn cube(x: i32) i32 { return x * x * x; }";
    runtime.loadModuleWithExports("zig", powers, ["square", "cube"]);
    runtime.loadModule(
      "calc",
      `extern fn square(x: i32) i32;
       extern fn cube(x: i32) i32;
       def sum_of_powers(a, b) = square(a) + cube(b)`,
    );

    expect(runtime.call("sum_of_powers", [3, 2])).toBe(17);
  });

  it("passes a guest function to the host", () => {
    const apply_twice = (f: (x: number) => number, x: number) => f(f(x));
    const runtime = new TieredRuntime({ ...options, symbols: { apply_twice } });
    runtime.loadModule(
      "zig",
      `extern fn apply_twice(f: fn(i32) i32, x: i32) i32;
       fn double(n: i32) i32 { return n * 2; }
       pub fn main() i32 { return apply_twice(double, 5); }`,
    );

    expect(runtime.call("main")).toBe(20);
  });

  it("uses the host's mathematics", () => {
    const printed: number[] = [];
    const symbols = { math_sqrt: Math.sqrt, math_pow: Math.pow, io_print_f64: (x: number) => printed.push(x) };
    const runtime = new TieredRuntime({ ...options, symbols });
    runtime.loadModule(
      "zig",
      `extern fn math_sqrt(x: f64) f64;
       extern fn math_pow(base: f64, exp: f64) f64;
       extern fn io_print_f64(x: f64) void;
       pub fn hypotenuse(a: f64, b: f64) f64 { return math_sqrt(math_pow(a, 2.0) + math_pow(b, 2.0)); }
       pub fn main() void { io_print_f64(hypotenuse(3.0, 4.0)); }`,
    );

    expect(runtime.call("hypotenuse", [3, 4])).toBe(5);
    expect(runtime.call("main")).toBeUndefined();
    expect(printed).toEqual([5]);
  });
});

describe("a grammar compiled from the bundled file", () => {
  const grammar = LanguageGrammar.compileZynFile(packagePath("grammars/zig.zyn"));

  it("compiles without being registered", () => {
    const runtime = new ZyntaxRuntime({ languages: [] });
    runtime.compileWithGrammar(grammar, ADD);

    expect(runtime.call("main")).toBe(42);
  });

  it("has the language's library", () => {
    const runtime = new ZyntaxRuntime({ languages: [] });
    runtime.registerGrammar("mine", grammar);
    runtime.loadModule("mine", `pub fn f() bool { return @import("std").mem.eql(u8, "a", "a"); }`);

    expect(runtime.call("f")).toBe(true);
    expect([runtime.languages(), runtime.languageForExtension("zig")]).toEqual([["mine"], "mine"]);
  });

  it("goes through the pipeline by hand, into any number of runtimes", () => {
    const hir = compileToHir(grammar.parse(ADD));

    for (const runtime of [new ZyntaxRuntime(), new ZyntaxRuntime()]) {
      expect(runtime.compileModule(hir)).toEqual(["add", "main"]);
      expect(runtime.call("main")).toBe(42);
    }
  });
});

it("calls with a signature, and for a tagged value", () => {
  const runtime = new ZyntaxRuntime();
  runtime.loadModule("zig", ADD);
  runtime.loadModule("calc", "def multiply(a, b) = a * b");
  const signature = new NativeSignature([NativeType.I32, NativeType.I32], NativeType.I32);

  expect(runtime.callFunction("add", [10, 32], signature)).toBe(42);
  expect(runtime.callFunction("multiply", [6, 7], NativeSignature.parse("(f64, f64) -> f64"))).toBe(42);
  expect(runtime.callRaw("main")).toEqual({ kind: "int", value: 42n });
  expect(runtime.callRaw("multiply", [0.5, 3])).toEqual({ kind: "float", value: 1.5 });
});

it("links a grammar's built-ins to host functions", () => {
  const zyn = `${readText(packagePath("grammars/calc.zyn"))}\n@builtin { root: "math_sqrt" }`;
  const runtime = new ZyntaxRuntime({ symbols: { math_sqrt: Math.sqrt } });
  runtime.compileWithGrammar(LanguageGrammar.compileZyn(zyn), "def side(area) = root(area)");

  expect(runtime.call("side", [49])).toBe(7);
});
