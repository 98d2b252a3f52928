/** Compile-time values as bytes and as parts. */
import { type Address, type Value as Known, sizeOf, type Type, UNDEF, writeValue } from "../../typed-ast/index.ts";
import type { Value } from "../ir.ts";
import { type Part, wholePart } from "./abi.ts";
import { normalize } from "./arithmetic/words.ts";
import type { Emitter } from "./emitter.ts";
import { insert, zeroOf } from "./parts.ts";

export interface Image {
  bytes: Uint8Array;
  pointers: { at: number; target: Address }[];
}

export function imageOf(type: Type, value: Known): Image {
  const image: Image = { bytes: new Uint8Array(sizeOf(type)), pointers: [] };
  writeValue(type, value, image.bytes, 0, (at, target) => image.pointers.push({ at, target }));
  return image;
}

export function isAddress(value: Known): value is Address {
  return typeof value === "object" && value !== null && !Array.isArray(value) && value.kind === "address";
}

export function constantAddress(e: Emitter, { base, offset }: Address): Value {
  if (!base) return e.i32(offset);
  return base.kind === "cell" ? e.data(e.linker.use(base), offset) : e.function(e.linker.use(base));
}

export function constantParts(e: Emitter, type: Type, value: Known, parts: readonly Part[]): Value[] {
  if (value === UNDEF || parts.length === 0) return parts.map((part) => zeroOf(e, part.type));
  if (typeof value === "bigint") return parts.map((part) => e.const(part.type, value >> BigInt(8 * part.offset)));
  if (typeof value === "boolean") return [e.i32(value ? 1 : 0)];
  if (typeof value === "number" && parts[0].type[0] === "f") return [e.const(parts[0].type, value)];
  if (isAddress(value)) return [constantAddress(e, value)];

  const { bytes, pointers } = imageOf(type, value);
  const values = parts.map((part) => partFromBytes(e, part, bytes));
  for (const { at, target } of pointers) insert(e, parts, values, at, [wholePart(0, 4)], [constantAddress(e, target)]);
  return values;
}

function partFromBytes(e: Emitter, part: Part, bytes: Uint8Array): Value {
  const { type, offset, width } = part;
  if (type === "f32") return e.const(type, new DataView(bytes.buffer).getFloat32(offset, true));
  if (type === "f64") return e.const(type, new DataView(bytes.buffer).getFloat64(offset, true));

  const bits = bytes.subarray(offset, offset + width).reduceRight((all, byte) => (all << 8n) | BigInt(byte), 0n);
  return type === "v128" ? e.const(type, bits) : normalize(e, part, [e.const(type, bits)])[0];
}
