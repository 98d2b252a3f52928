/** From JavaScript values to the bytes of a type. Memory that is written to is in bounds and starts as zero. */
import {
  type ArrayType,
  alignmentOf,
  bitSizeOf,
  type Field,
  floatToBits,
  integerBehind,
  isPacked,
  layoutOf,
  POINTER_SIZE,
  type PointerType,
  type Sentinel,
  type StructType,
  sizeOf,
  type Type,
  typeName,
  U8,
  type UnionType,
  USIZE,
  type Value,
  type VectorType,
  writeBits,
  writeValue as writeConstant,
} from "../../typed-ast/index.ts";
import { isList, isRecord, type List } from "../values/describe.ts";
import { ELEMENT_ARRAYS, elementTypeOf } from "../values/pointers.ts";
import { blockIn, blockOf, elementsOf, lengthOf, Resident } from "../values/resident.ts";
import { encodeText } from "../values/text.ts";
import { addressInBlock } from "./addresses.ts";
import { loadPart, storePart } from "./parts.ts";
import { toBigInt } from "./scalars.ts";
import type { Transfer } from "./transfer.ts";

export function writeValue(transfer: Transfer, type: Type, value: unknown, at: number): void {
  const scalar = transfer.boundary.scalarOf(type);
  if (scalar) {
    const raw = scalar.toRaw(value) ?? transfer.mismatch(type, value);
    storePart(transfer.memory.view, scalar.part, at, raw);
  } else if (integerBehind(type)) {
    const bits = packBits(transfer, type, value);
    writeBits(bits, transfer.memory.bytes, at, sizeOf(type));
  } else {
    writeComposite(transfer, type, value, at);
  }
}

function writeComposite(transfer: Transfer, type: Type, value: unknown, at: number): void {
  switch (type.kind) {
    case "void":
      break;
    case "optional": {
      if (value === null || value === undefined) break;
      writeValue(transfer, type.inner, value, at);

      const { discriminant } = layoutOf(type);
      if (discriminant !== null) transfer.memory.bytes[at + discriminant] = 1;
      break;
    }
    case "error_union":
      writeValue(transfer, type.payload, value, at);
      break;
    case "pointer":
      writePointer(transfer, type, value, at);
      break;
    case "array":
    case "vector":
      writeArray(transfer, type, value, at);
      break;
    case "struct":
      writeStruct(transfer, type, value, at);
      break;
    case "union":
      writeUnion(transfer, type, value, at);
      break;
    default:
      transfer.fail("a type that JavaScript can hold", typeName(type));
  }
}

function writeNested(transfer: Transfer, step: string | number, type: Type, value: unknown, at: number): void {
  transfer.enter(step);
  writeValue(transfer, type, value, at);
  transfer.leave();
}

function listFor(element: Type, value: unknown): List | undefined {
  if (typeof value === "string" && element === U8) return encodeText(value);
  if (value instanceof Resident) return elementsOf(blockOf(value)).slice();
  if (isList(value)) return value;

  // A language that has only tables cannot say that an empty one is a list.
  const isEmpty = typeof value === "object" && value !== null && isRecord(value) && Object.keys(value).length === 0;
  return isEmpty ? [] : undefined;
}

/** Whether the list's own bytes are those of the guest's elements. */
function hasSameBytes(element: Type, list: List): list is List & ArrayBufferView {
  const name = elementTypeOf(element);
  return name !== undefined && list instanceof ELEMENT_ARRAYS[name];
}

function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function writeElements(transfer: Transfer, element: Type, list: List, length: number, at: number): void {
  if (hasSameBytes(element, list)) {
    transfer.memory.bytes.set(list instanceof Uint8Array ? list : bytesOf(list), at);
    return;
  }

  const stride = sizeOf(element);
  const scalar = transfer.boundary.scalarOf(element);
  for (let index = 0; index < length; index++) {
    const raw = scalar?.toRaw(list[index]);
    if (scalar && raw !== undefined) storePart(transfer.memory.view, scalar.part, at + index * stride, raw);
    else writeNested(transfer, index, element, list[index], at + index * stride);
  }
}

