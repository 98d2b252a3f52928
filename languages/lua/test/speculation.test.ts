/** Random programs whose types, shapes and metatables change as they run must do the same however they are compiled. */
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { type TieredOptions, TieredRuntime } from "../../../packages/embed/index.ts";

const PREAMBLE = readFileSync(new URL("speculation.lua", import.meta.url), "utf8");
const FUNCTIONS = 3;
const LOCALS = ["a", "b", "c"];
const UPHEAVALS = [
  "held = shape(turn)",
  "alias = items",
  "alias = held",
  "held.size = nil",
  "items[#items + 1] = turn",
  "items.extra = turn",
  "Shape.size = turn",
  "b = math.maxinteger",
  "c = (1 << 48) - 2",
  "setmetatable(items, { __index = function() return 9 end })",
  "setmetatable(items, { __newindex = function(_, _, v) total = number(v) end })",
];

class Writer {
  readonly #next: () => number;
  /** The functions that may be called, and the variables of the loops around. */
  #callees = 0;
  #counters: string[] = [];

  constructor(choices: Iterator<number>) {
    this.#next = () => choices.next().value;
  }

  program(): string {
    const lines = [PREAMBLE];
    for (this.#callees = 0; this.#callees < FUNCTIONS; this.#callees++) {
      const body = `local b, c = 1, turn\n${this.#block(2)}\nreturn ${this.#value(2)}`;
      lines.push(`local function f${this.#callees}(turn, a)\n${body}\nend`);
    }
    return `${lines.join("\n")}\ndrive(f${FUNCTIONS - 1})\ndrive(f${FUNCTIONS - 2})\n`;
  }

  #of<Item>(...items: Item[]): Item {
    return items[this.#next() % items.length];
  }

  #either(...writers: (() => string)[]): string {
    return this.#of(...writers)();
  }

  #block(depth: number): string {
    return Array.from({ length: this.#of(2, 3, 4, 5) }, () => this.#statement(depth)).join(";\n");
  }

  #statement(depth: number): string {
    const simple = [
      () => `${this.#of(...LOCALS)} = ${this.#value(2)}`,
      () => `${this.#of(...LOCALS)} = ${this.#number(2)}`,
      () => `total = (total + ${this.#number(1)}) % 1000`,
      () => `${this.#place()} = ${this.#value(1)}`,
      () => `${this.#place()} = ${this.#number(1)}`,
      () => `if ${this.#phase()} then ${this.#of(...UPHEAVALS)} end`,
      () => `if ${this.#phase()} then ${this.#counters.length > 0 ? "break" : "return a"} end`,
    ];
    const nested = [
      () => `if ${this.#condition()} then\n${this.#block(depth - 1)}\nelse\n${this.#block(depth - 1)}\nend`,
      () =>
        this.#loop(depth, this.#of("= 1, 4", "= 3, 1, -1", "= 1, turn % 6", "= 1, 2, 0.5", "in ipairs { 1, 2, c }")),
    ];
    return this.#either(...simple, ...(depth > 0 ? [...nested, ...nested] : []));
  }

  #loop(depth: number, range: string): string {
    const counter = `i${this.#counters.length}`;
    this.#counters.push(counter);
    const body = this.#block(depth - 1);
    this.#counters.pop();
    return `for ${counter} ${range} do\n${body}\nend`;
  }

  #phase(): string {
    return `turn ${this.#of("==", ">", "% 9 ==")} ${this.#of(3, 8, 17, 26, 33)}`;
  }

  #condition(): string {
    return this.#either(
      () => this.#phase(),
      () => this.#place(),
      () => `${this.#number(1)} < ${this.#number(0)}`,
      () => `${this.#value(0)} ${this.#of("==", "~=", "and", "or")} ${this.#value(0)}`,
    );
  }

  #variable(): string {
    return this.#of(...LOCALS, ...this.#counters, "turn", "total");
  }

  #place(): string {
    const key = this.#of(".size", ".size", "[2]", "[turn % 4 + 1]", `[index(${this.#variable()})]`);
    return this.#of("held", "alias", "items") + key;
  }

  /** Usually a number. */
  #number(depth: number): string {
    if (depth === 0) return this.#of("1", "0.5", "(-3)", "held.size", "turn", `number(${this.#value(0)})`);
    return this.#either(
      () => `(${this.#number(depth - 1)} ${this.#of("+", "-", "*", "+", "//", "%")} ${this.#number(depth - 1)})`,
      () => `number(${this.#value(depth - 1)})`,
      () => `${this.#of("held", "shape(turn)")}:hit(${this.#number(depth - 1)})`,
      () => `each(3, function(k) ${this.#of(...LOCALS)} = k + ${this.#number(0)} end)`,
    );
  }

  #value(depth: number): string {
    if (depth === 0) return this.#of(this.#variable(), this.#place());
    return this.#either(
      () => this.#number(depth),
      () => `(${this.#condition()} and ${this.#value(depth - 1)} or ${this.#value(depth - 1)})`,
      () => `(${this.#phase()} and ${this.#of("true", "held", '"5"')} or ${this.#number(0)})`,
      () => `({ ${this.#value(0)}, size = ${this.#number(0)} })${this.#of("[1]", "[2]", ".size")}`,
      () => `(shape(1) + ${this.#value(0)})`,
      () => `several(turn, ${this.#value(0)}, ${this.#value(depth - 1)})`,
      () => (this.#callees === 0 ? "2" : `f${this.#next() % this.#callees}(turn, ${this.#value(depth - 1)})`),
    );
  }
}

function outputOf(source: string, options: TieredOptions): string {
  let output = "";
  const print = (text: string) => {
    output += text;
  };
  using runtime = new TieredRuntime({ ...options, stdout: print, onWarning: print });
  runtime.loadModule("lua", source);
  return output;
}

const MODES: TieredOptions[] = [
  { warmThreshold: 1, hotThreshold: 1 },
  { warmThreshold: 3, hotThreshold: 9 },
  { warmThreshold: 6, hotThreshold: 6, heap: { stress: true } },
];

it("specialised code does what baseline code does", { timeout: 3_600_000 }, () => {
  const programs = fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat()))).map((choices) => new Writer(choices).program());
  const property = fc.property(programs, fc.constantFrom(...MODES), (source, options) => {
    expect(outputOf(source, options)).toBe(outputOf(source, { tier: "baseline" }));
  });
  fc.assert(property, { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 4) });
});

it.each(MODES)("a field that is cleared under hot code is found in the metatable (%o)", (options) => {
  const source = `
    local object = setmetatable({ step = 1 }, { __index = { step = 100 } })
    local function advance(sum) return sum + object.step end
    local sum = 0
    for turn = 1, 60 do
      if turn == 51 then object.step = nil end
      sum = advance(sum)
    end
    print(sum)`;
  expect(outputOf(source, options)).toBe("1050\n");
});
