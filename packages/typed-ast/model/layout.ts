/**
 * How types lie in memory, for wasm32.
 *
 * An optional, an error union and a union all have their payload first and their discriminant after it. An optional
 * pointer or slice has none: its address is 0.
 */
import { type Field, type IntType, intType, isPacked, type StructType, type Type, type UnionType } from "./types.ts";

export interface Layout {
  size: number;
  alignment: number;
  /** Of each field of a struct or slice. In a packed struct they count bits. */
  offsets: readonly number[];
  /** Of an optional's flag byte, an error union's code or a union's tag. Null if there is none. */
  discriminant: number | null;
}

export const POINTER_SIZE = 4;
const MAX_ALIGNMENT = 16;

const layouts = new WeakMap<Type, Layout>();

export function layoutOf(type: Type): Layout {
  let layout = layouts.get(type);
  if (!layout) {
    layout = compute(type);
    layouts.set(type, layout);
  }
  return layout;
}

export function sizeOf(type: Type): number {
  return layoutOf(type).size;
}

export function alignmentOf(type: Type): number {
  return layoutOf(type).alignment;
}

export function alignUp(offset: number, alignment: number): number {
  return Math.ceil(offset / alignment) * alignment;
}

/** Whether `?type` is stored as `type` itself, with address 0 for null. */
export function hasNullAddress(type: Type): boolean {
  return type.kind === "pointer" && type.size !== "c";
}

/** The bits that a value takes inside a packed container. */
export function bitSizeOf(type: Type): number {
  if (type.kind === "int" || type.kind === "float") return type.bits;
  if (type.kind === "bool") return 1;
  if (type.kind === "enum") return type.backing().bits;
  if (type.kind === "vector") return type.length * bitSizeOf(type.element);
  if (type.kind === "array" && type.length > 0)
    return (sizeOf(type) - sizeOf(type.element)) * 8 + bitSizeOf(type.element);
  if (!isPacked(type)) return sizeOf(type) * 8;

  const widths = type.fields().map((field) => bitSizeOf(field.type));
  return widths.reduce((total, width) => (type.kind === "struct" ? total + width : Math.max(total, width)), 0);
}

/** The integer that stands for a value of this type at run time, if one does. */
export function integerBehind(type: Type): IntType | null {
  if (type.kind === "int") return type;
  if (type.kind === "bool") return intType(1, false);
  if (type.kind === "enum") return type.backing();
  if (type.kind === "error_set") return intType(16, false);
  return isPacked(type) ? intType(bitSizeOf(type), false) : null;
}

function compute(type: Type): Layout {
  switch (type.kind) {
    case "void":
    case "noreturn":
    case "opaque":
      return scalar(0);
    // These never reach memory. They have a size so that compile-time pointers can tell one from the next.
    case "type":
    case "comptime_int":
    case "comptime_float":
    case "null":
    case "undefined":
    case "enum_literal":
    case "function":
    case "bool":
      return scalar(1);
    case "int":
    case "float":
      return scalar(bytesFor(type.bits));
    case "error_set":
      return scalar(2);
    case "enum":
      return layoutOf(type.backing());
    case "pointer":
      if (type.size !== "slice") return scalar(POINTER_SIZE);
      return { size: 2 * POINTER_SIZE, alignment: POINTER_SIZE, offsets: [0, POINTER_SIZE], discriminant: null };
    case "array": {
      const { size, alignment } = layoutOf(type.element);
      return { size: size * (type.length + (type.sentinel ? 1 : 0)), alignment, offsets: [], discriminant: null };
    }
    case "vector":
      return scalar(powerOfTwo(type.length * sizeOf(type.element)));
    case "optional":
      return hasNullAddress(type.inner) ? layoutOf(type.inner) : variants([layoutOf(type.inner)], scalar(1));
    case "error_union":
      return variants([layoutOf(type.payload)], scalar(2));
    case "union":
      return unionLayout(type);
    case "struct":
      return type.layout === "packed" ? packedLayout(type) : structLayout(type);
  }
}

function powerOfTwo(size: number): number {
  return size <= 1 ? size : 2 ** Math.ceil(Math.log2(size));
}

function bytesFor(bits: number): number {
  const bytes = Math.ceil(bits / 8);
  return bytes <= MAX_ALIGNMENT ? powerOfTwo(bytes) : alignUp(bytes, MAX_ALIGNMENT);
}

function scalar(size: number): Layout {
  return { size, alignment: Math.max(1, Math.min(size, MAX_ALIGNMENT)), offsets: [], discriminant: null };
}

function fieldLayout(field: Field): Layout {
  if (field.isComptime) return scalar(0);
  const layout = layoutOf(field.type);
  return field.alignment === null ? layout : { ...layout, alignment: field.alignment };
}

function variants(payloads: Layout[], tag: Layout | null): Layout {
  const end = payloads.reduce((most, payload) => Math.max(most, payload.size), 0);
  const alignment = payloads.reduce((most, payload) => Math.max(most, payload.alignment), tag?.alignment ?? 1);
  const discriminant = tag && alignUp(end, tag.alignment);
  return { size: alignUp((discriminant ?? end) + (tag?.size ?? 0), alignment), alignment, offsets: [], discriminant };
}

function unionLayout(type: UnionType): Layout {
  if (type.layout === "packed") return scalar(bytesFor(bitSizeOf(type)));
  const tag = type.tag();
  return variants(type.fields().map(fieldLayout), tag && layoutOf(tag));
}

function packedLayout(type: StructType): Layout {
  let bits = 0;
  const offsets = type.fields().map((field) => {
    bits += bitSizeOf(field.type);
    return bits - bitSizeOf(field.type);
  });
  return { ...scalar(bytesFor(bits)), offsets };
}

/** The most aligned fields go first, which leaves no gaps. An extern struct keeps the order that it was written in. */
function structLayout(type: StructType): Layout {
  const fields = type.fields().map(fieldLayout);
  const order = fields.map((_, index) => index);
  if (type.layout === "auto") order.sort((a, b) => fields[b].alignment - fields[a].alignment);

  const offsets = fields.map(() => 0);
  let end = 0;
  let alignment = 1;
  for (const index of order) {
    offsets[index] = alignUp(end, fields[index].alignment);
    end = offsets[index] + fields[index].size;
    alignment = Math.max(alignment, fields[index].alignment);
  }
  return { size: alignUp(end, alignment), alignment, offsets, discriminant: null };
}
