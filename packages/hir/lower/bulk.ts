/** Copies and fills. The bulk instructions call out of the compiled code, so short ones are loads and stores. */
import { sizeOf, type Type } from "../../typed-ast/index.ts";
import type { Value } from "../ir.ts";
import { type Part, shapeOf, V128_BYTES, wholePart } from "./abi.ts";
import type { Emitter } from "./emitter.ts";
import { loadPart, storePart } from "./parts.ts";
import type { Location } from "./storage.ts";

/** Eight vector moves, which all fit in registers at once. */
const MAX_INLINE_BYTES = 128;

/** The ranges may overlap. */
export function copyValue(e: Emitter, type: Type, to: Location, from: Location): void {
  const { parts } = shapeOf(type);
  const size = sizeOf(type);
  // Moving field by field lets later passes forward each store to its loads, unless the fields are tiny.
  if (parts && 4 * parts.length <= size) move(e, parts, to, from);
  else copyBytes(e, to, from, e.i32(size));
}

export function copyBytes(e: Emitter, to: Location, from: Location, length: Value): void {
  const chunks = chunksOf(e, length);
  if (chunks) move(e, chunks, to, from);
  else e.copy(e.opWith("add", to.base, to.offset), e.opWith("add", from.base, from.offset), length);
}

export function fillBytes(e: Emitter, to: Location, length: Value, byte: Value): void {
  const known = e.constantOf(byte);
  const chunks = chunksOf(e, length);
  if (!chunks || known === undefined) {
    e.fill(e.opWith("add", to.base, to.offset), byte, length);
    return;
  }

  const pattern = (BigInt.asUintN(8, BigInt(known)) * ((1n << 128n) - 1n)) / 0xffn;
  for (const chunk of chunks) storePart(e, chunk, e.const(chunk.type, pattern), to.base, to.offset);
}

function move(e: Emitter, parts: readonly Part[], to: Location, from: Location): void {
  const values = parts.map((part) => loadPart(e, part, from.base, from.offset));
  for (const [index, part] of parts.entries()) storePart(e, part, values[index], to.base, to.offset);
}

function chunksOf(e: Emitter, length: Value): Part[] | null {
  const known = e.constantOf(length);
  const size = Number(known) >>> 0;
  if (known === undefined || size > MAX_INLINE_BYTES) return null;

  const chunks: Part[] = [];
  for (let offset = 0, width = V128_BYTES; offset < size; offset += width) {
    while (offset + width > size) width /= 2;
    chunks.push(width === V128_BYTES ? { ...wholePart(offset, width), type: "v128" } : wholePart(offset, width));
  }
  return chunks;
}
