import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  CompileError,
  ConversionError,
  FunctionNotFoundError,
  Handle,
  LimitError,
  RuntimeError,
  TieredRuntime,
} from "../../../packages/embed/index.ts";
import { MODES, thrown } from "../../../packages/embed/test/harness.ts";

const MEBIBYTE = 1 << 20;

function load(source, options = {}) {
  const runtime = new TieredRuntime(options);
  runtime.loadModule("wren", source);
  return runtime;
}

describe("loading Wren", () => {
  it("gives the functions that a load defines, and keeps `main` between loads", () => {
    const runtime = new TieredRuntime();
    const source = "var Base = 40\nclass Game {\n static update(n) { Base + n }\n}\nvar twice = Fn.new {|n| 2 * n }";
    expect(runtime.loadModule("wren", source)).toEqual(["Game.update", "twice"]);
    expect(runtime.loadModule("wren", "var more = Fn.new { twice.call(Base) }")).toEqual(["more"]);
    expect([runtime.call("Game.update", [2]), runtime.call("main::more")]).toEqual([42, 80]);
    expect(runtime.getVariable("main", "Base")).toBe(40);
  });

  it("replaces a named module, and changes nothing when that does not compile", () => {
    const runtime = new TieredRuntime();
    const version = (text) => runtime.loadModule("wren", `class P {\n static get() { ${text} }\n}`, { name: "p" });
    version("1");
    const get = runtime.getFunction("p::P.get");

    expect(thrown(CompileError, () => version("Unknown")).diagnostics[0].line).toBe(2);
    expect(get()).toBe(1);
    version("2");
    expect(get()).toBe(2);
    runtime.unloadModule("p");
    thrown(FunctionNotFoundError, get);
  });

  it("is not charged for starting the language", () => {
    expect(load("var one = Fn.new { 1 }", { limits: { fuel: 20 } }).call("one")).toBe(1);
  });
});

describe("values", () => {
  const runtime = load(
    `var same = Fn.new {|value| value }
     var apply = Fn.new {|f, value| f.call(value) }
     class Counter {
       construct new() { _count = 0 }
       count { _count }
       count=(value) { _count = value }
       add(n) { _count = _count + n }
       static make() { Counter.new() }
     }`,
    { heap: { stress: true } },
  );

  it("come back as they went in", () => {
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.double(),
        fc.string({ unit: "binary", maxLength: 60 }),
        fc.constantFrom(null, true, false, Uint8Array.of(0xff, 0)),
        fc.array(tie("value")),
        fc.dictionary(fc.string(), tie("value"), { noNullPrototype: true }),
        fc.array(fc.tuple(fc.nat(), tie("value")), { minLength: 1 }).map((entries) => new Map(entries)),
      ),
    }));
    const roundTrip = (sent) => void expect(runtime.call("same", [sent])).toEqual(sent);
    fc.assert(fc.property(value, roundTrip), { seed: 1, numRuns: 200 });
  });

  it("keep cycles, and a key named __proto__ as data", () => {
    const sent = JSON.parse('{ "__proto__": [] }');
    sent.self = sent;
    const back = runtime.call("same", [sent]);
    expect([back.self === back, Object.keys(back)]).toEqual([true, ["__proto__", "self"]]);
  });

  it("refuse an integer that a float cannot hold", () => {
    expect(thrown(ConversionError, () => runtime.call("same", [2n ** 53n + 1n])).message).toContain(
      "argument 1 of same",
    );
  });

  it("pass functions both ways", () => {
    const triple = (n) => 3 * n;
    expect([runtime.call("apply", [triple, 5]), runtime.call("same", [triple])]).toEqual([15, triple]);

    const same = runtime.getVariable("main", "same");
    runtime.collectGarbage();
    expect([same("x"), runtime.call("apply", [same, 1])]).toEqual(["x", 1]);
  });

  it("give other objects as handles", () => {
    const counter = runtime.call("Counter.make");
    runtime.collectGarbage();
    counter.set("count", 5);
    expect([counter instanceof Handle, counter.call("add", [2]), counter.get("count")]).toEqual([true, 7, 7]);
    expect(runtime.call("same", [counter])).toBe(counter);

    counter.dispose();
    expect(() => counter.get("count")).toThrow("disposed");
  });
});

