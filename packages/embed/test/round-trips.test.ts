/** Random values go into a guest, out to a host function, and back the same way. Doing so must not use up memory. */
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { type Handle, ZyntaxRuntime } from "../index.ts";

class Token {
  id = 0;
}

const FLOATS = [
  0,
  -0,
  0.1,
  Number.NaN,
  Number.NEGATIVE_INFINITY,
  Number.MIN_VALUE,
  Number.MAX_VALUE,
  2 ** 53,
  -(2 ** 48),
];
const CHARACTERS = ["\0", "a", "Z", "\n", "é", "\u2028", "\ufeff", "😀"];

class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  below(limit: number): number {
    this.#state = (Math.imul(this.#state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * limit);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)];
  }

  many<Item>(least: number, most: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, index) => make(index));
  }

  float(): number {
    return this.below(3) === 0 ? this.pick(FLOATS) : (this.below(2 ** 32) - 2 ** 31) * 2 ** (this.below(60) - 30);
  }

  /** Beyond what a number holds. */
  wide(): bigint {
    const size = (BigInt(2 ** 22 + this.below(2 ** 30)) << 32n) + BigInt(this.below(2 ** 32));
    return this.below(2) === 0 ? size : -size;
  }

  text(): string {
    return this.many(0, 50, () => this.pick(CHARACTERS)).join("");
  }

  /** Never UTF-8. */
  bytes(): Uint8Array {
    return Uint8Array.from([...this.many(0, 50, () => this.below(256)), 0xff]);
  }

  /** A table holds no `nil`, and an empty one is not a list. */
  dynamic(isLua: boolean, depth: number): unknown {
    const inner = () => this.dynamic(isLua, depth - 1);
    const leaves = [
      ...[() => this.float(), () => this.text(), () => this.bytes(), () => this.below(2) === 0],
      ...[() => Object.assign(new Token(), { id: this.below(100) }), () => (isLua ? this.wide() : null)],
    ];
    const branches = [
      () => this.many(isLua ? 1 : 0, 5, inner),
      () => Object.fromEntries(this.many(0, 4, () => [this.text(), inner()])),
      () => new Map(this.many(1, 4, (index) => [this.pick([-index - 1, index + 0.5, true]), inner()])),
    ];
    return this.pick<() => unknown>(depth > 0 && this.below(4) > 0 ? branches : leaves)();
  }

  record(): unknown {
    return {
      small: this.below(256) - 128,
      wide: this.wide(),
      float: this.float(),
      text: this.text(),
      bytes: this.bytes(),
      maybe: this.pick([null, true, false]),
      colour: this.pick(["red", "green"]),
      pairs: this.many(0, 4, () => [this.below(2 ** 32), this.text()]),
      token: this.pick([null, new Token()]),
    };
  }
}

const RELAYS = {
  lua: "function relay(x) return outside(x) end",
  wren: 'import "host" for outside\nvar relay = Fn.new {|x| outside.call(x) }',
  calc: "extern fn outside(x: f64) f64\ndef relay(x) = outside(x)",
  zig: `
    const Record = struct {
        small: i8, wide: i64, float: f64, text: []const u8, bytes: []u8, maybe: ?bool,
        colour: enum { red, green }, pairs: []const struct { u32, []const u8 }, token: ?*anyopaque,
    };
    extern fn outside(x: Record) Record;
    pub fn relay(x: Record) Record { return outside(x); }`,
};

function start(language: string, source: string, stress = false): ZyntaxRuntime {
  const runtime = new ZyntaxRuntime({ symbols: { outside: (value: unknown) => value }, heap: { stress } });
  runtime.registerType("Token", Token, { fields: ["id"] });
  runtime.loadModule(language, source);
  return runtime;
}

describe.each(Object.entries(RELAYS))("a round trip through %s", (language, source) => {
  it.each([
    [300, false],
    [20, true],
  ])("changes none of %i values (stress: %s)", (count, stress) => {
    const runtime = start(language, source, stress);
    const random = new Random(count);

    for (let turn = 0; turn < count; turn++) {
      const typed = language === "zig" ? random.record() : random.float();
      const value = language === "lua" || language === "wren" ? random.dynamic(language === "lua", 3) : typed;
      expect(runtime.call("relay", [value])).toStrictEqual(value);
    }
  });
});

const VISITS = {
  lua: "function visit(text, token, f) return f(text .. token.id) end\nfunction make() return setmetatable({}, {}) end",
  wren: "var visit = Fn.new {|text, token, f| f.call(text + token.id.toString) }\nvar make = Fn.new { 1..2 }",
  zig: "pub fn visit(text: []const u8, _: *anyopaque, f: *const fn ([]const u8) u32) u32 { return f(text); }",
};

describe.each(Object.entries(VISITS))("memory in %s", (language, source) => {
  setFlagsFromString("--expose-gc");
  const collectHost: () => void = runInNewContext("gc");

  it("stays flat in one synchronous loop", () => {
    const runtime = start(language, source);
    const usedAfter = (calls: number): number => {
      for (let turn = 0; turn < calls; turn++) {
        const token = Object.assign(new Token(), { ballast: new Array(200).fill(turn) });
        runtime.call("visit", [`text ${turn}`, token, (text: string) => text.length + token.id]);
        if (language !== "zig") runtime.call<Handle>("make").dispose();
      }
      runtime.collectGarbage();
      collectHost();
      return process.memoryUsage().heapUsed + runtime.memoryUsage().heapBytes;
    };

    // Keeping the tokens would take 13 MB, and keeping the handles 3 MB.
    const before = usedAfter(4000);
    expect(usedAfter(8000) - before).toBeLessThan(1_500_000);
  });
});
