/** Writes Wren programs whose types, classes and paths change as they run. */
import { readFileSync } from "node:fs";
import type { Random } from "../random.ts";
import { type Choice, DynamicWriter } from "./dynamic-writer.ts";

const PREAMBLE = readFileSync(new URL("preamble.wren", import.meta.url), "utf8");
const FUNCTIONS = 3;

/** Where a number stops behaving as an integer of some width would. */
const EDGES =
  "0.5 (-0) (-1) 2147483647 (-2147483648) 4294967295 4294967296 281474976710655 9007199254740991 1e308 (1/0) (0/0)";

const UPHEAVALS = [
  "Held = Cast.shape(turn)",
  "Held.size = Circle.new(turn)",
  "Items = Items[0..3]",
  "Items = [0.5, 1.5, 2.5, 3.5, 4.5]",
  "Table = {1: turn}",
  "Table.clear()",
  "Table.remove(1)",
  "Step = 0.5",
  "Step = 2147483640",
  "Maker = Square",
  "Maker = Circle",
  "Scale = Fn.new {|value| value - turn }",
  "Scale = Fn.new { turn }",
  "n = Shape.new(turn)",
  'n = "12"',
  's = s + "é"',
  "Fiber.yield(n)",
  "System.gc()",
  'Fiber.abort("stop")',
  "Fiber.abort(Held)",
];

export function writeWren(random: Random): string {
  return new WrenWriter(random).program();
}

/** `n` is usually a number and `s` a string. `a` and `b` are anything. */
class WrenWriter extends DynamicWriter {
  program(): string {
    const lines = [PREAMBLE];
    for (; this.callees < FUNCTIONS; this.callees++) {
      const end = `Note.call([b, n, s])\nreturn ${this.#value(2)}`;
      const body = `var b = 1\nvar n = turn\nvar s = "ab"\n${this.block(2)}\n${end}`;
      const name = `F${this.callees}`;
      lines.push(
        this.random.oneIn(2)
          ? `var ${name} = Fn.new {|turn, a|\n${body}\n}`
          : `class ${name} {\nstatic call(turn, a) {\n${body}\n}\n}`,
      );
    }
    return `${lines.join("\n")}\nDrive.call(F2)\nDrive.call(F1)\n`;
  }

  protected both(left: string, right: string): string {
    return `${left} && ${right}`;
  }

  protected statement(depth: number): string {
    return this.either(...this.#simple(), ...(depth > 0 ? this.#nested(depth) : []));
  }

  #simple(): Choice[] {
    const when = (action: string) => `if (${this.phase()}) ${action}`;
    const canCall = this.callees > 0 && this.counters.length === 0;

    return [
      () => `${this.word("a b")} = ${this.#value(2)}`,
      () => `n = ${this.#number(2)}`,
      () => `n = n ${this.word("+ - *")} ${this.#number(0)}`,
      () => `s = Cast.text(${this.#text(2)})`,
      () => `Total = (Total + Cast.number(${this.#number(1)})) % 1000`,
      () => `Items[${this.#index()}] = ${this.#value(1)}`,
      () => `Held.size = Cast.number(${this.#number(1)})`,
      () => `Table[${this.of(this.#index(), "s", "turn > 20")}] = ${this.#value(1)}`,
      () => `a = ${canCall ? `F${this.random.below(this.callees)}` : "Scale"}.call(turn, ${this.#value(1)})`,
      () => `Note.call(${this.#value(2)})`,
      () => `Note.call(Fiber.new { ${this.#risk()} }.try())`,
      () => `if (Items.count > 6) b = Items.removeAt(${this.#index()}) else Items.insert(${this.#index()}, turn)`,
      () => `Kept = Fn.new { ${this.of(this.#variable(), "n = Cast.number(n) + 1")} }`,
      () => when(this.random.pick(UPHEAVALS)),
      () => when(this.random.pick(UPHEAVALS)),
      () => when(`n = ${this.word(EDGES)}`),
      () => when(this.counters.length > 0 ? this.word("break continue") : "return a"),
    ];
  }

  #nested(depth: number): Choice[] {
    const branch = () => `if (${this.#condition()}) {\n${this.block(depth - 1)}\n} else {\n${this.block(depth - 1)}\n}`;
    const loop = () => this.#loop(depth);

