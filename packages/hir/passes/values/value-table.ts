import type { Aliasing } from "../../analysis/aliasing.ts";
import { constantIn, type Definitions } from "../../analysis/definitions.ts";
import type { Dominators } from "../../analysis/dominators.ts";
import type { Block, HirFunction, Instruction, Value, ValueType } from "../../ir.ts";
import { type Operator, operatorInfo } from "../../operators.ts";
import { addValue, normalizeConstant } from "../../ssa/edit.ts";
import { type Expressions, rewrite } from "./algebra.ts";

/**
 * Gives equal expressions one value, and adds those that are new to `block`.
 *
 * Blocks must be visited in a preorder of the dominator tree. An entry that does not dominate the current block then
 * dominates no later one, so it can simply be overwritten.
 */
export class ValueTable implements Expressions {
  block: Block;
  /** Every rematerializable instruction, once. They belong in the entry. */
  readonly constants: Instruction[] = [];
  readonly #fn: HirFunction;
  readonly #dominators: Dominators;
  readonly #definitions: Definitions;
  readonly #aliasing: Aliasing;
  readonly #constantValues = new Map<string | number, Value>();
  readonly #expressions = new Map<string, { value: Value; block: Block }>();

  constructor(fn: HirFunction, dominators: Dominators, definitions: Definitions, aliasing: Aliasing) {
    this.block = fn.blocks[0];
    this.#fn = fn;
    this.#dominators = dominators;
    this.#definitions = definitions;
    this.#aliasing = aliasing;
  }

  definition(value: Value): Instruction | undefined {
    return this.#definitions[value];
  }

  constantOf(value: Value): number | bigint | undefined {
    return constantIn(this.#definitions, value);
  }

  constant(type: ValueType, constant: number | bigint): Value {
    const value = normalizeConstant(type, constant);
    const key = type === "i32" ? Number(value) : `${type} ${Object.is(value, -0) ? "-0" : value}`;
    return this.#constantValues.get(key) ?? this.#addConstant(key, type, { op: "const", args: [], results: [], value });
  }

  data(symbol: string, offset: number): Value {
    const key = `data ${offset} ${symbol}`;
    return (
      this.#constantValues.get(key) ??
      this.#addConstant(key, "i32", { op: "data", args: [], results: [], symbol, offset })
    );
  }

  function(symbol: string): Value {
    const key = `function ${symbol}`;
    return (
      this.#constantValues.get(key) ?? this.#addConstant(key, "i32", { op: "function", args: [], results: [], symbol })
    );
  }

  slot(slot: number): Value {
    const key = `slot ${slot}`;
    return this.#constantValues.get(key) ?? this.#addConstant(key, "i32", { op: "slot", args: [], results: [], slot });
  }

  compute(operator: Operator, ...args: Value[]): Value {
    return this.computation({ op: "compute", args, results: [], operator });
  }

  /** An instruction with no result yet gets one if it is added. */
  computation(instruction: Extract<Instruction, { op: "compute" }>): Value {
    const { operator, args, lanes } = instruction;
    const simpler = rewrite(this, operator, args);
    if (simpler !== undefined) return simpler;

    const { isCommutative, result } = operatorInfo(operator);
    const operands = isCommutative && args[0] > args[1] ? `${args[1]},${args[0]}` : args.join();
    return this.number(lanes ? `${operator} ${operands} ${lanes}` : `${operator} ${operands}`, result, instruction);
  }

  /** The value of a dominating instruction with the same key, or else that of `instruction`, which it adds. */
  number(key: string, type: ValueType, instruction: Instruction): Value {
    const known = this.#expressions.get(key);
    if (known !== undefined && this.#dominators.dominates(known.block, this.block)) return known.value;

    const value = this.#define(type, instruction);
    this.block.instructions.push(instruction);
    this.#expressions.set(key, { value, block: this.block });
    return value;
  }

  #addConstant(key: string | number, type: ValueType, instruction: Instruction): Value {
    const value = this.#define(type, instruction);
    this.constants.push(instruction);
    this.#constantValues.set(key, value);
    return value;
  }

  #define(type: ValueType, instruction: Instruction): Value {
    if (instruction.results.length === 0) instruction.results.push(addValue(this.#fn, type));
    this.#definitions[instruction.results[0]] = instruction;
    this.#aliasing.update(instruction);
    return instruction.results[0];
  }
}
