/** Operations on one `v128` of whole lanes. Each gives null where SIMD has nothing better than going lane by lane. */
import type { BinaryOperator, Comparison, UnaryOperator } from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import { V128_BYTES } from "../abi.ts";
import { almostHalf } from "../arithmetic/floats.ts";
import { arithmeticOf } from "../arithmetic/integers.ts";
import type { Arithmetic } from "../arithmetic/overflow.ts";
import type { Emitter, OperatorName } from "../emitter.ts";
import { gather, integerLanes, type LaneForm, prefixOf, repeated, signOf, simd } from "./lanes.ts";

export type Binary = (a: Value, b: Value) => Value;

export function simdCompare(e: Emitter, operator: Comparison, form: LaneForm, a: Value, b: Value): Value {
  if (form.isFloat || operator === "eq" || operator === "ne") return simd(e, form, operator, a, b);
  if (form.width < 8 || form.signed) return simd(e, form, `${operator}_${signOf(form)}`, a, b);

  // There is no unsigned order of 64-bit lanes, but flipping the top bits turns it into the signed one.
  const top = repeated(e, 8, 1n << 63n);
  return simd(e, form, `${operator}_s`, e.op("xor", a, top), e.op("xor", b, top));
}

/** The operations that cannot fail. */
export function simdBinary(e: Emitter, operator: BinaryOperator, form: LaneForm): Binary | null {
  if (form.isFloat) return floatBinary(e, operator, form);

  switch (operator) {
    case "add_wrap":
    case "sub_wrap":
    case "mul_wrap":
      return (a, b) => simdWrapping(e, arithmeticOf(operator), form, a, b);
    case "add_saturate":
    case "sub_saturate":
      return (a, b) => saturating(e, operator === "add_saturate" ? "add" : "sub", form, a, b);
    case "min":
    case "max":
      if (form.width < 8) return (a, b) => simd(e, form, `${operator}_${signOf(form)}`, a, b);
      return (a, b) => e.op("bitselect", a, b, simdCompare(e, operator === "min" ? "lt" : "gt", form, a, b));
    default:
      return null;
  }
}

function floatBinary(e: Emitter, operator: BinaryOperator, form: LaneForm): Binary | null {
  switch (operator) {
    case "add":
    case "sub":
    case "mul":
    case "div":
      return (a, b) => simd(e, form, operator, a, b);
    case "div_trunc":
    case "div_floor":
      return (a, b) => simd(e, form, operator === "div_trunc" ? "trunc" : "floor", simd(e, form, "div", a, b));
    case "min":
    case "max":
      // These operators give their first operand when either is a NaN.
      return (a, b) => e.op("bitselect", simd(e, form, `p${operator}`, b, a), a, simd(e, form, "eq", b, b));
    default:
      return null;
  }
}

export function simdWrapping(e: Emitter, operator: Arithmetic, form: LaneForm, a: Value, b: Value): Value {
  return operator === "mul" && form.width === 1 ? productHalf(e, form, a, b, 0) : simd(e, form, operator, a, b);
}

/** A mask of the lanes that overflowed. Products of 64-bit lanes have no such test. */
export function simdOverflows(e: Emitter, operator: Arithmetic, form: LaneForm, a: Value, b: Value, r: Value): Value {
  if (operator === "mul") {
    const expected = form.signed ? signs(e, form, r) : repeated(e, form.width, 0n);
    return simd(e, form, "ne", productHalf(e, form, a, b, 1), expected);
  }
  if (!form.signed) return operator === "add" ? simdCompare(e, "lt", form, r, a) : simdCompare(e, "lt", form, a, b);
  return signs(e, form, e.op("and", e.op("xor", a, r), e.op("xor", b, operator === "add" ? r : a)));
}

function signs(e: Emitter, form: LaneForm, value: Value): Value {
  return simd(e, form, "lt_s", value, repeated(e, form.width, 0n));
}

/** The lower (0) or upper (1) half of each double-width product. */
function productHalf(e: Emitter, form: LaneForm, a: Value, b: Value, half: 0 | 1): Value {
  const { width } = form;
  const products = ["low", "high"].map((lanes) => {
    return simd(e, integerLanes(2 * width), `extmul_${lanes}_${prefixOf(form)}_${signOf(form)}` as OperatorName, a, b);
  });
  return gather(e, products, V128_BYTES, (byte) => (2 * Math.floor(byte / width) + half) * width + (byte % width))[0];
}

function saturating(e: Emitter, operator: "add" | "sub", form: LaneForm, a: Value, b: Value): Value {
  if (form.width <= 2) return simd(e, form, `${operator}_sat_${signOf(form)}`, a, b);

  const result = simd(e, form, operator, a, b);
  const overflowed = simdOverflows(e, operator, form, a, b, result);
  if (!form.signed) return e.op(operator === "add" ? "or" : "andnot", result, overflowed);
  const limit = e.op("xor", signs(e, form, a), repeated(e, form.width, ~topBit(form)));
  return e.op("bitselect", limit, result, overflowed);
}

function topBit({ width }: LaneForm): bigint {
  return 1n << BigInt(8 * width - 1);
}

export function simdUnary(e: Emitter, operator: UnaryOperator, form: LaneForm): ((a: Value) => Value) | null {
  switch (operator) {
    case "not":
      return (a) => e.op("not", a);
    case "abs":
      return form.isFloat || form.signed ? (a) => simd(e, form, "abs", a) : (a) => a;
    case "neg":
    case "sqrt":
    case "floor":
    case "ceil":
    case "trunc":
      return (a) => simd(e, form, operator, a);
    case "round":
      return (a) => {
        const half = simd(e, form, "splat", e.const(form.width === 4 ? "f32" : "f64", almostHalf(8 * form.width)));
        const signed = e.op("or", half, e.op("and", a, repeated(e, form.width, topBit(form))));
        return simd(e, form, "trunc", simd(e, form, "add", a, signed));
      };
    case "popcount":
      return form.width === 1 ? (a) => simd(e, form, "popcnt", a) : null;
    case "byte_swap":
      return (a) => gather(e, [a], V128_BYTES, (byte) => byte ^ (form.width - 1))[0];
    default:
      return null;
  }
}
