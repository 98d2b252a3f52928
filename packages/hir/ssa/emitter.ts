import type { HirFunction, Instruction, Value, ValueType } from "../ir.ts";
import { accessInfo, type LoadOperator, type Operator, operatorInfo, type StoreOperator } from "../operators.ts";
import { addValue, makeConstant } from "./edit.ts";

/** Appends new instructions to a list, for a pass that replaces one instruction with several. */
export class Emitter {
  readonly instructions: Instruction[] = [];
  readonly #fn: HirFunction;

  constructor(fn: HirFunction) {
    this.#fn = fn;
  }

  constant(type: ValueType, value: number | bigint): Value {
    return this.add(makeConstant(this.#fn, type, value));
  }

  compute(operator: Operator, ...args: Value[]): Value {
    return this.add({ op: "compute", args, results: [addValue(this.#fn, operatorInfo(operator).result)], operator });
  }

  load(operator: LoadOperator, address: Value, offset: number): Value {
    const results = [addValue(this.#fn, accessInfo(operator).type)];
    return this.add({ op: "load", args: [address], results, operator, offset });
  }

  store(operator: StoreOperator, address: Value, value: Value, offset: number): void {
    this.add({ op: "store", args: [address, value], results: [], operator, offset });
  }

  add(instruction: Instruction): Value {
    this.instructions.push(instruction);
    return instruction.results[0];
  }
}
