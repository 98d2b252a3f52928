/** Structs, enums, unions and opaque types, from their declarations. */

import { bitLength } from "../model/floats.ts";
import { bitSizeOf } from "../model/layout.ts";
import {
  type ContainerLayout,
  type ContainerType,
  type EnumMember,
  type EnumType,
  type Field,
  type IntType,
  intType,
  isPacked,
  nextId,
  type StructType,
  type Type,
  type UnionType,
  VOID,
} from "../model/types.ts";
import type { Address, Cell } from "../model/values.ts";
import type { Node, NodeOf, TypedProgram } from "../syntax/nodes.ts";
import type { Checker } from "./checker.ts";
import type { Compilation } from "./compilation.ts";
import { evaluateAlignment, evaluateAs, evaluateType } from "./expression.ts";
import { fits } from "./folding.ts";
import { defined } from "./known.ts";
import { Namespace } from "./namespace.ts";
import { type Place, read, valuePlace } from "./places.ts";
import { type Scope, withLocal } from "./scope.ts";
import { memberValue, quoted } from "./type-traits.ts";

type FieldNode = NodeOf<"Field">;

/** The namespace is made after its type, and before anything asks for the type's fields. */
type Home = () => Namespace;

export function declareFile(compilation: Compilation, { source, root }: TypedProgram): StructType {
  const name = source.file.replace(/^.*[\\/]|\.[^.\\/]*$/g, "");
  const type = structType(name, "auto", fieldNodes(root.declarations), null, root.start, () => namespace);
  const namespace: Namespace = new Namespace(compilation, source, type, null, root.declarations);
  return type;
}

export function declareContainer(c: Checker, node: NodeOf<"Container">): Type {
  const fields = fieldNodes(node.members);
  const isTuple = node.form === "struct" && fields.length > 0 && fields.every((field) => field.name === null);
  if (isTuple && fields.length === node.members.length && fields.every((field) => !field.value)) {
    return c.types.tuple(fields.map((field) => evaluateType(c, field.type as Node)));
  }

  const scope = capture(c, c.scope);
  return c.namespace.nested.get(node, scope, () => {
    const name = c.nameHint?.() ?? `${c.namespace.type.name}.${node.form}_${c.source.position(node.start).line}`;
    const type = containerType(c, node, name, fields, () => namespace);
    const namespace: Namespace = new Namespace(c.compilation, c.source, type, scope, node.members);
    return type;
  });
}

function containerType(
  c: Checker,
  node: NodeOf<"Container">,
  name: string,
  fields: FieldNode[],
  home: Home,
): ContainerType {
  const layout = (node.layout ?? "auto") as ContainerLayout;
  switch (node.form) {
    case "struct":
      return structType(name, layout, fields, node.backing, node.start, home);
    case "enum":
      return enumType(name, fields, node.backing, node.start, home);
    case "union":
      return unionType(name, layout, fields, node, home);
    case "opaque":
      return { kind: "opaque", id: nextId(), name };
    default:
      return c.fail(`unknown kind of container '${node.form}'`);
  }
}

/** A container sees the compile-time variables around it as they are now, however much later it is looked into. */
function capture(c: Checker, scope: Scope): Scope {
  const locals: Scope[] = [];
  let outer = scope;
  for (; !outer.namespace; outer = outer.parent as Scope) locals.push(outer);

  return locals.reduceRight((parent, { name, place }) => {
    const pointer = place?.place === "memory" && place.pointer.op === "const" ? (place.pointer.value as Address) : null;
    const changes = place && (pointer?.base as Cell | null)?.storage === "comptime";
    return withLocal(parent, name as string, changes ? valuePlace(read(c, place)) : (place as Place));
  }, outer);
}

function fieldNodes(members: readonly Node[]): FieldNode[] {
  return members.filter((member) => member.kind === "Field");
}

/** Works something out once. `subject` is what is pending meanwhile. */
function once<T>(home: Home, at: number, subject: () => object, compute: (c: Checker) => T): () => T {
  let result: { value: T } | undefined;
  return () => {
    if (result) return result.value;
    const namespace = home();
    const { pending } = namespace.compilation;
    const c = namespace.checker(at);
    const key = subject();
    if (pending.has(key)) c.fail(`${namespace.type.kind} ${quoted(namespace.type)} depends on itself`);
    pending.add(key);
    try {
      result = { value: compute(c) };
    } finally {
      pending.delete(key);
    }
    return result.value;
  };
}

function structType(
  name: string,
  layout: ContainerLayout,
  nodes: FieldNode[],
  backing: Node | null,
  at: number,
  home: Home,
): StructType {
  const resolve = (c: Checker): Field[] => {
    const fields = resolveFields(c, type, nodes, home);
    const bits = backing && fields.reduce((total, field) => total + bitSizeOf(field.type), 0);
    const integer = backing && evaluateType(c, backing);
    if (integer && bitSizeOf(integer) !== bits) {
      c.fail(
        `backing integer type ${quoted(integer)} has bit size ${bitSizeOf(integer)} but the struct fields have a total bit size of ${bits}`,
        backing.start,
      );
    }
    return fields;
  };
  const isTuple = nodes.length > 0 && nodes[0].name === null;
  const type: StructType = {
    kind: "struct",
    id: nextId(),
    name,
    layout,
    isTuple,
    fields: once(home, at, () => type, resolve),
  };
  return type;
}

