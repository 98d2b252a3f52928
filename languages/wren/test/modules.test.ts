import { describe, expect, test } from "vitest";
import {
  FunctionNotFoundError,
  type Handle,
  RuntimeError,
  type RuntimeOptions,
  ZyntaxRuntime,
} from "../../../packages/embed/index.ts";
import { thrown } from "../../../packages/embed/test/harness.ts";

function loaded(source: string, options?: RuntimeOptions): ZyntaxRuntime {
  const runtime = new ZyntaxRuntime(options);
  runtime.loadModule("wren", source);
  return runtime;
}

const statics = (...methods: string[]): string => `class A {\n${methods.map((each) => `static ${each}\n`).join("")}}`;

describe("calls from the host", () => {
  test("a module's functions are its own static methods and Fn variables, in source order", () => {
    const source = `import "random" for Random\nvar twice = Fn.new {|n| n * 2 }\n${statics("b() {}", "a { 1 }", "b(x) {}")}`;
    const runtime = new ZyntaxRuntime();
    expect(runtime.loadModule("wren", source)).toEqual(["twice", "A.b", "A.a"]);
    expect(runtime.call("twice", [4])).toBe(8);
    thrown(FunctionNotFoundError, () => runtime.call("A.c"));
  });

  test("the number of arguments picks the method", () => {
    const runtime = loaded(statics('f { "getter" }', "f(a) { [a] }", "f(a, b, c, d, e, g) { {a: g} }"));
    expect([runtime.call("A.f"), runtime.call("A.f", [1]), runtime.call("A.f", ["k", 2, 3, 4, 5, 6])]).toEqual([
      "getter",
      [1],
      { k: 6 },
    ]);
    expect(() => runtime.call("A.f", [1, 2])).toThrow("A metaclass does not implement 'f(_,_)'.");
  });

  test("a handle has getters, setters and methods", () => {
    const runtime = loaded("class P {\nconstruct new(x) { _x = x }\nx { _x }\nx=(v) { _x = v }\nx() { -_x }\n}");
    const point = runtime.call("P.new", [1]) as Handle;
    point.set("x", 5);
    expect([point.get("x"), point.call("x")]).toEqual([5, -5]);
  });

  test("an error has its value and its frames", () => {
    const runtime = loaded(statics("f() { g(1) }", "g(n) { [n].each {|x| Fiber.abort([x]) } }"));
    const { message, value, frames } = thrown(RuntimeError, () => runtime.call("A.f"));
    expect([message, value]).toEqual(["[error object]", [1]]);
    expect(frames.map((frame) => `${frame.function}:${frame.line}`)).toEqual([
      "each(_) block argument:3",
      "g(_):3",
      "f():2",
    ]);
  });

  test("a later call can resume a top level that suspended itself", () => {
    const runtime = loaded(
      `var Main = Fiber.current\n${statics("wake(v) { Main.transfer(v) }")}\nvar got = Fiber.suspend()`,
    );
    runtime.call("A.wake", ["up"]);
    expect(runtime.getVariable("main", "got")).toBe("up");
  });
});

describe("imports", () => {
  test("host functions, whose exceptions a fiber can catch", () => {
    const fail = (): never => {
      throw new Error("no");
    };
    const source = `import "host" for add as Add, fail as Fail\n${statics("f { [Add.call(1, 2), Fiber.new { Fail.call() }.try()] }")}`;
    const runtime = loaded(source, { symbols: { add: (a: number, b: number) => a + b, fail } });
    expect(runtime.call("A.f")).toEqual([3, expect.stringContaining("no")]);
    expect(() => runtime.loadModule("wren", 'import "host" for absent')).toThrow("named 'absent' in module 'host'");
  });

  test("resolvers get names that are relative to the importer, and the host's own modules come first", () => {
    const sources: Record<string, string> = { "lib/a": 'import "./b" for B\nvar A = B + 1', "lib/b": "var B = 1" };
    const runtime = new ZyntaxRuntime();
    runtime.addImportResolver((path) => sources[path]);
    runtime.loadModule("wren", "var C = 10", { name: "named" });
    runtime.loadModule("wren", 'import "lib/a" for A\nimport "named" for C\nvar sum = A + C');
    expect(runtime.getVariable("main", "sum")).toBe(12);
  });

  test("the errors of an import that does not compile are printed", () => {
    const printed: string[] = [];
    const runtime = new ZyntaxRuntime({ stderr: (text) => printed.push(text) });
    runtime.addImportResolver(() => "\nvar");
    expect(() => runtime.loadModule("wren", 'import "bad"')).toThrow("Could not compile module 'bad'.");
    expect(printed.join("")).toMatch(/^bad:2:4: error: expected a name/);
  });
});

describe("literals", () => {
  test("long literals keep their order", () => {
    const numbers = Array.from({ length: 1000 }, (_, index) => index);
    const items = numbers.map((n) => (n % 3 === 0 ? `${n}.abs` : `${n}`));
    const runtime = loaded(`var list = [${items}]\nvar map = {${items.map((item, n) => `"k${n}": ${item}`)}}`);
    expect(runtime.getVariable("main", "list")).toEqual(numbers);
    expect(Object.entries(runtime.getVariable("main", "map") as object)).toEqual(numbers.map((n) => [`k${n}`, n]));
  });
});
