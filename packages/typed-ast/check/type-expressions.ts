/** The syntax that builds one type from others. */
import { alignmentOf } from "../model/layout.ts";
import { type PointerSize, type Sentinel, type Type, USIZE } from "../model/types.ts";
import type { Node, NodeOf } from "../syntax/nodes.ts";
import type { Checker } from "./checker.ts";
import { declareContainer } from "./containers.ts";
import { evaluateAlignment, evaluateAs, evaluateType } from "./expression.ts";
import { signature } from "./functions.ts";
import { defined } from "./known.ts";
import { primitiveType } from "./primitives.ts";
import { quoted } from "./type-traits.ts";

type TypeKind =
  "Primitive" | "Pointer" | "ArrayType" | "Optional" | "ErrorUnion" | "ErrorSet" | "FunctionType" | "Container";

export function typeExpression(c: Checker, node: Node & { kind: TypeKind }): Type {
  switch (node.kind) {
    case "Primitive":
      return primitiveType(node.name) ?? c.fail(`the type '${node.name}' is not supported`);
    case "Pointer":
      return pointerType(c, node);
    case "ArrayType":
      return arrayType(c, node, null);
    case "Optional": {
      const inner = evaluateType(c, node.inner);
      if (inner.kind === "opaque") c.fail(`opaque type ${quoted(inner)} cannot be optional`);
      return c.types.optional(inner);
    }
    case "ErrorUnion": {
      const errors = evaluateType(c, node.errors);
      if (errors.kind !== "error_set")
        return c.fail(`expected error set type, found ${quoted(errors)}`, node.errors.start);
      const payload = evaluateType(c, node.payload);
      if (payload.kind === "error_set" || payload.kind === "opaque") {
        c.fail(`error union with payload of ${payload.kind.replace("_", " ")} type ${quoted(payload)} not allowed`);
      }
      return c.types.errorUnion(errors, payload);
    }
    case "ErrorSet":
      return c.types.errorSet(node.names);
    case "FunctionType": {
      const { scope } = c;
      const { params, result, isGeneric } = signature(c, node.params, node, false);
      const type = c.types.function(params, result(), isGeneric);
      c.scope = scope;
      return type;
    }
    case "Container":
      return declareContainer(c, node);
  }
}

function pointerType(c: Checker, node: NodeOf<"Pointer">): Type {
  const pointee = evaluateType(c, node.pointee);
  const written = node.alignment && evaluateAlignment(c, node.alignment);
  const isOwn = written !== null && !c.compilation.pending.has(pointee) && written === alignmentOf(pointee);
  const sentinel = sentinelOf(c, node.sentinel, pointee);
  return c.types.pointer(pointee, {
    size: node.size as PointerSize,
    isConst: node.isConst,
    sentinel,
    alignment: isOwn ? null : written,
  });
}

/** `itemCount` is the length when the type is that of a literal and gives none. */
export function arrayType(c: Checker, node: NodeOf<"ArrayType">, itemCount: number | null): Type {
  const length = node.length ? Number(defined(c, evaluateAs(c, node.length, USIZE))) : itemCount;
  if (length === null) c.fail("unable to infer array size", node.start);
  const element = evaluateType(c, node.element);
  if (element.kind === "opaque") c.fail(`array of opaque type ${quoted(element)} not allowed`);
  return c.types.array(length, element, sentinelOf(c, node.sentinel, element));
}

function sentinelOf(c: Checker, node: Node | null, element: Type): Sentinel {
  return node && { value: evaluateAs(c, node, element).value };
}
