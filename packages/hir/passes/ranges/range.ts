/** The arithmetic of integer ranges. */
import { bitLength } from "../../constants.ts";

export type Bits = 32 | 64;

/** The same bits are bounded twice, read as signed and as unsigned, since neither bound implies the other. */
export interface Range {
  bits: Bits;
  min: bigint;
  max: bigint;
  umin: bigint;
  umax: bigint;
}

const FULL: Record<Bits, Range> = {
  32: { bits: 32, min: -0x8000_0000n, max: 0x7fff_ffffn, umin: 0n, umax: 0xffff_ffffn },
  64: { bits: 64, min: -0x8000_0000_0000_0000n, max: 0x7fff_ffff_ffff_ffffn, umin: 0n, umax: 0xffff_ffff_ffff_ffffn },
};

export function full(bits: Bits): Range {
  return FULL[bits];
}

export function smaller(a: bigint, b: bigint): bigint {
  return a < b ? a : b;
}

export function larger(a: bigint, b: bigint): bigint {
  return a > b ? a : b;
}

/** The whole numbers from `low` to `high`, wrapped to `bits`. */
export function between(bits: Bits, low: bigint, high: bigint): Range {
  const all = FULL[bits];
  if (low >= 0n && high <= all.max) return { bits, min: low, max: high, umin: low, umax: high };

  const width = high - low;
  const min = BigInt.asIntN(bits, low);
  const umin = BigInt.asUintN(bits, low);
  const signed = min + width <= all.max ? { min, max: min + width } : all;
  const unsigned = umin + width <= all.umax ? { umin, umax: umin + width } : all;
  return { bits, min: signed.min, max: signed.max, umin: unsigned.umin, umax: unsigned.umax };
}

/** Ranges that have nothing in common describe code that never runs, so either will do. */
export function intersect(a: Range, b: Range): Range {
  const all = FULL[a.bits];
  if (a === all || b === all) return a === all ? b : a;

  let min = larger(a.min, b.min);
  let max = smaller(a.max, b.max);
  let umin = larger(a.umin, b.umin);
  let umax = smaller(a.umax, b.umax);
  if (min >= 0n || umax <= all.max) {
    min = umin = larger(min, umin);
    max = umax = smaller(max, umax);
  }
  return min > max || umin > umax ? a : { bits: a.bits, min, max, umin, umax };
}

export function union(a: Range, b: Range): Range {
  const { bits } = a;
  if (a === FULL[bits] || b === FULL[bits]) return FULL[bits];
  return {
    bits,
    min: smaller(a.min, b.min),
    max: larger(a.max, b.max),
    umin: smaller(a.umin, b.umin),
    umax: larger(a.umax, b.umax),
  };
}

export function lowest(range: Range, isSigned: boolean): bigint {
  return isSigned ? range.min : range.umin;
}

export function highest(range: Range, isSigned: boolean): bigint {
  return isSigned ? range.max : range.umax;
}

/** The part of `range` from `low` to `high`. */
export function clamp(range: Range, isSigned: boolean, low: bigint, high: bigint): Range {
  const from = larger(low, lowest(range, isSigned));
  const to = smaller(high, highest(range, isSigned));
  return from > to ? range : intersect(range, between(range.bits, from, to));
}

/** The range of a result of `bits` from the operator with this name. `b` is `a` for one with a single operand. */
export function transfer(name: string, bits: Bits, a: Range, b: Range): Range {
  const all = FULL[bits];
  const count = b.umin === b.umax ? b.umin % BigInt(bits) : undefined;

  switch (name) {
    case "add":
      return intersect(between(bits, a.min + b.min, a.max + b.max), between(bits, a.umin + b.umin, a.umax + b.umax));
    case "sub":
      return intersect(between(bits, a.min - b.max, a.max - b.min), between(bits, a.umin - b.umax, a.umax - b.umin));
    case "mul": {
      const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max];
      const signed = between(bits, corners.reduce(smaller), corners.reduce(larger));
      return intersect(signed, between(bits, a.umin * b.umin, a.umax * b.umax));
    }
    case "div_u":
      return between(bits, a.umin / larger(b.umax, 1n), a.umax / larger(b.umin, 1n));
    case "rem_u":
      return between(bits, 0n, smaller(a.umax, larger(b.umax - 1n, 0n)));
    case "div_s":
      return b.min > 0n ? between(bits, smaller(a.min / b.min, 0n), larger(a.max / b.min, 0n)) : all;
    case "rem_s":
      return b.min > 0n ? between(bits, a.min < 0n ? 1n - b.max : 0n, b.max - 1n) : all;
    case "and":
      return between(bits, 0n, smaller(a.umax, b.umax));
    case "or":
    case "xor": {
      const top = (1n << BigInt(bitLength(larger(a.umax, b.umax)))) - 1n;
      return between(bits, name === "or" ? larger(a.umin, b.umin) : 0n, top);
    }
    case "shl":
      if (count === undefined) return all;
      return intersect(between(bits, a.min << count, a.max << count), between(bits, a.umin << count, a.umax << count));
    case "shr_u":
      return count === undefined ? between(bits, 0n, a.umax) : between(bits, a.umin >> count, a.umax >> count);
    case "shr_s":
      if (count === undefined) return between(bits, smaller(a.min, 0n), larger(a.max, 0n));
      return between(bits, a.min >> count, a.max >> count);
    case "clz":
    case "ctz":
    case "popcnt":
      return between(bits, 0n, BigInt(bits));
    case "wrap_i64":
      return intersect(between(bits, a.min, a.max), between(bits, a.umin, a.umax));
    case "extend_i32_s":
      return between(bits, a.min, a.max);
    case "extend_i32_u":
      return between(bits, a.umin, a.umax);
    case "extend8_s":
      return ofWidth(bits, 8, true);
    case "extend16_s":
      return ofWidth(bits, 16, true);
    case "extend32_s":
      return ofWidth(bits, 32, true);
    default:
      return all;
  }
}

/** Every integer of `width` bits, extended to `bits`. */
export function ofWidth(bits: Bits, width: number, isSigned: boolean): Range {
  const count = 1n << BigInt(width);
  return isSigned ? between(bits, -count / 2n, count / 2n - 1n) : between(bits, 0n, count - 1n);
}

export function contains(outer: Range, inner: Range): boolean {
  return outer.min <= inner.min && inner.max <= outer.max;
}
