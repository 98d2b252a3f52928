/**
 * How values of source types are held, passed and returned.
 *
 * A type's `parts` are the WebAssembly values that hold it, each standing for some bytes of its memory layout. So
 * loading every part from memory gives the arguments for a value, and storing every part gives its bytes back.
 *
 * - A small value is passed and returned as its parts. One with no bits has none.
 * - A large argument is the address of its bytes, which the callee never writes.
 * - A large result is written to an address that comes before the arguments, and that overlaps none of them.
 * - Values past WebAssembly's limit on parameters are in memory, `OVERFLOW_STRIDE` apart, and their address comes last.
 * - An integer is zero- or sign-extended to its part. One wider than 64 bits is `i64` limbs, lowest first.
 * - `f16`, `f80` and `f128` are their bits, as integers.
 */
import {
  type FunctionType,
  type IntType,
  integerBehind,
  layoutOf,
  POINTER_SIZE,
  sizeOf,
  type Type,
  type UnionType,
  type VectorType,
} from "../../typed-ast/index.ts";
import type { Signature, ValueType } from "../ir.ts";

export interface Part {
  readonly type: ValueType;
  /** Both in bytes, of the value's memory layout. */
  readonly offset: number;
  readonly width: number;
  /** How many of an integer's bits count. The rest of the part is their extension. */
  readonly bits: number;
  readonly signed: boolean;
}

export interface Shape {
  /** In order of offset. Null for what only ever lives in memory. */
  readonly parts: readonly Part[] | null;
  readonly isSmall: boolean;
}

export interface Passing {
  readonly type: Type;
  /** Null when it goes through memory, as one `i32` address. */
  readonly parts: readonly Part[] | null;
}

export interface Abi {
  readonly signature: Signature;
  readonly params: readonly Passing[];
  readonly result: Passing;
  /** The last values of the arguments, for which `signature` has no room. */
  readonly overflow: readonly ValueType[];
}

/** Beyond this, values spill from machine registers anyway, and an address is cheaper. */
const MAX_SMALL_PARTS = 8;
/** Longer arrays are mostly indexed at run time, which needs them in memory. */
const MAX_SMALL_ARRAY = 4;
/** A variable may be split into this many, which covers the state of the usual hashes and generators. */
const MAX_AGGREGATE_PARTS = 16;
/** Arithmetic is unrolled over limbs, and a product grows with the square of their number. */
export const MAX_INTEGER_BITS = 1024;
/** Vector operations are unrolled too, at worst lane by lane. */
export const MAX_VECTOR_LANES = 1024;

/** WebAssembly allows 1,000, and a call may add the budget and a table slot. */
const MAX_PARAMS = 998;

export const V128_BYTES = 16;
export const OVERFLOW_STRIDE = V128_BYTES;

const IN_MEMORY: Shape = { parts: null, isSmall: false };
const NO_BITS: Shape = { parts: [], isSmall: true };

const shapes = new WeakMap<Type, Shape>();
const abis = new WeakMap<FunctionType, Abi>();

export function abiOf(type: FunctionType): Abi {
  let abi = abis.get(type);
  if (!abi) {
    const params = type.params.map(passingOf);
    const result = passingOf(type.result);
    const signature: Signature = { params: params.flatMap(typesOf), results: [] };
    if (result.parts) signature.results = typesOf(result);
    else signature.params.unshift("i32");

    const overflow =
      signature.params.length > MAX_PARAMS ? signature.params.splice(MAX_PARAMS - 1, Infinity, "i32") : [];
    abi = { signature, params, result, overflow };
    abis.set(type, abi);
  }
  return abi;
}

function passingOf(type: Type): Passing {
  const { parts, isSmall } = shapeOf(type);
  return { type, parts: isSmall ? parts : null };
}

function typesOf({ parts }: Passing): ValueType[] {
  return parts ? parts.map((part) => part.type) : ["i32"];
}

export function shapeOf(type: Type): Shape {
  let shape = shapes.get(type);
  if (!shape) {
    shape = computeShape(type);
    shapes.set(type, shape);
  }
  return shape;
}

/** Whether a vector is held in `v128`s, and not as one value a lane. */
export function isSimd({ element }: VectorType): boolean {
  if (element.kind === "float") return element.bits === 32 || element.bits === 64;
  return element.kind === "bool" || (element.kind === "int" && element.bits > 0 && element.bits <= 64);
}

