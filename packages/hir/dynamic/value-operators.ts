/**
 * Boxing, unboxing and testing dynamic values. Each is one operator to the passes, which can then cancel them in pairs,
 * and a short run of WebAssembly to the backend.
 */
import type { ValueType } from "../ir.ts";
import { FLOAT_OFFSET, NIL, SMALL_INT_LIMIT } from "./layout.ts";

interface Definition {
  params: ValueType[];
  result: ValueType;
  opcode: number[];
}

const [LT_U, GT_U, ADD, SUB, OR, SHR_U] = [0x54, 0x56, 0x7c, 0x7d, 0x84, 0x88];
const [WRAP, EXTEND_U, BITS_OF_FLOAT, FLOAT_OF_BITS] = [0xa7, 0xad, 0xbd, 0xbf];
const [NOP, DROP, I32_CONST] = [0x01, 0x1a, 0x41];

function constant(value: bigint): number[] {
  const bytes = [0x42];
  for (let rest = value; ; rest >>= 7n) {
    const low = Number(rest & 0x7fn);
    if (rest >= -64n && rest < 64n) return [...bytes, low];
    bytes.push(low | 0x80);
  }
}

function test(...opcode: number[]): Definition {
  return { params: ["i64"], result: "i32", opcode };
}

export const VALUE_OPERATORS = {
  /** The high word and the low word. */
  "any.tag": test(...constant(32n), SHR_U, WRAP),
  "any.payload": test(WRAP),
  /** (the `tagBits` of a kind, payload) */
  "any.make": { params: ["i64", "i32"], result: "i64", opcode: [EXTEND_U, OR] },
  /** Neither `nil` nor `false`. */
  "any.is_truthy": test(...constant(NIL), SUB, ...constant(1n), GT_U),
  /** Also whether an `i64` can be a value as it is. */
  "any.is_int": test(...constant(SMALL_INT_LIMIT), ADD, ...constant(2n * SMALL_INT_LIMIT), LT_U),
  "any.is_float": test(...constant(FLOAT_OFFSET), SUB, ...constant(-SMALL_INT_LIMIT - FLOAT_OFFSET), LT_U),
  "any.to_float": { params: ["i64"], result: "f64", opcode: [...constant(FLOAT_OFFSET), SUB, FLOAT_OF_BITS] },
  "any.from_float": { params: ["f64"], result: "i64", opcode: [BITS_OF_FLOAT, ...constant(FLOAT_OFFSET), ADD] },
  /**
   * Whether the specialiser has seen this value made from an `i64`, and if so that number. Elsewhere the answer is no.
   * A chain of operations on large integers thus reads none of its boxes, and they are not made.
   */
  "any.has_known_integer": test(DROP, I32_CONST, 0),
  "any.known_integer": { params: ["i64"], result: "i64", opcode: [NOP] },
} satisfies Record<string, Definition>;

export type ValueOperator = keyof typeof VALUE_OPERATORS;
