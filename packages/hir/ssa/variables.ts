import type { Block, Edge, HirFunction, Value, ValueType } from "../ir.ts";
import { addValue, makeConstant } from "./edit.ts";

/** Something that is assigned many times. Its owner chooses the numbers. */
export type Variable = number;

interface Placeholder {
  block: Block;
  variable: Variable;
  value: Value;
}

/**
 * Turns assignments into SSA, after Braun et al., "Simple and Efficient Construction of Static Single Assignment Form".
 *
 * A read that reaches a merge gets a placeholder, and `finish` makes each placeholder a block parameter. A queue
 * takes the place of the paper's recursion. Parameters that turn out to be trivial are left for `tidy`.
 */
export class Variables {
  readonly #fn: HirFunction;
  /** By block id, what each variable holds at the end of the block as it stands. */
  readonly #current: (Map<Variable, Value> | undefined)[] = [];
  readonly #soleSource: (Block | undefined)[] = [];
  readonly #placeholders: Placeholder[] = [];

  constructor(fn: HirFunction) {
    this.#fn = fn;
  }

  /** Promises that `source` is complete, and is the only way into `block`. */
  setSoleSource(block: Block, source: Block): void {
    this.#soleSource[block.id] = source;
  }

  write(block: Block, variable: Variable, value: Value): void {
    let values = this.#current[block.id];
    if (values === undefined) {
      values = new Map();
      this.#current[block.id] = values;
    }
    values.set(variable, value);
  }

  /** A variable that was never written holds zero. */
  read(block: Block, variable: Variable, type: ValueType): Value {
    let origin = block;
    let value = this.#current[block.id]?.get(variable);

    while (value === undefined) {
      const source = this.#soleSource[origin.id];
      if (source === undefined) {
        value = this.#valueOnEntry(origin, variable, type);
        this.write(origin, variable, value);
      } else {
        origin = source;
        value = this.#current[origin.id]?.get(variable);
      }
    }

    for (let passed = block; passed !== origin; passed = this.#soleSource[passed.id] as Block) {
      this.write(passed, variable, value);
    }
    return value;
  }

  /** `sources` and `edges` are the final predecessors and incoming edges of each block. */
  finish(sources: Block[][], edges: Edge[][]): void {
    // Reading adds placeholders, and the loop goes on to those too.
    for (const { block, variable, value } of this.#placeholders) {
      const type = this.#fn.types[value];
      const incoming = edges[block.id];
      block.params.push(value);
      for (let at = 0; at < incoming.length; at++) {
        incoming[at].args.push(this.read(sources[block.id][at], variable, type));
      }
    }
  }

  #valueOnEntry(block: Block, variable: Variable, type: ValueType): Value {
    if (block.id === 0) {
      const zero = makeConstant(this.#fn, type, 0);
      block.instructions.push(zero);
      return zero.results[0];
    }

    const value = addValue(this.#fn, type);
    this.#placeholders.push({ block, variable, value });
    return value;
  }
}
