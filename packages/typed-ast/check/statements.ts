/** Blocks, local declarations and assignment. */
import type { Operand } from "../model/checked.ts";
import { isTuple, type Type, VOID } from "../model/types.ts";
import { copyValue, UNDEF, type Value } from "../model/values.ts";
import type { Node, NodeOf } from "../syntax/nodes.ts";
import { type Checker, isNever, NEVER, NOTHING, sizeConstant, untilDiverged } from "./checker.ts";
import { coerce } from "./coercion.ts";
import { newCell } from "./compilation.ts";
import { partsInPlace } from "./construction.ts";
import { discard } from "./discards.ts";
import { runDefers, withControl } from "./exits.ts";
import { evaluateAlignment, evaluateType, expression, operand, operandAs, place } from "./expression.ts";
import { sequenceOf } from "./indexing.ts";
import { join } from "./joins.ts";
import { known } from "./known.ts";
import { applyOperator } from "./operators.ts";
import { memoryPlace, type Place, read, valuePlace, write } from "./places.ts";
import { cellPointer, retype, store } from "./pointers.ts";
import { originalPlace } from "./references.ts";
import { isComptimeOnly, quoted } from "./type-traits.ts";

export function block(c: Checker, node: NodeOf<"Block">, expected: Type | null): Operand {
  const { label } = node;
  if (label === null) return statements(c, node);
  return join(c, expected, (exit) => withControl(c, { kind: "block", label, exit }, () => statements(c, node)));
}

function statements(c: Checker, node: NodeOf<"Block">): Operand {
  const { scope, controls } = c;
  const depth = controls.length;
  try {
    for (const statement of node.statements) {
      if (statement.kind === "Defer") controls.push({ kind: "defer", node: statement, scope: c.scope });
      else if (isNever(checkStatement(c, statement))) return NEVER;
    }
    const result = runDefers(c, depth, null);
    c.at = node.end - 1;
    return result;
  } finally {
    c.scope = scope;
    controls.length = depth;
  }
}

/** Its value must not be one that matters. */
export function checkStatement(c: Checker, node: Node): Operand {
  const value = untilDiverged(() => expression(c, node, null));
  const { type } = value;
  if (type === VOID || isNever(value) || c.compilation.convertsNumbers) return isNever(value) ? NEVER : NOTHING;
  if (type.kind === "error_union" || type.kind === "error_set") {
    c.fail(
      `${type.kind === "error_set" ? "error set" : "error union"} is ignored; consider using 'try', 'catch', or 'if'`,
      node.start,
    );
  }
  return c.fail(`value of type ${quoted(type)} ignored; to discard it, assign it to '_'`, node.start);
}

export function declareLocal(c: Checker, node: NodeOf<"Let">): Operand {
  const initial = node.value ?? c.fail("variables must be initialized");
  const type = node.type && evaluateType(c, node.type);
  const initialize = (): Operand => (type ? operandAs(c, initial, type) : operand(c, initial, null));

  const { nameHint } = c;
  c.nameHint = () => `${c.namespace.type.name}.${c.function?.name ?? "comptime"}.${node.name}`;
  try {
    bindLocal(c, node, node.isComptime ? c.comptime(initialize) : initialize());
  } finally {
    c.nameHint = nameHint;
  }
  return NOTHING;
}

function bindLocal(c: Checker, node: NodeOf<"Let">, value: Operand): void {
  const alignment = node.alignment && evaluateAlignment(c, node.alignment);
  c.at = node.start;
  if (value.type.kind === "opaque") c.fail(`non-extern variable with opaque type ${quoted(value.type)}`);
  if (!node.isMutable && alignment === null) {
    c.bind(node.name, valuePlace(value));
    return;
  }

  if (node.isComptime || c.isComptime || (!node.isMutable && value.op === "const")) {
    const storage = node.isMutable ? "comptime" : "constant";
    const initial: Value = copyValue(known(c, value).value);
    c.bind(node.name, memoryPlace(cellPointer(c, newCell(node.name, value.type, initial, storage, alignment))));
    return;
  }

  if (isComptimeOnly(c, value.type)) c.fail(`variable of type ${quoted(value.type)} must be const or comptime`);
  const pointer = variable(c, node.name, value, alignment);
  c.bind(
    node.name,
    memoryPlace(
      node.isMutable ? pointer : retype(c, pointer, c.types.pointer(value.type, { isConst: true, alignment })),
    ),
  );
}

