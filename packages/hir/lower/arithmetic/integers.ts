/** Integers of any width. Operands and results are normalised: extended from their width to their whole word. */
import type { BinaryOperator, IntType, UnaryOperator } from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import type { Emitter } from "../emitter.ts";
import { type Arithmetic, checked, INTEGER_OVERFLOW, isOutside, overflows, wrapping } from "./overflow.ts";
import type { Word } from "./words.ts";
import * as words from "./words.ts";

export const NEGATIVE_TO_UNSIGNED = "attempt to cast negative value to unsigned integer";
export const TRUNCATED_BITS = "integer cast truncated bits";

/** `countType` is the type of `b`, which differs from `type` only in a shift. */
export function integerBinary(
  e: Emitter,
  operator: BinaryOperator,
  type: IntType,
  a: Word,
  b: Word,
  countType: IntType,
): Word {
  switch (operator) {
    case "add":
    case "sub":
    case "mul":
      return checked(e, operator, type, a, b);
    case "add_wrap":
    case "sub_wrap":
    case "mul_wrap":
      return words.normalize(e, type, wrapping(e, arithmeticOf(operator), a, b));
    case "add_saturate":
    case "sub_saturate":
    case "mul_saturate":
      return saturating(e, arithmeticOf(operator), type, a, b);
    case "div":
    case "div_trunc":
    case "div_floor":
    case "div_exact":
    case "rem":
    case "mod":
      return division(e, operator, type, a, b);
    case "and":
    case "or":
    case "xor":
      return words.bitwise(e, operator, a, b);
    case "shl":
      return shiftLeft(e, type, a, shiftCount(e, type, b, countType));
    case "shr":
      return shiftRight(e, type, a, shiftCount(e, type, b, countType));
    case "shl_exact": {
      const [result, overflowed] = integerOverflow(e, "shl", type, a, b, countType);
      e.failIf(overflowed, "left shift overflowed bits");
      return result;
    }
    case "shr_exact": {
      const count = shiftCount(e, type, b, countType);
      const result = shiftRight(e, type, a, count);
      e.failIf(words.compare(e, "ne", false, words.shift(e, "shl", result, count), a), "right shift overflowed bits");
      return result;
    }
    case "shl_saturate":
      return saturatingShift(e, type, a, b, countType);
    case "min":
    case "max":
      return words.select(e, words.compare(e, operator === "min" ? "lt" : "gt", type.signed, a, b), a, b);
  }
}

export function arithmeticOf(operator: `${Arithmetic}${string}`): Arithmetic {
  return operator.slice(0, 3) as Arithmetic;
}

export function integerOverflow(
  e: Emitter,
  operator: Arithmetic | "shl",
  type: IntType,
  a: Word,
  b: Word,
  countType: IntType,
): [result: Word, overflowed: Value] {
  if (operator === "shl") {
    const count = shiftCount(e, type, b, countType);
    const result = shiftLeft(e, type, a, count);
    return [result, words.compare(e, "ne", false, shiftRight(e, type, result, count), a)];
  }
  const result = wrapping(e, operator, a, b);
  return [words.normalize(e, type, result), overflows(e, operator, type, a, b, result)];
}

export function integerUnary(e: Emitter, operator: UnaryOperator, type: IntType, a: Word, resultType: IntType): Word {
  const { bits, signed } = type;
  const size = words.wordSize(bits);
  const unsigned = (): Word => (signed ? words.normalize(e, { bits, signed: false }, a) : a);
  const counted = (count: Value): Word => words.resize(e, [count], false, words.wordSize(resultType.bits));

  switch (operator) {
    case "not":
      return words.bitwise(e, "xor", a, words.constantLike(e, a, signed && bits > 0 ? -1n : type.max));
    case "abs":
      return signed ? words.negateIf(e, words.isNegative(e, a), a) : a;
    case "clz":
      return counted(e.opWith("sub", words.countBits(e, "clz", unsigned()), size - bits));
    case "ctz":
      return counted(
        words.countBits(e, "ctz", words.bitwise(e, "or", a, words.constantLike(e, a, 1n << BigInt(bits)))),
      );
    case "popcount":
      return counted(words.countBits(e, "popcnt", unsigned()));
    case "byte_swap":
    case "bit_reverse":
      return shiftRight(e, type, words.reverse(e, a, operator === "byte_swap" ? 8 : 1), e.i32(size - bits));
    default:
      throw new Error(`'${operator}' does not apply to integers`);
  }
}

/** Modulo the new width. */
export function truncate(e: Emitter, from: IntType, to: IntType, value: Word): Word {
  const resized = words.resize(e, value, from.signed, words.wordSize(to.bits));
  return from.min >= to.min && from.max <= to.max ? resized : words.normalize(e, to, resized);
}

