/**
 * Loads and stores at compile time.
 *
 * An address is a cell and a byte offset. A part of the cell that has the wanted type is found by walking the
 * value. Any other access reinterprets memory, and goes through the cell's bytes.
 */
import { readValue, writeValue } from "../model/bytes.ts";
import { hasNullAddress, layoutOf, POINTER_SIZE, sizeOf } from "../model/layout.ts";
import { isPacked, type Type, USIZE } from "../model/types.ts";
import { type Cell, copyValue, UNDEF, type Value } from "../model/values.ts";
import type { Checker } from "./checker.ts";
import { onlyValue, quoted, sameRepresentation } from "./type-traits.ts";

/** `count` is set when the wanted array is a run of `holder`'s elements. */
interface Location {
  holder: Value[];
  index: number;
  count: number | null;
}

export function readCell(c: Checker, cell: Cell, offset: number, type: Type): Value {
  if (c.compilation.pending.has(cell)) c.fail(`dependency loop detected in '${cell.name}'`);
  if (type === cell.type && offset === 0) return cell.storage === "constant" ? cell.value : copyValue(cell.value);
  if (sizeOf(type) === 0) return onlyValue(type) ?? UNDEF;

  const found = locate(c, [cell.value], cell, offset, type, false);
  if (!found && type.kind === "optional" && hasNullAddress(type.inner)) {
    const pointer = locate(c, [cell.value], cell, offset, type.inner, false);
    if (pointer) return [copyValue(pointer.holder[pointer.index])];
  }
  if (!found) return reinterpret(c, cellBytes(c, cell), offset, type);
  const { holder, index, count } = found;
  const value = count === null ? holder[index] : holder.slice(index, index + count);
  return cell.storage === "constant" ? value : copyValue(value);
}

export function writeCell(c: Checker, cell: Cell, offset: number, type: Type, value: Value): void {
  if (type !== cell.type && sizeOf(type) === 0) return;
  const root: Value[] = [cell.value];
  const found = locate(c, root, cell, offset, type, true);

  if (!found) {
    const bytes = cellBytes(c, cell);
    bytes.set(bytesOf(c, type, value), offset);
    root[0] = reinterpret(c, bytes, 0, cell.type);
  } else if (found.count === null) {
    found.holder[found.index] = copyValue(value);
  } else {
    for (let at = 0; at < found.count; at++) {
      found.holder[found.index + at] = Array.isArray(value) ? copyValue(value[at]) : UNDEF;
    }
  }
  cell.value = root[0];
}

export function bytesOf(c: Checker, type: Type, value: Value): Uint8Array {
  const bytes = new Uint8Array(sizeOf(type));
  writeValue(type, value, bytes, 0, () => c.fail("the bytes of a pointer are not known at compile time"));
  return bytes;
}

export function reinterpret(c: Checker, bytes: Uint8Array, offset: number, type: Type): Value {
  const read = readValue(type, bytes, offset);
  return read ? read.value : c.fail(`comptime dereference requires ${quoted(type)} to have a well-defined layout`);
}

function cellBytes(c: Checker, cell: Cell): Uint8Array {
  return bytesOf(c, cell.type, cell.value);
}

function locate(c: Checker, root: Value[], cell: Cell, start: number, wanted: Type, isWrite: boolean): Location | null {
  const size = wanted.kind === "array" ? wanted.length * sizeOf(wanted.element) : sizeOf(wanted);
  if (start < 0 || start + size > sizeOf(cell.type)) {
    c.fail(`dereference of ${quoted(wanted)} exceeds bounds of containing decl of type ${quoted(cell.type)}`);
  }

  let holder = root;
  let index = 0;
  let type = cell.type;
  let offset = start;
  for (;;) {
    if (offset === 0 && sameRepresentation(type, wanted)) return { holder, index, count: null };
    if (wanted.kind === "array" && wanted.length === 1 && offset === 0 && sameRepresentation(type, wanted.element)) {
      return { holder, index, count: 1 };
    }

    if (holder[index] === UNDEF) c.compilation.valueMemory.take(type);
    const parts = holder[index] === UNDEF ? undefinedParts(type) : holder[index];
    if (!Array.isArray(parts)) return parts === UNDEF && !isWrite ? { holder, index, count: null } : null;
    holder[index] = parts;
    holder = parts;

    if (type.kind === "array" || type.kind === "vector") {
      const stride = sizeOf(type.element);
      index = Math.floor(offset / stride);
      offset -= index * stride;
      const isRun = wanted.kind === "array" && offset === 0 && sameRepresentation(type.element, wanted.element);
      if (index + (isRun ? wanted.length : 1) > type.length) {
        if (type.kind === "vector" || !type.sentinel) return null;
        holder = [...parts, type.sentinel.value];
        if (isWrite)
          return isRun ? { holder: parts, index, count: type.length - index } : { holder, index, count: null };
      }
      if (isRun) return { holder, index, count: wanted.length };
      type = type.element;
      continue;
    }

    const part = partAt(c, type, parts, offset);
    if (!part) return null;
    index = part.index;
    offset -= part.offset;
    type = part.type;
  }
}

function undefinedParts(type: Type): Value {
  if (type.kind === "array" || type.kind === "vector") return new Array<Value>(type.length).fill(UNDEF);
  if (type.kind === "pointer" && type.size === "slice") return [UNDEF, UNDEF];
  if (type.kind !== "struct" || isPacked(type)) return UNDEF;
  return type.fields().map((field) => (field.isComptime && field.defaultValue ? field.defaultValue() : UNDEF));
}

function partAt(
  c: Checker,
  type: Type,
  parts: Value[],
  at: number,
): { index: number; offset: number; type: Type } | null {
  const payload = (index: number, inner: Type) => (at < sizeOf(inner) ? { index, offset: 0, type: inner } : null);
  switch (type.kind) {
    case "optional":
      return payload(0, type.inner);
    case "error_union":
      return payload(1, type.payload);
    case "union":
      return payload(1, type.fields()[Number(parts[0])].type);
    case "pointer":
      if (at >= POINTER_SIZE) return { index: 1, offset: POINTER_SIZE, type: USIZE };
      return payload(0, c.types.pointer(type.pointee, { size: "many" }));
    case "struct": {
      const { offsets } = layoutOf(type);
      const fields = type.fields();
      const index = fields.findIndex(
        (field, i) => !field.isComptime && at >= offsets[i] && at < offsets[i] + sizeOf(field.type),
      );
      return index < 0 ? null : { index, offset: offsets[index], type: fields[index].type };
    }
    default:
      return null;
  }
}
