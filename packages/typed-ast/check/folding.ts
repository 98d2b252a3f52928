/** Arithmetic on known scalars. What would fail at run time is an error here. */
import type { BinaryOperator, Comparison, UnaryOperator } from "../model/checked.ts";
import { type Float, ratio, roundFloat, toNumber, toRatio } from "../model/floats.ts";
import type { IntType, Type } from "../model/types.ts";
import { type Ratio, UNDEF, type Value, valueKey } from "../model/values.ts";
import type { Checker } from "./checker.ts";
import { floatBits, isFloat, quoted } from "./type-traits.ts";

/** No type is wider than 65,535 bits, and a shift far beyond that would only exhaust the host's memory. */
const MAX_SHIFT = 1n << 20n;

export function wrap(type: Type, value: bigint): bigint {
  if (type.kind !== "int") return value;
  return type.signed ? BigInt.asIntN(type.bits, value) : BigInt.asUintN(type.bits, value);
}

export function fits(type: Type, value: bigint): boolean {
  return type.kind !== "int" || (value >= type.min && value <= type.max);
}

export function foldBinary(c: Checker, operator: BinaryOperator, type: Type, left: Value, right: Value): Value {
  if (left === UNDEF || right === UNDEF) return UNDEF;
  if (isFloat(type)) return roundFloat(foldFloat(c, operator, type, left as Float, right as Float), floatBits(type));
  if (type.kind === "bool")
    return exactInteger(c, operator, type, BigInt(left as boolean), BigInt(right as boolean)) !== 0n;

  const exact = exactInteger(c, operator, type, left as bigint, right as bigint);
  if (fits(type, exact)) return exact;
  if (operator === "shl" || operator.endsWith("_wrap")) return wrap(type, exact);
  if (operator.endsWith("_saturate")) return exact < 0n ? (type as IntType).min : (type as IntType).max;
  return c.fail(`overflow of integer type ${quoted(type)} with value '${exact}'`);
}

function exactInteger(c: Checker, operator: BinaryOperator, type: Type, a: bigint, b: bigint): bigint {
  switch (operator) {
    case "add":
    case "add_wrap":
    case "add_saturate":
      return a + b;
    case "sub":
    case "sub_wrap":
    case "sub_saturate":
      return a - b;
    case "mul":
    case "mul_wrap":
    case "mul_saturate":
      return a * b;
    case "div":
    case "div_trunc":
    case "div_floor":
    case "div_exact":
    case "rem":
    case "mod": {
      if (b === 0n) c.fail("division by zero here causes undefined behavior");
      const rest = a % b;
      const roundsDown = rest !== 0n && rest < 0n !== b < 0n;
      if (operator === "div_exact" && rest !== 0n) c.fail("exact division produced remainder");
      if (operator === "rem" || operator === "mod") return operator === "mod" && roundsDown ? rest + b : rest;
      return a / b - (operator === "div_floor" && roundsDown ? 1n : 0n);
    }
    case "and":
      return a & b;
    case "or":
      return a | b;
    case "xor":
      return a ^ b;
    case "shl_saturate":
    case "shl":
    case "shl_exact": {
      const count = type.kind === "int" && b > type.bits ? BigInt(type.bits) : b;
      return count > MAX_SHIFT ? c.fail(`shift amount '${b}' is too large`) : a << count;
    }
    case "shr":
    case "shr_exact":
      if (operator === "shr_exact" && (a >> b) << b !== a) c.fail("exact shift shifted out 1 bits");
      return a >> b;
    case "min":
      return a < b ? a : b;
    case "max":
      return a > b ? a : b;
  }
}

function foldFloat(c: Checker, operator: BinaryOperator, type: Type, left: Float, right: Float): Float {
  if (operator === "min" || operator === "max") {
    if (Number.isNaN(left) || Number.isNaN(right)) return Number.isNaN(left) ? right : left;
    return order(left, right) < 0 === (operator === "min") ? left : right;
  }
  const divides = operator !== "add" && operator !== "sub" && operator !== "mul";
  if (divides && right === 0 && type.kind === "comptime_float")
    c.fail("division by zero here causes undefined behavior");

  const isSpecial = (value: Float): boolean => typeof value === "number" && !Number.isFinite(value);
  const isPlain = floatBits(type) <= 64 || isSpecial(left) || isSpecial(right);
  if (
    isPlain ||
    (left === 0 && right === 0) ||
    (operator !== "add" && operator !== "sub" && (left === 0 || right === 0))
  ) {
    return foldDouble(operator, toNumber(left), toNumber(right), floatBits(type));
  }

  const { numerator: a, denominator: b } = toRatio(left);
  const { numerator: x, denominator: y } = toRatio(right);
  if (operator === "add" || operator === "sub") return ratio(a * y + (operator === "add" ? x : -x) * b, b * y);
  if (operator === "mul") return ratio(a * x, b * y);
  if (operator === "div" || operator === "div_exact") return ratio(a * y, b * x);
  const whole = exactInteger(c, operator, type, a * y, b * x);
  return operator === "rem" || operator === "mod" ? ratio(whole, b * y) : ratio(whole);
}

