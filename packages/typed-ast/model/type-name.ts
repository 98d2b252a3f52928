import { sizeOf } from "./layout.ts";
import type { PointerType, Sentinel, Type } from "./types.ts";
import { valueKey } from "./values.ts";

/** A type as it is written in source. */
export function typeName(type: Type): string {
  switch (type.kind) {
    case "null":
    case "undefined":
      return `@TypeOf(${type.kind})`;
    case "enum_literal":
      return "@Type(.enum_literal)";
    case "int":
    case "float":
    case "enum":
    case "union":
    case "opaque":
      return type.name;
    case "struct":
      return type.isTuple
        ? `struct { ${type
            .fields()
            .map((field) => typeName(field.type))
            .join(", ")} }`
        : type.name;
    case "pointer":
      return pointerName(type);
    case "array":
      return `[${type.length}${sentinelText(type.sentinel)}]${typeName(type.element)}`;
    case "vector":
      return `@Vector(${type.length}, ${typeName(type.element)})`;
    case "optional":
      return `?${typeName(type.inner)}`;
    case "error_set":
      return type.name ?? `error{${[...(type.errors() ?? [])].join(",")}}`;
    case "error_union":
      return `${typeName(type.errors)}!${typeName(type.payload)}`;
    case "function":
      return `fn (${type.params.map(typeName).join(", ")}) ${typeName(type.result)}`;
    default:
      return type.kind;
  }
}

function pointerName(type: PointerType): string {
  const sentinel = sentinelText(type.sentinel);
  const prefix = { one: "*", many: `[*${sentinel}]`, slice: `[${sentinel}]`, c: "[*c]" }[type.size];
  const bits = type.bitField ? `:${type.bitField.offset}:${sizeOf(type.bitField.container)}` : "";
  const alignment = type.alignment === null ? "" : `align(${type.alignment}${bits}) `;
  return `${prefix}${alignment}${type.isConst ? "const " : ""}${typeName(type.pointee)}`;
}

function sentinelText(sentinel: Sentinel): string {
  return sentinel ? `:${valueKey(sentinel.value)}` : "";
}
