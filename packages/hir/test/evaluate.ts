/** Runs HIR, as the reference for what passes must preserve. WebAssembly itself computes each operator. */
import {
  accessInfo,
  type HirFunction,
  type HirModule,
  type Instruction,
  type Operator,
  operatorInfo,
  type Site,
  type Terminator,
  type ValueType,
} from "../index.ts";

export type Scalar = number | bigint;

/** Everything that a run lets its host see. */
export interface Outcome {
  results?: Scalar[];
  failure?: string;
  /** The calls of imports, with their arguments. */
  log: string[];
  data: string;
}

class Failure extends Error {}

const TYPE_CODES: Record<ValueType, number> = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, v128: 0x7b };
const natives = new Map<Operator, (...args: Scalar[]) => Scalar>();

export function nativeOperator(operator: Operator): (...args: Scalar[]) => Scalar {
  let native = natives.get(operator);
  if (native === undefined) {
    const { params, result, opcode } = operatorInfo(operator);
    const sized = (bytes: number[]): number[] => [bytes.length, ...bytes];
    const bytes = [
      ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
      ...[1, ...sized([1, 0x60, ...sized(params.map((type) => TYPE_CODES[type])), 1, TYPE_CODES[result]])],
      ...[3, ...sized([1, 0])],
      ...[7, ...sized([1, 1, 0x66, 0, 0])],
      ...[10, ...sized([1, ...sized([0, ...params.flatMap((_, at) => [0x20, at]), ...opcode, 0x0b])])],
    ];
    native = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(bytes))).exports.f as () => Scalar;
    natives.set(operator, native);
  }
  return native;
}

const DATA_START = 1024;
const STACK_START = 4096;

export class Machine {
  /** Called after each poll and call. What it returns, if anything, ends the function. */
  onPause:
    | ((fn: HirFunction, point: Instruction, values: Scalar[], slots: number[]) => Scalar[] | undefined)
    | undefined;
  readonly #module: HirModule;
  readonly #bytes = new Uint8Array(32_768);
  readonly #view = new DataView(this.#bytes.buffer);
  readonly #addresses = new Map<string, number>();
  readonly #log: string[] = [];
  readonly #callers: Site[] = [];
  #dataEnd = DATA_START;
  #stack = STACK_START;

  constructor(module: HirModule) {
    this.#module = module;
    for (const { symbol, size, bytes } of module.data) {
      this.#addresses.set(symbol, this.#dataEnd);
      this.#bytes.set(bytes, this.#dataEnd);
      this.#dataEnd += size;
    }
  }

  run(symbol: string, args: Scalar[]): Outcome {
    let ending: Pick<Outcome, "results" | "failure">;
    try {
      ending = { results: this.#call(symbol, args) };
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      ending = { failure: error.message };
    }
    return { ...ending, log: this.#log, data: this.#bytes.subarray(DATA_START, this.#dataEnd).join() };
  }

  evaluate(fn: HirFunction, args: Scalar[]): Scalar[] {
    const base = this.#stack;
    const slots = fn.slots.map(({ size }) => {
      this.#stack += size;
      return this.#stack - size;
    });
    const values: Scalar[] = [];
    const leave = (results: Scalar[]): Scalar[] => {
      this.#stack = base;
      return results;
    };

    for (let block = fn.blocks[0]; ; ) {
      for (const [at, param] of block.params.entries()) values[param] = args[at];

      for (const instruction of block.instructions) {
        const results = this.#step(
          instruction,
          instruction.args.map((value) => values[value]),
          slots,
        );
        for (const [at, result] of instruction.results.entries()) values[result] = results[at];

        const isPause = instruction.op === "poll" || instruction.op === "call";
        const early = isPause ? this.onPause?.(fn, instruction, values, slots) : undefined;
        if (early !== undefined) return leave(early);
      }

      const { terminator } = block;
      const operands = terminator.args.map((value) => values[value]);
      if (terminator.op === "return") return leave(operands);
      if (terminator.op === "fail") this.#fail(terminator, operands);
      if (terminator.op === "unreachable") throw new Error(`${fn.symbol} reached 'unreachable'`);

      const { edges } = terminator;
      const chosen = terminator.op === "branch" ? Number(operands[0] === 0) : Number(operands[0] ?? 0) >>> 0;
      const edge = edges[Math.min(chosen, edges.length - 1)];
      args = edge.args.map((value) => values[value]);
      block = edge.block;
    }
  }

  #call(symbol: string, args: Scalar[]): Scalar[] {
    const fn = this.#module.functions.find((each) => each.symbol === symbol);
    if (fn !== undefined) return this.evaluate(fn, args);
    this.#log.push(`${symbol}(${args})`);
    return [];
  }

  #step(instruction: Instruction, args: Scalar[], slots: number[]): Scalar[] {
    const [first, second, third] = args.map(Number);
    switch (instruction.op) {
      case "const":
        return [instruction.value];
      case "compute":
        return [nativeOperator(instruction.operator)(...args)];
      case "select":
        return [args[first === 0 ? 2 : 1]];
      case "load":
        return [this.#load(instruction, first + instruction.offset)];
      case "store":
        this.#store(instruction, first + instruction.offset, args[1]);
        return [];
      case "copy":
        this.#bytes.copyWithin(first, second, second + third);
        return [];
      case "fill":
        this.#bytes.fill(second, first, first + third);
        return [];
      case "slot":
        return [slots[instruction.slot]];
      case "data":
        return [(this.#addresses.get(instruction.symbol) as number) + instruction.offset];
      case "function":
        return [this.#module.functions.findIndex(({ symbol }) => symbol === instruction.symbol)];
      case "call":
      case "call_indirect": {
        this.#callers.unshift(instruction.site);
        const isDirect = instruction.op === "call";
        const results = isDirect
          ? this.#call(instruction.symbol, args)
          : this.evaluate(this.#module.functions[first], args.slice(1));
        this.#callers.shift();
        return results;
      }
      case "check":
        return first === 0 ? [] : this.#fail(instruction, args.slice(1));
      case "poll":
        return [];
    }
  }

  #load({ operator }: Extract<Instruction, { op: "load" }>, address: number): Scalar {
    const { type, width } = accessInfo(operator);
    if (type === "f64") return this.#view.getFloat64(address, true);
    if (type === "f32") return this.#view.getFloat32(address, true);

    const bits = this.#view.getBigUint64(address, true);
    const value = operator.endsWith("_u") ? BigInt.asUintN(width * 8, bits) : BigInt.asIntN(width * 8, bits);
    return type === "i32" ? Number(value) : value;
  }

  #store({ operator }: Extract<Instruction, { op: "store" }>, address: number, value: Scalar): void {
    const { type, width } = accessInfo(operator);
    if (type === "f64") this.#view.setFloat64(address, Number(value), true);
    else if (type === "f32") this.#view.setFloat32(address, Number(value), true);
    else this.#bytes.set(new Uint8Array(BigInt64Array.of(BigInt(value)).buffer, 0, width), address);
  }

  #fail({ message, site }: Extract<Instruction | Terminator, { message: string }>, args: Scalar[]): never {
    const trace: string[] = [];
    for (const frame of [site, ...this.#callers]) {
      for (let each: Site | null = frame; each !== null; each = each.caller)
        trace.push(`${each.function}:${each.offset}`);
    }
    throw new Failure(`${message} (${args}) at ${trace.join(" < ")}`);
  }
}
