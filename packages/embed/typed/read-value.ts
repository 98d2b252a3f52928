/**
 * From the bytes of a type to JavaScript values. A caller has checked that the value itself is in bounds, and every
 * pointer that is followed from there is checked here.
 */
import { RuntimeError } from "../../diagnostics/index.ts";
import {
  bitSizeOf,
  type Field,
  floatFromBits,
  integerBehind,
  isPacked,
  layoutOf,
  POINTER_SIZE,
  type PointerType,
  readBits,
  type StructType,
  sizeOf,
  type Type,
  toNumber,
  typeName,
  U8,
  type UnionType,
} from "../../typed-ast/index.ts";
import { CopyCost } from "../values/copy-budget.ts";
import { windowAt } from "../values/pointers.ts";
import { decodeText } from "../values/text.ts";
import { isText } from "./compatibility.ts";
import { loadPart } from "./parts.ts";
import type { Transfer } from "./transfer.ts";
import { writeValue } from "./write-value.ts";

export function readValue(transfer: Transfer, type: Type, at: number): unknown {
  const { memory, boundary } = transfer;
  const scalar = boundary.scalarOf(type);
  if (scalar) return scalar.fromRaw(loadPart(memory.view, scalar.part, at));
  if (integerBehind(type)) return unpackBits(transfer, type, readBits(memory.bytes, at, sizeOf(type)));

  const { discriminant, offsets } = layoutOf(type);
  switch (type.kind) {
    case "void":
    case "noreturn":
      return undefined;
    case "optional": {
      const flag = discriminant === null ? memory.view.getUint32(at, true) : memory.bytes[at + discriminant];
      return flag === 0 ? null : readValue(transfer, type.inner, at);
    }
    case "error_union": {
      const code = at + (discriminant ?? 0);
      if (memory.view.getUint16(code, true) === 0) return readValue(transfer, type.payload, at);

      const value = readValue(transfer, type.errors, code);
      throw new RuntimeError(`${transfer.place} holds error.${value}`, { value });
    }
    case "pointer":
      return readPointer(transfer, type, at);
    case "array":
    case "vector":
      return readElements(transfer, type.element, type.length, at);
    case "struct":
      transfer.spend(CopyCost.property + offsets.length * CopyCost.element);
      return collect(type, (field, index) => readNested(transfer, field.name, field.type, at + offsets[index]));
    case "union":
      return readUnion(transfer, type, at);
    default:
      return transfer.fail("a type that JavaScript can hold", typeName(type));
  }
}

function readNested(transfer: Transfer, step: string | number, type: Type, at: number): unknown {
  transfer.enter(step);
  const value = readValue(transfer, type, at);
  transfer.leave();
  return value;
}

/** A field that exists only at compile time is left out, and is `undefined` in a tuple. */
function collect(type: StructType, read: (field: Field, index: number) => unknown): unknown {
  const fields = type.fields();
  if (type.isTuple) return fields.map((field, index) => (field.isComptime ? undefined : read(field, index)));

  const record: Record<string, unknown> = {};
  fields.forEach((field, index) => {
    if (!field.isComptime) define(record, field.name, read(field, index));
  });
  return record;
}

/** A field named `__proto__` is data like any other. */
function define(record: Record<string, unknown>, name: string, value: unknown): Record<string, unknown> {
  if (name !== "__proto__") record[name] = value;
  else Object.defineProperty(record, name, { value, enumerable: true, writable: true, configurable: true });
  return record;
}

function readElements(transfer: Transfer, element: Type, length: number, at: number): unknown[] {
  transfer.spend(CopyCost.property + length * CopyCost.element);

  const stride = sizeOf(element);
  const scalar = transfer.boundary.scalarOf(element);
  const { view } = transfer.memory;
  const elements: unknown[] = [];
  for (let index = 0; index < length; index++) {
    const address = at + index * stride;
    if (scalar) elements.push(scalar.fromRaw(loadPart(view, scalar.part, address)));
    else elements.push(readNested(transfer, index, element, address));
  }
  return elements;
}

function readPointer(transfer: Transfer, type: PointerType, at: number): unknown {
  const { memory } = transfer;
  const { pointee, size } = type;
  const address = memory.view.getUint32(at, true);
  if (size !== "slice" && !isText(type)) return address;

  let length: number;
  if (size === "slice") length = memory.view.getUint32(at + POINTER_SIZE, true);
  else if (pointee.kind === "array") length = pointee.length;
  else length = memory.bytes.indexOf(0, address) - address;

  const element = size === "one" ? U8 : pointee;
  if (length < 0) throw new RuntimeError(`the string at address ${address} runs past the end of memory`);

  // An empty slice may point anywhere.
  const bytes = length === 0 ? new Uint8Array() : windowAt(memory, address, length * sizeOf(element));
  if (element === U8) transfer.spend((isText(type) ? CopyCost.element : CopyCost.object) + length);
  if (isText(type)) return decodeText(bytes);

  const copy = element === U8 ? bytes.slice() : readElements(transfer, element, length, address);
  if (!type.isConst && transfer.isLending) lend(transfer, element, copy, address);
  return copy;
}

/** Only elements that the host changed are written, since the guest may have changed others in a callback. */
function lend(transfer: Transfer, element: Type, copy: Uint8Array | unknown[], address: number): void {
  if (!transfer.boundary.scalarOf(element)) return;

  const before = copy.slice();
  const { place } = transfer;
  transfer.afterCall(() => {
    transfer.place = place;
    for (let index = 0; index < before.length; index++) {
      if (Object.is(copy[index], before[index])) continue;
      writeValue(transfer, element, copy[index], address + index * sizeOf(element));
    }
  });
}

function readUnion(transfer: Transfer, type: UnionType, at: number): unknown {
  const tag = type.tag() ?? transfer.fail("a union with a tag", type.name);
  const name = readValue(transfer, tag, at + (layoutOf(type).discriminant ?? 0));
  const field = type.fields().find((each) => each.name === name);
  if (!field) throw new RuntimeError(`${name} is not a tag of ${type.name}`);

  transfer.spend(CopyCost.property);
  return define({}, field.name, readNested(transfer, field.name, field.type, at));
}

/** An integer of any width, or anything that a packed container holds. A packed union has no tag, so it is its bits. */
function unpackBits(transfer: Transfer, type: Type, allBits: bigint): unknown {
  const width = bitSizeOf(type);
  const bits = (integerBehind(type)?.signed ? BigInt.asIntN : BigInt.asUintN)(width, allBits);
  const integer = width > 32 ? bits : Number(bits);

  if (type.kind === "void") return undefined;
  if (type.kind === "float") return toNumber(floatFromBits(bits, width));
  if (type.kind === "struct" && isPacked(type)) {
    const { offsets } = layoutOf(type);
    transfer.spend(CopyCost.property + offsets.length * CopyCost.element);
    return collect(type, (field, index) => unpackBits(transfer, field.type, bits >> BigInt(offsets[index])));
  }

  const scalar = transfer.boundary.scalarOf(type);
  if (scalar) return scalar.fromRaw(integer);
  return (type.kind === "enum" ? type.members().find(({ value }) => value === bits)?.name : undefined) ?? integer;
}
