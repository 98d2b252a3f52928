/** Wrapping arithmetic on a word: one `i32`, one `i64`, or several `i64` limbs with the lowest first. */
import type { Comparison, IntType } from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import type { Emitter } from "../emitter.ts";

export type Word = Value[];
export type Shift = "shl" | "shr_s" | "shr_u";

/** The size in bits of the word that holds an integer of `bits`. */
export function wordSize(bits: number): number {
  return bits <= 32 ? 32 : 64 * Math.ceil(bits / 64);
}

export function sizeOfWord(e: Emitter, word: Word): number {
  return word.length === 1 && e.typeOf(word[0]) === "i32" ? 32 : 64 * word.length;
}

export function constant(e: Emitter, size: number, value: bigint): Word {
  if (size === 32) return [e.const("i32", Number(BigInt.asIntN(32, value)))];
  if (size === 64) return [e.i64(value)];
  return Array.from({ length: size / 64 }, (_, index) => e.i64(value >> BigInt(64 * index)));
}

export function constantLike(e: Emitter, word: Word, value: bigint): Word {
  return constant(e, sizeOfWord(e, word), value);
}

export function constantOf(e: Emitter, word: Word, signed: boolean): bigint | undefined {
  let value = 0n;
  for (let index = word.length - 1; index >= 0; index--) {
    const limb = e.constantOf(word[index]);
    if (limb === undefined) return undefined;
    value = (value << 64n) | BigInt.asUintN(64, BigInt(limb));
  }
  return (signed ? BigInt.asIntN : BigInt.asUintN)(sizeOfWord(e, word), value);
}

/** Extends the low `bits` of one value over the rest of it. */
export function extendLow(e: Emitter, value: Value, bits: number, signed: boolean): Value {
  const size = e.typeOf(value) === "i32" ? 32 : 64;
  if (bits >= size) return value;
  if (!signed || bits === 0) return e.opWith("and", value, (1n << BigInt(bits)) - 1n);
  if (bits === 8 || bits === 16 || bits === 32) return e.op(`extend${bits}_s`, value);
  return e.opWith("shr_s", e.opWith("shl", value, size - bits), size - bits);
}

/** The value of `type` that is equal to the word modulo its width. */
export function normalize(e: Emitter, type: Pick<IntType, "bits" | "signed">, word: Word): Word {
  const top = word.length - 1;
  return word.with(top, extendLow(e, word[top], type.bits - 64 * top, type.signed));
}

/** Cuts or extends to another size. */
export function resize(e: Emitter, word: Word, signed: boolean, size: number): Word {
  const from = sizeOfWord(e, word);
  if (size === from) return word;
  if (size === 32) return [e.compute("i32.wrap_i64", word[0])];

  const limbs = from === 32 ? [e.extend(word[0], signed)] : word.slice(0, size / 64);
  if (64 * limbs.length === size) return limbs;
  const fill = signed ? e.opWith("shr_s", limbs[limbs.length - 1], 63) : e.i64(0n);
  while (64 * limbs.length < size) limbs.push(fill);
  return limbs;
}

export function select(e: Emitter, condition: Value, a: Word, b: Word): Word {
  return a.map((limb, index) => e.select(condition, limb, b[index]));
}

export function bitwise(e: Emitter, operator: "and" | "or" | "xor", a: Word, b: Word): Word {
  return a.map((limb, index) => e.op(operator, limb, b[index]));
}

export function add(e: Emitter, a: Word, b: Word): Word {
  return a.length === 1 ? [e.op("add", a[0], b[0])] : carryThrough(e, "add", a, b);
}

export function subtract(e: Emitter, a: Word, b: Word): Word {
  return a.length === 1 ? [e.op("sub", a[0], b[0])] : carryThrough(e, "sub", a, b);
}

export function negateIf(e: Emitter, condition: Value, word: Word): Word {
  return select(e, condition, subtract(e, constantLike(e, word, 0n), word), word);
}

