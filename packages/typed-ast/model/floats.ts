/**
 * Binary floating point of every width, for compile-time values.
 *
 * Up to 64 bits a value is a number. A wider one is an exact `Ratio`, except for zero, the infinities and NaN.
 */
import type { Ratio } from "./values.ts";

export type Float = number | Ratio;

interface Format {
  /** Bits of the significand, the leading one included. */
  precision: number;
  exponentBits: number;
}

const FORMATS: Record<number, Format> = {
  16: { precision: 11, exponentBits: 5 },
  32: { precision: 24, exponentBits: 8 },
  64: { precision: 53, exponentBits: 11 },
  80: { precision: 64, exponentBits: 15 },
  128: { precision: 113, exponentBits: 15 },
};

export function ratio(numerator: bigint, denominator = 1n): Ratio {
  const sign = denominator < 0n ? -1n : 1n;
  return { kind: "ratio", numerator: numerator * sign, denominator: denominator * sign };
}

export function bitLength(value: bigint): number {
  return value === 0n ? 0 : (value < 0n ? -value : value).toString(2).length;
}

/** `value` must be finite. */
export function toRatio(value: Float): Ratio {
  if (typeof value !== "number") return value;
  let scaled = value;
  let shift = 0n;
  for (; !Number.isInteger(scaled); shift += 16n) scaled *= 2 ** 16;
  return ratio(BigInt(scaled), 1n << shift);
}

export function toNumber(value: Float): number {
  return roundFloat(value, 64) as number;
}

/** The nearest value of that width, ties to even. */
export function roundFloat(value: Float, bits: number): Float {
  if (typeof value === "number") {
    if (bits >= 64 || value === 0 || !Number.isFinite(value)) return value;
    if (bits === 32) return Math.fround(value);
  }
  const exact = toRatio(value);
  const { significand, exponent, overflows } = split(exact, FORMATS[bits]);
  const sign = exact.numerator < 0n ? -1 : 1;
  return overflows ? sign * Number.POSITIVE_INFINITY : join(sign, significand, exponent, bits);
}

export function floatToBits(value: Float, bits: number): bigint {
  const format = FORMATS[bits];
  const stored = BigInt(bits - 1 - format.exponentBits);
  const leading = 1n << BigInt(format.precision - 1);
  const isNegative = typeof value === "number" ? value < 0 || Object.is(value, -0) : value.numerator < 0n;
  const pack = (exponent: number, significand: bigint): bigint =>
    (BigInt(isNegative) << BigInt(bits - 1)) |
    (BigInt(exponent) << stored) |
    BigInt.asUintN(Number(stored), significand);

  if (typeof value === "number" && !Number.isFinite(value)) {
    return pack(2 ** format.exponentBits - 1, Number.isNaN(value) ? leading | (leading >> 1n) : leading);
  }
  const { significand, exponent } = split(toRatio(value), format);
  return pack(significand < leading ? 0 : exponent - lowestExponent(format) + 1, significand);
}

export function floatFromBits(pattern: bigint, bits: number): Float {
  const format = FORMATS[bits];
  const sign = (pattern >> BigInt(bits - 1)) & 1n ? -1 : 1;
  const exponent = Number(BigInt.asUintN(format.exponentBits, pattern >> BigInt(bits - 1 - format.exponentBits)));
  const fraction = BigInt.asUintN(format.precision - 1, pattern);

  if (exponent === 2 ** format.exponentBits - 1) return fraction === 0n ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  if (exponent === 0) return join(sign, fraction, lowestExponent(format), bits);
  return join(sign, fraction | (1n << BigInt(format.precision - 1)), exponent + lowestExponent(format) - 1, bits);
}

/** Beyond every format's range, and small enough that the power stays cheap. */
const MAX_LITERAL_EXPONENT = 20_000;

/** Decimal, or hexadecimal after `0x`. Null if it is neither. */
export function parseFloatLiteral(text: string): Ratio | null {
  const plain = text.replaceAll("_", "").toLowerCase();
  const isHex = plain.startsWith("0x");
  const match = (isHex ? /^0x([\da-f]*)\.?([\da-f]*)(?:p([+-]?\d+))?$/ : /^(\d*)\.?(\d*)(?:e([+-]?\d+))?$/).exec(plain);
  if (!match) return null;

  const digits = BigInt(`${isHex ? "0x0" : "0"}${match[1]}${match[2]}`);
  const written = Math.max(-MAX_LITERAL_EXPONENT, Math.min(MAX_LITERAL_EXPONENT, Number(match[3] ?? 0)));
  const exponent = written - match[2].length * (isHex ? 4 : 1);
  const scale = (isHex ? 2n : 10n) ** BigInt(Math.abs(exponent));
  return exponent < 0 ? ratio(digits, scale) : ratio(digits * scale);
}

/** The power of two of the smallest subnormal. */
function lowestExponent({ precision, exponentBits }: Format): number {
  return 3 - 2 ** (exponentBits - 1) - precision;
}

/** The magnitude, rounded, as `significand * 2 ** exponent`. */
function split(value: Ratio, format: Format): { significand: bigint; exponent: number; overflows: boolean } {
  const magnitude = value.numerator < 0n ? -value.numerator : value.numerator;
  const limit = 1n << BigInt(format.precision);
  const estimate = bitLength(magnitude) - bitLength(value.denominator) - format.precision;

  for (let exponent = Math.max(estimate, lowestExponent(format)); ; exponent++) {
    const dividend = exponent < 0 ? magnitude << BigInt(-exponent) : magnitude;
    const divisor = exponent > 0 ? value.denominator << BigInt(exponent) : value.denominator;
    const quotient = dividend / divisor;
    const twice = (dividend % divisor) * 2n;
    const significand = quotient + (twice > divisor || (twice === divisor && quotient & 1n) ? 1n : 0n);
    if (significand >= limit) continue;
    return { significand, exponent, overflows: exponent + format.precision > 2 ** (format.exponentBits - 1) };
  }
}

function join(sign: number, significand: bigint, exponent: number, bits: number): Float {
  if (significand === 0n) return sign * 0;
  // Two steps, because 2 ** -1074 is the last power that a double holds and the product must not round twice.
  if (bits <= 64) return sign * Number(significand) * 2 ** Math.ceil(exponent / 2) * 2 ** Math.floor(exponent / 2);
  const signed = BigInt(sign) * significand;
  return exponent < 0 ? ratio(signed, 1n << BigInt(-exponent)) : ratio(signed << BigInt(exponent));
}
