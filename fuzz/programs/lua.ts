/**
 * Writes Lua programs whose output the language defines. So none shows an address, the order of `pairs` or the length
 * of a table with holes, and no expression assigns a variable that it also reads.
 */
import { readFileSync } from "node:fs";
import type { Random } from "../random.ts";
import { type Choice, DynamicWriter } from "./dynamic-writer.ts";

const PREAMBLE = readFileSync(new URL("preamble.lua", import.meta.url), "utf8");
const FUNCTIONS = 3;

/** Around each width at which an integer changes its representation, or stops being exact as a float. */
const EDGES = [31, 32, 47, 48, 53, 62, 63].flatMap((bits) => [
  `((1 << ${bits}) - 1)`,
  `((1 << ${bits}) - 20)`,
  `(1 << ${bits})`,
  `(2 - (1 << ${bits}))`,
]);
const FLOATS = "0.5 (-0.0) 3.0 1e308 (2^53) (2^63) (-2^63) (2^48) math.huge (0/0) 1e-320";

const UPHEAVALS = [
  "held = shape(turn)",
  "alias = items",
  "alias = held",
  "held.size = nil",
  "held['key' .. turn] = turn",
  "for k = 1, 70 do alias['key' .. k] = k end",
  "held.hit = function(_, amount) return amount - turn end",
  "held.hit = nil",
  "setmetatable(held, Circle)",
  "setmetatable(held, { __index = shape(turn) })",
  "Shape.size = turn",
  "Shape.hit = function(_, amount) return amount + 0.25 end",
  "Circle.hit = nil",
  "Circle.__index = function(_, key) return Shape[key] end",
  "Boxed.__add = function() return turn end",
  "items.extra = turn",
  "items = { size = 1.5, 0.5, 1.5, 2.5, 3.5 }",
  "for k = 1, 40 do items[k] = k end",
  "setmetatable(items, { __index = function() return 9 end })",
  "setmetatable(items, { __newindex = function(_, _, v) total = number(v) end })",
  "setmetatable(items, nil)",
  "list[2] = 0.5",
  "list = { 6, 5, 4, 3, 2, 1, turn }",
  "step = 0.5",
  "step = 1 << 47",
  "step = nil; setmetatable(_G, { __index = { step = 4 } })",
  "scale = function(value) return value - turn end",
  "scale = math.abs",
  "scale = box(turn)",
  "math.abs = function(value) return value end",
  "math.floor = math.ceil",
  "string.len = function() return -1 end",
  "each = function(_, visit) visit(0.5) end",
  "n = box(turn)",
  "n = '12'",
  "x = turn",
  "coroutine.yield(n, x)",
  "collectgarbage()",
  "error({ turn })",
  "error('stop')",
];

export function writeLua(random: Random): string {
  return new LuaWriter(random).program();
}

/** `n` is usually an integer, `x` a float and `s` a string. `a` and `b` are anything. */
class LuaWriter extends DynamicWriter {
  program(): string {
    const lines = [PREAMBLE];
    for (; this.callees < FUNCTIONS; this.callees++) {
      const body = `local b, n, x, s = 1, turn, 0.5, "ab"\n${this.block(2)}\nreturn ${this.#value(2)}, b, n, x, s`;
      lines.push(`local function f${this.callees}(turn, a, ...)\n${body}\nend`);
    }
    return `${lines.join("\n")}\ndrive(f2)\ndrive(f1)\n`;
  }

  protected both(left: string, right: string): string {
    return `${left} and ${right}`;
  }

