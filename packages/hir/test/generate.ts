/** Random programs that end, never touch memory that is not theirs, and are shaped like lowered code. */
import { Source } from "../../diagnostics/index.ts";
import {
  accessInfo,
  type Block,
  FunctionBuilder,
  type HirModule,
  type LoadOperator,
  type Operator,
  type Signature,
  type Site,
  type StoreOperator,
  type Value,
} from "../index.ts";

type Integer = "i32" | "i64";

/** A depth for recursion, two numbers, and the address of `AREA_SIZE` bytes. */
const SIGNATURE: Signature = { params: ["i32", "i32", "i64", "i32"], results: ["i32", "i64"] };
const FUNCTIONS = 3;
const AREA_SIZE = 32;

export const INTERESTING = [
  0n,
  1n,
  2n,
  3n,
  4n,
  7n,
  8n,
  31n,
  32n,
  100n,
  255n,
  -1n,
  -2n,
  -128n,
  0x7fff_ffffn,
  0x7fff_fffen,
  -0x8000_0000n,
  0xffff_ffffn,
  2n ** 63n - 1n,
  -(2n ** 63n),
];
const ARITHMETIC = "add add sub sub mul and and or xor shl shr_s shr_u rotl".split(" ");
const COMPARISONS = "eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u".split(" ");
const LOADS =
  "i32.load i32.load i64.load i32.load8_s i32.load8_u i32.load16_u i64.load16_s i64.load32_u i64.load32_s".split(" ");
const STORES = "i32.store i32.store i64.store i32.store8 i32.store16 i64.store8 i64.store32".split(" ");

export function generateModule(seed: number): HirModule {
  let state = seed;
  const random = (count: number): number => {
    state = (state + 0x9e37_79b9) | 0;
    const mixed = Math.imul(state ^ (state >>> 16), 0x85eb_ca6b);
    return ((Math.imul(mixed ^ (mixed >>> 13), 0xc2b2_ae35) >>> 8) % count) | 0;
  };

  const data = [true, false].map((isMutable) => ({
    symbol: isMutable ? "state" : "table",
    size: AREA_SIZE,
    alignment: 8,
    isMutable,
    bytes: Uint8Array.from({ length: AREA_SIZE - 4 }, () => random(256)),
    relocations: [],
  }));
  const functions = Array.from({ length: FUNCTIONS }, (_, index) => new Generator(index, random).generate());
  return { functions, imports: [], data };
}

class Generator {
  readonly #index: number;
  readonly #random: (count: number) => number;
  readonly #source = new Source("generated", "");
  readonly #b: FunctionBuilder;
  readonly #variables: Record<Integer, number[]> = { i32: [], i64: [] };
  readonly #counters: number[] = [];
  readonly #loops: { next: Block; exit: Block }[] = [];
  #sites = 0;

