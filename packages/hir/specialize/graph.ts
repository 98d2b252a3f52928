/** The function that is being made. It folds and shares what is added, using what is known on the present path. */
import { foldOperator } from "../constants.ts";
import { Kind, Layout } from "../dynamic/layout.ts";
import {
  decideTest,
  type TypeSet,
  Types,
  type TypeTest,
  tagOfTypes,
  typesOfDefinition,
  typesOfKind,
  typeTestOf,
} from "../dynamic/type-sets.ts";
import type { Block, HirFunction, Instruction, Signature, Value, ValueType } from "../ir.ts";
import { accessInfo, type LoadOperator, type Operator, operatorInfo } from "../operators.ts";
import { type Expressions, isBoolean, rewrite } from "../passes/values/algebra.ts";
import { addBlock, normalizeConstant } from "../ssa/edit.ts";

export const NO_VALUE = -1;

/** Holds in the blocks that `block` dominates. Later facts come first, and include the earlier ones on their path. */
interface Fact {
  types: TypeSet;
  /** A constant that the value equals, or `NO_VALUE`. */
  constant: Value;
  isNonZero: boolean;
  block: Block;
  next: Fact | undefined;
}

/** An operator, or a fixed load, that has been applied to a value. `operand` is its second one, or the offset. */
interface Use {
  operator: string;
  operand: number;
  result: Value;
  block: Block;
  next: Use | undefined;
}

export class Graph implements Expressions {
  readonly fn: HirFunction;
  /** Where instructions go. */
  block: Block;

  readonly #constantInstructions: Instruction[] = [];
  readonly #integers = new Map<number | bigint, Value>();
  readonly #otherConstants = new Map<string, Value>();

  readonly #copiedConstants = new Map<HirFunction, Value[]>();
  /** For a value that is an integer on one path and its box on another, the `i64`. */
  readonly #unboxed = new Map<Value, Value>();

  // By value.
  readonly #definitions: (Instruction | undefined)[] = [];
  readonly #constants: (number | bigint | undefined)[] = [];
  readonly #types: TypeSet[] = [];
  readonly #facts: (Fact | undefined)[] = [];
  readonly #tests: (TypeTest | undefined)[] = [];
  readonly #uses: (Use | undefined)[] = [];

  // The dominator tree by block id, and by depth the blocks that dominate the present one.
  readonly #parents: (Block | null)[] = [];
  readonly #depths: number[] = [];
  readonly #path: Block[] = [];
  /** By block id, the dynamic values whose types it has tested. */
  readonly #narrowed: (Value[] | undefined)[] = [];
  #depth = 0;

  constructor({ symbol, site }: HirFunction, signature: Signature) {
    this.fn = { symbol, signature, site, inline: "never", types: [], slots: [], blocks: [] };
    this.block = this.newBlock(null);
    this.block.params = signature.params.map((type) => this.newValue(type));
    this.#path.push(this.block);
  }

  /** Only the result of a call can be `several`. */
  newValue(type: ValueType, types: TypeSet = Types.single): Value {
    this.#definitions.push(undefined);
    this.#constants.push(undefined);
    this.#types.push(types);
    this.#facts.push(undefined);
    this.#tests.push(undefined);
    this.#uses.push(undefined);
    return this.fn.types.push(type) - 1;
  }

  newBlock(dominator: Block | null): Block {
    this.#parents.push(dominator);
    this.#narrowed.push(undefined);
    this.#depths.push(dominator === null ? 0 : this.#depths[dominator.id] + 1);
    return addBlock(this.fn);
  }

  enter(block: Block): void {
    const known = this.#depth;
    this.block = block;
    this.#depth = this.#depths[block.id];

    for (let depth = this.#depth; depth > known || this.#path[depth] !== block; depth--) {
      this.#path[depth] = block;
      block = this.#parents[block.id] as Block;
    }
  }

  dominatorOf(block: Block): Block | null {
    return this.#parents[block.id];
  }

