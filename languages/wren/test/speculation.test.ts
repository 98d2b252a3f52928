/** Random programs whose types and paths change as they run must do the same however they are compiled. */
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { type TieredOptions, TieredRuntime } from "../../../packages/embed/index.ts";

const PREAMBLE = readFileSync(new URL("speculation.wren", import.meta.url), "utf8");
const FUNCTIONS = 4;
const LOCALS = ["a", "b", "c"];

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
      const body = `var b = 1\nvar c = turn\n${this.#block(2)}\nreturn ${this.#value(2)}`;
      lines.push(`var F${this.#callees} = Fn.new {|turn, a|\n${body}\n}`);
    }
    return `${lines.join("\n")}\nDrive.call(F${FUNCTIONS - 1})\nDrive.call(F${FUNCTIONS - 2})\n`;
  }

  #of<Item>(...items: Item[]): Item {
    return items[this.#next() % items.length];
  }

  #either(...writers: (() => string)[]): string {
    return this.#of(...writers)();
  }

  #block(depth: number): string {
    return Array.from({ length: this.#of(1, 2, 3, 4) }, () => this.#statement(depth)).join("\n");
  }

  #statement(depth: number): string {
    const simple = [
      () => `${this.#of(...LOCALS)} = ${this.#value(2)}`,
      () => `${this.#of(...LOCALS)} = ${this.#number(2)}`,
      () => `Total = (Total + ${this.#number(1)}) % 1000`,
      () => `Items[${this.#index()}] = ${this.#value(1)}`,
      () => `Held.size = ${this.#number(1)}`,
      () => `Table[${this.#index()}] = ${this.#value(1)}`,
      () => `if (${this.#phase()}) ${this.#of("Held = Cast.shape(turn)", "Items = Items + []", "Fiber.yield()")}`,
      () => `if (${this.#phase()}) ${this.#counters.length > 0 ? this.#of("break", "continue") : "return a"}`,
    ];
    const nested = [
      () => `if (${this.#condition()}) {\n${this.#block(depth - 1)}\n} else {\n${this.#block(depth - 1)}\n}`,
      () => this.#loop(depth, this.#of("0...4", "3..1", "0...turn % 6", "Items", "Held", "(turn < 20 ? Items : 0..2)")),
    ];
    return this.#either(...simple, ...(depth > 0 ? [...nested, ...nested] : []));
  }

  #loop(depth: number, sequence: string): string {
    const counter = `i${this.#counters.length}`;
    this.#counters.push(counter);
    const body = this.#block(depth - 1);
    this.#counters.pop();
    return `for (${counter} in ${sequence}) {\n${body}\n}`;
  }

  #phase(): string {
    return `turn ${this.#of("==", ">", "% 9 ==")} ${this.#of(3, 8, 17, 26, 33)}`;
  }

  #condition(): string {
    return this.#either(
      () => this.#phase(),
      () => this.#variable(),
      () => `${this.#number(1)} < ${this.#number(0)}`,
      () => `${this.#value(0)} ${this.#of("==", "!=", "&&", "||")} ${this.#value(0)}`,
    );
  }

  #variable(): string {
    return this.#of(...LOCALS, ...this.#counters, "turn", "Total");
  }

  #index(): string {
    return this.#of("0", "-1", "turn % 4", `Cast.index(${this.#variable()})`);
  }

  /** Usually a number. */
  #number(depth: number): string {
    if (depth === 0)
      return this.#of("1", "0.5", "-3", "Held.size", this.#variable(), `Cast.number(${this.#variable()})`);
    return this.#either(
      () => `(${this.#number(depth - 1)} ${this.#of("+", "-", "*")} ${this.#number(depth - 1)})`,
      () => `Cast.number(${this.#value(depth - 1)})`,
      () => `${this.#of("Held", "Cast.shape(turn)")}.hit(${this.#number(depth - 1)})`,
      () => `Cast.repeat(3) {|k| ${this.#of(...LOCALS)} = k + ${this.#number(0)} }`,
    );
  }

  #value(depth: number): string {
    if (depth === 0) return this.#of(this.#variable(), this.#number(0), `Items[${this.#index()}]`, "Table[1]");
    return this.#either(
      () => this.#number(depth),
      () => `(${this.#condition()} ? ${this.#value(depth - 1)} : ${this.#value(depth - 1)})`,
      () => `(${this.#phase()} ? ${this.#of("null", "true", "Held", "Circle.new(3)")} : ${this.#number(0)})`,
      () => `(Shape.new(${this.#number(0)}) + ${this.#value(0)})${this.#of("", ".size")}`,
      () => (this.#callees === 0 ? "2" : `F${this.#next() % this.#callees}.call(turn, ${this.#value(depth - 1)})`),
    );
  }
}

function outputOf(source: string, options: TieredOptions): string {
  let output = "";
  const print = (text: string) => {
    output += text;
  };
  using runtime = new TieredRuntime({ ...options, stdout: print, onWarning: print });
  runtime.loadModule("wren", source);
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
  fc.assert(property, { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 8) });
});