  constructor(index: number, random: (count: number) => number) {
    this.#index = index;
    this.#random = random;
    this.#b = new FunctionBuilder(
      `f${index}`,
      SIGNATURE,
      this.#site(),
      this.#pick(["auto", "auto", "always"] as const),
    );
  }

  generate() {
    const b = this.#b;
    b.poll(this.#site());
    for (let count = 0; count < 2; count++) b.fill(b.slot(b.newSlot(AREA_SIZE, 8)), b.i32(count), b.i32(AREA_SIZE));

    for (const type of ["i32", "i32", "i32", "i64", "i64"] as const) {
      const variable = b.declare(type);
      b.set(variable, this.#random(2) ? b.params[type === "i32" ? 1 : 2] : this.#constant(type));
      this.#variables[type].push(variable);
    }

    this.#statements(this.#index === 0 ? 3 : 2);
    b.return(this.#results());
    return b.finish();
  }

  #results(): Value[] {
    const b = this.#b;
    const mix = (type: Integer): Value =>
      this.#variables[type]
        .map((variable) => b.get(variable))
        .reduce((all, each) => this.#apply(type, "xor", all, each));
    return [this.#random(2) ? mix("i32") : b.i32(this.#random(2)), mix("i64")];
  }

  #statements(depth: number): void {
    for (let count = 1 + this.#random(4); count > 0; count--) this.#statement(depth);
  }

  #statement(depth: number): void {
    const b = this.#b;
    const type = this.#type();
    const assign = (): void => b.set(this.#pick(this.#variables[type]), this.#expression(type, 2));
    const simple = [
      assign,
      assign,
      () => b.set(this.#pick(this.#variables[type]), this.#checkedSum(type)),
      () => b.set(this.#pick(this.#variables[type]), this.#constant(type)),
      () => b.call("log", [], [this.#expression(type, 1), this.#condition()], this.#site()),
      () => this.#store(),
      () => this.#store(),
      () => this.#bulk(),
      () => this.#call(),
      () => this.#leave(),
    ];
    const nested = [
      () => this.#if(depth),
      () => this.#if(depth),
      () => this.#loop(depth),
      () => this.#loop(depth),
      () => this.#switch(depth),
    ];
    this.#pick(depth > 0 ? [...simple, ...nested] : simple)();
  }

  #if(depth: number): void {
    const arms = [this.#b.newBlock(), this.#b.newBlock()];
    this.#b.branch(this.#condition(), arms[0], arms[1]);
    this.#arms(arms, depth);
  }

  #switch(depth: number): void {
    const arms = [this.#b.newBlock(), this.#b.newBlock(), this.#b.newBlock()];
    this.#b.switch(this.#expression("i32", 1), [arms[this.#random(3)], ...arms]);
    this.#arms(arms, depth);
  }

  #arms(arms: Block[], depth: number): void {
    const b = this.#b;
    const end = b.newBlock();
    for (const arm of arms) {
      b.seal(arm);
      b.switchTo(arm);
      if (this.#random(4) > 0) this.#statements(depth - 1);
      b.jump(end);
    }
    b.switchTo(end);
  }

  #loop(depth: number): void {
    const b = this.#b;
    const [header, body, next, exit] = [b.newBlock(), b.newBlock(), b.newBlock(), b.newBlock()];
    const counter = b.declare("i32");
    const isRising = this.#random(3) > 0;
    const limit = this.#random(2) ? b.i32(this.#random(5)) : b.compute("i32.and", this.#expression("i32", 1), b.i32(7));
    const start = isRising ? b.i32(this.#random(2)) : limit;
    b.set(counter, start);
    b.jump(header);

    b.switchTo(header);
    b.poll(this.#site());
    const test = this.#pick(["i32.lt_u", "i32.lt_s"] as const);
    b.branch(isRising ? b.compute(test, b.get(counter), limit) : b.compute(test, b.i32(0), b.get(counter)), body, exit);

    b.switchTo(body);
    this.#counters.push(counter);
    this.#loops.push({ next, exit });
    this.#statements(depth - 1);
    this.#loops.pop();
    b.jump(next);

    b.switchTo(next);
    b.set(counter, b.compute(isRising ? "i32.add" : "i32.sub", b.get(counter), b.i32(1)));
    b.jump(header);
    b.switchTo(exit);
    this.#counters.pop();
  }

  /** A conditional break, continue, return or failure. */
  #leave(): void {
    const b = this.#b;
    const [taken, rest] = [b.newBlock(), b.newBlock()];
    b.branch(this.#condition(), taken, rest);
    b.switchTo(taken);

    if (this.#loops.length > 0 && this.#random(4) > 0) b.jump(this.#pick(Object.values(this.#pick(this.#loops))));
    else if (this.#random(4) > 0) b.return(this.#results());
    else b.fail("failed with {i}", [this.#leaf("i32")], this.#site());
    b.switchTo(rest);
  }

  #call(): void {
    const b = this.#b;
    const [taken, rest] = [b.newBlock(), b.newBlock()];
    b.branch(b.params[0], taken, rest);
    b.switchTo(taken);

    const symbol = `f${this.#random(FUNCTIONS)}`;
    const args = [b.compute("i32.sub", b.params[0], b.i32(1)), this.#leaf("i32"), this.#leaf("i64"), this.#area(true)];
    const results = this.#random(4)
      ? b.call(symbol, SIGNATURE.results, args, this.#site())
      : b.callIndirect(SIGNATURE, b.function(symbol), args, this.#site());
    b.set(this.#pick(this.#variables.i32), results[0]);
    b.set(this.#pick(this.#variables.i64), results[1]);
    b.jump(rest);
    b.switchTo(rest);
  }

  #area(isWritten: boolean): Value {
    const b = this.#b;
    const choice = this.#random(isWritten ? 5 : 6);
    return choice < 3 ? b.slot(choice & 1) : choice === 3 ? b.params[3] : b.data(choice === 4 ? "state" : "table");
  }

  /** An address with room for `size` bytes. */
  #address(size: number, isWritten: boolean): Value {
    const b = this.#b;
    const offset = this.#random(6)
      ? b.i32(Math.min(this.#random(4) * this.#pick([1, 4, 4, 8]), AREA_SIZE - size))
      : b.compute("i32.and", this.#leaf("i32"), b.i32(7));
    return b.compute("i32.add", this.#area(isWritten), offset);
  }

  #store(): void {
    const operator = this.#pick(STORES) as StoreOperator;
    const offset = this.#pick([0, 0, 4]);
    const value = this.#expression(accessInfo(operator).type as Integer, 1);
    this.#b.store(operator, this.#address(8 + offset, true), value, offset);
  }

  #bulk(): void {
    const b = this.#b;
    const size = this.#pick([3, 8, 12, 24]);
    const length = this.#random(6) ? b.i32(size) : b.compute("i32.and", this.#leaf("i32"), b.i32(3));
    if (this.#random(3)) b.copy(this.#address(size, true), this.#address(size, false), length);
    else b.fill(this.#address(size, true), this.#leaf("i32"), length);
  }

  #checkedSum(type: Integer): Value {
    const [left, right] = [this.#leaf(type), this.#leaf(type)];
    const isSubtraction = this.#random(2) === 0;
    const result = this.#apply(type, isSubtraction ? "sub" : "add", left, right);

    let overflows = isSubtraction ? this.#apply(type, "lt_u", left, right) : this.#apply(type, "lt_u", result, left);
    if (this.#random(2)) {
      const other = this.#apply(type, "xor", right, isSubtraction ? left : result);
      const signs = this.#apply(type, "and", this.#apply(type, "xor", left, result), other);
      overflows = this.#apply(type, "lt_s", signs, this.#b.const(type, 0));
    }
    this.#b.check(overflows, "overflow", [], this.#site());
    return result;
  }

  #condition(): Value {
    const type = this.#type();
    if (this.#random(5) === 0) return this.#leaf("i32");
    if (this.#random(8) === 0) return this.#b.compute("i32.eqz", this.#condition());
    if (this.#random(8) === 0)
      return this.#apply("i32", this.#pick(["and", "or"]), this.#condition(), this.#condition());
    return this.#apply(type, this.#pick(COMPARISONS), this.#expression(type, this.#random(2)), this.#leaf(type));
  }

  #expression(type: Integer, depth: number): Value {
    const b = this.#b;
    if (depth === 0) return this.#leaf(type);
    const operand = (): Value => this.#expression(type, this.#random(depth));
    const arithmetic = (): Value => this.#apply(type, this.#pick(ARITHMETIC), operand(), operand());

    return this.#pick([
      arithmetic,
      arithmetic,
      arithmetic,
      () => this.#apply(type, this.#pick(["extend8_s", "extend16_s", "clz", "popcnt"]), operand()),
      () => b.select(this.#condition(), operand(), operand()),
      () => this.#extreme(type, operand(), operand()),
      () => this.#divide(type, operand(), operand()),
      () => this.#convert(this.#expression(this.#type(), depth - 1), type),
      () => this.#convert(b.load(this.#pick(LOADS) as LoadOperator, this.#address(8, false)), type),
      () => this.#convert(b.load(this.#pick(LOADS) as LoadOperator, this.#address(12, false), 4), type),
    ])();
  }

  #extreme(type: Integer, left: Value, right: Value): Value {
    return this.#b.select(this.#apply(type, this.#pick(COMPARISONS), left, right), left, right);
  }

  #divide(type: Integer, left: Value, right: Value): Value {
    const b = this.#b;
    const divisor = this.#apply(
      type,
      "add",
      this.#apply(type, "and", right, b.const(type, 63)),
      b.const(type, this.#random(2)),
    );
    b.check(this.#apply(type, "eqz", divisor), "division by zero", [], this.#site());
    return this.#apply(type, this.#pick(["div_s", "div_u", "rem_s", "rem_u"]), left, divisor);
  }

  #convert(value: Value, type: Integer): Value {
    if (this.#b.typeOf(value) === type) return value;
    return this.#apply(type, type === "i32" ? "wrap_i64" : this.#pick(["extend_i32_s", "extend_i32_u"]), value);
  }

  #leaf(type: Integer): Value {
    const choice = this.#random(4);
    if (choice === 0) return this.#constant(type);
    const isCounter = choice === 1 && this.#counters.length > 0;
    return this.#convert(this.#b.get(this.#pick(isCounter ? this.#counters : this.#variables[type])), type);
  }

  #constant(type: Integer): Value {
    return this.#b.const(type, this.#random(2) ? BigInt(this.#random(5)) : this.#pick(INTERESTING));
  }

  #apply(type: Integer, name: string, ...args: Value[]): Value {
    return this.#b.compute(`${type}.${name}` as Operator, ...args);
  }

  #type(): Integer {
    return this.#random(4) ? "i32" : "i64";
  }

  #pick<Item>(items: readonly Item[]): Item {
    return items[this.#random(items.length)];
  }

  #site(): Site {
    return { function: `f${this.#index}`, source: this.#source, offset: this.#sites++, caller: null };
  }
}