  commonDominator(left: Block, right: Block): Block {
    while (left !== right) {
      if (this.#depths[left.id] > this.#depths[right.id]) left = this.#parents[left.id] as Block;
      else right = this.#parents[right.id] as Block;
    }
    return left;
  }

  add(instruction: Instruction): void {
    this.block.instructions.push(instruction);
    if (instruction.results.length > 0) this.#definitions[instruction.results[0]] = instruction;
  }

  finish(): HirFunction {
    const [entry] = this.fn.blocks;
    entry.instructions = this.#constantInstructions.concat(entry.instructions);
    return this.fn;
  }

  definition(value: Value): Instruction | undefined {
    return this.#definitions[value];
  }

  constantOf(value: Value): number | bigint | undefined {
    return this.#constants[value];
  }

  /** By the values of a function that is being copied, those of its constants that have been made. */
  constantsOf(fn: HirFunction): Value[] {
    let constants = this.#copiedConstants.get(fn);
    if (constants === undefined) {
      constants = fn.types.map(() => NO_VALUE);
      this.#copiedConstants.set(fn, constants);
    }
    return constants;
  }

  constant(type: ValueType, constant: number | bigint): Value {
    const isInteger = type === "i32" || type === "i64";
    const common =
      typeof constant === (type === "i32" ? "number" : "bigint") ? this.#integers.get(constant) : undefined;
    if (common !== undefined && isInteger) return common;

    const value = normalizeConstant(type, constant);
    const key = isInteger ? "" : `${type} ${Object.is(value, -0) ? "-0" : value}`;
    const known = isInteger ? this.#integers.get(value) : this.#otherConstants.get(key);
    if (known !== undefined) return known;

    const result = this.newValue(type);
    const instruction: Instruction = { op: "const", args: [], results: [result], value };
    this.#constantInstructions.push(instruction);
    this.#definitions[result] = instruction;
    this.#constants[result] = value;
    if (type === "i64") this.#types[result] = typesOfDefinition(this, result);

    if (isInteger) this.#integers.set(value, result);
    else this.#otherConstants.set(key, result);
    return result;
  }

  data(symbol: string): Value {
    throw new Error(`specialised code holds the address of '${symbol}' as a constant`);
  }

  compute(operator: Operator, ...args: Value[]): Value {
    return this.apply(operator, args);
  }

  /** Takes over `args`. */
  apply(operator: Operator, args: Value[]): Value {
    const first = args[0];
    const operand = args.length > 1 ? args[1] : NO_VALUE;
    const constants = this.#constants;
    const left = constants[first];
    const right = operand === NO_VALUE ? 0 : constants[operand];
    const { result: type } = operatorInfo(operator);
    const folded = left === undefined || right === undefined ? undefined : foldOperator(operator, left, right);
    if (folded !== undefined) return this.constant(type, folded);

    const earlier = this.#findUse(first, operator, operand);
    const known = earlier === NO_VALUE ? earlier : this.resolve(earlier);
    if (known !== earlier) return known;

    const test = type === "i32" ? typeTestOf(this, operator, args) : undefined;
    const answer = test && decideTest(test, this.typesOf(test.subject));
    if (answer !== undefined) return this.constant("i32", Number(answer));

    const simpler =
      this.#foldByType(operator, args) ?? (earlier === NO_VALUE ? rewrite(this, operator, args) : earlier);
    if (simpler !== undefined) return simpler;

    const result = this.emit(operator, args, type);
    this.#tests[result] = test;
    if (type === "i64")
      this.#types[result] = typesOfDefinition(this, result) & (operator === "any.make" ? -1 : Types.single);
    this.#addUse(first, operator, operand, result);
    return result;
  }

  /** Adds an operator as it is. */
  emit(operator: Operator, args: Value[], type: ValueType): Value {
    const result = this.newValue(type);
    const instruction: Instruction = { op: "compute", args, results: [result], operator };
    this.block.instructions.push(instruction);
    this.#definitions[result] = instruction;
    return result;
  }

  loadFixed(operator: LoadOperator, base: Value, offset: number): Value {
    const earlier = this.#findUse(base, operator, offset);
    if (earlier !== NO_VALUE) return this.resolve(earlier);

    const whole = operator === "i32.load" ? this.#findUse(base, "i64.load", offset) : NO_VALUE;
    if (whole !== NO_VALUE) return this.apply("i32.wrap_i64", [this.resolve(whole)]);

    const result = this.newValue(accessInfo(operator).type);
    this.add({ op: "load", args: [base], results: [result], operator, offset, isFixed: true });
    this.#addUse(base, operator, offset, result);
    return result;
  }

  /** Says what a fixed load would give from here on. */
  noteFixed(operator: LoadOperator, base: Value, offset: number, value: Value): void {
    this.#addUse(base, operator, offset, value);
  }

  /** The constant that the value is known to equal here, or else the value. */
  resolve(value: Value): Value {
    if (this.#facts[value] === undefined) return value;
    const constant = this.#factOf(value)?.constant ?? NO_VALUE;
    return constant === NO_VALUE ? value : constant;
  }

  typesOf(value: Value): TypeSet {
    return this.#factOf(value)?.types ?? this.#types[value];
  }

  testOf(condition: Value): TypeTest | undefined {
    return this.#tests[condition];
  }

  truthOf(condition: Value): boolean | undefined {
    const constant = this.#constants[this.resolve(condition)];
    if (constant !== undefined) return constant !== 0;
    if (this.#factOf(condition)?.isNonZero) return true;

    const test = this.#tests[condition];
    return test && decideTest(test, this.typesOf(test.subject));
  }

  /** Records that the condition has been tested on the way to the rest of the present block. */
  assume(condition: Value, isTrue: boolean): void {
    // Testing a type again is decided by the type, so only that is recorded.
    const test = this.#tests[condition];
    if (test !== undefined) {
      this.#addFact(test.subject, isTrue ? test.types : ~test.types, NO_VALUE);
      return;
    }

    if (!isTrue) this.#addFact(condition, Types.any, this.constant("i32", 0));
    else if (isBoolean(this, condition)) this.#addFact(condition, Types.any, this.constant("i32", 1));
    else this.#addFact(condition, Types.any, NO_VALUE).isNonZero = true;

    const definition = this.#definitions[condition];
    if (definition?.op !== "compute") return;

    const { operator, args } = definition;
    if (operator === "i32.eqz") {
      this.assume(args[0], !isTrue);
    } else if (operator === (isTrue ? "i32.and" : "i32.or")) {
      for (const arg of args) this.assume(arg, isTrue);
    } else if (operator === (isTrue ? "i32.eq" : "i32.ne") || operator === (isTrue ? "i64.eq" : "i64.ne")) {
      if (this.#constants[args[1]] !== undefined) this.assumeEqual(args[0], args[1]);
    }
  }

  assumeTypes(value: Value, types: TypeSet): void {
    if ((this.typesOf(value) & ~types) !== 0) this.#addFact(value, types, NO_VALUE);
  }

  /** The values whose types have been tested on the way from `dominator` down to `block`. */
  narrowedBelow(dominator: Block, block: Block): Value[] {
    const values: Value[] = [];
    for (; block !== dominator; block = this.#parents[block.id] as Block) {
      for (const value of this.#narrowed[block.id] ?? []) if (!values.includes(value)) values.push(value);
    }
    return values;
  }

  assumeEqual(value: Value, constant: Value): void {
    this.#addFact(value, this.#types[constant], constant);

    const bits = this.#constants[constant];
    const test = typeof bits === "number" ? typeTestOf(this, "i32.eq", [value, constant]) : undefined;
    if (test !== undefined) this.#addFact(test.subject, test.types, NO_VALUE);
  }

  isBoolean(value: Value): boolean {
    const definition = this.#definitions[value];
    if (definition?.op !== "compute" || (definition.operator !== "i32.and" && definition.operator !== "i32.or")) {
      return isBoolean(this, value);
    }
    return definition.args.every((arg) => this.isBoolean(arg));
  }

  /** The `i64` that a dynamic value is known to stand for here, boxed or not, or `NO_VALUE`. */
  integerOf(value: Value): Value {
    if (this.typesOf(value) === Types.int) return value;

    const definition = this.#definitions[value];
    const isBox = definition?.op === "compute" && definition.operator === "any.make";
    if (!isBox || this.#types[value] !== typesOfKind(Kind.integer)) return this.#unboxed.get(value) ?? NO_VALUE;
    return this.#findUse(definition.args[1], "i64.load", Layout.Integer.value);
  }

  noteInteger(value: Value, integer: Value): void {
    this.#unboxed.set(value, integer);
  }

  #foldByType(operator: Operator, args: Value[]): Value | undefined {
    if (operator === "any.has_known_integer") return this.constant("i32", Number(this.#unboxed.has(args[0])));
    if (operator === "any.known_integer") return this.#unboxed.get(args[0]) ?? args[0];
    if (operator === "any.tag") {
      const tag = tagOfTypes(this.typesOf(args[0]));
      return tag === undefined ? undefined : this.constant("i32", tag);
    }

    const isEquality = operator === "i64.eq" || operator === "i64.ne";
    if (!isEquality || (this.typesOf(args[0]) & this.typesOf(args[1])) !== 0) return undefined;
    return this.constant("i32", Number(operator === "i64.ne"));
  }

  #isOnPath(block: Block): boolean {
    const depth = this.#depths[block.id];
    return depth <= this.#depth && this.#path[depth] === block;
  }

  #factOf(value: Value): Fact | undefined {
    let fact = this.#facts[value];
    while (fact !== undefined && !this.#isOnPath(fact.block)) fact = fact.next;
    return fact;
  }

  #addFact(value: Value, types: TypeSet, constant: Value): Fact {
    const earlier = this.#factOf(value);
    const fact: Fact = {
      types: types & (earlier?.types ?? this.#types[value]),
      constant: constant === NO_VALUE ? (earlier?.constant ?? NO_VALUE) : constant,
      isNonZero: earlier?.isNonZero ?? false,
      block: this.block,
      next: this.#facts[value],
    };
    if (this.#constants[value] !== undefined) return fact;

    this.#facts[value] = fact;
    if (this.fn.types[value] === "i64") {
      this.#narrowed[this.block.id] ??= [];
      this.#narrowed[this.block.id]?.push(value);
    }
    return fact;
  }

  #findUse(value: Value, operator: string, operand: number): Value {
    for (let use = this.#uses[value]; use !== undefined; use = use.next) {
      if (use.operator === operator && use.operand === operand && this.#isOnPath(use.block)) return use.result;
    }
    return NO_VALUE;
  }

  #addUse(value: Value, operator: string, operand: number, result: Value): void {
    this.#uses[value] = { operator, operand, result, block: this.block, next: this.#uses[value] };
  }
}
