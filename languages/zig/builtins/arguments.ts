/** The ways in which builtins take their arguments. */
import { nearMisses, suggest } from "../../../packages/diagnostics/index.ts";
import {
  type Checker,
  checking,
  type EnumType,
  type Intrinsic,
  type IntrinsicCall,
  type IntType,
  type Node,
  type Operand,
  type StructType,
  TYPE,
  type Type,
  type UnionType,
  type Value,
} from "../../../packages/typed-ast/index.ts";
import { bytesType } from "./data.ts";
import { builtinType } from "./library.ts";

const {
  coerce,
  constant,
  defined,
  fieldIndex,
  innermostPayload,
  knownBytes,
  memberName,
  operand,
  quoted,
  retype,
  sizeConstant,
  sliceAddress,
  sliceLength,
} = checking;

export type Builtins = Record<string, Intrinsic>;

/** Later errors and steps belong to the builtin, and not to its last argument. */
export function argument(c: Checker, node: Node, expected: Type | null = null): Operand {
  const { at } = c;
  const value = operand(c, node, expected);
  c.at = at;
  return value;
}

export function argumentAs(c: Checker, node: Node, type: Type): Operand {
  const { at } = c;
  const value = operand(c, node, type);
  c.at = node.start;
  const result = coerce(c, value, type);
  c.at = at;
  return result;
}

export function knownArgument(c: Checker, node: Node, type: Type): Value {
  return defined(
    c,
    c.comptime(() => argumentAs(c, node, type)),
  );
}

export function typeArgument(c: Checker, node: Node): Type {
  return knownArgument(c, node, TYPE) as Type;
}

export function integerArgument(c: Checker, node: Node, type: IntType): bigint {
  return knownArgument(c, node, type) as bigint;
}

/** One character for each byte. */
export function textArgument(c: Checker, node: Node): string {
  if (node.kind === "StringLiteral") return node.value;
  const type = bytesType(c);
  return knownBytes(c, constant(type, knownArgument(c, node, type)));
}

/** The name of a member of an enum in `std.builtin`. */
export function optionArgument(c: Checker, node: Node, enumName: string): string {
  const type = builtinType(c, enumName) as EnumType;
  return memberName(type, knownArgument(c, node, type) as bigint) as string;
}

export function resultType(c: Checker, { name, expected }: IntrinsicCall): Type {
  if (expected) return innermostPayload(expected);
  return c.fail(`@${name} must have a known result type; use @as to provide one`);
}

export function requireField(c: Checker, type: StructType | UnionType, name: string): number {
  const index = fieldIndex(type, name);
  if (index >= 0) return index;
  const names = type.fields().map((field) => field.name);
  return c.fail(`no field named '${name}' in ${type.kind} ${quoted(type)}${suggest(nearMisses(name, names))}`);
}

/** A run of elements in memory. */
export interface Span {
  /** A many-item pointer. */
  start: Operand;
  /** Null if the pointer does not say. */
  length: Operand | null;
  element: Type;
}

export function spanOf(c: Checker, pointer: Operand): Span {
  const { type } = pointer;
  if (type.kind === "pointer" && type.size !== "one") {
    const element = type.pointee;
    if (type.size !== "slice") return { start: pointer, length: null, element };
    return { start: sliceAddress(c, pointer), length: sliceLength(c, pointer), element };
  }
  if (type.kind !== "pointer" || type.pointee.kind !== "array") {
    c.fail(`type ${quoted(type)} is not an indexable pointer: a slice, a many pointer or a pointer to an array`);
  }
  const { element, length } = type.pointee;
  const start = retype(c, pointer, c.types.pointer(element, { ...type, size: "many" }));
  return { start, length: sizeConstant(length), element };
}