  protected statement(depth: number): string {
    return this.either(...this.#simple(), ...(depth > 0 ? this.#nested(depth) : []));
  }

  #simple(): Choice[] {
    const when = (action: string) => `if ${this.phase()} then ${action} end`;
    const callee = () => (this.callees === 0 ? "sum" : `f${this.random.below(this.callees)}`);
    const canCall = this.counters.length === 0;

    return [
      () => `${this.word("a b")} = ${this.#value(2)}`,
      () => `n = ${this.#integer(2)}`,
      () => `n = n ${this.word("+ - *")} ${this.#integer(0)}`,
      () => `x = ${this.#number(2)}`,
      () => `s = (${this.#text(2)}):sub(-50)`,
      () => `total = (total + number(${this.#number(1)})) % 1000`,
      () => `${this.#place()} = ${this.random.oneIn(4) ? this.#value(1) : this.#number(1)}`,
      () => this.of("a, b = b, a", "a, b = ...", "a, b = several(turn, n, ...)", "list[1], list[2] = list[2], list[1]"),
      () => `a, b = ${canCall ? callee() : "sum"}(turn, ${this.#value(1)}${this.of("", ", ...", ", n, x, s, b")})`,
      () => `note(${this.#value(2)})`,
      () => `note(pcall(function(...) return ${this.#risk()} end, ...))`,
      () => `if #list > 8 then b = table.remove(list${this.of("", ", 1")}) else ${this.#append()} end`,
      () => `kept = function() ${this.of("", "n = integer(n) + 1", "b = x")} return ${this.#variable()} end`,
      () => "do local got = kept() note(got) end",
      () => when(this.random.pick(UPHEAVALS)),
      () => when(this.random.pick(UPHEAVALS)),
      () => when(`n = ${this.random.pick(EDGES)}`),
      () => when(`${this.word("n x x")} = ${this.word(FLOATS)}`),
      () => when(this.counters.length > 0 ? this.of("break", `goto next_${this.counters.at(-1)}`) : "return a, ..."),
    ];
  }

