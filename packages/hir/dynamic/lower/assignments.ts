/** Assignments of one value and of several. The operands of the targets come first, then the values, then the stores. */
import { type Node, type NodeOf, valuesOf } from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import { takeSpread } from "./calls.ts";
import type { Context } from "./context.ts";
import { lower, lowerOperands, operate } from "./expression.ts";
import type { Task } from "./task.ts";
import { takeResults } from "./transfer.ts";

export function* lowerAssignment(c: Context, node: NodeOf<"Assignment">): Task {
  const { target, op } = node;
  const operands: Value[] = [];
  let value: Value;

  if (op === null) {
    yield lowerOperands(c, [...operandsOf(target), node.value], operands);
    value = operands.pop() as Value;
  } else {
    yield lowerOperands(c, operandsOf(target), operands);
    const old = load(c, target, operands);
    value = operate(c, node, op, null, [old, yield lower(c, node.value, "one")]);
  }

  store(c, target, operands, value);
  return value;
}

export function* lowerDestructure(c: Context, node: NodeOf<"Destructure">, isInModule: boolean): Task {
  const { e } = c;
  const { targets } = node;
  const operandNodes = targets.flatMap(operandsOf);
  const valueNodes = valuesOf(node.value);

  const operands: Value[] = [];
  yield lowerOperands(c, operandNodes.concat(valueNodes), operands);
  const listed = operands.splice(operandNodes.length);
  const spread = takeSpread(valueNodes, listed);
  const values = spread === null ? listed : listed.concat(takeResults(e, spread, targets.length - listed.length));

  let used = 0;
  for (const [at, target] of targets.entries()) {
    const from = used;
    used += operandsOf(target).length;
    if (target.kind !== "Let") store(c, target, operands.slice(from, used), values[at] ?? e.nil);
  }

  // The new names come into scope last, since the other targets cannot see them.
  for (const [at, target] of targets.entries()) {
    if (target.kind === "Let") define(c, target, values[at] ?? e.nil, isInModule);
  }
  return e.nil;
}

export function define(c: Context, node: NodeOf<"Let">, value: Value, isInModule: boolean): void {
  if (isInModule) c.environment.write(node.name, value);
  else c.environment.declare(node.name, node, value);
}

function operandsOf(target: Node): Node[] {
  if (target.kind === "FieldAccess") return [target.object];
  return target.kind === "Index" ? [target.object, target.index] : [];
}

function load(c: Context, target: Node, operands: Value[]): Value {
  if (target.kind === "Variable") return c.environment.read(target.name);
  if (target.kind === "FieldAccess") return operate(c, target, "get_field", target.field, operands);
  return operate(c, target, "get_index", null, operands);
}

function store(c: Context, target: Node, operands: Value[], value: Value): void {
  if (target.kind === "Variable") c.environment.write(target.name, value);
  else if (target.kind === "FieldAccess") operate(c, target, "set_field", target.field, [...operands, value]);
  else if (target.kind === "Index") operate(c, target, "set_index", null, [...operands, value]);
}