function resolveFields(c: Checker, owner: StructType | UnionType, nodes: FieldNode[], home: Home): Field[] {
  return nodes.map((node, index) => {
    const name = node.name ?? String(index);
    c.nameHint = () => `${owner.name}.${name}`;
    if (!node.type && owner.kind === "struct") c.fail("struct field needs a name and a type", node.start);
    const type = node.type ? evaluateType(c, node.type) : VOID;
    if (contains(c, type, owner)) c.fail(`${owner.kind} ${quoted(owner)} depends on itself`, node.start);
    if (type.kind === "opaque")
      c.fail("opaque types have unknown size and therefore cannot be directly embedded", node.start);
    if (owner.layout === "packed" && !isPackable(type)) {
      c.fail(`packed ${owner.kind}s cannot contain fields of type ${quoted(type)}`, node.start);
    }

    if (owner.layout === "extern" && !hasCLayout(type)) {
      c.fail(`extern ${owner.kind}s cannot contain fields of type ${quoted(type)}`, node.start);
    }

    const { value, isComptime } = node;
    const initial = owner.kind === "struct" && value;
    const token = {};
    const defaultValue = initial
      ? once(
          home,
          value.start,
          () => token,
          (inner) => evaluateAs(inner, value, type).value,
        )
      : null;
    return { name, type, alignment: node.alignment && evaluateAlignment(c, node.alignment), isComptime, defaultValue };
  });
}

function isPackable(type: Type): boolean {
  if (type.kind === "optional") return type.inner.kind === "pointer" && type.inner.size !== "slice";
  if (type.kind === "pointer") return type.size !== "slice";
  return isPacked(type) || ["int", "float", "bool", "enum", "void", "vector"].includes(type.kind);
}

function hasCLayout(type: Type): boolean {
  if (type.kind === "array") return hasCLayout(type.element);
  if (type.kind === "enum") return hasCLayout(type.backing());
  if (type.kind === "int") return [0, 8, 16, 32, 64, 128].includes(type.bits);
  return type.kind === "struct" || type.kind === "union" ? type.layout !== "auto" : isPackable(type);
}

const containedTypes = new WeakMap<Type, Set<Type>>();

/**
 * Whether `type` holds an `owner` in itself, not behind a pointer, going by the containers resolved so far. The last
 * container of any such cycle to be resolved finds it, so nothing is resolved just for this.
 */
function contains(c: Checker, type: Type, owner: Type): boolean {
  if (type.kind === "array") return contains(c, type.element, owner);
  if (type.kind === "optional") return contains(c, type.inner, owner);
  if (type.kind === "error_union") return contains(c, type.payload, owner);
  if (type.kind !== "struct" && type.kind !== "union") return false;
  if (!c.compilation.namespaces.has(type)) return type.fields().some((field) => contains(c, field.type, owner));

  containedTypes.set(owner, (containedTypes.get(owner) ?? new Set<Type>()).add(type));
  const reached = new Set<Type>([type]);
  for (const container of reached) for (const inner of containedTypes.get(container) ?? []) reached.add(inner);
  return reached.has(owner);
}

function enumType(name: string, all: FieldNode[], backingNode: Node | null, at: number, home: Home): EnumType {
  const isOpen = all.at(-1)?.name === "_";
  const nodes = isOpen ? all.slice(0, -1) : all;

  const backing = once(
    home,
    at,
    () => all,
    (c): IntType => {
      if (!backingNode) {
        if (isOpen) c.fail("non-exhaustive enum missing integer tag type");
        const valued = nodes.find((node) => node.value);
        if (valued) c.fail("explicitly valued enum missing integer tag type", valued.start);
        return intType(bitLength(BigInt(Math.max(0, nodes.length - 1))), false);
      }
      const type = evaluateType(c, backingNode);
      return type.kind === "int" ? type : c.fail(`expected integer tag type, found ${quoted(type)}`, backingNode.start);
    },
  );

  const members = once(
    home,
    at,
    () => type,
    (c): EnumMember[] => {
      const taken = new Set<bigint>();
      let last = -1n;
      return nodes.map((node) => {
        last = node.value ? (defined(c, evaluateAs(c, node.value, backing())) as bigint) : last + 1n;
        if (!fits(backing(), last))
          c.fail(`enumeration value '${last}' too large for type ${quoted(backing())}`, node.start);
        if (taken.has(last)) c.fail(`enum tag value ${last} already taken`, node.start);
        taken.add(last);
        return { name: node.name as string, value: last };
      });
    },
  );

  const type: EnumType = { kind: "enum", id: nextId(), name, isOpen, backing, members };
  return type;
}

function unionType(
  name: string,
  layout: ContainerLayout,
  nodes: FieldNode[],
  node: NodeOf<"Container">,
  home: Home,
): UnionType {
  const { backing, infersTag, start } = node;
  const tag = once(
    home,
    start,
    () => nodes,
    (c): EnumType | null => {
      if (!backing || infersTag) {
        return layout === "auto"
          ? enumType(`@typeInfo(${name}).@"union".tag_type.?`, [...nodes], backing, start, home)
          : null;
      }

      const given = evaluateType(c, backing);
      if (given.kind !== "enum") return c.fail(`expected enum tag type, found ${quoted(given)}`, backing.start);
      const stray = nodes.find((field) => memberValue(given, field.name as string) === undefined);
      if (stray) c.fail(`no field named '${stray.name}' in enum ${quoted(given)}`, stray.start);
      if (given.members().length > nodes.length) c.fail("enum field(s) missing in union");
      return given;
    },
  );

  const fields = once(
    home,
    start,
    () => type,
    (c) => resolveFields(c, type, nodes, home),
  );
  const type: UnionType = {
    kind: "union",
    id: nextId(),
    name,
    layout,
    isTagged: infersTag || backing !== null,
    tag,
    fields,
  };
  return type;
}