function foldDouble(operator: BinaryOperator, a: number, b: number, bits: number): number {
  if (operator === "add") return a + b;
  if (operator === "sub") return a - b;
  if (operator === "mul") return a * b;
  if (operator === "rem") return a % b;
  if (operator === "mod") return a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b;

  const quotient = roundFloat(a / b, bits) as number;
  if (operator === "div_floor") return Math.floor(quotient);
  return operator === "div_trunc" ? Math.trunc(quotient) : quotient;
}

/** Negative, zero or positive, and NaN when they have no order. */
function order(left: Float | bigint, right: Float | bigint): number {
  if (typeof left !== "object" && typeof right !== "object") {
    if (Number.isNaN(left) || Number.isNaN(right)) return Number.NaN;
    return left < right ? -1 : Number(left > right);
  }
  if (typeof left === "number" && !Number.isFinite(left)) return left;
  if (typeof right === "number" && !Number.isFinite(right)) return -right;

  const exact = (value: Float | bigint): Ratio => (typeof value === "bigint" ? ratio(value) : toRatio(value));
  const a = exact(left);
  const b = exact(right);
  return order(a.numerator * b.denominator, b.numerator * a.denominator);
}

export function foldComparison(operator: Comparison, left: Value, right: Value): Value {
  if (left === UNDEF || right === UNDEF) return UNDEF;
  const isNumber = typeof left === "bigint" || typeof left === "number" || (left as Ratio | null)?.kind === "ratio";
  const sign = isNumber
    ? order(left as Float, right as Float)
    : Number(left !== right && valueKey(left) !== valueKey(right));
  switch (operator) {
    case "eq":
      return sign === 0;
    case "ne":
      return sign !== 0;
    case "lt":
      return sign < 0;
    case "le":
      return sign <= 0;
    case "gt":
      return sign > 0;
    case "ge":
      return sign >= 0;
  }
}

/** `type` is the operand's. */
export function foldUnary(operator: UnaryOperator, type: Type, value: Value): Value {
  if (value === UNDEF) return UNDEF;
  if (typeof value === "boolean") return !value;
  if (typeof value !== "bigint") return roundFloat(unaryFloat(operator, value as Float), floatBits(type));
  if (operator === "not") return wrap(type, ~value);
  if (operator === "abs") return value < 0n ? -value : value;

  const { bits } = type as IntType;
  const digits = bits === 0 ? "" : BigInt.asUintN(bits, value).toString(2).padStart(bits, "0");
  if (operator === "clz") return BigInt(value === 0n ? bits : digits.indexOf("1"));
  if (operator === "ctz") return BigInt(bits - 1 - digits.lastIndexOf("1"));
  if (operator === "popcount") return BigInt(digits.replaceAll("0", "").length);
  const pieces = operator === "byte_swap" ? (digits.match(/.{8}/g) ?? []) : [...digits];
  return wrap(type, BigInt(`0b0${pieces.reverse().join("")}`));
}

function unaryFloat(operator: UnaryOperator, value: Float): Float {
  if (typeof value === "number" || operator === "sqrt") {
    const number = toNumber(value);
    if (operator === "neg") return -number;
    if (operator === "round") return number < 0 ? -Math.round(-number) : Math.round(number);
    return Math[operator as "abs" | "sqrt" | "floor" | "ceil" | "trunc"](number);
  }

  const { numerator, denominator } = value;
  const sign = numerator < 0n ? -1n : 1n;
  if (operator === "neg" || operator === "abs")
    return ratio(numerator * (operator === "neg" ? -1n : sign), denominator);
  const rest = (numerator * sign) % denominator;
  const outward =
    operator === "round" ? rest * 2n >= denominator : rest > 0n && operator === (sign < 0n ? "floor" : "ceil");
  return ratio(numerator / denominator + (outward ? sign : 0n));
}
