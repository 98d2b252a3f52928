/** Floats. An `f16` is computed as an `f32`, whose precision makes the second rounding harmless. */
import type { BinaryOperator, Comparison, FloatType, IntType, UnaryOperator } from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import type { Emitter } from "../emitter.ts";
import type { Word } from "./words.ts";
import * as words from "./words.ts";

export const FLOAT_OUT_OF_BOUNDS = "integer part of floating point value out of bounds";

/** The float just below a half. Adding a half itself would round that one up to 1. */
export function almostHalf(bits: number): number {
  return bits === 64 ? 0.5 - 2 ** -54 : 0.5 - 2 ** -25;
}

export function floatBinary(e: Emitter, operator: BinaryOperator, type: FloatType, left: Word, right: Word): Word {
  return pack(e, type, nativeBinary(e, operator, unpack(e, type, left), unpack(e, type, right)));
}

export function floatCompare(e: Emitter, operator: Comparison, type: FloatType, left: Word, right: Word): Value {
  return e.op(operator, unpack(e, type, left), unpack(e, type, right));
}

export function floatUnary(e: Emitter, operator: UnaryOperator, type: FloatType, operand: Word): Word {
  const value = unpack(e, type, operand);
  switch (operator) {
    case "neg":
    case "abs":
    case "sqrt":
    case "floor":
    case "ceil":
    case "trunc":
      return pack(e, type, e.op(operator, value));
    case "round": {
      const half = e.op("copysign", e.const(e.typeOf(value), almostHalf(type.bits)), value);
      return pack(e, type, e.op("trunc", e.op("add", value, half)));
    }
    default:
      throw new Error(`'${operator}' does not apply to floats`);
  }
}

export function floatToFloat(e: Emitter, from: FloatType, to: FloatType, value: Word): Word {
  return from.bits === to.bits ? value : pack(e, to, unpack(e, from, value));
}

export function integerToFloat(e: Emitter, from: IntType, to: FloatType, value: Word): Word {
  // Every integer that is finite as an `f16` is exact as an `f32`.
  const native = to.bits === 64 ? "f64" : "f32";
  if (value.length === 1) {
    const source = from.bits <= 32 ? "i32" : "i64";
    // Machines convert from signed integers in one instruction, and from unsigned ones in several.
    const sign = from.signed || from.bits < words.wordSize(from.bits) ? "s" : "u";
    return pack(e, to, e.compute(`${native}.convert_${source}_${sign}`, value[0]));
  }

  const isNegative = from.signed ? words.isNegative(e, value) : e.i32(0);
  const magnitude = words.negateIf(e, isNegative, value);
  const zeros = words.countBits(e, "clz", magnitude);
  const aligned = words.shift(e, "shl", magnitude, zeros);

  // The top limb has more bits than a double, so all that the others decide is whether a tie is one.
  const top = aligned.length - 1;
  const leading = e.op("or", aligned[top], e.extend(words.isNonzero(e, aligned.slice(0, top)), false));
  const rounded = toDouble(e, e.compute(`${native}.convert_i64_u`, leading));
  const exponent = e.extend(e.op("sub", e.i32(1023 + 64 * top), zeros), false);
  const scaled = e.op("mul", rounded, e.compute("f64.reinterpret_i64", e.opWith("shl", exponent, 52)));
  return pack(e, to, e.select(isNegative, e.op("neg", scaled), scaled));
}

export function floatToInteger(e: Emitter, from: FloatType, to: IntType, operand: Word): Word {
  const size = words.wordSize(to.bits);
  const value = size > 64 ? toDouble(e, unpack(e, from, operand)) : unpack(e, from, operand);
  const native = e.typeOf(value) as "f32" | "f64";

  // The limits are powers of two, which are exact. Where min - 1 rounds to min, no float lies between them.
  const low = Number(to.min);
  const below = native === "f32" ? Math.fround(low - 1) : low - 1;
  const isAboveLow = e.opWith(below < low ? "gt" : "ge", value, below);
  e.failIf(e.op("eqz", e.op("and", isAboveLow, e.opWith("lt", value, Number(to.max + 1n)))), FLOAT_OUT_OF_BOUNDS);

  const sign = to.signed || to.bits < size ? "s" : "u";
  if (size <= 64) return [e.compute(`${size === 32 ? "i32" : "i64"}.trunc_sat_${native}_${sign}`, value)];

  const limbs: Word = [];
  let rest = e.op("abs", value);
  for (let bit = size - 64; bit >= 0; bit -= 64) {
    const whole = e.op("trunc", e.opWith("mul", rest, 2 ** -bit));
    limbs.unshift(e.compute("i64.trunc_sat_f64_u", whole));
    rest = e.op("sub", rest, e.opWith("mul", whole, 2 ** bit));
  }
  return to.signed ? words.negateIf(e, e.opWith("lt", value, 0), limbs) : limbs;
}

function nativeBinary(e: Emitter, operator: BinaryOperator, a: Value, b: Value): Value {
  switch (operator) {
    case "add":
    case "sub":
    case "mul":
    case "div":
      return e.op(operator, a, b);
    case "div_exact":
      return e.op("div", a, b);
    case "div_trunc":
      return e.op("trunc", e.op("div", a, b));
    case "div_floor":
      return e.op("floor", e.op("div", a, b));
    case "rem":
      return remainder(e, a, b);
    case "mod": {
      const truncated = remainder(e, a, b);
      const signsDiffer = e.op("ne", e.opWith("lt", truncated, 0), e.opWith("lt", b, 0));
      const isRoundedUp = e.op("and", signsDiffer, e.opWith("ne", truncated, 0));
      return e.select(isRoundedUp, e.op("add", truncated, b), truncated);
    }
    case "min":
    case "max": {
      const wins = e.op(operator === "min" ? "lt" : "gt", a, b);
      return e.select(e.op("or", wins, e.op("ne", b, b)), a, b);
    }
    default:
      throw new Error(`'${operator}' does not apply to floats`);
  }
}

/** A remainder is exact, so computing it wider changes nothing. */
function remainder(e: Emitter, a: Value, b: Value): Value {
  const [result] = e.callSupport("floatRemainder", [toDouble(e, a), toDouble(e, b)], "the remainder of floats");
  return e.typeOf(a) === "f32" ? e.compute("f32.demote_f64", result) : result;
}

function toDouble(e: Emitter, value: Value): Value {
  return e.typeOf(value) === "f64" ? value : e.compute("f64.promote_f32", value);
}

/** Gives an `f32` or an `f64`. */
function unpack(e: Emitter, type: FloatType, value: Word): Value {
  requireRuntime(e, type);
  return type.bits === 16 ? e.callSupport("halfToFloat", value, "f16")[0] : value[0];
}

/** Rounds an `f32` or an `f64` to `type`. */
function pack(e: Emitter, type: FloatType, value: Value): Word {
  requireRuntime(e, type);
  if (type.bits === 16) return e.callSupport("halfFromDouble", [toDouble(e, value)], "f16");
  if (type.bits === 64) return [toDouble(e, value)];
  return [e.typeOf(value) === "f32" ? value : e.compute("f32.demote_f64", value)];
}

function requireRuntime(e: Emitter, type: FloatType): void {
  if (type.bits > 64) e.reject(`arithmetic on '${type.name}' is supported only at compile time`);
}
