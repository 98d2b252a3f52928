/** Tests for integer overflow. WebAssembly has no flags, so each case gets the shortest test that is exact. */
import type { IntType } from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import type { Emitter } from "../emitter.ts";
import type { Word } from "./words.ts";
import * as words from "./words.ts";

export type Arithmetic = "add" | "sub" | "mul";

export const INTEGER_OVERFLOW = "integer overflow";

/** The result modulo the size of the word, which is the true one unless it overflows. */
export function wrapping(e: Emitter, operator: Arithmetic, a: Word, b: Word): Word {
  if (operator === "add") return words.add(e, a, b);
  return operator === "sub" ? words.subtract(e, a, b) : words.multiply(e, a, b);
}

export function checked(e: Emitter, operator: Arithmetic, type: IntType, a: Word, b: Word): Word {
  const result = wrapping(e, operator, a, b);
  const check = (): void => e.failIf(overflows(e, operator, type, a, b, result), INTEGER_OVERFLOW);

  const isCostly = operator === "mul" && type.bits > 32 && !hasConstant(e, a, b);
  if (isCostly) e.when(exceedsHalf(e, type, a, b), check);
  else check();
  return result;
}

/** `result` is what `wrapping` gave. */
export function overflows(e: Emitter, operator: Arithmetic, type: IntType, a: Word, b: Word, result: Word): Value {
  const { bits, signed, min, max } = type;

  const right = words.constantOf(e, b, signed);
  if (right !== undefined) return isOutside(e, type, a, ...safeRange(operator, type, right));
  const left = words.constantOf(e, a, signed);
  if (left !== undefined) {
    if (operator === "sub") return isOutside(e, type, b, left - max, left - min);
    return isOutside(e, type, b, ...safeRange(operator, type, left));
  }

  if (operator === "mul") return productOverflows(e, type, a, b, result);
  if (operator === "sub" && !signed) return words.compare(e, "lt", false, a, b);
  if (bits < words.wordSize(bits)) return isBeyond(e, result, min, max);
  if (!signed) return words.compare(e, "lt", false, result, a);

  const [x, y, r] = [a, b, result].map((word) => word[word.length - 1]);
  const flipped =
    operator === "add"
      ? e.op("and", e.op("xor", x, r), e.op("xor", y, r))
      : e.op("and", e.op("xor", x, y), e.op("xor", x, r));
  return e.opWith("lt_s", flipped, 0);
}

/** Whether a value of `type` is outside the range, with both ends included in it. */
export function isOutside(e: Emitter, type: IntType, value: Word, low: bigint, high: bigint): Value {
  if (low <= type.min) return high >= type.max ? e.i32(0) : words.compareWith(e, "gt", type.signed, value, high);
  if (high >= type.max) return words.compareWith(e, "lt", type.signed, value, low);
  return isBeyond(e, value, low, high);
}

function isBeyond(e: Emitter, value: Word, low: bigint, high: bigint): Value {
  return words.compareWith(e, "gt", false, words.add(e, value, words.constantLike(e, value, -low)), high - low);
}

function hasConstant(e: Emitter, a: Word, b: Word): boolean {
  return words.constantOf(e, a, false) !== undefined || words.constantOf(e, b, false) !== undefined;
}

/** The left operands that do not overflow with this right one. */
function safeRange(operator: Arithmetic, { min, max }: IntType, operand: bigint): [bigint, bigint] {
  if (operator === "add") return [min - operand, max - operand];
  if (operator === "sub") return [min + operand, max + operand];
  if (operand === 0n) return [min, max];
  return operand > 0n ? [min / operand, max / operand] : [max / operand, min / operand];
}

/** Two numbers of half the width cannot overflow, and most operands are that small. */
function exceedsHalf(e: Emitter, type: IntType, a: Word, b: Word): Value {
  const half = type.bits >> 1;
  const biased = (word: Word): Word =>
    type.signed ? words.add(e, word, words.constantLike(e, word, 1n << BigInt(half - 1))) : word;
  return words.isNonzero(e, words.shift(e, "shr_u", words.bitwise(e, "or", biased(a), biased(b)), e.i32(half)));
}

function productOverflows(e: Emitter, type: IntType, a: Word, b: Word, result: Word): Value {
  const { bits, signed, min, max } = type;
  const size = words.wordSize(bits);
  if (2 * bits <= size) return isBeyond(e, result, min, max);

  if (size === 64) {
    // Wrapping moves a product by at least 2^64, and rounding to doubles moves one that fits by less than 2^14.
    const [x, y, r] = [a, b, result].map(([limb]) => e.compute(`f64.convert_i64_${signed ? "s" : "u"}`, limb));
    const wrapped = e.opWith("gt", e.op("abs", e.op("sub", e.op("mul", x, y), r)), 2 ** 62);
    return bits === 64 ? wrapped : e.op("or", wrapped, isBeyond(e, result, min, max));
  }

  const double = words.wordSize(2 * bits);
  const product = words.multiply(e, words.resize(e, a, signed, double), words.resize(e, b, signed, double));
  if (signed && bits === 32) return e.op("ne", e.extend(e.compute("i32.wrap_i64", product[0]), true), product[0]);
  return isBeyond(e, product, min, max);
}
