import { ConversionError } from "../../diagnostics/index.ts";
import { type Cell, type Float, toNumber, typeName } from "../../typed-ast/index.ts";

/** A variable whose type has no form in memory. */
export function constantValue(name: string, { type, value }: Cell): unknown {
  switch (type.kind) {
    case "comptime_int":
      return Number.isSafeInteger(Number(value)) ? Number(value) : value;
    case "comptime_float":
      return toNumber(value as Float);
    case "enum_literal":
    case "null":
      return value;
    default:
      throw new ConversionError(`the variable ${name}`, "a type that JavaScript can hold", typeName(type));
  }
}