    return [
      ...[branch, branch, loop, loop, loop, loop],
      () => `Cast.repeat(3) {|b|\n${this.closureBlock(depth)}\n}`,
      () => `Note.call(Fiber.new {\n${this.closureBlock(depth)}\n}.try())`,
    ];
  }

  #loop(depth: number): string {
    const sequence = this.of(
      ...["0...4", "3..1", "0...turn % 6", "0.5..3", "2147483646..2147483649", "(turn > 20 ? 0.5 : 0)..2"],
      ...["Items.take(5)", "Held", "(turn < 20 ? [1, 2, a] : 0..2)", "UpTo.new(3)", "(1..3).map {|k| k * turn }"],
      depth === 1 ? '"aé".bytes' : "0...(turn % 16 == 1 ? 250 : 2)",
    );

    return this.loop(depth, (counter, body) => {
      if (!this.random.oneIn(6)) return `for (${counter} in ${sequence}) {\n${body}\n}`;
      return `{\nvar ${counter} = 0\nwhile (${counter} < 4) {\n${counter} = ${counter} + 1\n${body}\n}\n}`;
    });
  }

  #condition(): string {
    return this.either(
      () => this.phase(),
      () => this.#variable(),
      () => `${this.#number(1)} ${this.word("< <= > >= ==")} ${this.#number(0)}`,
      () => `${this.#value(0)} ${this.word("== != && ||")} ${this.#value(0)}`,
      () => `${this.#value(0)} is ${this.word("Num Shape Maker String")}`,
    );
  }

  #variable(): string {
    return this.of("a", "b", "n", "s", "turn", "Total", ...this.counters);
  }

  #index(): string {
    return this.of("0", "-1", "turn % 4", `Cast.index(${this.#variable()})`);
  }

  /** May well fail. */
  #risk(): string {
    const [left, right] = [this.#variable(), this.#variable()];
    return this.of(
      `${left} ${this.word("+ - / % & << <")} ${right}`,
      `${this.word("Items s")}[${right}]`,
      `Table[${right}]`,
      `${left}.${this.word("size count floor hit(1)")}`,
    );
  }

  #number(depth: number): string {
    if (depth === 0) {
      if (this.random.oneIn(8)) return this.word(EDGES);
      return this.of("n", "n", "turn", "1", "(-3)", "Step", "Held.size", `Cast.number(${this.#variable()})`);
    }

    const inner = () => this.#number(depth - 1);
    return this.either(
      () => `(${inner()} ${this.word("+ - *")} ${inner()})`,
      () => `(${inner()} ${this.word("+ - * / %")} ${inner()})`,
      () => `(${inner()} ${this.word("& | ^ << >>")} ${inner()})`,
      () => `Cast.number(${inner()}).${this.word("abs floor ceil round truncate sqrt sign fraction min(turn) max(0)")}`,
      () => `(${this.word("- ~")}Cast.number(${this.#value(depth - 1)}))`,
      () => `${this.word("Held Cast.shape(turn) Maker.new(turn)")}.hit(${inner()})`,
      () =>
        `${this.of("Scale.call(", "Cast.count(", "Cast.descend(turn % 5, ", "Cast.sum(a, b, n, turn, s, ")}${inner()})`,
      () => `Cast.repeat(3) {|k| ${this.word("a b n")} = k + ${this.#number(0)} }`,
      () => this.of("s.count", "Items.count", 's.indexOf("b")', "Cast.number(Kept.call())"),
    );
  }

  #text(depth: number): string {
    if (depth === 0) return this.of("s", "s", '"size"', `Cast.text(${this.#variable()})`);

    const inner = () => this.#text(depth - 1);
    return this.either(
      () => `(${inner()} + ${inner()})`,
      () => `"%(${inner()}):%(${this.#number(0)})"`,
      () => `(${inner()} * (turn % 3))`,
      () => `(${inner()} + "xyz")[${this.word("0 -1 1..2 -1..0 turn%3")}]`,
      () => `${inner()}.${this.of('replace("b", "cd")', 'split("1").join("-")', 'trim("a")')}`,
    );
  }

  #value(depth: number): string {
    if (depth === 0) return this.of(this.#variable(), this.#number(0), `Items[${this.#index()}]`, "Table[1]");
    return this.either(
      () => this.#number(depth),
      () => `Cast.text(${this.#text(depth)})`,
      () => `(${this.#condition()})`,
      () => `(${this.#condition()} ? ${this.#value(depth - 1)} : ${this.#value(depth - 1)})`,
      () => `(${this.phase()} ? ${this.word("null true Held Circle.new(3)")} : ${this.#number(0)})`,
      () => `(Shape.new(turn) + ${this.#value(0)})${this.of("", ".size")}`,
      () => `[${this.#value(0)}, ${this.#value(depth - 1)}][turn % 2]`,
    );
  }
}
