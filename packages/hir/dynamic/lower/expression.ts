/** The one dispatch on the kind of node, and the nodes that only evaluate operands and apply a hook to them. */
import { checkpoint } from "../../../diagnostics/index.ts";
import type { Node, NodeOf } from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import { lowerAssignment, lowerDestructure } from "./assignments.ts";
import { lowerCall, lowerReturn } from "./calls.ts";
import { lowerClosures } from "./closures.ts";
import { lowerIf, lowerLogical, lowerNot } from "./conditions.ts";
import type { Context, Want } from "./context.ts";
import { isLiteral, lowerLiteral } from "./literals.ts";
import { lowerBlock, lowerBreak, lowerStatements, lowerWhile } from "./statements.ts";
import type { Task } from "./task.ts";
import { STORED_APART } from "./transfer.ts";

export function lower(c: Context, node: Node, want: Want): Task | Value {
  checkpoint();
  const { e } = c;
  switch (node.kind) {
    case "Variable":
      return c.environment.read(node.name);
    case "NullLiteral":
    case "BoolLiteral":
    case "IntLiteral":
    case "FloatLiteral":
    case "StringLiteral":
      return lowerLiteral(e, node);
    case "Lambda":
      return c.environment.makeClosure(node);
    case "Closures":
      return lowerClosures(c, node);
    case "Unary":
      return node.op === "!" ? lowerNot(c, node) : lowerOperation(c, node, `unary${node.op}`, null, [node.operand]);
    case "Binary":
      if (node.op === "and" || node.op === "or") return lowerLogical(c, node);
      return lowerOperation(c, node, node.op, null, [node.left, node.right]);
    case "FieldAccess":
      return lowerOperation(c, node, "get_field", node.field, [node.object]);
    case "Index":
      return lowerOperation(c, node, "get_index", null, [node.object, node.index]);
    case "Operation":
      return lowerOperation(c, node, node.name, node.key, node.args);
    case "Intrinsic":
      return lowerIntrinsic(c, node);
    case "Call":
    case "MethodCall":
      return lowerCall(c, node, want);
    case "Assignment":
      return lowerAssignment(c, node);
    case "Destructure":
      return lowerDestructure(c, node, false);
    case "Block":
      return lowerBlock(c, node, want);
    case "Sequence":
      return lowerStatements(c, node, node.steps, want);
    case "If":
      return lowerIf(c, node, want);
    case "While":
      return lowerWhile(c, node, want);
    case "Break":
    case "Continue":
      return lowerBreak(c, node);
    case "Goto":
      c.labels.goto(c.program.targets.get(node) as Node);
      return e.nil;
    case "Return":
      return lowerReturn(c, node.value, node);
    default:
      throw new Error(`${node.kind} was not rejected when the program was resolved`);
  }
}

/**
 * Evaluates `nodes` from left to right into `values`. A last `Spread` gives a result that may be `several`.
 * A null is an argument that is stored apart.
 * Constants are read last of all, so that they are not live, and saved, across the calls among the others.
 */
export function* lowerOperands(c: Context, nodes: readonly (Node | null)[], values: Value[]): Task {
  const LATER = -1;
  for (const node of nodes) {
    if (node === null) values.push(STORED_APART);
    else if (node.kind === "Spread") values.push(yield lower(c, node.operand, "all"));
    else values.push(isConstant(c, node) ? LATER : yield lower(c, node, "one"));
  }

  for (let at = 0; at < nodes.length; at++) {
    if (values[at] === LATER) values[at] = lower(c, nodes[at] as Node, "one") as Value;
  }
  return c.e.nil;
}

function isConstant(c: Context, node: Node): boolean {
  return node.kind === "Variable" ? c.environment.isConstant(node.name) : isLiteral(node);
}

export function operate(c: Context, node: Node, name: string, key: string | null, operands: Value[]): Value {
  return c.e.operate(`operations.${name}`, key, c.note(node), operands, node);
}

function* lowerOperation(c: Context, node: Node, name: string, key: string | null, operands: Node[]): Task {
  const values: Value[] = [];
  yield lowerOperands(c, operands, values);
  return operate(c, node, name, key, values);
}

function* lowerIntrinsic(c: Context, node: NodeOf<"Intrinsic">): Task {
  const values: Value[] = [];
  yield lowerOperands(c, node.args, values);
  return c.e.intrinsic(node.name, values, node);
}