  #append(): string {
    return this.of("list[#list + 1] = number(n)", "table.insert(list, number(x))", "table.insert(list, 1, turn)");
  }

  #nested(depth: number): Choice[] {
    const closure = (parameters: string) => `function(${parameters})\n${this.closureBlock(depth)}\nend`;
    const branch = () => `if ${this.#condition()} then\n${this.block(depth - 1)}\nelse\n${this.block(depth - 1)}\nend`;
    const loop = () => this.#loop(depth);

    return [
      ...[branch, branch, loop, loop, loop, loop],
      () => `each(3, ${closure("b, ...")})`,
      () => `note(pcall(${closure("...")}, ...))`,
      () => `note(coroutine.resume(coroutine.create(${closure("...")}), n))`,
      () => `do\nlocal _ <close> = closing(n)\n${this.block(depth - 1)}\nend`,
    ];
  }

  #loop(depth: number): string {
    const edge = this.random.pick(EDGES);
    const range = this.of(
      ...["= 1, 4", "= 3, 1, -1", "= 1, turn % 6", "= 1, 2, 0.5", "= 1, #list", "= turn > 20 and 1.0 or 1, 3"],
      ...["in ipairs { 1, 2, a }", "in upTo(3)", "in pairs { 7, 8 }", `= ${edge} - 2, ${edge} + turn % 3`],
      depth === 1 ? "= 1, 5" : "= 1, turn % 16 == 1 and 250 or 2",
    );

    return this.loop(depth, (counter, inner) => {
      const body = `do\n${inner}\nend\n::next_${counter}::`;
      if (this.random.oneIn(6)) {
        return `do local ${counter} = 0\nwhile ${counter} < 4 do ${counter} = ${counter} + 1\n${body}\nend end`;
      }
      return `for ${counter} ${range} do\n${body}\nend`;
    });
  }

  #condition(): string {
    return this.either(
      () => this.phase(),
      () => this.#place(),
      () => `${this.#number(1)} ${this.word("< <= > >= ==")} ${this.#number(0)}`,
      () => `${this.#integer(1)} ${this.word("< <= ==")} ${this.of(this.#integer(0), this.word(FLOATS))}`,
      () => `${this.#text(0)} ${this.word("< <= ==")} ${this.#text(1)}`,
      () => `${this.#value(0)} ${this.word("== ~= and or")} ${this.#value(0)}`,
    );
  }

  #variable(): string {
    return this.of("a", "b", "n", "x", "s", "turn", "total", ...this.counters);
  }

  #place(): string {
    const key = this.of(".size", ".size", "[2]", "[2.0]", "[turn % 4 + 1]", `[index(${this.#variable()})]`, "[s]");
    return this.word("held alias items") + key;
  }

  /** May well fail. */
  #risk(): string {
    const [left, right] = [this.#variable(), this.#value(0)];
    return this.of(
      `${left} ${this.word("+ - * / // % & | << < <=")} ${right}`,
      `${this.word("- ~")}${left}`,
      `${left}.size`,
      `${left}(1)`,
      `n ${this.word("// %")} (turn % 7 - 1)`,
    );
  }

  #integer(depth: number): string {
    if (depth === 0) {
      if (this.random.oneIn(8)) return this.random.pick(EDGES);
      return this.of("n", "n", "turn", "1", "(-3)", "1000003", "#s", "#list", "step", ...this.counters);
    }

    const inner = () => this.#integer(depth - 1);
    return this.either(
      () => `(${inner()} ${this.word("+ - *")} ${inner()})`,
      () => `(${inner()} ${this.word("+ - *")} ${inner()})`,
      () => `(${inner()} ${this.word("// %")} ${this.word("1 (-1) 2 7 (-8) 4096 turn (1<<48)")})`,
      () => `(integer(${inner()}) ${this.word("& | ~")} integer(${inner()}))`,
      () => `(integer(${inner()}) ${this.word("<< >>")} ${this.word("1 16 47 63 64 (-2) turn (turn*2)")})`,
      () => `(- ${inner()})`,
      () => `math.${this.word("abs floor ceil")}(number(${inner()}))`,
      () => this.of("s:len()", "(s:byte(turn % 4) or 0)", "select('#', ...)", "(s:find('b', 1, true) or 0)"),
    );
  }

  #number(depth: number): string {
    if (depth === 0) {
      return this.of("x", "x", "0.5", "list[turn % 6 + 1]", this.#integer(0), `number(${this.#value(0)})`);
    }

    const inner = () => this.#number(depth - 1);
    return this.either(
      () => this.#integer(depth),
      () => `(${inner()} ${this.word("+ - * /")} ${inner()})`,
      () => `(${inner()} ${this.word("+ - * /")} ${inner()})`,
      () => `(${inner()} ${this.word("// %")} ${this.word("2.5 (-2.0) 3 math.huge")})`,
      () => `math.${this.word("min max")}(number(${inner()}), number(${inner()}))`,
      () => `math.${this.word("abs floor sqrt")}(number(${inner()}))`,
      () => `(${this.word("held shape(turn)")}:hit(${inner()}))`,
      () => `(scale(${inner()}))`,
      () => `descend(turn % 5, ${inner()})`,
      () => `sum(${inner()}, ${this.of("...", "table.unpack(list)", "s:byte(1, 3)")})`,
    );
  }

  #text(depth: number): string {
    if (depth === 0) return this.of("s", "s", '"size"', '""', '"10"', `show(${this.#variable()})`);

    const inner = () => this.#text(depth - 1);
    return this.either(
      () => `(${inner()} .. ${inner()} .. ${this.of("turn", "integer(n)", "1.5")})`,
      () => `(${inner()}):sub(${this.word("1 2 -3 0 turn%5")}, ${this.word("-1 -2 3 turn integer(n)")})`,
      () => `(${inner()}):${this.word("upper() reverse() rep(turn%4) rep(2,'-')")}`,
      () => `((${inner()}):gsub("%d", ${this.of('"<%0>"', "{ ['1'] = 'one' }", "function(d) return d + turn end")}))`,
      () => `("%5d %s"):format(integer(n), ${inner()})`,
      () => "string.char(97 + turn % 26)",
    );
  }

  #value(depth: number): string {
    if (depth === 0) return this.of(this.#variable(), this.#place());
    return this.either(
      () => this.#number(depth),
      () => this.#text(depth),
      () => `(${this.#condition()})`,
      () => `(${this.#condition()} and ${this.#value(depth - 1)} or ${this.#value(depth - 1)})`,
      () => `(${this.phase()} and ${this.of("true", "held", '"5"', "box(n)")} or ${this.#number(0)})`,
      () => `({ ${this.#value(0)}, size = ${this.#number(0)}, ... })${this.word("[1] [2] .size")}`,
      () => `(box(1) + ${this.#value(0)})`,
      () => `several(turn, ${this.#value(0)}, ${this.#value(depth - 1)})`,
      () => `math.type(number(${this.#number(depth - 1)}))`,
    );
  }
}
