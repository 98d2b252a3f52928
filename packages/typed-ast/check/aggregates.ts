/** Building compound values and taking them apart. Each is done at once if the operands are known. */
import type { Operand } from "../model/checked.ts";
import { bitSizeOf, integerBehind, layoutOf } from "../model/layout.ts";
import {
  BOOL,
  type EnumType,
  type IntType,
  intType,
  isPacked,
  type PointerType,
  type Type,
  U16,
  type UnionType,
  USIZE,
} from "../model/types.ts";
import { UNDEF, type Value } from "../model/values.ts";
import { binary } from "./arithmetic.ts";
import { boolConstant, type Checker, constant, sizeConstant } from "./checker.ts";
import { bitCast, convert } from "./conversions.ts";
import { defined, requireRuntime } from "./known.ts";
import { retype } from "./pointers.ts";
import { memberValue, onlyValue } from "./type-traits.ts";

/** A struct, array, vector or slice, of elements that have the right types. */
export function aggregate(c: Checker, type: Type, elements: Operand[]): Operand {
  if (isPacked(type)) {
    const { offsets } = layoutOf(type);
    return elements.reduce((whole, field, index) => insertBits(c, whole, offsets[index], field), constant(type, 0n));
  }

  const values: Value[] = [];
  for (const element of elements) {
    if (element.op !== "const") {
      requireRuntime(c, type);
      return c.emit("aggregate", type, { elements });
    }
    values.push(element.value);
  }
  return constant(type, values);
}

export function splat(c: Checker, type: Type & { length: number }, value: Operand): Operand {
  if (value.op !== "const") return c.emit("splat", type, { value });

  c.compilation.valueMemory.take(type);
  return constant(type, new Array<Value>(type.length).fill(value.value));
}

/** Of a struct that is not packed, or of a slice. */
export function fieldOf(c: Checker, value: Operand, index: number, type: Type): Operand {
  if (value.op === "const") return constant(type, Array.isArray(value.value) ? value.value[index] : UNDEF);
  if (value.op === "aggregate" && value.elements[index].type === type && value.type.kind === "struct") {
    return value.elements[index];
  }
  const only = onlyValue(type);
  return only === undefined ? c.emit("field", type, { value, index }) : constant(type, only);
}

/** Of an array or a vector, unchecked. */
export function elementOf(c: Checker, value: Operand, index: Operand, type: Type): Operand {
  if (value.op !== "const" || index.op !== "const") return c.emit("element", type, { value, index });
  return constant(type, Array.isArray(value.value) ? value.value[Number(defined(c, index))] : UNDEF);
}

/** The type of a slice's address. */
export function manyPointer(c: Checker, slice: PointerType): PointerType {
  return c.types.pointer(slice.pointee, { ...slice, size: "many" });
}

export function sliceAddress(c: Checker, slice: Operand): Operand {
  return fieldOf(c, slice, 0, manyPointer(c, slice.type as PointerType));
}

export function sliceLength(c: Checker, slice: Operand): Operand {
  return fieldOf(c, slice, 1, USIZE);
}

/** `pointer` is any thin pointer. */
export function makeSlice(c: Checker, type: PointerType, pointer: Operand, length: Operand | number): Operand {
  const count = typeof length === "number" ? sizeConstant(length) : length;
  return aggregate(c, type, [retype(c, pointer, manyPointer(c, type)), count]);
}

/** An optional with a payload, an error union with a payload (`index` 0) or an error (1), or a union. */
export function variant(c: Checker, type: Type, index: number, payload: Operand): Operand {
  if (isPacked(type)) return insertBits(c, constant(type, 0n), 0, payload);
  if (payload.op !== "const") {
    requireRuntime(c, type);
    return c.emit("variant", type, { index, payload });
  }
  if (type.kind === "optional") return constant(type, [payload.value]);
  if (type.kind === "union") return constant(type, [BigInt(index), payload.value]);
  return constant(type, index === 0 ? [0n, payload.value] : [defined(c, payload), UNDEF]);
}

export function discriminantType(type: Type): Type {
  if (type.kind === "union") return type.tag() as EnumType;
  return type.kind === "optional" ? BOOL : U16;
}

/** An optional's "has a payload", an error union's code, or a union's tag. */
export function discriminantOf(c: Checker, value: Operand): Operand {
  const { type } = value;
  if (value.op === "variant" && type.kind === "union") return tagOfField(type, value.index);
  if (value.op !== "const") return c.emit("discriminant", discriminantType(type), { value });

  const parts = defined(c, value) as Value[] | null;
  if (parts === null || type.kind === "optional") return boolConstant(parts !== null);
  return type.kind === "union" ? tagOfField(type, Number(parts[0])) : constant(U16, parts[0]);
}

export function tagOfField(type: UnionType, index: number): Operand {
  const tag = type.tag() as EnumType;
  return constant(tag, memberValue(tag, type.fields()[index].name) as bigint);
}

/** Unchecked. */
export function payloadOf(c: Checker, value: Operand, index: number, type: Type): Operand {
  if (value.op === "const") return constant(type, Array.isArray(value.value) ? (value.value.at(-1) as Value) : UNDEF);
  const only = onlyValue(type);
  return only === undefined ? c.emit("payload", type, { value, index }) : constant(type, only);
}

/** The field of a packed container that starts at bit `offset`. */
export function extractBits(c: Checker, whole: Operand, offset: number, type: Type): Operand {
  const bits = intType(bitSizeOf(type), false);
  if (bits.bits === 0) return constant(type, onlyValue(type) ?? UNDEF);
  if (whole.op === "const" && whole.value === UNDEF) return constant(type, UNDEF);

  const integer = retype(c, whole, integerBehind(whole.type) as IntType);
  const shifted = offset === 0 ? integer : binary(c, "shr", integer, constant(U16, BigInt(offset)));
  return bitCast(c, convert(c, "truncate", shifted, bits), type);
}

export function insertBits(c: Checker, whole: Operand, offset: number, field: Operand): Operand {
  const bits = intType(bitSizeOf(field.type), false);
  if (bits.bits === 0 || (field.op === "const" && field.value === UNDEF)) return whole;

  const backing = integerBehind(whole.type) as IntType;
  const old = whole.op === "const" && whole.value === UNDEF ? constant(backing, 0n) : retype(c, whole, backing);
  const kept = binary(c, "and", old, constant(backing, backing.max ^ (bits.max << BigInt(offset))));
  const widened = convert(c, "int", bitCast(c, field, bits), backing);
  return retype(c, binary(c, "or", kept, binary(c, "shl", widened, constant(U16, BigInt(offset)))), whole.type);
}
