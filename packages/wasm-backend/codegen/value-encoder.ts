/** Writes values and the instructions that cannot stop a function: arithmetic and memory. */
import type { Instruction, Value } from "../../hir/index.ts";
import { type Assembler, Op } from "../binary/assembler.ts";
import type { FramePlan } from "./frames.ts";
import { type Locals, NO_LOCAL } from "./locals.ts";
import type { ModuleContext } from "./unit-context.ts";

/** The budget is every function's first parameter. */
export const BUDGET = 0;

/** Up to here a copy or fill of a known length is unrolled. A copy's loads all come first, and so fit in registers. */
const MAX_UNROLLED_BYTES = 128;
/** Up to here one of a known length is too short to be worth charging for. */
const MAX_FREE_BYTES = 1024;

/** Copies of up to this use 8-byte accesses: a wider load of fields that were just stored stalls the processor. */
const MAX_SCALAR_COPY_BYTES = 32;

const CHUNKS = [
  { width: 16, type: "v128", load: "v128.load", store: "v128.store" },
  { width: 8, type: "i64", load: "i64.load", store: "i64.store" },
  { width: 4, type: "i32", load: "i32.load", store: "i32.store" },
  { width: 2, type: "i32", load: "i32.load16_u", store: "i32.store16" },
  { width: 1, type: "i32", load: "i32.load8_u", store: "i32.store8" },
] as const;

type Chunk = (typeof CHUNKS)[number] & { offset: number };

export class ValueEncoder {
  readonly #code: Assembler;
  readonly #unit: ModuleContext;
  readonly #plan: FramePlan;
  readonly #locals: Locals;

  constructor(unit: ModuleContext, plan: FramePlan, locals: Locals) {
    this.#code = unit.writer.code;
    this.#unit = unit;
    this.#plan = plan;
    this.#locals = locals;
  }

  push(value: Value): void {
    const deferred = this.#locals.deferred[value];
    if (deferred === undefined) this.#code.get(this.#locals.index[value]);
    else this.#expression(deferred);
  }

  pushAll(values: Value[], from = 0): void {
    for (let index = from; index < values.length; index++) this.push(values[index]);
  }

  pop(value: Value): void {
    const local = this.#locals.index[value];
    if (local === NO_LOCAL) this.#code.byte(Op.drop);
    else this.#code.set(local);
  }

  /** An instruction with one result and no effect. */
  define(instruction: Instruction): void {
    const result = instruction.results[0];
    if (this.#locals.deferred[result] !== undefined) return;

    this.#expression(instruction);
    this.pop(result);
  }

  store({ args, operator, offset }: Extract<Instruction, { op: "store" }>): void {
    const folded = this.#address(args[0], offset);
    this.push(args[1]);
    this.#code.access(operator, folded);
  }

  copy(args: Value[]): void {
    const length = this.#constant(args[2]);
    if (length === undefined || length > MAX_UNROLLED_BYTES) {
      this.#bulk("copy", args, length);
      return;
    }

    const chunks = chunksOf(length, length <= MAX_SCALAR_COPY_BYTES ? 8 : 16);
    const offsets = chunks.map(({ load, offset }) => {
      const destination = this.#address(args[0], offset);
      this.#code.access(load, this.#address(args[1], offset));
      return destination;
    });
    for (let index = chunks.length - 1; index >= 0; index--) this.#code.access(chunks[index].store, offsets[index]);
  }

  fill(args: Value[]): void {
    const byte = this.#constant(args[1]);
    const length = this.#constant(args[2]);
    if (byte === undefined || length === undefined || length > MAX_UNROLLED_BYTES) {
      this.#bulk("fill", args, length);
      return;
    }

    for (const { type, width, store, offset } of chunksOf(length, 16)) {
      const folded = this.#address(args[0], offset);
      this.#code.constant(type, BigInt(byte & 0xff) * (((1n << BigInt(8 * width)) - 1n) / 0xffn));
      this.#code.access(store, folded);
    }
  }

  #bulk(op: "copy" | "fill", args: Value[], length: number | undefined): void {
    const code = this.#code;
    const { routines } = this.#unit;
    if (routines === null || (length !== undefined && length <= MAX_FREE_BYTES)) {
      this.pushAll(args);
      if (op === "copy") code.memoryCopy();
      else code.memoryFill();
      return;
    }

    code.get(BUDGET);
    this.pushAll(args);
    code.call(routines[op]());
    code.set(BUDGET);
  }

  #expression(instruction: Instruction): void {
    const code = this.#code;
    const { args } = instruction;
    switch (instruction.op) {
      case "const":
        code.constant(this.#plan.types[instruction.results[0]], instruction.value);
        break;
      case "compute":
        this.pushAll(args);
        code.compute(instruction.operator);
        if (instruction.lanes !== undefined) code.bytes(instruction.lanes);
        break;
      case "select":
        this.pushAll(args, 1);
        this.push(args[0]);
        code.byte(Op.select);
        break;
      case "load":
        code.access(instruction.operator, this.#address(args[0], instruction.offset));
        break;
      case "slot": {
        const offset = this.#slotBase(instruction.slot);
        if (offset !== 0) code.computeWith("i32.add", offset);
        break;
      }
      case "data":
        code.i32(this.#unit.symbols.address(instruction.symbol) + instruction.offset);
        break;
      case "function":
        code.i32(this.#unit.symbols.callable(instruction.symbol).slot);
        break;
      default:
        throw new Error(`'${instruction.op}' is not an expression`);
    }
  }

  /** Pushes an address, and returns the offset for the access, which takes in whatever is known to be constant. */
  #address(address: Value, offset: number): number {
    const deferred = this.#locals.deferred[address];
    if (deferred?.op === "slot") return offset + this.#slotBase(deferred.slot);

    this.push(address);
    return offset;
  }

  #slotBase(slot: number): number {
    const area = this.#plan.slotArea;
    if (area === null) throw new Error(`'${this.#plan.fn.symbol}' has no slot ${slot}`);

    this.push(area.base);
    return area.offsets[slot];
  }

  #constant(value: Value): number | undefined {
    const deferred = this.#locals.deferred[value];
    return deferred?.op === "const" ? Number(deferred.value) >>> 0 : undefined;
  }
}

function chunksOf(length: number, widest: number): Chunk[] {
  const chunks: Chunk[] = [];
  let offset = 0;
  for (const chunk of CHUNKS) {
    for (; chunk.width <= widest && offset + chunk.width <= length; offset += chunk.width) {
      chunks.push({ ...chunk, offset });
    }
  }
  return chunks;
}
