import { FALSE, FLOAT_OFFSET, NIL, SMALL_INT_LIMIT } from "./dynamic/layout.ts";
import { type Operator, operatorInfo } from "./operators.ts";
import { normalizeConstant } from "./ssa/edit.ts";

type Constant = number | bigint;

/**
 * What a scalar operator gives for constant operands. There is no answer where it would trap, and none where a NaN is
 * involved, since a JavaScript number does not keep a NaN's bits.
 */
export function foldOperator(operator: Operator, left: Constant, right: Constant = 0): Constant | undefined {
  const { prefix, name, params, result } = operatorInfo(operator);
  if (result === "v128" || Number.isNaN(left) || Number.isNaN(right)) return undefined;

  let value: Constant | boolean | undefined;
  switch (prefix === "any" ? prefix : params[0]) {
    case "any":
      value = foldBoxing(name, left, right);
      break;
    case "i32":
      value =
        foldCommon(name, Number(left), Number(right)) ??
        foldInteger(name, 32, BigInt(left), BigInt(right), result === "f32");
      break;
    case "i64":
      value = foldInteger(name, 64, BigInt(left), BigInt(right), result === "f32");
      break;
    case "f32":
    case "f64":
      value = foldFloat(name, result === "i64" ? 64 : 32, Number(left), Number(right));
      break;
    case "v128":
      return undefined;
  }

  if (value === undefined || Number.isNaN(value)) return undefined;
  return typeof value === "boolean" ? Number(value) : normalizeConstant(result, value);
}

function foldBoxing(name: string, left: Constant, right: Constant): Constant | boolean | undefined {
  if (name === "from_float") return new BigInt64Array(Float64Array.of(Number(left)).buffer)[0] + FLOAT_OFFSET;

  const bits = BigInt(left);
  switch (name) {
    case "tag":
      return bits >> 32n;
    case "payload":
      return bits;
    case "make":
      return bits | BigInt(Number(right) >>> 0);
    case "is_truthy":
      return bits !== NIL && bits !== FALSE;
    case "is_int":
      return bits >= -SMALL_INT_LIMIT && bits < SMALL_INT_LIMIT;
    case "is_float":
      return bits >= FLOAT_OFFSET || bits < -SMALL_INT_LIMIT;
    case "to_float":
      return new Float64Array(BigInt64Array.of(bits - FLOAT_OFFSET).buffer)[0];
    default:
      return undefined;
  }
}

/** What addresses and guards are made of, without the cost of bigints. */
function foldCommon(name: string, a: number, b: number): number | boolean | undefined {
  switch (name) {
    case "add":
      return a + b;
    case "shl":
      return a << b;
    case "eq":
      return a === b;
    case "ne":
      return a !== b;
    case "eqz":
      return a === 0;
    case "lt_u":
      return a >>> 0 < b >>> 0;
    case "gt_u":
      return a >>> 0 > b >>> 0;
    default:
      return undefined;
  }
}

function foldInteger(
  name: string,
  bits: number,
  a: bigint,
  b: bigint,
  isToF32: boolean,
): Constant | boolean | undefined {
  const unsignedA = BigInt.asUintN(bits, a);
  const unsignedB = BigInt.asUintN(bits, b);
  const width = BigInt(bits);
  const shift = unsignedB % width;

  switch (name) {
    case "eqz":
      return a === 0n;
    case "eq":
      return a === b;
    case "ne":
      return a !== b;
    case "lt_s":
      return a < b;
    case "lt_u":
      return unsignedA < unsignedB;
    case "gt_s":
      return a > b;
    case "gt_u":
      return unsignedA > unsignedB;
    case "le_s":
      return a <= b;
    case "le_u":
      return unsignedA <= unsignedB;
    case "ge_s":
      return a >= b;
    case "ge_u":
      return unsignedA >= unsignedB;
    case "clz":
      return bits - bitLength(unsignedA);
    case "ctz":
      return a === 0n ? bits : bitLength(unsignedA & -unsignedA) - 1;
    case "popcnt":
      return unsignedA.toString(2).replaceAll("0", "").length;
    case "add":
      return a + b;
    case "sub":
      return a - b;
    case "mul":
      return a * b;
    case "div_s":
      return b === 0n || a / b === 1n << (width - 1n) ? undefined : a / b;
    case "div_u":
      return b === 0n ? undefined : unsignedA / unsignedB;
    case "rem_s":
      return b === 0n ? undefined : a % b;
    case "rem_u":
      return b === 0n ? undefined : unsignedA % unsignedB;
    case "and":
      return a & b;
    case "or":
      return a | b;
    case "xor":
      return a ^ b;
    case "shl":
      return a << shift;
    case "shr_s":
      return a >> shift;
    case "shr_u":
      return unsignedA >> shift;
    case "rotl":
      return (unsignedA << shift) | (unsignedA >> (width - shift));
    case "rotr":
      return (unsignedA >> shift) | (unsignedA << (width - shift));
    case "wrap_i64":
    case "extend_i32_s":
      return a;
    case "extend_i32_u":
      return unsignedA;
    case "extend8_s":
      return BigInt.asIntN(8, a);
    case "extend16_s":
      return BigInt.asIntN(16, a);
    case "extend32_s":
      return BigInt.asIntN(32, a);
    case "convert_i32_s":
    case "convert_i64_s":
      return toFloat(a, isToF32);
    case "convert_i32_u":
    case "convert_i64_u":
      return toFloat(unsignedA, isToF32);
    case "reinterpret_i32":
      return new Float32Array(Int32Array.of(Number(a)).buffer)[0];
    case "reinterpret_i64":
      return new Float64Array(BigInt64Array.of(a).buffer)[0];
    default:
      return undefined;
  }
}

export function bitLength(value: bigint): number {
  return value === 0n ? 0 : value.toString(2).length;
}

/** Rounding to an `f64` and then to an `f32` can differ from rounding once. */
function toFloat(value: bigint, isToF32: boolean): number | undefined {
  const rounded = Number(value);
  return isToF32 && BigInt(rounded) !== value ? undefined : rounded;
}

function foldFloat(name: string, resultBits: number, a: number, b: number): Constant | boolean | undefined {
  switch (name) {
    case "eq":
      return a === b;
    case "ne":
      return a !== b;
    case "lt":
      return a < b;
    case "gt":
      return a > b;
    case "le":
      return a <= b;
    case "ge":
      return a >= b;
    case "abs":
      return Math.abs(a);
    case "neg":
      return -a;
    case "ceil":
      return Math.ceil(a);
    case "floor":
      return Math.floor(a);
    case "trunc":
      return Math.trunc(a);
    case "sqrt":
      return Math.sqrt(a);
    case "add":
      return a + b;
    case "sub":
      return a - b;
    case "mul":
      return a * b;
    case "div":
      return a / b;
    case "min":
      return Math.min(a, b);
    case "max":
      return Math.max(a, b);
    case "demote_f64":
    case "promote_f32":
      return a;
    case "reinterpret_f32":
      return new Int32Array(Float32Array.of(a).buffer)[0];
    case "reinterpret_f64":
      return new BigInt64Array(Float64Array.of(a).buffer)[0];
    default:
      return name.startsWith("trunc_") ? truncate(a, resultBits, name.endsWith("_s")) : undefined;
  }
}

function truncate(value: number, bits: number, isSigned: boolean): bigint | undefined {
  if (!Number.isFinite(value)) return undefined;
  const whole = BigInt(Math.trunc(value));
  const fitted = isSigned ? BigInt.asIntN(bits, whole) : BigInt.asUintN(bits, whole);
  return fitted === whole ? whole : undefined;
}
