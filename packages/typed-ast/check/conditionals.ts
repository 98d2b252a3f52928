/** Tests of bools, optionals and error unions, and what each outcome binds. */
import type { Operand } from "../model/checked.ts";
import { BOOL, type Type } from "../model/types.ts";
import type { Capture, Node, NodeOf } from "../syntax/nodes.ts";
import { unary } from "./arithmetic.ts";
import { type Checker, FALSE, NOTHING, TRUE } from "./checker.ts";
import { coerce } from "./coercion.ts";
import { canFail, isFailure } from "./exits.ts";
import { expression, operand, operandAs, place } from "./expression.ts";
import { choose, fork, type Join, join, leave, scoped } from "./joins.ts";
import { defined, failIf } from "./known.ts";
import { addressOf, discriminantAt, type Place, partPlace, read, valuePlace } from "./places.ts";
import { retype } from "./pointers.ts";
import { switchInto } from "./switches.ts";
import { quoted } from "./type-traits.ts";

export interface Test {
  passes: Operand;
  /** Brings what the test found into scope. */
  onPass(): void;
  onFail(): void;
}

interface Tested {
  condition: Node;
  capture: Capture | null;
  errorCapture: Capture | null;
}

export function test(c: Checker, { condition, capture, errorCapture }: Tested): Test {
  const nothing = (): void => {};
  if (!capture && !errorCapture) return { passes: operandAs(c, condition, BOOL), onPass: nothing, onFail: nothing };

  const subject = capture?.byPointer ? place(c, condition) : valuePlace(operand(c, condition, null));
  c.at = condition.start;
  const { passes, payload, error } = errorCapture ? errorTest(c, subject) : optionalTest(c, subject);
  return {
    passes,
    onPass: () => capture && bindCapture(c, capture, payload()),
    onFail: () => errorCapture && c.bind(errorCapture.name, valuePlace(error())),
  };
}

export function bindCapture(c: Checker, capture: Capture, captured: Place): void {
  if (capture.name === null || capture.name === "_") return;
  c.bind(capture.name, valuePlace(capture.byPointer ? addressOf(c, captured) : read(c, captured)));
}

interface Outcome {
  passes: Operand;
  payload(): Place;
  error(): Operand;
}

function optionalTest(c: Checker, subject: Place): Outcome {
  const { type } = subject;
  const error = (): Operand => NOTHING;
  if (type.kind === "null") return { passes: FALSE, payload: () => subject, error };
  if (type.kind === "pointer" && type.size === "c") {
    const pointer = coerce(
      c,
      read(c, subject),
      c.types.optional(c.types.pointer(type.pointee, { ...type, size: "many" })),
    );
    return { passes: discriminantAt(c, valuePlace(pointer)), payload: () => subject, error };
  }
  if (type.kind !== "optional") return c.fail(`expected optional type, found ${quoted(type)}`);
  return {
    passes: discriminantAt(c, subject),
    payload: () => partPlace(c, subject, { kind: "payload", index: 0 }, type.inner),
    error,
  };
}

function errorTest(c: Checker, subject: Place): Outcome {
  const { type } = subject;
  if (type.kind === "error_set") return { passes: FALSE, payload: () => subject, error: () => read(c, subject) };
  if (type.kind !== "error_union") return c.fail(`expected error union type, found ${quoted(type)}`);

  const code = discriminantAt(c, subject);
  return {
    passes: canFail(type) ? unary(c, "not", isFailure(c, code)) : TRUE,
    payload: () => partPlace(c, subject, { kind: "payload", index: 0 }, type.payload),
    error: () => retype(c, code, type.errors),
  };
}

/** A chain of `else if` is walked with a loop, and emitted flat: each arm leaves, so the next can follow it. */
export function ifExpression(c: Checker, first: NodeOf<"If">, expected: Type | null): Operand {
  return scoped(c, () =>
    join(c, expected, (exit) => {
      let node: Node | null = first;
      while (node?.kind === "If") {
        const { consequent } = node;
        const { passes, onPass, onFail } = test(c, node);
        const arm = (): Operand => {
          onPass();
          return expected ? operandAs(c, consequent, expected) : expression(c, consequent, null);
        };

        if (passes.op !== "const") fork(c, passes, () => leave(c, exit, arm()));
        else if (defined(c, passes)) return arm();
        onFail();
        c.at = node.start;
        node = node.alternative;
      }
      return node ? outcome(c, node, exit) : NOTHING;
    }),
  );
}

export function orElse(c: Checker, node: NodeOf<"OrElse">, expected: Type | null): Operand {
  const hint = expected && takesHint(node.left) ? c.types.optional(expected) : null;
  const subject = valuePlace(operand(c, node.left, hint));
  c.at = node.left.start;
  const { passes, payload } = optionalTest(c, subject);
  return choose(
    c,
    passes,
    expected,
    () => read(c, payload()),
    () => expression(c, node.right, expected),
  );
}

export function catchExpression(c: Checker, node: NodeOf<"Catch">, expected: Type | null): Operand {
  const subject = valuePlace(operand(c, node.left, takesHint(node.left) ? expected : null));
  c.at = node.left.start;
  const { passes, payload, error } = errorTest(c, subject);
  return join(c, expected, (exit) => {
    const handler = (): Operand => {
      if (node.capture) c.bind(node.capture.name, valuePlace(error()));
      return outcome(c, node.right, exit);
    };
    const result = (): Operand => read(c, payload());
    if (passes.op === "const") return scoped(c, defined(c, passes) ? result : handler);
    return fork(
      c,
      passes,
      () => leave(c, exit, result()),
      () => leave(c, exit, handler()),
    );
  });
}

/** The cases of a `switch` are peers of the other outcomes, so that literals in them take their type. */
function outcome(c: Checker, node: Node, exit: Join): Operand {
  if (node.kind === "Switch") return switchInto(c, node, exit);
  return exit.expected ? operandAs(c, node, exit.expected) : expression(c, node, null);
}

/** These learn from the expected type without being converted to it. */
function takesHint(node: Node): boolean {
  return node.kind === "Call" || node.kind === "Intrinsic";
}

export function unwrap(c: Checker, node: NodeOf<"Unwrap">): Place {
  const subject = place(c, node.operand);
  c.at = node.operand.end;
  const { passes, payload } = optionalTest(c, subject);
  failIf(c, unary(c, "not", passes), passes.op === "const" ? "unable to unwrap null" : "attempt to use null value");
  return payload();
}
