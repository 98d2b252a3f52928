/** What each operation must give, computed with BigInt and doubles. A string is the message of a failure. */
import { roundFloat } from "../../../typed-ast/index.ts";

export type Lane = bigint | number | boolean;

export interface Int {
  name: string;
  bits: number;
  signed: boolean;
  min: bigint;
  max: bigint;
}

export function int(bits: number, signed: boolean): Int {
  const limit = 1n << BigInt(signed ? bits - 1 : bits);
  return { name: `${signed ? "i" : "u"}${bits}`, bits, signed, min: signed ? -limit : 0n, max: limit - 1n };
}

export function wrap({ bits, signed }: Int, value: bigint): bigint {
  return signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

const fits = (type: Int, value: bigint): boolean => value >= type.min && value <= type.max;
const exact = (type: Int, value: bigint): bigint | string => (fits(type, value) ? value : "integer overflow");
const clamp = ({ min, max }: Int, value: bigint): bigint => (value < min ? min : value > max ? max : value);
const modulo = (a: bigint, b: bigint): bigint => ((a % b) + b) % b;
const digits = (type: Int, a: bigint): string => BigInt.asUintN(type.bits, a).toString(2).padStart(type.bits, "0");
const leadingZeros = (text: string): bigint => BigInt(`${text}1`.indexOf("1"));
const reversed = (text: string, group: number): string =>
  (text.match(new RegExp(`.{${group}}`, "g")) ?? []).reverse().join("");

export type IntModel = (type: Int, a: bigint, b: bigint) => Lane | string;

const dividing =
  (model: IntModel): IntModel =>
  (type, a, b) =>
    b === 0n ? "division by zero" : model(type, a, b);

const shifting =
  (model: IntModel): IntModel =>
  (type, a, b) =>
    b >= type.bits ? "shift amount is greater than the type size" : model(type, a, b);

/** By the type of the result. `A` and `B` stand for the operands. */
export const SAME_TYPE: Record<string, IntModel> = {
  "A + B": (type, a, b) => exact(type, a + b),
  "A - B": (type, a, b) => exact(type, a - b),
  "A * B": (type, a, b) => exact(type, a * b),
  "A +% B": (type, a, b) => wrap(type, a + b),
  "A -% B": (type, a, b) => wrap(type, a - b),
  "A *% B": (type, a, b) => wrap(type, a * b),
  "A +| B": (type, a, b) => clamp(type, a + b),
  "A -| B": (type, a, b) => clamp(type, a - b),
  "A *| B": (type, a, b) => clamp(type, a * b),
  "@mulWithOverflow(A, B)[0]": (type, a, b) => wrap(type, a * b),
  "@divTrunc(A, B)": dividing((type, a, b) => exact(type, a / b)),
  "@divFloor(A, B)": dividing((type, a, b) => exact(type, (a - modulo(a, b)) / b)),
  "@divExact(A, B)": dividing((type, a, b) =>
    a % b === 0n ? exact(type, a / b) : "exact division produced remainder",
  ),
  "@rem(A, B)": dividing((_, a, b) => a % b),
  "@mod(A, B)": dividing((_, a, b) => modulo(a, b)),
  "A & B": (_, a, b) => a & b,
  "A | B": (_, a, b) => a | b,
  "A ^ B": (_, a, b) => a ^ b,
  "@min(A, B)": (type, a, b) => clamp({ ...type, max: b }, a),
  "@max(A, B)": (type, a, b) => clamp({ ...type, min: b }, a),
  "~A": (type, a) => wrap(type, ~a),
  "@bitReverse(A)": (type, a) => wrap(type, BigInt(`0b${reversed(digits(type, a), 1)}`)),
};

export const BYTE_SWAP: IntModel = (type, a) => wrap(type, BigInt(`0b${reversed(digits(type, a), 8)}`));

export const SHIFTS: Record<string, IntModel> = {
  "A << B": shifting((type, a, b) => wrap(type, a << b)),
  "A >> B": shifting((_, a, b) => a >> b),
  "A <<| B": (type, a, b) => clamp(type, a << b),
  "@shlExact(A, B)": shifting((type, a, b) => (fits(type, a << b) ? a << b : "left shift overflowed bits")),
  "@shrExact(A, B)": shifting((_, a, b) => ((a >> b) << b === a ? a >> b : "right shift overflowed bits")),
};

export const UNSIGNED: Record<string, IntModel> = {
  "@abs(A)": (_, a) => (a < 0n ? -a : a),
  "@clz(A)": (type, a) => leadingZeros(digits(type, a)),
  "@ctz(A)": (type, a) => leadingZeros(reversed(digits(type, a), 1)),
  "@popCount(A)": (type, a) => BigInt(digits(type, a).replaceAll("0", "").length),
  "@addWithOverflow(A, B)[1]": (type, a, b) => BigInt(!fits(type, a + b)),
  "@subWithOverflow(A, B)[1]": (type, a, b) => BigInt(!fits(type, a - b)),
  "@mulWithOverflow(A, B)[1]": (type, a, b) => BigInt(!fits(type, a * b)),
};

export const COMPARISONS: Record<string, (a: Lane, b: Lane) => boolean> = {
  "A == B": (a, b) => a === b,
  "A != B": (a, b) => a !== b,
  "A < B": (a, b) => a < b,
  "A <= B": (a, b) => a <= b,
  "A > B": (a, b) => a > b,
  "A >= B": (a, b) => a >= b,
};

export function intCast(to: Int, a: bigint): bigint | string {
  if (a < 0n && !to.signed) return "attempt to cast negative value to unsigned integer";
  return fits(to, a) ? a : "integer cast truncated bits";
}

export function intFromFloat(to: Int, a: number): bigint | string {
  const whole = Number.isFinite(a) ? BigInt(Math.trunc(a)) : to.max + 1n;
  return fits(to, whole) ? whole : "integer part of floating point value out of bounds";
}

export const round = (bits: number, value: number): number => roundFloat(value, bits) as number;

/** Before rounding to the type. */
export const FLOATS: Record<string, (a: number, b: number, bits: number) => number> = {
  "A + B": (a, b) => a + b,
  "A - B": (a, b) => a - b,
  "A * B": (a, b) => a * b,
  "A / B": (a, b) => a / b,
  "@rem(A, B)": (a, b) => a % b,
  "@mod(A, B)": (a, b) => (a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b),
  "@min(A, B)": (a, b) => (a < b || Number.isNaN(b) ? a : b),
  "@max(A, B)": (a, b) => (a > b || Number.isNaN(b) ? a : b),
  "-A": (a) => -a,
  "@abs(A)": Math.abs,
  "@sqrt(A)": Math.sqrt,
  "@floor(A)": Math.floor,
  "@ceil(A)": Math.ceil,
  "@trunc(A)": Math.trunc,
  "@round(A)": (a) => Math.sign(a) * Math.round(Math.abs(a)),
};
