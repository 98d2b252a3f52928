/** Taking the address of an expression. Where that is a choice between places, it is the address of the one chosen. */
import type { Operand } from "../model/checked.ts";
import type { Type } from "../model/types.ts";
import type { Node } from "../syntax/nodes.ts";
import type { Checker } from "./checker.ts";
import { tryCoerce } from "./coercion.ts";
import { operand, place } from "./expression.ts";
import { addressOf, type Place } from "./places.ts";
import { reference } from "./pointers.ts";
import { innermostPayload } from "./type-traits.ts";

const PLACES: ReadonlySet<Node["kind"]> = new Set(["Variable", "FieldAccess", "Index", "Deref", "Unwrap"]);
const EXITS: ReadonlySet<Node["kind"]> = new Set(["Return", "Break", "Continue", "Unreachable", "Block", "Intrinsic"]);

/** A value that is no place learns its type from the pointer that is wanted. */
export function addressExpression(c: Checker, node: Node, expected: Type | null): Operand {
  const target = throughChoices(node);
  const wanted = expected && innermostPayload(expected);
  const mayBePlace = PLACES.has(target.kind) || (target.kind === "Intrinsic" && target.args.length > 1);
  if (mayBePlace || wanted?.kind !== "pointer" || wanted.pointee.kind === "opaque") {
    return addressOf(c, place(c, target));
  }

  if (wanted.size === "one") {
    const value = operand(c, node, wanted.pointee);
    return reference(c, tryCoerce(c, value, wanted.pointee) ?? value);
  }
  const isLiteral = node.kind === "Construct" && !node.type;
  const array = isLiteral ? c.types.array(node.items.length, wanted.pointee, wanted.sentinel) : null;
  return reference(c, operand(c, node, array));
}

/** For a place that is assigned to or pointed at, and so must not be a copy. */
export function originalPlace(c: Checker, node: Node): Place {
  return place(c, throughChoices(node));
}

/** Rewrites `if (c) a else b` as `(if (c) &a else &b).*`, and the other choices likewise. */
function throughChoices(node: Node): Node {
  if (node.kind === "FieldAccess" || node.kind === "Index") {
    const object = throughChoices(node.object);
    return object === node.object ? node : { ...node, object };
  }
  const pointer = isChoiceOfPlaces(node) && pointerTo(node);
  return pointer ? { kind: "Deref", start: node.start, end: node.end, operand: pointer } : node;
}

function outcomes(node: Node): (Node | null)[] | null {
  if (node.kind === "If") return [node.consequent, node.alternative];
  if (node.kind === "Switch" && node.label === null) return node.cases.map((arm) => arm.body);
  return node.kind === "OrElse" || node.kind === "Catch" ? [node.left, node.right] : null;
}

function isChoiceOfPlaces(node: Node): boolean {
  const all = outcomes(node);
  const isPlace = (outcome: Node | null): boolean =>
    !!outcome && (PLACES.has(outcome.kind) || isChoiceOfPlaces(outcome));
  const leaves = (outcome: Node | null): boolean => !!outcome && EXITS.has(outcome.kind);
  if (!all || ("left" in node && !isPlace(node.left))) return false;
  return all.some(isPlace) && all.every((outcome) => isPlace(outcome) || leaves(outcome));
}

function pointerTo(node: Node): Node {
  const span = { start: node.start, end: node.end };
  switch (node.kind) {
    case "If":
      return { ...node, consequent: pointerTo(node.consequent), alternative: pointerTo(node.alternative as Node) };
    case "Switch":
      return { ...node, cases: node.cases.map((arm) => ({ ...arm, body: pointerTo(arm.body) })) };
    case "OrElse":
    case "Catch": {
      // No source can spell this name.
      const name = "\0payload";
      const ignored = { kind: "Capture", ...span, name: null, byPointer: false } as const;
      return {
        kind: "If",
        ...span,
        condition: throughChoices(node.left),
        capture: { kind: "Capture", ...span, name, byPointer: true },
        consequent: { kind: "Variable", ...span, name },
        errorCapture: node.kind === "Catch" ? (node.capture ?? ignored) : null,
        alternative: pointerTo(node.right),
      };
    }
    default:
      return { kind: "AddressOf", ...span, operand: node };
  }
}
