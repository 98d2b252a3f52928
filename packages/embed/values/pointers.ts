/**
 * Reads what a `ptr` leads to.
 *
 *     string   [i32 length][UTF-8]
 *     array    [i32 capacity][i32 length][elements]
 */
import type { Type } from "../../typed-ast/index.ts";
import type { GuestMemory } from "../engine/index.ts";
import { reject } from "./describe.ts";

export const STRING_HEADER = 4;
export const ARRAY_HEADER = 8;

export interface ElementArrays {
  i8: Int8Array;
  u8: Uint8Array;
  i16: Int16Array;
  u16: Uint16Array;
  i32: Int32Array;
  u32: Uint32Array;
  i64: BigInt64Array;
  u64: BigUint64Array;
  f32: Float32Array;
  f64: Float64Array;
}

export type ElementType = keyof ElementArrays;

export const ELEMENT_ARRAYS = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  i64: BigInt64Array,
  u64: BigUint64Array,
  f32: Float32Array,
  f64: Float64Array,
};

export function expectElementType(type: ElementType): ElementType {
  if (Object.hasOwn(ELEMENT_ARRAYS, type)) return type;
  return reject("the element type", `one of ${Object.keys(ELEMENT_ARRAYS).join(", ")}`, type);
}

/** Undefined unless a typed array has elements of that type. */
export function elementTypeOf(type: Type): ElementType | undefined {
  if (type.kind !== "int" && type.kind !== "float") return undefined;

  const name = `${type.kind === "float" ? "f" : type.signed ? "i" : "u"}${type.bits}`;
  return name in ELEMENT_ARRAYS ? (name as ElementType) : undefined;
}

const MAX_ADDRESS = 0xffff_ffff;

/** A bounds-checked window. A length past the address space stays out of bounds, and does not wrap. */
export function windowAt(memory: GuestMemory, address: number, length: number): Uint8Array {
  return memory.range(address, Math.min(length, MAX_ADDRESS));
}

function expectUnsigned(place: string, value: number): number {
  return typeof value === "number" && value >>> 0 === value ? value : reject(place, "u32", value);
}

/** The payload after a header, whose last word counts the elements. */
function payloadAt(memory: GuestMemory, address: number, header: number, elementSize: number): Uint8Array {
  memory.range(expectUnsigned("the pointer", address), header);
  const length = memory.view.getUint32(address + header - 4, true);
  return windowAt(memory, address + header, length * elementSize);
}

export function readBytes(memory: GuestMemory, address: number, length: number): Uint8Array {
  return memory.range(expectUnsigned("the pointer", address), expectUnsigned("the length", length)).slice();
}

export function readString(memory: GuestMemory, address: number): string {
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(payloadAt(memory, address, STRING_HEADER, 1));
}

export function readArray<T extends ElementType>(memory: GuestMemory, type: T, address: number): ElementArrays[T] {
  const Elements = ELEMENT_ARRAYS[expectElementType(type)];
  const bytes = payloadAt(memory, address, ARRAY_HEADER, Elements.BYTES_PER_ELEMENT).slice();
  return new Elements(bytes.buffer) as ElementArrays[T];
}
