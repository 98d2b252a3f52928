/** Compile-time values as the bytes that they have in memory, and back. */
import { floatFromBits, floatToBits } from "./floats.ts";
import { hasNullAddress, integerBehind, layoutOf, POINTER_SIZE, sizeOf } from "./layout.ts";
import type { Type } from "./types.ts";
import { type Address, address, type Ratio, UNDEF, type Value } from "./values.ts";

/** Told of each pointer into a cell or to a function, whose four bytes are left as zero. */
export type Relocate = (at: number, target: Address) => void;

/** Writes into bytes that are zero so far. What is undefined stays zero. */
export function writeValue(type: Type, value: Value, bytes: Uint8Array, at: number, relocate: Relocate): void {
  if (value === UNDEF) return;
  const write = (partType: Type, part: Value, offset: number): void =>
    writeValue(partType, part, bytes, at + offset, relocate);

  const { size, offsets, discriminant } = layoutOf(type);
  const parts = value as Value[];
  if (typeof value === "bigint" || typeof value === "boolean") {
    writeBits(BigInt(value), bytes, at, size);
  } else if (type.kind === "float") {
    writeBits(floatToBits(value as number | Ratio, type.bits), bytes, at, size);
  } else if (type.kind === "pointer") {
    const isSlice = type.size === "slice";
    writeAddress(isSlice ? parts[0] : value, bytes, at, relocate);
    if (isSlice && parts[1] !== UNDEF) writeBits(parts[1] as bigint, bytes, at + POINTER_SIZE, POINTER_SIZE);
  } else if (type.kind === "array" || type.kind === "vector") {
    const stride = sizeOf(type.element);
    for (let index = 0; index < type.length; index++) {
      if (parts[index] !== 0n) write(type.element, parts[index], index * stride);
    }
    if (type.kind === "array" && type.sentinel) write(type.element, type.sentinel.value, type.length * stride);
  } else if (type.kind === "struct") {
    for (const [index, field] of type.fields().entries()) {
      if (!field.isComptime) write(field.type, parts[index], offsets[index]);
    }
  } else if (type.kind === "optional" && value !== null) {
    write(type.inner, parts[0], 0);
    if (discriminant !== null) bytes[at + discriminant] = 1;
  } else if (type.kind === "error_union") {
    write(type.errors, parts[0], discriminant as number);
    if (parts[0] === 0n) write(type.payload, parts[1], 0);
  } else if (type.kind === "union") {
    const field = type.fields()[Number(parts[0])];
    const tag = type.tag();
    write(field.type, parts[1], 0);
    if (tag) write(tag, tag.members().find(({ name }) => name === field.name)?.value ?? 0n, discriminant as number);
  }
}

/** Null when the type's layout is not fixed, so that bytes cannot be read as one. */
export function readValue(type: Type, bytes: Uint8Array, at: number): { value: Value } | null {
  const { size, offsets } = layoutOf(type);
  const all = (types: Type[], offsetOf: (index: number) => number): { value: Value[] } | null => {
    const parts = types.map((part, index) => readValue(part, bytes, at + offsetOf(index)));
    return parts.every((part) => part !== null) ? { value: parts.map((part) => part.value) } : null;
  };

  const integer = integerBehind(type);
  if (integer) {
    const bits = (integer.signed ? BigInt.asIntN : BigInt.asUintN)(integer.bits, readBits(bytes, at, size));
    return { value: type.kind === "bool" ? bits !== 0n : bits };
  }
  if (type.kind === "void") return { value: null };
  if (type.kind === "float") return { value: floatFromBits(readBits(bytes, at, size), type.bits) };
  if (type.kind === "pointer" && type.size !== "slice") {
    return { value: address(null, Number(readBits(bytes, at, size))) };
  }
  if (type.kind === "optional" && hasNullAddress(type.inner)) {
    return readBits(bytes, at, POINTER_SIZE) === 0n ? { value: null } : all([type.inner], () => 0);
  }
  if (type.kind === "array" || type.kind === "vector") {
    return all(new Array(type.length).fill(type.element), (index) => index * sizeOf(type.element));
  }
  if (type.kind === "struct") {
    const types = type.fields().map((field) => field.type);
    return all(types, (index) => offsets[index]);
  }
  if (type.kind === "union" && type.layout === "extern") {
    const fields = type.fields();
    const widest = fields.reduce((best, field) => (sizeOf(field.type) > sizeOf(best.type) ? field : best));
    const payload = readValue(widest.type, bytes, at);
    return payload && { value: [BigInt(fields.indexOf(widest)), payload.value] };
  }
  return null;
}

function writeAddress(value: Value, bytes: Uint8Array, at: number, relocate: Relocate): void {
  if (value === UNDEF) return;
  const target = value as Address;
  if (target.base) relocate(at, target);
  else writeBits(BigInt(target.offset), bytes, at, POINTER_SIZE);
}

/** A negative number fills the padding with its sign, as a store of the widened value does. */
export function writeBits(bits: bigint, bytes: Uint8Array, at: number, size: number): void {
  let rest = bits;
  for (let index = 0; index < size; index++, rest >>= 8n) bytes[at + index] = Number(rest & 0xffn);
}

export function readBits(bytes: Uint8Array, at: number, size: number): bigint {
  let bits = 0n;
  for (let index = size - 1; index >= 0; index--) bits = (bits << 8n) | BigInt(bytes[at + index]);
  return bits;
}
