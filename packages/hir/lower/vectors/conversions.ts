import type { Conversion, IntType, VectorType } from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import { V128_BYTES } from "../abi.ts";
import { FLOAT_OUT_OF_BOUNDS } from "../arithmetic/floats.ts";
import { NEGATIVE_TO_UNSIGNED, TRUNCATED_BITS } from "../arithmetic/integers.ts";
import type { Emitter } from "../emitter.ts";
import { anyLane, gather, integerLanes, laneFormOf, repeated, resizeLanes, signOf, simd } from "./lanes.ts";
import { simdCompare } from "./simd.ts";

const HALF = V128_BYTES / 2;

/** Null where SIMD has nothing better than going lane by lane. */
export function simdConvert(
  e: Emitter,
  conversion: Exclude<Conversion, "bits">,
  from: VectorType,
  to: VectorType,
  values: Value[],
): Value[] | null {
  const source = laneFormOf(from);
  const target = laneFormOf(to);
  if (!source || !target) return null;

  const count = from.length;
  const failIfAny = (test: (value: Value) => Value, message: string): void =>
    e.failIf(anyLane(e, { width: source.width, values: values.map(test) }, count), message);

  switch (conversion) {
    case "int": {
      const [had, wanted] = [from.element, to.element] as IntType[];
      const beyond = (operator: "lt" | "gt", limit: bigint) => (value: Value) =>
        simdCompare(e, operator, source, value, repeated(e, source.width, limit));
      if (wanted.min > had.min)
        failIfAny(beyond("lt", wanted.min), wanted.signed ? TRUNCATED_BITS : NEGATIVE_TO_UNSIGNED);
      if (wanted.max < had.max) failIfAny(beyond("gt", wanted.max), TRUNCATED_BITS);
      return resizeLanes(e, values, source, target.width, count);
    }
    case "truncate":
      return resizeLanes(e, values, source, target.width, count);
    case "float":
      if (source.width === target.width) return values;
      if (source.width === 4) return halves(e, values, count).map((half) => e.compute("f64x2.promote_low_f32x4", half));
      return joinHalves(
        e,
        values.map((value) => e.compute("f32x4.demote_f64x2_zero", value)),
        count,
      );
    case "int_to_float": {
      if (source.width > 4) return null;
      const words = resizeLanes(e, values, source, 4, count);
      const sign = source.width < 4 ? "s" : signOf(source);
      if (target.width === 4) return words.map((word) => e.compute(`f32x4.convert_i32x4_${sign}`, word));
      return halves(e, words, count).map((half) => e.compute(`f64x2.convert_low_i32x4_${sign}`, half));
    }
    case "float_to_int": {
      if (target.width > 4) return null;
      const { min, max } = to.element as IntType;
      const limit = (bound: bigint): Value =>
        simd(e, source, "splat", e.const(source.width === 4 ? "f32" : "f64", Number(bound)));
      failIfAny((value) => {
        const whole = simd(e, source, "trunc", value);
        return e.op(
          "not",
          e.op("and", simd(e, source, "ge", whole, limit(min)), simd(e, source, "lt", whole, limit(max + 1n))),
        );
      }, FLOAT_OUT_OF_BOUNDS);

      const sign = target.width < 4 ? "s" : signOf(target);
      const operator =
        source.width === 4
          ? (`i32x4.trunc_sat_f32x4_${sign}` as const)
          : (`i32x4.trunc_sat_f64x2_${sign}_zero` as const);
      const words = values.map((value) => e.compute(operator, value));
      return resizeLanes(
        e,
        source.width === 4 ? words : joinHalves(e, words, count),
        integerLanes(4),
        target.width,
        count,
      );
    }
  }
}

/** Each pair of 32-bit lanes, in the lower half of a vector of its own. */
function halves(e: Emitter, values: Value[], count: number): Value[] {
  const sourceOf = (byte: number): number => (byte % V128_BYTES < HALF ? (byte >> 4) * HALF + (byte % HALF) : -1);
  return gather(e, values, Math.ceil(count / 2) * V128_BYTES, sourceOf);
}

function joinHalves(e: Emitter, values: Value[], count: number): Value[] {
  return gather(e, values, 4 * count, (byte) => (byte >> 3) * V128_BYTES + (byte % HALF));
}
