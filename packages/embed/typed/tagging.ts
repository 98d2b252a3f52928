import type { Type } from "../../typed-ast/index.ts";
import { Handle } from "../dynamic/handle.ts";
import type { PlainFunction } from "../modules.ts";
import type { ZyntaxValue } from "../values/zyntax-value.ts";

/** Adds to a value that came out of a guest what only its type can tell. */
export function tagValue(type: Type, value: unknown): ZyntaxValue {
  if (value === undefined) return { kind: "void" };
  if (value === null) return { kind: "null" };
  if (value instanceof Uint8Array) return { kind: "bytes", value };
  if (typeof value === "boolean") return { kind: "bool", value };
  if (typeof value === "function") return { kind: "function", value: value as PlainFunction };

  const list = (elementAt: (index: number) => Type): ZyntaxValue => ({
    kind: "array",
    value: (value as unknown[]).map((element, index) => tagValue(elementAt(index), element)),
  });
  const record = value as Record<string, unknown>;

  switch (type.kind) {
    case "float":
      return { kind: "float", value: value as number };
    case "optional":
      return tagValue(type.inner, value);
    case "error_union":
      return tagValue(type.payload, value);
    case "enum":
    case "error_set":
      if (typeof value !== "string") return { kind: "int", value: BigInt(value as number) };
      return { kind: "enum", name: declaredName(type.name ?? "error"), variant: value };
    case "pointer":
      if (typeof value === "string") return { kind: "string", value };
      if (value instanceof Handle) return { kind: "handle", value };
      if (type.pointee.kind === "opaque" && typeof value === "object") return { kind: "object", value };
      return typeof value === "number" ? { kind: "pointer", value } : list(() => type.pointee);
    case "array":
    case "vector":
      return list(() => type.element);
    case "struct": {
      if (type.isTuple) return list((index) => type.fields()[index].type);
      const fields = type.fields().map((field) => [field.name, tagValue(field.type, record[field.name])]);
      return { kind: "struct", name: declaredName(type.name), fields: Object.fromEntries(fields) };
    }
    case "union": {
      const field = type.fields().find(({ name }) => typeof value === "object" && Object.hasOwn(record, name));
      if (!field) return { kind: "int", value: BigInt(value as number) };
      return {
        kind: "enum",
        name: declaredName(type.name),
        variant: field.name,
        payload: tagValue(field.type, record[field.name]),
      };
    }
    default:
      return { kind: "int", value: BigInt(value as number | bigint) };
  }
}

/** Without its module and the containers around it. */
function declaredName(qualified: string): string {
  return qualified.replace(/^[^(]*\./, "");
}