function writeSentinel(transfer: Transfer, element: Type, sentinel: Sentinel, at: number): void {
  if (sentinel) writeKnown(transfer, element, sentinel.value, at, () => transfer.fail("a plain sentinel", "a pointer"));
}

/** Writes a compile-time value. One that points into the module has no address here, and calls `onPointer`. */
function writeKnown(transfer: Transfer, type: Type, value: Value, at: number, onPointer: () => never): void {
  writeConstant(type, value, transfer.memory.bytes, at, onPointer);
}

function writeArray(transfer: Transfer, type: ArrayType | VectorType, value: unknown, at: number): void {
  const { element, length } = type;
  const list = listFor(element, value);
  if (list?.length !== length) transfer.mismatch(type, value);

  writeElements(transfer, element, list, length, at);
  if (type.kind === "array") writeSentinel(transfer, element, type.sentinel, at + length * sizeOf(element));
}

/** Whether bytes with a zero after them, and no special alignment, are what a pointer may lead to. */
export function takesPlainText({ pointee, sentinel, alignment }: PointerType): boolean {
  return pointee === U8 && alignment === null && (sentinel === null || sentinel.value === 0n);
}

function writePointer(transfer: Transfer, type: PointerType, value: unknown, at: number): void {
  const { pointee, size } = type;
  const alignment = type.alignment ?? alignmentOf(pointee);
  let address: number;

  if (size !== "slice" && typeof value === "number") {
    address = Number(toBigInt(USIZE, value) ?? transfer.mismatch(type, value));
  } else if (value instanceof Resident) {
    const block = blockIn(transfer.boundary.context, value);
    address = addressInBlock(type, block) ?? transfer.fail(typeName(type), `elements of ${block.element}`);
    if (size === "slice") transfer.memory.view.setUint32(at + POINTER_SIZE, lengthOf(block), true);
    transfer.retain(value);
  } else if (size === "one") {
    address = transfer.borrow(sizeOf(pointee), alignment);
    writeNested(transfer, "*", pointee, value, address);
  } else if (typeof value === "string" && takesPlainText(type)) {
    const raws: number[] = [];
    transfer.passText(value, raws);
    address = raws[0];
    if (size === "slice") transfer.memory.view.setUint32(at + POINTER_SIZE, raws[1], true);
  } else {
    const list = listFor(pointee, value) ?? transfer.mismatch(type, value);
    const { length } = list;
    const stride = sizeOf(pointee);

    // The spare element is the sentinel. Without one it is zero, which ends a C string.
    address = transfer.borrow((length + 1) * stride, alignment);
    writeElements(transfer, pointee, list, length, address);
    writeSentinel(transfer, pointee, type.sentinel, address + length * stride);

    if (size === "slice") transfer.memory.view.setUint32(at + POINTER_SIZE, length, true);
    if (!type.isConst && list === value) transfer.afterCall(() => copyBack(transfer, pointee, list, length, address));
  }

  transfer.memory.view.setUint32(at, address, true);
}

/** Only elements that the guest changed are assigned, so the others keep their form. */
function copyBack(transfer: Transfer, element: Type, list: List, length: number, address: number): void {
  const scalar = transfer.boundary.scalarOf(element);
  if (!scalar || list.length !== length) return;

  const stride = sizeOf(element);
  if (hasSameBytes(element, list)) {
    bytesOf(list).set(transfer.memory.range(address, length * stride));
    return;
  }

  // A typed array of another element type could not hold every result.
  if (!Array.isArray(list) || Object.isFrozen(list)) return;
  for (let index = 0; index < length; index++) {
    const raw = loadPart(transfer.memory.view, scalar.part, address + index * stride);
    if (!Object.is(raw, scalar.toRaw(list[index]))) list[index] = scalar.fromRaw(raw);
  }
}

