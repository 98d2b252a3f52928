/** Moves WebAssembly values to and from the bytes that they stand for. */
import type { Part } from "../../hir/index.ts";
import type { RawValue } from "../engine/index.ts";

export function loadPart(view: DataView, { type, offset, width, signed }: Part, base: number): RawValue {
  const at = base + offset;
  if (type === "f64") return view.getFloat64(at, true);
  if (type === "f32") return view.getFloat32(at, true);
  if (width === 8) return view.getBigInt64(at, true);
  if (width === 4) return view.getInt32(at, true);
  if (width === 2) return signed ? view.getInt16(at, true) : view.getUint16(at, true);
  return signed ? view.getInt8(at) : view.getUint8(at);
}

export function storePart(view: DataView, { type, offset, width }: Part, base: number, raw: RawValue): void {
  const at = base + offset;
  if (typeof raw === "bigint") view.setBigInt64(at, raw, true);
  else if (type === "f64") view.setFloat64(at, raw, true);
  else if (type === "f32") view.setFloat32(at, raw, true);
  else if (width === 4) view.setInt32(at, raw, true);
  else if (width === 2) view.setInt16(at, raw, true);
  else view.setInt8(at, raw);
}
