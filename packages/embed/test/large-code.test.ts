import { describe, expect, it } from "vitest";
import { RuntimeError, ZyntaxRuntime } from "../index.ts";
import { thrown } from "./harness.ts";

const repeated = (count: number, item: (index: number) => string, separator = "") =>
  Array.from({ length: count }, (_, index) => item(index)).join(separator);

const WRAPPERS: Record<string, (body: string) => string> = {
  lua: (body) => `function f(x)\n${body}\nend`,
  wren: (body) => `class G {\nstatic f(x) {\n${body}\n}\n}`,
  zig: (body) => `pub fn f(x: i32) i32 {\n${body}\n}`,
  calc: (body) => `def f(x) = ${body}`,
};

function run(language: string, body: string, x: number): unknown {
  const runtime = new ZyntaxRuntime();
  runtime.loadModule(language, WRAPPERS[language](body));
  return runtime.call(language === "wren" ? "G.f" : "f", [x]);
}

const terms = repeated(10_000, () => "x", " + ");
it.each([
  ["lua", `return ${terms}`],
  ["wren", `return ${terms}`],
  ["zig", `return ${terms};`],
  ["calc", terms],
])("%s takes 10,000 terms", (language, body) => expect(run(language, body, 2)).toBe(20_000));

it.each([
  ["lua", `${repeated(5000, (n) => `if x == ${n} then return ${-n}\n`, "else")} end`],
  ["wren", repeated(5000, (n) => `if (x == ${n}) {\nreturn ${-n}\n}`, " else ")],
  ["zig", `return ${repeated(5000, (n) => `if (x == ${n}) ${-n} else `)} x;`],
  ["calc", `${repeated(5000, (n) => `if x == ${n} then ${-n} else `)} x`],
])("%s takes 5,000 branches", (language, body) => expect(run(language, body, 4999)).toBe(-4999));

it("Wren takes a chain of 5,000 calls", () => {
  expect(run("wren", `return x${".abs.min(9)".repeat(2500)}`, -4)).toBe(4);
});

describe("a function that is written in sections", () => {
  // What is live across a call makes the most code for the least source.
  const names = repeated(150, (n) => `v${n}`, ", ");
  const source = `function f(x, step)
    local ${names} = ${repeated(150, (n) => `x + ${n}`, ", ")}
    for round = 1, 3 do
      ${repeated(1300, (n) => `x = step(x, ${n})\n`)}
    end
    return x + ${names.replaceAll(",", " +")}
  end
  function plain() return f(0, function(x) return x + 1 end) end
  function failing() return f(0, function(x, n) return n == 1200 and x .. {} or x end) + 1 end
  function yielding()
    local resume = coroutine.wrap(function() return nil, (f(0, coroutine.yield)) end)
    local x, result = resume()
    while x do x, result = resume(x + 1) end
    return result
  end`;
  const runtime = new ZyntaxRuntime();
  runtime.loadModule("lua", source);
  const expected = 3 * 1300 + (149 * 150) / 2;

  it("loops across them with its locals", () => expect(runtime.call("plain")).toBe(expected));
  it("is resumed at each of its calls", () => expect(runtime.call("yielding")).toBe(expected));
  it("is one frame of a trace", () => {
    const { frames } = thrown(RuntimeError, () => runtime.call("failing"));
    expect(frames.filter((frame) => frame.function === "f")).toEqual([{ function: "f", file: "main", line: 1204 }]);
  });
});

it("Zig keeps thousands of values across thousands of calls", () => {
  const values = repeated(3000, (n) => `const a${n} = g(x + ${n});\n`);
  const runtime = new ZyntaxRuntime({ symbols: { g: (x: number) => x % 7 } });
  const body = `${values} return ${repeated(3000, (n) => `a${n}`, " + ")};`;
  runtime.loadModule("zig", `extern fn g(x: i32) i32;\n${WRAPPERS.zig(body)}`);
  expect(runtime.call("f", [0])).toBe(428 * 21 + 6);
});

it("Zig takes more parameters than WebAssembly, from the host and from a guest", () => {
  const runtime = new ZyntaxRuntime();
  const params = repeated(1200, (n) => `a${n}: i32`, ", ");
  runtime.loadModule(
    "zig",
    `pub fn wide(${params}, last: f64) f64 {
      return @as(f64, @floatFromInt(${repeated(1200, (n) => `a${n} * ${n % 3}`, " + ")})) + last;
    }
    pub fn f() f64 { return wide(${repeated(1200, String, ", ")}, 0.5); }`,
  );
  const args = Array.from({ length: 1200 }, (_, n) => n);
  const expected = args.reduce((sum, n) => sum + n * (n % 3), 0.5);
  expect([runtime.call("f"), runtime.call("wide", [...args, 0.5])]).toEqual([expected, expected]);
});
