/** Leaving early: `break`, `continue`, `return` and `try`, and the deferred code that runs on the way. */
import type { Operand } from "../model/checked.ts";
import { NORETURN, type Type, U16 } from "../model/types.ts";
import type { Node, NodeOf } from "../syntax/nodes.ts";
import { discriminantOf, payloadOf } from "./aggregates.ts";
import { compare } from "./arithmetic.ts";
import { type Checker, type Control, constant, type FunctionContext, isNever, NEVER, NOTHING } from "./checker.ts";
import { coerce } from "./coercion.ts";
import { operand, operandAs } from "./expression.ts";
import { type Join, leave, when } from "./joins.ts";
import { requireLasting } from "./known.ts";
import { valuePlace } from "./places.ts";
import { retype } from "./pointers.ts";
import { checkStatement } from "./statements.ts";
import { quoted } from "./type-traits.ts";

export function withControl<T>(c: Checker, control: Control, build: () => T): T {
  c.controls.push(control);
  try {
    return build();
  } finally {
    c.controls.pop();
  }
}

/** Emits the deferred code above `depth`, latest first. `error` is what the function is failing with, if it is. */
export function runDefers(c: Checker, depth: number, error: Operand | null): Operand {
  const { controls, scope, at } = c;
  if (controls.length === depth) return NOTHING;
  try {
    for (let index = controls.length - 1; index >= depth; index--) {
      const control = controls[index];
      if (control.kind !== "defer" || (control.node.onErrorOnly && !error)) continue;
      c.scope = control.scope;
      c.controls = [];
      if (error && control.node.capture) c.bind(control.node.capture.name, valuePlace(error));
      if (isNever(checkStatement(c, control.node.body))) return NEVER;
    }
    return NOTHING;
  } finally {
    c.controls = controls;
    c.scope = scope;
    c.at = at;
  }
}

export function breakOut(c: Checker, node: NodeOf<"Break">): Operand {
  const depth = findTarget(c, node.label, "break");
  const { exit } = c.controls[depth] as Control & { exit: Join };
  const value = !node.value
    ? NOTHING
    : exit.expected
      ? operandAs(c, node.value, exit.expected)
      : operand(c, node.value, null);
  c.at = node.start;
  return isNever(runDefers(c, depth, null)) ? NEVER : leave(c, exit, value);
}

export function continueWith(c: Checker, node: NodeOf<"Continue">): Operand {
  const depth = findTarget(c, node.label, "continue");
  const target = c.controls[depth];
  if (target.kind === "loop" && !node.value)
    return isNever(runDefers(c, depth, null)) ? NEVER : leave(c, target.next, NOTHING);
  if (target.kind !== "switch" || !node.value) {
    return c.fail(
      node.value ? "cannot continue loop with operand" : "continue needs a loop, or a labeled switch and an operand",
    );
  }

  const next: Node = target.byPointer
    ? { kind: "AddressOf", start: node.start, end: node.end, operand: node.value }
    : node.value;
  const subject = operandAs(c, next, target.subject);
  return isNever(runDefers(c, depth, null)) ? NEVER : target.enter(subject);
}

function findTarget(c: Checker, label: string | null, word: string): number {
  const depth = c.controls.findLastIndex((control) =>
    label === null ? control.kind === "loop" : control.kind !== "defer" && control.label === label,
  );
  if (depth < 0) c.fail(label === null ? `${word} expression outside loop` : `label not found: '${label}'`);
  return depth;
}

function enclosingFunction(c: Checker, word: string): FunctionContext {
  return c.function ?? c.fail(`'${word}' outside function scope`);
}

export function returnExpression(c: Checker, node: NodeOf<"Return">): Operand {
  const { result } = enclosingFunction(c, "return");
  const value = node.value ? operand(c, node.value, result) : NOTHING;
  c.at = node.value?.start ?? node.start;
  return returnValue(c, value);
}

export function returnValue(c: Checker, given: Operand): Operand {
  const { result, exit } = enclosingFunction(c, "return");
  if (result === NORETURN) c.fail("function declared 'noreturn' returns");
  const value = coerce(c, given, result);
  const finish = (error: Operand | null): Operand => {
    if (isNever(runDefers(c, 0, error))) return NEVER;
    if (exit) return leave(c, exit, value);
    requireLasting(c, value);
    c.emitJump("return", NORETURN, { value });
    return NEVER;
  };

  if (given.type.kind === "error_set") return finish(given);
  const dependsOnFailure = c.controls.some((control) => control.kind === "defer" && control.node.onErrorOnly);
  if (result.kind === "error_union" && dependsOnFailure && !(value.op === "variant" && value.index === 0)) {
    const code = discriminantOf(c, value);
    const errors = given.type.kind === "error_union" ? given.type.errors : result.errors;
    if (isNever(when(c, isFailure(c, code), () => finish(retype(c, code, errors))))) return NEVER;
  }
  return finish(null);
}

export function isFailure(c: Checker, code: Operand): Operand {
  return compare(c, "ne", code, constant(U16, 0n));
}

export function tryExpression(c: Checker, node: NodeOf<"Try">, expected: Type | null): Operand {
  const value = operand(c, node.operand, node.operand.kind === "Call" ? expected : null);
  c.at = node.start;
  const { result } = enclosingFunction(c, "try");
  const { type } = value;
  if (type.kind === "error_set") return returnValue(c, value);
  if (type.kind !== "error_union")
    return c.fail(`expected error union type, found ${quoted(type)}`, node.operand.start);

  const canPassOn = result.kind === "error_union" || result.kind === "error_set";
  if (canPassOn ? canFail(type) : type.errors.errors()?.size !== 0) {
    const code = discriminantOf(c, value);
    if (isNever(when(c, isFailure(c, code), () => returnValue(c, retype(c, code, type.errors))))) return NEVER;
  }
  return payloadOf(c, value, 0, type.payload);
}

/** An inferred set is not worked out for this, since that would check every callee before its caller. */
export function canFail({ errors }: Type & { kind: "error_union" }): boolean {
  return errors.isInferred || errors.errors()?.size !== 0;
}
