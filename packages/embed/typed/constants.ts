import { ConversionError } from "../../diagnostics/index.ts";
import {
  type Address,
  type Cell,
  type Float,
  type Type,
  toNumber,
  typeName,
  U8,
  type Value,
} from "../../typed-ast/index.ts";
import { decodeLossy } from "../values/text.ts";

/** A variable whose type has no form in memory. */
export function constantValue(name: string, { type, value }: Pick<Cell, "type" | "value">): unknown {
  switch (type.kind) {
    case "comptime_int":
      return Number.isSafeInteger(Number(value)) ? Number(value) : value;
    case "int":
      return type.bits > 32 ? value : Number(value);
    case "float":
    case "comptime_float":
      return toNumber(value as Float);
    case "bool":
    case "enum_literal":
    case "null":
      return value;
    case "array":
      return (value as Value[]).map((item) => constantValue(name, { type: type.element, value: item }));
    case "struct": {
      const entries = type.fields().map((field, at) => {
        const item = field.isComptime ? field.defaultValue?.() : (value as Value[])[at];
        return [field.name, constantValue(name, { type: field.type, value: item as Value })];
      });
      return type.isTuple ? entries.map(([, item]) => item) : Object.fromEntries(entries);
    }
    default:
      if (isStringLiteral(type)) {
        const { base, offset } = value as Address;
        const bytes = ((base as Cell).value as bigint[]).slice(offset, offset + type.pointee.length);
        return decodeLossy(Uint8Array.from(bytes, Number));
      }
      throw new ConversionError(`the variable ${name}`, "a type that JavaScript can hold", typeName(type));
  }
}

/** Completes a copy of a value with the fields that have no form in memory, as those of `.{ 1, "two" }`. */
export function withKnownFields(type: Type, copy: unknown): unknown {
  if (type.kind !== "struct" || typeof copy !== "object" || copy === null) return copy;

  const entries = type.fields().map((field, at) => {
    const value = field.isComptime ? field.defaultValue?.() : undefined;
    if (value !== undefined) return [field.name, constantValue(field.name, { type: field.type, value })];
    return [field.name, withKnownFields(field.type, Reflect.get(copy, type.isTuple ? at : field.name))];
  });
  return type.isTuple ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

function isStringLiteral(type: Type): type is Type & { kind: "pointer"; pointee: { kind: "array"; length: number } } {
  return type.kind === "pointer" && type.size === "one" && type.pointee.kind === "array" && type.pointee.element === U8;
}
