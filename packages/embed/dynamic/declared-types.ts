/** Holds a dynamic guest's values to the signature that the host has stated. */
import { isList, isRecord, reject } from "../values/describe.ts";
import { ZyntaxString } from "../values/resident.ts";
import type { NativeType } from "../values/signature.ts";

/** The value as that type has it in JavaScript, or a `ConversionError`. */
export function checkDeclared(type: NativeType, value: unknown, place: string): unknown {
  return fit(type, value) ?? (type === "any" || type === "void" ? value : reject(place, type, value));
}

function isByReference(value: object): boolean {
  return !(isRecord(value) || isList(value) || value instanceof Map || value instanceof Promise);
}

function fit(type: NativeType, value: unknown): unknown {
  switch (type) {
    case "i32":
      return typeof value === "number" && (value | 0) === value ? value : undefined;
    case "ptr":
      if (typeof value === "object" && value !== null) return isByReference(value) ? value : undefined;
      return typeof value === "number" && value >>> 0 === value ? value : undefined;
    case "i64":
      if (Number.isSafeInteger(value)) return BigInt(value as number);
      return typeof value === "bigint" && BigInt.asIntN(64, value) === value ? value : undefined;
    case "f32":
      return typeof value === "number" ? Math.fround(value) : undefined;
    case "f64":
      return typeof value === "number" ? value : undefined;
    case "bool":
      return typeof value === "boolean" ? value : undefined;
    case "string":
      return typeof value === "string" || value instanceof Uint8Array || value instanceof ZyntaxString
        ? value
        : undefined;
    case "any":
    case "void":
      return undefined;
  }
}