/** Fails if the value does not fit. */
export function cast(e: Emitter, from: IntType, to: IntType, value: Word): Word {
  const dropsSign = from.signed && !to.signed;
  if (dropsSign) e.failIf(words.isNegative(e, value), NEGATIVE_TO_UNSIGNED);
  e.failIf(isOutside(e, from, value, dropsSign ? from.min : to.min, to.max), TRUNCATED_BITS);
  return words.resize(e, value, from.signed && to.signed, words.wordSize(to.bits));
}

function limitFor(e: Emitter, type: IntType, isNegative: Value): Word {
  const size = words.wordSize(type.bits);
  return words.select(e, isNegative, words.constant(e, size, type.min), words.constant(e, size, type.max));
}

function saturating(e: Emitter, operator: Arithmetic, type: IntType, a: Word, b: Word): Word {
  const result = wrapping(e, operator, a, b);

  // A sum or a difference can only overflow on the side of its left operand.
  const side = operator === "mul" ? words.bitwise(e, "xor", a, b) : a;
  const isBelow = type.signed ? words.isNegative(e, side) : e.i32(operator === "sub" ? 1 : 0);
  return words.select(e, overflows(e, operator, type, a, b, result), limitFor(e, type, isBelow), result);
}

/** Gives an `i32`. */
function shiftCount(e: Emitter, type: IntType, count: Word, countType: IntType): Value {
  const highest = BigInt(Math.max(0, type.bits - 1));
  e.failIf(isOutside(e, countType, count, 0n, highest), "shift amount is greater than the type size");
  return words.resize(e, count, false, 32)[0];
}

function shiftLeft(e: Emitter, type: IntType, a: Word, count: Value): Word {
  return words.normalize(e, type, words.shift(e, "shl", a, count));
}

function shiftRight(e: Emitter, type: IntType, a: Word, count: Value): Word {
  return words.shift(e, type.signed ? "shr_s" : "shr_u", a, count);
}

function saturatingShift(e: Emitter, type: IntType, a: Word, b: Word, countType: IntType): Word {
  const [count] = words.resize(e, b, false, 32);
  const result = shiftLeft(e, type, a, count);

  const shiftsAllOut = isOutside(e, countType, b, 0n, BigInt(Math.max(0, type.bits - 1)));
  const losesBits = words.compare(e, "ne", false, shiftRight(e, type, result, count), a);
  const overflowed = e.select(shiftsAllOut, words.isNonzero(e, a), losesBits);
  return words.select(e, overflowed, limitFor(e, type, type.signed ? words.isNegative(e, a) : e.i32(0)), result);
}

type Division = "div" | "div_trunc" | "div_floor" | "div_exact" | "rem" | "mod";

function division(e: Emitter, operator: Division, type: IntType, a: Word, b: Word): Word {
  const { signed } = type;
  const isQuotient = operator !== "rem" && operator !== "mod";
  const divisor = words.constantOf(e, b, signed);

  if (signed && isQuotient && (divisor === undefined || divisor === -1n)) {
    const isLowest = words.compareWith(e, "eq", true, a, type.min);
    e.failIf(e.op("and", isLowest, words.compareWith(e, "eq", true, b, -1n)), INTEGER_OVERFLOW);
  }
  e.failIf(words.compareWith(e, "eq", false, b, 0n), "division by zero");

  const floors = operator === "div_floor" || operator === "mod";
  const isPowerOfTwo = divisor !== undefined && divisor > 0n && (divisor & (divisor - 1n)) === 0n;
  if (isPowerOfTwo && operator !== "div_exact" && (floors || !signed)) {
    if (isQuotient) return shiftRight(e, type, a, e.i32(divisor.toString(2).length - 1));
    return words.bitwise(e, "and", a, words.constantLike(e, a, divisor - 1n));
  }

  const result = words.divide(e, isQuotient ? "div" : "rem", signed, a, b);
  if (operator === "div_exact") {
    e.failIf(words.compare(e, "ne", false, words.multiply(e, result, b), a), "exact division produced remainder");
  }
  if (!floors || !signed) return result;

  const remainder = isQuotient ? words.subtract(e, a, words.multiply(e, result, b)) : result;
  const isRoundedUp =
    divisor !== undefined && divisor > 0n
      ? words.isNegative(e, remainder)
      : e.op("and", words.isNonzero(e, remainder), words.isNegative(e, words.bitwise(e, "xor", remainder, b)));
  if (isQuotient) return words.subtract(e, result, words.resize(e, [isRoundedUp], false, words.wordSize(type.bits)));
  return words.select(e, isRoundedUp, words.add(e, remainder, b), remainder);
}
