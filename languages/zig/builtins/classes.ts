/** The kinds of scalar that a builtin may take, alone or as the lanes of a vector. */
import { type Checker, checking, scalarOf, type Type } from "../../../packages/typed-ast/index.ts";

const { quoted } = checking;

export interface Class {
  description: string;
  kinds: readonly Type["kind"][];
}

export const BOOLEAN: Class = { description: "bool", kinds: ["bool"] };
export const INTEGER: Class = { description: "integer", kinds: ["int", "comptime_int"] };
export const SIZED_INTEGER: Class = { description: "fixed-width integer", kinds: ["int"] };
export const INTEGER_OR_BOOLEAN: Class = { description: "integer or bool", kinds: ["int", "bool"] };
export const FLOAT: Class = { description: "float", kinds: ["float", "comptime_float"] };
export const FLOAT_OR_LITERAL: Class = { description: "float", kinds: ["float", "comptime_float", "comptime_int"] };
export const NUMBER: Class = {
  description: "integer or float",
  kinds: ["int", "comptime_int", "float", "comptime_float"],
};

/** Gives the scalar. */
export function requireScalar(c: Checker, type: Type, { description, kinds }: Class): Type {
  const scalar = scalarOf(type);
  return kinds.includes(scalar.kind) ? scalar : c.fail(`expected ${description} type, found ${quoted(type)}`);
}