function isZero(e: Emitter, limb: Value): boolean {
  return e.constantOf(limb) === 0n;
}

function carryThrough(e: Emitter, operator: "add" | "sub", a: Word, b: Word): Word {
  const step = (left: Value, right: Value): [result: Value, carry: Value] => {
    if (isZero(e, right)) return [left, e.i32(0)];
    if (operator === "add" && isZero(e, left)) return [right, e.i32(0)];
    const result = e.op(operator, left, right);
    return [result, operator === "add" ? e.op("lt_u", result, left) : e.op("lt_u", left, right)];
  };

  let carry = e.i64(0n);
  return a.map((limb, index) => {
    const [partial, first] = step(limb, b[index]);
    const [result, second] = step(partial, carry);
    carry = e.extend(e.op("or", first, second), false);
    return result;
  });
}

export function multiply(e: Emitter, a: Word, b: Word): Word {
  if (a.length === 1) return [e.op("mul", a[0], b[0])];

  let product = constantLike(e, a, 0n);
  for (const [i, left] of a.entries()) {
    const lows = constantLike(e, a, 0n);
    const highs = [...lows];
    for (let j = 0; i + j < a.length && !isZero(e, left); j++) {
      if (isZero(e, b[j])) continue;
      lows[i + j] = e.op("mul", left, b[j]);
      if (i + j + 1 < a.length) highs[i + j + 1] = multiplyHigh(e, left, b[j]);
    }
    product = add(e, add(e, product, lows), highs);
  }
  return product;
}

/** The upper half of an unsigned 128-bit product, from four products of 32-bit halves. */
function multiplyHigh(e: Emitter, a: Value, b: Value): Value {
  const low = (value: Value): Value => e.opWith("and", value, 0xffff_ffffn);
  const high = (value: Value): Value => e.opWith("shr_u", value, 32);
  const [aLow, aHigh, bLow, bHigh] = [low(a), high(a), low(b), high(b)];

  const first = e.op("add", e.op("mul", aHigh, bLow), high(e.op("mul", aLow, bLow)));
  const second = e.op("add", e.op("mul", aLow, bHigh), low(first));
  return e.op("add", e.op("add", e.op("mul", aHigh, bHigh), high(first)), high(second));
}

/** Rounds toward zero. The divisor is not zero, and the quotient fits if it is used. */
export function divide(e: Emitter, wanted: "div" | "rem", signed: boolean, a: Word, b: Word): Word {
  if (a.length === 1) return [e.op(`${wanted}_${signed ? "s" : "u"}`, a[0], b[0])];
  if (!signed) return divideLimbs(e, wanted, a, b);

  const aIsNegative = isNegative(e, a);
  const bIsNegative = isNegative(e, b);
  const magnitude = divideLimbs(e, wanted, negateIf(e, aIsNegative, a), negateIf(e, bIsNegative, b));
  return negateIf(e, wanted === "div" ? e.op("xor", aIsNegative, bIsNegative) : aIsNegative, magnitude);
}

function divideLimbs(e: Emitter, wanted: "div" | "rem", a: Word, b: Word): Word {
  const purpose = "dividing integers wider than 64 bits";
  if (a.length === 2) return e.callSupport(wanted === "div" ? "quotient128" : "remainder128", [...a, ...b], purpose);

  const size = 8 * a.length;
  const limbs = e.slot(e.newSlot(3 * size, 8));
  for (const [index, limb] of [...a, ...b].entries()) e.store("i64.store", limbs, limb, 8 * index);
  e.callSupport("divideLimbs", [limbs, e.i32(a.length)], purpose);
  return a.map((_, index) => e.load("i64.load", limbs, (wanted === "div" ? 0 : 2 * size) + 8 * index));
}

