/** Questions about a type that the checker asks in many places. */
import { typeName } from "../model/type-name.ts";
import { type EnumType, isPacked, type StructType, type Type, type UnionType } from "../model/types.ts";
import type { Value } from "../model/values.ts";
import type { Checker } from "./checker.ts";
import { sentinelKey } from "./type-table.ts";

export function quoted(type: Type): string {
  return `'${typeName(type)}'`;
}

export function isInteger(type: Type): boolean {
  return type.kind === "int" || type.kind === "comptime_int";
}

export function isFloat(type: Type): boolean {
  return type.kind === "float" || type.kind === "comptime_float";
}

export function isNumber(type: Type): boolean {
  return isInteger(type) || isFloat(type);
}

export function floatBits(type: Type): number {
  return type.kind === "float" ? type.bits : 128;
}

const comptimeOnlyContainers = new WeakMap<Type, boolean>();

/** Whether values of the type cannot exist at run time. */
export function isComptimeOnly(c: Checker, type: Type, visiting?: Set<Type>): boolean {
  switch (type.kind) {
    case "type":
    case "comptime_int":
    case "comptime_float":
    case "null":
    case "undefined":
    case "enum_literal":
    case "function":
      return true;
    case "pointer":
      return type.pointee.kind === "function" ? type.pointee.isGeneric : isComptimeOnly(c, type.pointee, visiting);
    case "array":
    case "vector":
      return isComptimeOnly(c, type.element, visiting);
    case "optional":
      return isComptimeOnly(c, type.inner, visiting);
    case "error_union":
      return isComptimeOnly(c, type.payload, visiting);
    case "struct":
    case "union": {
      const known = comptimeOnlyContainers.get(type);
      if (known !== undefined || visiting?.has(type) || c.compilation.pending.has(type)) return known ?? false;

      const path = (visiting ?? new Set<Type>()).add(type);
      const result = type.fields().some((field) => !field.isComptime && isComptimeOnly(c, field.type, path));
      // Inside a cycle, "no" may only mean "not by this way round".
      if (result || !visiting) comptimeOnlyContainers.set(type, result);
      return result;
    }
    default:
      return false;
  }
}

/** The value of a type that has just one, which is therefore always known. */
export function onlyValue(type: Type): Value | undefined {
  switch (type.kind) {
    case "void":
    case "null":
      return null;
    case "int":
      return type.bits === 0 ? 0n : undefined;
    case "enum":
      return type.backing().bits === 0 ? 0n : undefined;
    case "array":
    case "vector": {
      const element = type.length === 0 ? null : onlyValue(type.element);
      return element === undefined ? undefined : new Array<Value>(type.length).fill(element);
    }
    case "struct": {
      const values: Value[] = [];
      for (const field of type.fields()) {
        const value = field.isComptime ? field.defaultValue?.() : onlyValue(field.type);
        if (value === undefined) return undefined;
        values.push(value);
      }
      return isPacked(type) ? 0n : values;
    }
    default:
      return undefined;
  }
}

/** Whether a compile-time value of one type is, as it stands, a value of the other with the same bytes. */
export function sameRepresentation(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (a.kind === "int" && b.kind === "int") return a.bits === b.bits && a.signed === b.signed;
  if (a.kind === "pointer" && b.kind === "pointer") return (a.size === "slice") === (b.size === "slice");
  if (a.kind === "optional" && b.kind === "optional") return sameRepresentation(a.inner, b.inner);
  if (a.kind === "error_union" && b.kind === "error_union") return sameRepresentation(a.payload, b.payload);
  if (a.kind === "array" && b.kind === "array") {
    const sameEnd = sentinelKey(a.sentinel) === sentinelKey(b.sentinel);
    return a.length === b.length && sameEnd && sameRepresentation(a.element, b.element);
  }
  return a.kind === "error_set" && b.kind === "error_set";
}

export function fieldIndex(type: StructType | UnionType, name: string): number {
  return type.fields().findIndex((field) => field.name === name);
}

export function memberValue(type: EnumType, name: string): bigint | undefined {
  return type.members().find((member) => member.name === name)?.value;
}

export function memberName(type: EnumType, value: bigint): string | undefined {
  return type.members().find((member) => member.value === value)?.name;
}

/** What a context that expects `type` wants of a value that is neither null nor an error. */
export function innermostPayload(type: Type): Type {
  if (type.kind === "optional") return innermostPayload(type.inner);
  return type.kind === "error_union" ? innermostPayload(type.payload) : type;
}
