/** Dynamic values as the host holds them. packages/hir/dynamic/layout.ts explains the bits. */
import { FALSE, FLOAT_OFFSET, Kind, NIL, SMALL_INT_LIMIT, TAG_BASE, TRUE, tagBits } from "../../hir/index.ts";

/** Signed, as WebAssembly gives an `i64`. */
export type Value = bigint;

const bits = new BigInt64Array(1);
const float = new Float64Array(bits.buffer);
const words = new Uint32Array(bits.buffer);

const CANONICAL_NAN = 0x7ff8_0000_0000_0000n;
const LAST_KIND = 0xff;

/** For code that holds a value as two numbers, since each `bigint` is an allocation. */
export const WORD = 2 ** 32;
export const SMALL_LIMIT = Number(SMALL_INT_LIMIT);
export const HighWord = {
  nil: Number(NIL >> 32n),
  boolean: TAG_BASE + Kind.boolean,
  several: TAG_BASE + Kind.several,
  string: TAG_BASE + Kind.string,
  floatOffset: Number(FLOAT_OFFSET >> 32n),
  nan: Number((CANONICAL_NAN + FLOAT_OFFSET) >> 32n),
} as const;

/** A value with its two words. */
export interface Split {
  readonly value: Value;
  readonly low: number;
  readonly high: number;
}

export function split(value: Value): Split {
  bits[0] = value;
  return { value, low: words[0] | 0, high: words[1] | 0 };
}

export function floatOfWords(low: number, high: number): number {
  words[0] = low;
  words[1] = high - HighWord.floatOffset;
  return float[0];
}

export function isSmallInteger(value: bigint): boolean {
  return value >= -SMALL_INT_LIMIT && value < SMALL_INT_LIMIT;
}

/** Undefined for an unboxed number. */
export function kindOf(value: Value): Kind | undefined {
  bits[0] = value;
  const kind = words[1] - TAG_BASE;
  return kind >= 0 && kind <= LAST_KIND ? (kind as Kind) : undefined;
}

export function payloadOf(value: Value): number {
  bits[0] = value;
  return words[0];
}

export function makeValue(kind: Kind, payload: number): Value {
  return tagBits(kind) | BigInt(payload >>> 0);
}

export function fromBoolean(flag: boolean): Value {
  return flag ? TRUE : FALSE;
}

export function fromFloat(number: number): Value {
  if (Number.isNaN(number)) return CANONICAL_NAN + FLOAT_OFFSET;

  float[0] = number;
  bits[0] += FLOAT_OFFSET;
  return bits[0];
}

export function toFloat(value: Value): number {
  bits[0] = value - FLOAT_OFFSET;
  return float[0];
}

export function isObjectKind(kind: Kind | undefined): boolean {
  return kind !== undefined && kind >= Kind.string;
}
