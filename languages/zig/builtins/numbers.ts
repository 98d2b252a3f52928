/** Casts between numbers, and between anything and its bits. Most take their type from the context. */
import {
  bitSizeOf,
  type Checker,
  checking,
  type IntrinsicCall,
  type Operand,
  scalarOf,
  type Type,
  U1,
} from "../../../packages/typed-ast/index.ts";
import { argument, argumentAs, type Builtins, resultType, typeArgument } from "./arguments.ts";
import { BOOLEAN, type Class, FLOAT, FLOAT_OR_LITERAL, INTEGER, requireScalar } from "./classes.ts";
import { uniform } from "./data.ts";

const { bitCast, convert, isFloat, quoted, select } = checking;

export const numberCasts: Builtins = {
  as(c, { args }) {
    return argumentAs(c, args[1], typeArgument(c, args[0]));
  },

  intCast(c, call) {
    const { value, type } = castOperands(c, call, INTEGER, INTEGER);
    return convert(c, "int", value, type);
  },

  truncate(c, call) {
    const { value, type } = castOperands(c, call, INTEGER, INTEGER);
    const from = scalarOf(value.type);
    const to = scalarOf(type);
    if (from.kind === "int" && to.kind === "int" && from.bits > 0 && to.bits > 0) {
      if (from.signed !== to.signed) {
        c.fail(`expected ${to.signed ? "signed" : "unsigned"} integer type, found ${quoted(value.type)}`);
      }
      if (to.bits > from.bits) c.fail(`destination type ${quoted(to)} has more bits than source type ${quoted(from)}`);
    }
    return convert(c, "truncate", value, type);
  },

  floatCast(c, call) {
    const { value, type } = castOperands(c, call, FLOAT_OR_LITERAL, FLOAT);
    return convert(c, isFloat(scalarOf(value.type)) ? "float" : "int_to_float", value, type);
  },

  floatFromInt(c, call) {
    const { value, type } = castOperands(c, call, INTEGER, FLOAT);
    return convert(c, "int_to_float", value, type);
  },

  intFromFloat(c, call) {
    const { value, type } = castOperands(c, call, FLOAT_OR_LITERAL, INTEGER);
    return convert(c, isFloat(scalarOf(value.type)) ? "float_to_int" : "int", value, type);
  },

  intFromBool(c, { args }) {
    const value = argument(c, args[0]);
    requireScalar(c, value.type, BOOLEAN);
    if (value.type.kind !== "vector") return bitCast(c, value, U1);
    const type = c.types.vector(value.type.length, U1);
    return select(c, value, uniform(type, 1n), uniform(type, 0n));
  },

  bitCast(c: Checker, call) {
    const type = resultType(c, call);
    const value = argument(c, call.args[0]);
    if (!hasFixedBits(type)) c.fail(`cannot @bitCast to ${quoted(type)}${castAdvice(type, "to")}`);
    if (!hasFixedBits(value.type))
      c.fail(`cannot @bitCast from ${quoted(value.type)}${castAdvice(value.type, "from")}`);

    const [to, from] = [bitSizeOf(type), bitSizeOf(value.type)];
    if (to !== from) {
      const source = `source type ${quoted(value.type)} has ${from} bits`;
      c.fail(`@bitCast size mismatch: destination type ${quoted(type)} has ${to} bits but ${source}`);
    }
    return bitCast(c, value, type);
  },
};

function castOperands(c: Checker, call: IntrinsicCall, from: Class, to: Class): { value: Operand; type: Type } {
  const type = resultType(c, call);
  const value = argument(c, call.args[0]);
  requireScalar(c, type, to);
  requireScalar(c, value.type, from);
  if (c.types.like(value.type, scalarOf(type)) !== type) {
    c.fail(`expected type ${quoted(type)}, found ${quoted(value.type)}`);
  }
  return { value, type };
}

function hasFixedBits(type: Type): boolean {
  if (type.kind === "struct" || type.kind === "union") return type.layout !== "auto";
  return ["int", "float", "bool", "array", "vector"].includes(type.kind);
}

function castAdvice(type: Type, direction: "to" | "from"): string {
  if (type.kind === "enum") return `; use ${direction === "to" ? "@enumFromInt" : "@intFromEnum"}`;
  if (type.kind === "pointer") return `; use @ptrCast or ${direction === "to" ? "@ptrFromInt" : "@intFromPtr"}`;
  return type.kind === "struct" || type.kind === "union" ? ", which has no guaranteed layout in memory" : "";
}