/** A getter for the fields of a struct, from a list for a tuple and from an object or `Map` otherwise. */
function fieldsOf(transfer: Transfer, type: StructType, value: unknown): (field: Field, index: number) => unknown {
  if (type.isTuple) {
    if (!isList(value) || value.length !== type.fields().length) transfer.mismatch(type, value);
    return (_, index) => value[index];
  }

  if (typeof value !== "object" || value === null || isList(value) || value instanceof Promise) {
    transfer.mismatch(type, value);
  }
  if (value instanceof Map) return ({ name }) => value.get(name);

  const record = value as Record<string, unknown>;
  return ({ name }) => (name in Object.prototype && !Object.hasOwn(record, name) ? undefined : record[name]);
}

function writeStruct(transfer: Transfer, type: StructType, value: unknown, at: number): void {
  const get = fieldsOf(transfer, type, value);
  const { offsets } = layoutOf(type);

  type.fields().forEach((field, index) => {
    if (field.isComptime) return;

    const given = get(field, index);
    const address = at + offsets[index];
    transfer.enter(type.isTuple ? index : field.name);
    if (given !== undefined || !field.defaultValue) writeValue(transfer, field.type, given, address);
    else writeKnown(transfer, field.type, field.defaultValue(), address, () => transfer.mismatch(field.type, given));
    transfer.leave();
  });
}

/** A union is an object with one key. A field without a payload may be given as its name. */
function chosenField(transfer: Transfer, type: UnionType, value: unknown): [Field, unknown] {
  const isRecord = typeof value === "object" && value !== null;
  const entries = value instanceof Map ? [...value] : isRecord ? Object.entries(value) : [[value, undefined]];
  const field = entries.length === 1 ? type.fields().find(({ name }) => name === entries[0][0]) : undefined;
  return [field ?? transfer.mismatch(type, value), entries[0][1]];
}

function writeUnion(transfer: Transfer, type: UnionType, value: unknown, at: number): void {
  const [field, payload] = chosenField(transfer, type, value);
  writeNested(transfer, field.name, field.type, payload, at);

  const tag = type.tag();
  if (tag) writeValue(transfer, tag, field.name, at + (layoutOf(type).discriminant ?? 0));
}

/** The bits of an integer of any width, or of anything that a packed container holds. */
function packBits(transfer: Transfer, type: Type, value: unknown): bigint {
  const packField = (field: Field, given: unknown): bigint => {
    transfer.enter(field.name);
    const known = given === undefined ? field.defaultValue?.() : undefined;
    const isKnown = typeof known === "bigint" || typeof known === "boolean";
    const bits = isKnown ? BigInt(known) : packBits(transfer, field.type, given ?? known);
    transfer.leave();
    return BigInt.asUintN(bitSizeOf(field.type), bits);
  };

  if (isPacked(type)) {
    if (type.kind === "union") return packField(...chosenField(transfer, type, value));

    const get = fieldsOf(transfer, type, value);
    const { offsets } = layoutOf(type);
    const fields = type.fields().map((field, index) => packField(field, get(field, index)) << BigInt(offsets[index]));
    return fields.reduce((all, bits) => all | bits, 0n);
  }

  switch (type.kind) {
    case "void":
      return 0n;
    case "int":
      return toBigInt(type, value) ?? transfer.mismatch(type, value);
    case "float":
      return typeof value === "number" ? floatToBits(value, type.bits) : transfer.mismatch(type, value);
    case "enum": {
      const member = type.members().find(({ name }) => name === value)?.value;
      return member ?? (type.isOpen ? toBigInt(type.backing(), value) : undefined) ?? transfer.mismatch(type, value);
    }
    default:
      return BigInt(transfer.boundary.scalarOf(type)?.toRaw(value) ?? transfer.mismatch(type, value));
  }
}
