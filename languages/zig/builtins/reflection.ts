/** Questions about types, and members by a computed name. */
import {
  alignmentOf,
  bitSizeOf,
  type Checker,
  COMPTIME_INT,
  type Constant,
  checking,
  isContainer,
  isSlice,
  layoutOf,
  NORETURN,
  type Node,
  type StructType,
  sizeOf,
  type Type,
  typeName,
  type UnionType,
} from "../../../packages/typed-ast/index.ts";
import { argument, argumentAs, type Builtins, requireField, textArgument, typeArgument } from "./arguments.ts";
import { reify } from "./reify.ts";
import { typeInfo } from "./type-info.ts";

const {
  boolConstant,
  constant,
  fieldIndex,
  isComptimeOnly,
  member,
  memberValue,
  peerType,
  place,
  quoted,
  stringConstant,
  typeConstant,
  untilDiverged,
  variant,
} = checking;

export const reflection: Builtins = {
  This: (c) => typeConstant(c.namespace.type),
  Type: (c, { args }) => typeConstant(reify(c, args[0])),
  typeInfo: (c, { args }) => typeInfo(c, typeArgument(c, args[0])),
  typeName: (c, { args }) => stringConstant(c, typeName(typeArgument(c, args[0]))),

  TypeOf(c, { args }) {
    const values = c.discarding(() => args.map((node) => untilDiverged(() => argument(c, node))));
    return typeConstant(peerType(c, values));
  },

  field(c, { args, at }) {
    const object = place(c, args[0]);
    const name = textArgument(c, args[1]);
    c.at = at;
    return member(c, object, name);
  },

  FieldType(c, { args }) {
    const type = typeWithFields(c, args[0]);
    return typeConstant(type.fields()[requireField(c, type, textArgument(c, args[1]))].type);
  },

  hasField(c, { args }) {
    const type = typeArgument(c, args[0]);
    const name = textArgument(c, args[1]);
    if (type.kind === "struct" || type.kind === "union") return boolConstant(fieldIndex(type, name) >= 0);
    if (type.kind === "enum") return boolConstant(memberValue(type, name) !== undefined);
    if (type.kind === "array") return boolConstant(name === "len");
    if (isSlice(type)) return boolConstant(name === "len" || name === "ptr");
    return c.fail(`type ${quoted(type)} does not support '@hasField'`);
  },

  hasDecl(c, { args }) {
    const type = typeArgument(c, args[0]);
    if (!isContainer(type)) c.fail(`expected struct, enum, union, or opaque; found ${quoted(type)}`);
    const found = c.compilation.namespaces.get(type)?.find(textArgument(c, args[1]));
    return boolConstant(found !== undefined && (found.node.isPublic || found.namespace.source === c.source));
  },

  unionInit(c: Checker, { args }) {
    const type = typeArgument(c, args[0]);
    if (type.kind !== "union") c.fail(`expected union type, found ${quoted(type)}`);
    const index = requireField(c, type, textArgument(c, args[1]));
    return variant(c, type, index, argumentAs(c, args[2], type.fields()[index].type));
  },

  sizeOf: (c, { args }) => measure(c, args[0], sizeOf),
  bitSizeOf: (c, { args }) => measure(c, args[0], bitSizeOf),
  offsetOf: (c, { args }) => number(Math.floor(bitOffset(c, args) / 8)),
  bitOffsetOf: (c, { args }) => number(bitOffset(c, args)),

  alignOf(c, { args }) {
    const type = typeArgument(c, args[0]);
    if (type === NORETURN) c.fail(`no align available for type ${quoted(type)}`);
    return number(alignmentOf(type));
  },
};

function number(value: number): Constant {
  return constant(COMPTIME_INT, BigInt(value));
}

function measure(c: Checker, node: Node, size: (type: Type) => number): Constant {
  const type = typeArgument(c, node);
  if (["function", "noreturn", "undefined", "null", "opaque"].includes(type.kind)) {
    c.fail(`no size available for type ${quoted(type)}`);
  }
  return number(type.kind !== "pointer" && isComptimeOnly(c, type) ? 0 : size(type));
}

function typeWithFields(c: Checker, node: Node): StructType | UnionType {
  const type = typeArgument(c, node);
  if (type.kind === "struct" || type.kind === "union") return type;
  return c.fail(`expected struct or union; found ${quoted(type)}`);
}

function bitOffset(c: Checker, args: Node[]): number {
  const type = typeArgument(c, args[0]);
  if (type.kind !== "struct") c.fail(`expected struct type, found ${quoted(type)}`);
  const index = requireField(c, type, textArgument(c, args[1]));
  if (type.fields()[index].isComptime) c.fail("no offset available for comptime field");
  return layoutOf(type).offsets[index] * (type.layout === "packed" ? 1 : 8);
}
