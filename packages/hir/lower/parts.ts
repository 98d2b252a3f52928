/** Moves parts to and from memory, and reads or writes the bytes of one set of parts as another. */
import type { Value, ValueType } from "../ir.ts";
import type { LoadOperator, Operator, StoreOperator } from "../operators.ts";
import { isSameForm, type Part, V128_BYTES, wholePart } from "./abi.ts";
import { extendLow, resize } from "./arithmetic/words.ts";
import type { Emitter } from "./emitter.ts";

export function loadPart(e: Emitter, part: Part, base: Value, offset: number): Value {
  const { type, width, bits, signed } = part;
  if (type === "v128" && width < V128_BYTES) {
    const lane = wholePart(part.offset, width);
    return e.compute(`${lanesOf(lane)}.splat` as Operator, loadPart(e, lane, base, offset));
  }

  const suffix = width < 4 ? `${8 * width}_${signed ? "s" : "u"}` : "";
  const value = e.load(`${type}.load${suffix}` as LoadOperator, base, offset + part.offset);
  return bits < 8 * width ? extendLow(e, value, bits, signed) : value;
}

export function storePart(e: Emitter, part: Part, value: Value, base: Value, offset: number): void {
  const { type, width } = part;
  if (type === "v128" && width < V128_BYTES) {
    const lane = wholePart(part.offset, width);
    storePart(e, lane, extractLane(e, lane, value, 0), base, offset);
  } else {
    e.store(`${type}.store${width < 4 ? 8 * width : ""}` as StoreOperator, base, value, offset + part.offset);
  }
}

export function zeroOf(e: Emitter, type: ValueType): Value {
  return e.const(type, type === "i64" || type === "v128" ? 0n : 0);
}

/** Whether `part` has any of the bytes from `offset` on. */
export function overlaps(part: Part, offset: number, size: number): boolean {
  return part.offset < offset + size && offset < part.offset + part.width;
}

/** The `wanted` parts of something that lies at `offset` in a value. Bytes that the value lacks are zero. */
export function extract(
  e: Emitter,
  parts: readonly Part[],
  values: readonly Value[],
  offset: number,
  wanted: readonly Part[],
): Value[] {
  const results: (Value | undefined)[] = [];
  insert(e, wanted, results, -offset, parts, values);
  return complete(e, wanted, results);
}

/** Writes a value over the bytes at `offset` of `results`, where a missing one has no bytes yet. */
export function insert(
  e: Emitter,
  targets: readonly Part[],
  results: (Value | undefined)[],
  offset: number,
  parts: readonly Part[],
  values: readonly Value[],
): void {
  for (let to = 0; to < targets.length; to++) {
    for (let from = 0; from < parts.length; from++) {
      const start = offset + parts[from].offset;
      if (!overlaps(targets[to], start, parts[from].width)) continue;
      results[to] = overlay(e, targets[to], results[to], parts[from], values[from], start - targets[to].offset);
    }
  }
}

export function complete(e: Emitter, parts: readonly Part[], values: readonly (Value | undefined)[]): Value[] {
  return parts.map((part, index) => values[index] ?? zeroOf(e, part.type));
}

/** The prefix of the SIMD operators whose lanes are such parts, such as `i16x8`. */
export function lanesOf({ type, width }: Part): string {
  return `${type[0]}${8 * width}x${V128_BYTES / width}`;
}

/** `start` is where the source begins in the target, and may be negative. */
function overlay(e: Emitter, target: Part, old: Value | undefined, source: Part, value: Value, start: number): Value {
  if (start === 0 && isSameForm(target, source)) return value;
  if (source.type === "v128" && target.type !== "v128" && isLane(target, source, -start)) {
    return extractLane(e, target, value, -start);
  }
  if (target.type === "v128" && source.type !== "v128" && isLane(source, target, start)) {
    return replaceLane(e, source, old, value, start);
  }

  let result = old;
  const end = Math.min(target.width, start + source.width);
  for (let at = Math.max(0, start); at < end; ) {
    let width = 8;
    while (at + width > end || at % width !== 0 || (at - start) % width !== 0) width /= 2;
    result = put(e, target, result, at, width, take(e, source, value, at - start, width));
    at += width;
  }
  return result as Value;
}

function isLane(lane: Part, vector: Part, at: number): boolean {
  return at >= 0 && at % lane.width === 0 && at + lane.width <= vector.width;
}

function extractLane(e: Emitter, lane: Part, vector: Value, at: number): Value {
  const suffix = lane.width < 4 ? (lane.signed ? "_s" : "_u") : "";
  const value = e.computeLanes(`${lanesOf(lane)}.extract_lane${suffix}` as Operator, [at / lane.width], vector);
  return lane.bits < 8 * lane.width ? extendLow(e, value, lane.bits, lane.signed) : value;
}

function replaceLane(e: Emitter, lane: Part, vector: Value | undefined, value: Value, at: number): Value {
  if (vector === undefined) return e.compute(`${lanesOf(lane)}.splat` as Operator, value);
  return e.computeLanes(`${lanesOf(lane)}.replace_lane` as Operator, [at / lane.width], vector, value);
}

function asInteger(e: Emitter, value: Value): Value {
  const type = e.typeOf(value);
  if (type === "f32") return e.compute("i32.reinterpret_f32", value);
  return type === "f64" ? e.compute("i64.reinterpret_f64", value) : value;
}

/** An integer whose low `width` bytes are those at `at`. */
function take(e: Emitter, source: Part, value: Value, at: number, width: number): Value {
  if (source.type === "v128") return extractLane(e, wholePart(0, width), value, at);
  return e.opWith("shr_u", asInteger(e, value), 8 * at);
}

function put(e: Emitter, target: Part, old: Value | undefined, at: number, width: number, bytes: Value): Value {
  const resized = (to: number): Value => resize(e, [bytes], false, to > 4 ? 64 : 32)[0];
  if (target.type === "v128") return replaceLane(e, wholePart(0, width), old, resized(width), at);

  let result = resized(target.width);
  if (width < target.width) {
    const isClean = width === 4 && e.typeOf(bytes) === "i32";
    result = e.opWith("shl", isClean ? result : extendLow(e, result, 8 * width, false), 8 * at);
    const kept = ~(((1n << BigInt(8 * width)) - 1n) << BigInt(8 * at));
    if (old !== undefined) result = e.op("or", e.opWith("and", asInteger(e, old), kept), result);
  }

  if (target.type === "f32") return e.compute("f32.reinterpret_i32", result);
  if (target.type === "f64") return e.compute("f64.reinterpret_i64", result);
  return extendLow(e, result, target.bits, target.signed);
}