/** `count` is an `i32` below the word's size. */
export function shift(e: Emitter, operator: Shift, word: Word, count: Value): Word {
  if (word.length === 1) return [e.op(operator, word[0], e.typeOf(word[0]) === "i32" ? count : e.extend(count, false))];

  const top = word.length - 1;
  const toward = operator === "shl" ? -1 : 1;
  const fill = operator === "shr_s" ? e.opWith("shr_s", word[top], 63) : e.i64(0n);

  let limbs = word;
  for (let step = 1; step <= top; step *= 2) {
    const from = limbs;
    const isMoved = e.opWith("and", count, 64 * step);
    limbs = from.map((limb, index) => e.select(isMoved, from[index + toward * step] ?? fill, limb));
  }

  const bits = e.extend(e.opWith("and", count, 63), false);
  if (isZero(e, bits)) return limbs;

  // A count of 0 must bring in nothing from the neighbour, and a shift by 64 would be one by 0.
  const back = operator === "shl" ? "shr_u" : "shl";
  const rest = e.opWith("xor", bits, 63);
  const isKnown = e.constantOf(bits) !== undefined;
  return limbs.map((limb, index) => {
    const neighbour = limbs[index + toward];
    if (neighbour === undefined) return e.op(operator, limb, bits);
    const entering = isKnown
      ? e.op(back, neighbour, e.opWith("add", rest, 1))
      : e.op(back, e.opWith(back, neighbour, 1), rest);
    return e.op("or", e.op(operator === "shl" ? "shl" : "shr_u", limb, bits), entering);
  });
}

export function isNegative(e: Emitter, word: Word): Value {
  return e.opWith("lt_s", word[word.length - 1], 0);
}

export function isNonzero(e: Emitter, word: Word): Value {
  const any = word.reduce((all, limb) => e.op("or", all, limb));
  return e.opWith("ne", any, 0);
}

export function compare(e: Emitter, operator: Comparison, signed: boolean, a: Word, b: Word): Value {
  const top = a.length - 1;
  if (operator === "eq" || operator === "ne") {
    if (top === 0) return e.op(operator, a[0], b[0]);
    const difference = bitwise(e, "xor", a, b).reduce((all, limb) => e.op("or", all, limb));
    return e.opWith(operator, difference, 0);
  }

  const order = (index: number): Value =>
    e.op(`${operator}_${signed && index === top ? "s" : "u"}`, a[index], b[index]);
  let result = order(0);
  for (let index = 1; index <= top; index++) result = e.select(e.op("eq", a[index], b[index]), result, order(index));
  return result;
}

export function compareWith(e: Emitter, operator: Comparison, signed: boolean, a: Word, b: bigint): Value {
  return compare(e, operator, signed, a, constantLike(e, a, b));
}

/** Gives an `i32`. */
export function countBits(e: Emitter, operator: "clz" | "ctz" | "popcnt", word: Word): Value {
  const count = (limb: Value): Value => resize(e, [e.op(operator, limb)], false, 32)[0];
  if (operator === "popcnt") return word.map(count).reduce((total, part) => e.op("add", total, part));

  const [farthest, ...nearer] = operator === "clz" ? word : word.toReversed();
  return nearer.reduce(
    (beyond, limb) => e.select(e.op("eqz", limb), e.opWith("add", beyond, 64), count(limb)),
    count(farthest),
  );
}

/** Reverses the order of the word's groups of `group` bits. */
export function reverse(e: Emitter, word: Word, group: 1 | 8): Word {
  const size = Math.min(64, sizeOfWord(e, word));
  return word.toReversed().map((limb) => {
    let value = limb;
    for (let step: number = group; step < size / 2; step *= 2) {
      const mask = ((1n << BigInt(size)) - 1n) / ((1n << BigInt(step)) + 1n);
      const lowered = e.opWith("and", e.opWith("shr_u", value, step), mask);
      value = e.op("or", lowered, e.opWith("shl", e.opWith("and", value, mask), step));
    }
    return e.opWith("rotl", value, size / 2);
  });
}
