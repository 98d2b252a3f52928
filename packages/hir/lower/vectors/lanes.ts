/** Moves lanes: in and out of vectors, between vectors, and between widths. */
import { bitSizeOf, sizeOf, type Type, type VectorType } from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import type { Operator } from "../../operators.ts";
import { isSimd, V128_BYTES } from "../abi.ts";
import type { Typed } from "../arithmetic/scalars.ts";
import type { Emitter, OperatorName } from "../emitter.ts";
import { complete, extract, insert, zeroOf } from "../parts.ts";
import { requireParts } from "../storage.ts";

/** Lanes that WebAssembly's SIMD operators work on as they are. */
export interface LaneForm {
  readonly isFloat: boolean;
  /** In bytes. */
  readonly width: number;
  readonly signed: boolean;
}

export function laneFormOf(type: VectorType): LaneForm | null {
  const { element } = type;
  const width = sizeOf(element);
  if (!isSimd(type) || isBitPacked(type)) return null;
  return { isFloat: element.kind === "float", width, signed: element.kind === "int" && element.signed };
}

export function integerLanes(width: number, signed = false): LaneForm {
  return { isFloat: false, width, signed };
}

/** Whether it is a vector whose lanes have padding, which a cast of its bits leaves out. */
export function isBitPacked(type: Type): boolean {
  return type.kind === "vector" && bitSizeOf(type.element) !== 8 * sizeOf(type.element);
}

export function prefixOf({ isFloat, width }: LaneForm): string {
  return `${isFloat ? "f" : "i"}${8 * width}x${V128_BYTES / width}`;
}

export function signOf({ signed }: LaneForm): "s" | "u" {
  return signed ? "s" : "u";
}

export function simd(e: Emitter, form: LaneForm, name: OperatorName, ...args: Value[]): Value {
  return e.compute(`${prefixOf(form)}.${name}` as Operator, ...args);
}

/** `bits` in each of the first `count` lanes, and zero in the rest. */
export function repeated(e: Emitter, width: number, bits: bigint, count = V128_BYTES / width): Value {
  const lane = BigInt.asUintN(8 * width, bits);
  return e.const("v128", (lane * ((1n << BigInt(8 * width * count)) - 1n)) / ((1n << BigInt(8 * width)) - 1n));
}

export function laneAt(e: Emitter, vector: Typed, index: number): Typed {
  const { element } = vector.type as VectorType;
  const parts = requireParts(e, vector.type);
  return { type: element, values: extract(e, parts, vector.values, index * sizeOf(element), requireParts(e, element)) };
}

/** Builds a vector lane by lane. A lane that is null may hold anything. */
export function fromLanes(e: Emitter, type: VectorType, lane: (index: number) => Value[] | null): Value[] {
  const parts = requireParts(e, type);
  const results: (Value | undefined)[] = [];
  for (let index = 0; index < type.length; index++) {
    const values = lane(index);
    if (values) insert(e, parts, results, index * sizeOf(type.element), requireParts(e, type.element), values);
  }
  return complete(e, parts, results);
}

/** `size` bytes, each taken from `sources` at the index that `sourceOf` gives. A negative index gives any byte. */
export function gather(e: Emitter, sources: Value[], size: number, sourceOf: (byte: number) => number): Value[] {
  const results: Value[] = [];
  for (let start = 0; start < size; start += V128_BYTES) {
    const wanted = Array.from({ length: V128_BYTES }, (_, byte) => (start + byte < size ? sourceOf(start + byte) : -1));
    results.push(gatherOne(e, sources, wanted));
  }
  return results;
}

function gatherOne(e: Emitter, sources: Value[], wanted: number[]): Value {
  const vectorOf = (index: number): number => Math.floor(index / V128_BYTES);
  const [first, ...others] = new Set(wanted.filter((index) => index >= 0).map(vectorOf));
  if (first === undefined) return zeroOf(e, "v128");

  let result = sources[first];
  let kept = wanted.map((index, byte) => (vectorOf(index) === first ? index % V128_BYTES : byte));
  for (const other of others) {
    const lanes = wanted.map((index, byte) =>
      vectorOf(index) === other ? V128_BYTES + (index % V128_BYTES) : kept[byte],
    );
    result = e.computeLanes("i8x16.shuffle", lanes, result, sources[other]);
    kept = kept.map((_, byte) => byte);
  }
  return kept.every((lane, byte) => lane === byte) ? result : e.computeLanes("i8x16.shuffle", kept, result, result);
}

/** Cuts or extends `count` integer lanes to `width` bytes. */
export function resizeLanes(e: Emitter, values: Value[], from: LaneForm, width: number, count: number): Value[] {
  if (width === from.width) return values;
  if (width < from.width) {
    return gather(e, values, count * width, (byte) => Math.floor(byte / width) * from.width + (byte % width));
  }

  const wider = integerLanes(2 * from.width, from.signed);
  const extended = Array.from({ length: Math.ceil((count * wider.width) / V128_BYTES) }, (_, index) => {
    const name = `extend_${index % 2 === 0 ? "low" : "high"}_${prefixOf(from)}_${signOf(from)}`;
    return simd(e, wider, name as OperatorName, values[index >> 1]);
  });
  return resizeLanes(e, extended, wider, width, count);
}

/** All ones in the lanes that are true, and zero in those that are false. Lanes past the end may hold either. */
export interface Mask {
  readonly width: number;
  readonly values: Value[];
}

/** Whether any of the first `count` lanes is set. */
export function anyLane(e: Emitter, { width, values }: Mask, count: number): Value {
  const rest = count % (V128_BYTES / width);
  const valid =
    rest === 0 ? values : values.with(-1, e.op("and", values[values.length - 1], repeated(e, width, -1n, rest)));
  return e.op(
    "any_true",
    valid.reduce((all, value) => e.op("or", all, value)),
  );
}