describe.each(MODES)("across languages: %s", (_, options) => {
  const ZIG = `pub fn square(x: i32) i32 { return x * x; }
    pub fn count(text: []const u8, a: u8, b: f32, c: bool, d: i64) i64 { return text.len + a + @as(i64, @intFromFloat(b)) + @intFromBool(c) + d; }
    pub fn sum(items: []const f64) f64 { return items[0] + items[1]; }`;

  it("calls Zig and the host", () => {
    const runtime = new TieredRuntime({ ...options, symbols: { greet: (name) => `hi ${name}` } });
    runtime.loadModuleWithExports("zig", ZIG, ["square", "count", "sum"]);
    runtime.loadModule(
      "wren",
      `import "host" for square, count, sum, greet
       var all = Fn.new { [square.call(7), count.call("abc", 1, 2, true, 10), sum.call([1, 2]), greet.call("Ann")] }
       var bad = Fn.new {|value| Fiber.new { square.call(value) }.try() }`,
    );

    for (let round = 0; round < 4; round++) expect(runtime.call("all")).toEqual([49, 17, 3, "hi Ann"]);
    expect(runtime.call("bad", [1.5])).toBe("argument 1 of square: expected i32, got 1.5");
    expect(runtime.call("bad", [100_000])).toContain("overflow");
  });

  it("is called by Zig, with one trace", () => {
    const runtime = new TieredRuntime(options);
    const wren = 'var halve = Fn.new {|n|\n if (n < 0) Fiber.abort("negative")\n return n / 2\n}';
    runtime.loadModuleWithExports("wren", wren, ["halve"], { name: "w" });
    runtime.loadModule("zig", "extern fn halve(n: i32) f64;\npub fn go(n: i32) f64 { return halve(n); }", {
      name: "z",
    });

    expect([1, 2, 3, 4].map((n) => runtime.call("go", [n]))).toEqual([0.5, 1, 1.5, 2]);
    const { message, frames } = thrown(RuntimeError, () => runtime.call("go", [-1]));
    expect([message, frames.map(({ file, line }) => `${file}:${line}`)]).toEqual(["negative", ["w:2", "z:2"]]);
  });
});

describe("errors", () => {
  it("carry the guest's payload, and the host's own exception", () => {
    const failure = new Error("no");
    const fail = () => {
      throw failure;
    };
    const runtime = load(
      `import "host" for fail
       var abort = Fn.new { Fiber.abort([1, 2]) }
       var pass = Fn.new { fail.call() }
       var stop = Fn.new { Fiber.new { fail.call() }.try() }`,
      { symbols: { fail } },
    );

    expect(thrown(RuntimeError, () => runtime.call("abort")).value).toEqual([1, 2]);
    expect(thrown(RuntimeError, () => runtime.call("pass")).cause).toBe(failure);
    expect(runtime.call("stop")).toContain("no");
  });
});

describe("limits", () => {
  const source = `import "meta" for Meta
    class T {
      static depth(n) { n == 0 ? 0 : 1 + depth(n - 1) }
      static forever() { 1 + forever() }
      static spin() {
        while (true) Fiber.new {
          while (true) {}
        }.try()
      }
      static churn(n) {
        var total = 0
        for (i in 1..n) total = total + List.filled(1000, i).count
        return total
      }
      static hoard() {
        var all = []
        while (true) all.add([all.count])
      }
      static fibers(n) {
        var all = (1..n).map {|i| Fiber.new { Fiber.yield() + i } }.toList
        for (fiber in all) fiber.call()
        return all.reduce(0) {|sum, fiber| sum + fiber.call(1) }
      }
      static evals(n) {
        for (i in 1..n) Meta.compileExpression("%(i) + 1").call()
      }
      static each(host) { host.call(Fn.new { churn(20) }) }
    }`;

  it("allow a million calls in depth, and stop endless recursion", () => {
    const runtime = load(source);
    expect(runtime.call("T.depth", [1_000_000])).toBe(1_000_000);

    const { limit, frames } = thrown(LimitError, () => runtime.call("T.forever"));
    expect([limit, frames.length < 1000]).toEqual(["stack", true]);
    expect(runtime.call("T.depth", [3])).toBe(3);
  });

  it("stop a loop that tries to catch them", () => {
    const runtime = load(source, { limits: { fuel: 100_000 } });
    expect(thrown(LimitError, () => runtime.call("T.spin")).limit).toBe("fuel");
    expect(runtime.call("T.depth", [3])).toBe(3);
  });

  it("hold 100,000 live fibers", () => {
    expect(load(source).call("T.fibers", [100_000])).toBe(5_000_150_000);
  });

  it("collect garbage within a cap, also under a host function, and recover when it is full", () => {
    const runtime = load(source, { limits: { memoryBytes: 24 * MEBIBYTE } });
    expect(runtime.call("T.churn", [50_000])).toBe(50_000_000);

    const repeat = (callback) => Array.from({ length: 1000 }, () => callback()).length;
    expect(runtime.call("T.each", [repeat])).toBe(1000);

    expect(thrown(LimitError, () => runtime.call("T.hoard")).limit).toBe("memory");
    expect(runtime.call("T.churn", [10])).toBe(10_000);
  });

  it("reclaim code that was compiled at run time", () => {
    const runtime = load(source, { heap: { initialBytes: MEBIBYTE, minBytes: MEBIBYTE } });
    const sizeAfter = (count) => {
      runtime.call("T.evals", [count]);
      runtime.collectGarbage();
      return runtime.memoryUsage();
    };

    const before = sizeAfter(150);
    const after = sizeAfter(600);
    expect(after.heapBytes).toBeLessThan(before.heapBytes + 10_000);
    expect(after.memoryBytes).toBeLessThanOrEqual(before.memoryBytes);
  });
});
