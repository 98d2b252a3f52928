import {
  accessInfo,
  type LoadOperator,
  type Operator,
  operatorInfo,
  type StoreOperator,
  type ValueType,
} from "../../hir/index.ts";
import { ByteWriter } from "./byte-writer.ts";

/** The opcodes that are not HIR operators. */
export const Op = {
  unreachable: 0x00,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  returnCall: 0x12,
  returnCallIndirect: 0x13,
  drop: 0x1a,
  select: 0x1b,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  globalGet: 0x23,
  globalSet: 0x24,
  memoryGrow: 0x40,
  i32Const: 0x41,
  i64Const: 0x42,
  f32Const: 0x43,
  f64Const: 0x44,
} as const;

export const TYPE_CODES: Record<ValueType, number> = { i32: 0x7f, i64: 0x7e, f32: 0x7d, f64: 0x7c, v128: 0x7b };

const NO_RESULT = 0x40;
const I32_LESS_THAN = 0x48;
const V128_CONST = [0xfd, 12];
const MEMORY_COPY = [0xfc, 10, 0, 0];
const MEMORY_FILL = [0xfc, 11, 0];

/** Past any function's index. What is added to it is a place in the module's table of callees. */
export const FIRST_CALLEE = 1 << 20;

const LOADS = { i32: "i32.load", i64: "i64.load", f32: "f32.load", f64: "f64.load", v128: "v128.load" } as const;
const STORES = { i32: "i32.store", i64: "i64.store", f32: "f32.store", f64: "f64.store", v128: "v128.store" } as const;

/** The nesting depth of a `block`, `loop` or `if`, which names it while it is open. */
export type Label = number;

/** Writes instructions, and turns labels into the relative depths that branches take. */
export class Assembler extends ByteWriter {
  /** The index of the table of callees, and that of each one's type. */
  readonly callees = { table: 0, types: [] as number[] };
  #depth = 0;

  op(opcode: number, immediate: number): void {
    if (immediate >= 0 && immediate < 0x80) {
      this.pair(opcode, immediate);
      return;
    }
    this.byte(opcode);
    this.unsigned(immediate);
  }

  get(local: number): void {
    this.op(Op.localGet, local);
  }

  set(local: number): void {
    this.op(Op.localSet, local);
  }

  tee(local: number): void {
    this.op(Op.localTee, local);
  }

  call(index: number, isTail = false): void {
    if (index < FIRST_CALLEE) {
      this.op(isTail ? Op.returnCall : Op.call, index);
      return;
    }

    const place = index - FIRST_CALLEE;
    this.i32(place);
    this.op(isTail ? Op.returnCallIndirect : Op.callIndirect, this.callees.types[place]);
    this.byte(this.callees.table);
  }

  callIndirect(type: number, opcode: number = Op.callIndirect): void {
    this.op(opcode, type);
    this.byte(0);
  }

  i32(value: number): void {
    if (value >= 0 && value < 0x40) {
      this.pair(Op.i32Const, value);
      return;
    }
    this.byte(Op.i32Const);
    this.signed(value);
  }

  constant(type: ValueType, value: number | bigint): void {
    switch (type) {
      case "i32":
        this.i32(Number(value));
        break;
      case "i64":
        this.byte(Op.i64Const);
        this.signed64(BigInt(value));
        break;
      case "f32":
        this.byte(Op.f32Const);
        this.float32(Number(value));
        break;
      case "f64":
        this.byte(Op.f64Const);
        this.float64(Number(value));
        break;
      case "v128":
        this.bytes(V128_CONST);
        this.vector(BigInt(value));
        break;
    }
  }

  compute(operator: Operator): void {
    this.#opcode(operatorInfo(operator).opcode);
  }

  /** Applies an `i32` operator to the top of the stack and a constant. */
  computeWith(operator: Operator, constant: number): void {
    this.i32(constant);
    this.compute(operator);
  }

  access(operator: LoadOperator | StoreOperator, offset = 0): void {
    const info = accessInfo(operator);
    this.#opcode(info.opcode);
    this.byte(info.alignment);
    this.unsigned(offset);
  }

  load(type: ValueType, offset = 0): void {
    this.access(LOADS[type], offset);
  }

  store(type: ValueType, offset = 0): void {
    this.access(STORES[type], offset);
  }

  memoryCopy(): void {
    this.bytes(MEMORY_COPY);
  }

  memoryFill(): void {
    this.bytes(MEMORY_FILL);
  }

  block(result?: ValueType): Label {
    return this.#open(Op.block, result === undefined ? NO_RESULT : TYPE_CODES[result]);
  }

  loop(): Label {
    return this.#open(Op.loop, NO_RESULT);
  }

  if(): Label {
    return this.#open(Op.if, NO_RESULT);
  }

  /** An `if` on whether an `i32` local is negative. */
  ifNegative(local: number): Label {
    this.op(Op.localGet, local);
    this.pair(Op.i32Const, 0);
    this.byte(I32_LESS_THAN);
    return this.#open(Op.if, NO_RESULT);
  }

  end(): void {
    this.byte(Op.end);
    this.#depth--;
  }

  br(label: Label): void {
    this.op(Op.br, this.#depth - label);
  }

  brIf(label: Label): void {
    this.op(Op.brIf, this.#depth - label);
  }

  /** The last label is the default. */
  brTable(labels: Label[]): void {
    this.op(Op.brTable, labels.length - 1);
    for (const label of labels) this.unsigned(this.#depth - label);
  }

  #open(opcode: number, type: number): Label {
    this.pair(opcode, type);
    return ++this.#depth;
  }

  #opcode(bytes: number[]): void {
    for (let index = 0; index < bytes.length; index++) this.byte(bytes[index]);
  }
}