/** A run-time variable, as a pointer. */
export function variable(c: Checker, name: string, initial: Operand, alignment: number | null = null): Operand {
  const pointer = c.emit("local", c.types.pointer(initial.type, { alignment }), { name });
  if (initial.op !== "const" || initial.value !== UNDEF) store(c, pointer, initial);
  return pointer;
}

export function assignment(c: Checker, node: NodeOf<"Assignment">): Operand {
  if (node.target.kind === "Discard") return discard(c, node.value);

  const target = originalPlace(c, node.target);
  const { type } = target;
  c.at = node.start;
  if (target.place === "value" || target.place === "part") c.fail("cannot assign to constant");
  if (node.op === null) return assign(c, target, node.value, node.start);

  const offersType = node.op !== null && !["++", "**"].includes(node.op);
  const value = applyOperator(c, node.op, read(c, target), node.value, offersType ? type : null, node.start);
  c.at = node.start;
  write(c, target, coerce(c, value, type));
  return NOTHING;
}

/** A literal with no written type is built in place, so each item sees those stored before it. */
function assign(c: Checker, target: Place, source: Node | Operand, at: number): Operand {
  const parts = "kind" in source && source.kind === "Construct" && partsInPlace(c, source, target);
  if (parts) {
    for (const [part, value] of parts) assign(c, part, value, at);
    return NOTHING;
  }

  const value = "kind" in source ? operandAs(c, source, target.type) : source;
  c.at = at;
  write(c, target, value);
  return NOTHING;
}

export function destructure(c: Checker, node: NodeOf<"Destructure">): Operand {
  const [first] = node.targets;
  if (first.kind === "Let" && first.isComptime && !c.isComptime) {
    const targets = node.targets.map((target) => (target.kind === "Let" ? { ...target, isComptime: true } : target));
    return assignParts(c, {
      ...node,
      targets,
      value: { kind: "Comptime", start: node.start, end: node.end, body: node.value },
    });
  }
  return assignParts(c, node);
}

function assignParts(c: Checker, node: NodeOf<"Destructure">): Operand {
  const places = node.targets.map((target): Place | null =>
    target.kind === "Let" || target.kind === "Discard" ? null : place(c, target),
  );
  const types = node.targets.map((target, index) =>
    target.kind === "Let" ? target.type && evaluateType(c, target.type) : (places[index]?.type ?? null),
  );
  const { value: source } = node;
  const isLiteral = source.kind === "Construct" && !source.type && source.items.length === types.length;
  const parts = isLiteral ? source.items : destructured(c, node, types);
  const declared: [NodeOf<"Let">, Operand][] = [];

  for (const [index, target] of node.targets.entries()) {
    const type = types[index];
    const part = parts[index];
    const given = "kind" in part ? operand(c, part, type) : part;
    c.at = target.start;
    const value = type ? coerce(c, given, type) : given;
    const assigned = places[index];
    if (assigned) write(c, assigned, value);
    else if (target.kind === "Let") declared.push([target, value]);
  }
  for (const [target, value] of declared) bindLocal(c, target, value);
  return NOTHING;
}

function destructured(c: Checker, { value: source }: NodeOf<"Destructure">, types: (Type | null)[]): Operand[] {
  const isTyped = source.kind !== "Call" && types.every((type) => type !== null);
  const value = operand(c, source, isTyped ? c.types.tuple(types) : null);
  c.at = source.start;
  if (!isTuple(value.type) && value.type.kind !== "array" && value.type.kind !== "vector") {
    c.fail(`type ${quoted(value.type)} cannot be destructured`);
  }
  const sequence = sequenceOf(c, valuePlace(value));
  const length = Number(known(c, sequence.length as Operand).value);
  if (length !== types.length) c.fail(`expected ${types.length} elements for destructure, found ${length}`);
  return types.map((_, index) => read(c, sequence.at(sizeConstant(index))));
}
