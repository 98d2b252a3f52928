import type { Operand } from "../model/checked.ts";
import type { Capture, Node } from "../syntax/nodes.ts";
import { type Checker, NOTHING } from "./checker.ts";
import { expression, operand } from "./expression.ts";

/** Throws a value away. Each outcome of a choice is thrown away by itself, so they need no common type. */
export function discard(c: Checker, node: Node): Operand {
  const choice = discardingOutcomes(node);
  if (choice) return expression(c, choice, null);

  const { type } = operand(c, node, null);
  if (type.kind === "error_union")
    c.fail("error union is discarded; consider using 'try', 'catch', or 'if'", node.start);
  if (type.kind === "error_set") c.fail("error set is discarded", node.start);
  return NOTHING;
}

function discardingOutcomes(node: Node): Node | null {
  const span = { start: node.start, end: node.end };
  const drop = (value: Node): Node => ({
    kind: "Assignment",
    ...span,
    op: null,
    target: { kind: "Discard", ...span },
    value,
  });

  if (node.kind === "If") {
    return { ...node, consequent: drop(node.consequent), alternative: node.alternative && drop(node.alternative) };
  }
  if (node.kind === "Switch" && node.label === null) {
    return { ...node, cases: node.cases.map((arm) => ({ ...arm, body: drop(arm.body) })) };
  }
  if (node.kind !== "OrElse" && node.kind !== "Catch") return null;

  const ignored: Capture = { kind: "Capture", ...span, name: null, byPointer: false };
  return {
    kind: "If",
    ...span,
    condition: node.left,
    capture: ignored,
    consequent: { kind: "Block", ...span, label: null, statements: [] },
    errorCapture: node.kind === "Catch" ? (node.capture ?? ignored) : null,
    alternative: drop(node.right),
  };
}