function computeShape(type: Type): Shape {
  switch (type.kind) {
    case "int":
      return integerShape(type.bits, type.signed);
    // Only valid values are ever stored in these, so a load need not clear their padding.
    case "bool":
    case "enum":
    case "error_set": {
      const { bits, signed } = integerBehind(type) as IntType;
      return integerShape(bits > 64 ? bits : 8 * sizeOf(type), signed);
    }
    case "float":
      if (type.bits !== 32 && type.bits !== 64) return integerShape(type.bits, false);
      return scalarShape([{ type: `f${type.bits}`, offset: 0, width: type.bits / 8, bits: type.bits, signed: false }]);
    case "pointer":
      return scalarShape((type.size === "slice" ? [0, POINTER_SIZE] : [0]).map((at) => wholePart(at, POINTER_SIZE)));
    case "array": {
      const count = type.length + (type.sentinel ? 1 : 0);
      if (sizeOf(type) === 0) return NO_BITS;
      if (count > MAX_AGGREGATE_PARTS) return IN_MEMORY;
      const shape = combine(repeated(type.element, count), MAX_AGGREGATE_PARTS);
      return count > MAX_SMALL_ARRAY ? { parts: shape.parts, isSmall: false } : shape;
    }
    case "vector":
      return vectorShape(type);
    case "optional":
      return withDiscriminant(type, shapeOf(type.inner), scalarShape([wholePart(0, 1)]));
    case "error_union":
      return withDiscriminant(type, shapeOf(type.payload), shapeOf(type.errors));
    case "struct":
    case "union": {
      const packed = integerBehind(type);
      if (packed) return integerShape(packed.bits, false);
      if (type.kind === "union") return unionShape(type);

      const { offsets } = layoutOf(type);
      const members = type.fields().map((field, index): Member => {
        return [field.isComptime ? NO_BITS : shapeOf(field.type), offsets[index]];
      });
      return combine(members, MAX_AGGREGATE_PARTS);
    }
    default:
      return NO_BITS;
  }
}

export function wholePart(offset: number, width: number): Part {
  return { type: width > 4 ? "i64" : "i32", offset, width, bits: 8 * width, signed: false };
}

function scalarShape(parts: Part[]): Shape {
  return { parts, isSmall: parts.length <= MAX_SMALL_PARTS };
}

function integerShape(bits: number, signed: boolean): Shape {
  if (bits > MAX_INTEGER_BITS) return IN_MEMORY;

  const parts: Part[] = [];
  const width = bits > 32 ? 8 : bits > 16 ? 4 : bits > 8 ? 2 : 1;
  for (let low = 0; low < bits; low += 64) {
    parts.push({ ...wholePart(low / 8, width), bits: Math.min(64, bits - low), signed });
  }
  return scalarShape(parts);
}

function vectorShape(type: VectorType): Shape {
  if (type.length > MAX_VECTOR_LANES) return IN_MEMORY;
  if (!isSimd(type)) return combine(repeated(type.element, type.length), Number.POSITIVE_INFINITY);

  const parts: Part[] = [];
  const width = Math.min(sizeOf(type), V128_BYTES);
  for (let offset = 0; offset < type.length * sizeOf(type.element); offset += V128_BYTES) {
    parts.push({ ...wholePart(offset, width), type: "v128" });
  }
  return scalarShape(parts);
}

type Member = [shape: Shape, offset: number];

function repeated(element: Type, count: number): Member[] {
  return Array.from({ length: count }, (_, index) => [shapeOf(element), index * sizeOf(element)]);
}

function combine(members: Member[], limit: number): Shape {
  const parts: Part[] = [];
  for (const [shape, offset] of members) {
    if (!shape.parts || parts.length + shape.parts.length > limit) return IN_MEMORY;
    for (const part of shape.parts) parts.push({ ...part, offset: offset + part.offset });
  }
  parts.sort((a, b) => a.offset - b.offset);
  return { parts, isSmall: parts.length <= MAX_SMALL_PARTS && members.every(([shape]) => shape.isSmall) };
}

function withDiscriminant(type: Type, payload: Shape, tag: Shape): Shape {
  const { discriminant } = layoutOf(type);
  if (discriminant === null) return payload;
  return combine(
    [
      [payload, 0],
      [tag, discriminant],
    ],
    MAX_AGGREGATE_PARTS,
  );
}

/** Fields share parts. Where they disagree, the part is a plain integer as wide as the widest of them. */
function unionShape(type: UnionType): Shape {
  const fields = type.fields().map((field) => shapeOf(field.type));
  if (fields.some((field) => !field.parts)) return IN_MEMORY;

  const shared: Part[] = [];
  for (const part of fields.flatMap((field) => field.parts ?? []).sort(byOffsetThenWidest)) {
    const last = shared.at(-1);
    if (!last || part.offset >= last.offset + last.width) shared.push(part);
    else if (part.offset + part.width > last.offset + last.width) return IN_MEMORY;
    else if (last.type !== "v128" && !(last.offset === part.offset && isSameForm(last, part))) {
      shared[shared.length - 1] = wholePart(last.offset, last.width);
    }
  }

  const tag = type.tag();
  const payload = { parts: shared, isSmall: fields.every((field) => field.isSmall) };
  return withDiscriminant(type, payload, tag ? shapeOf(tag) : NO_BITS);
}

function byOffsetThenWidest(a: Part, b: Part): number {
  return a.offset - b.offset || b.width - a.width;
}

/** Whether the same bytes give the same value in both. */
export function isSameForm(a: Part, b: Part): boolean {
  if (a.type !== b.type || a.width !== b.width || a.bits !== b.bits) return false;
  return a.signed === b.signed || a.bits === (a.type === "i32" ? 32 : 64);
}
