/**
 * Where paths of control meet and give one value.
 *
 * Every path ends with a `break`. If there was just one, and no run-time test around it, the break is taken back and
 * its value is the result. So compile-time control flow needs no code of its own, and leaves no trace.
 */
import type { Body, Operand, StepOf } from "../model/checked.ts";
import { NORETURN, type Type, VOID } from "../model/types.ts";
import { type Checker, diverges, isNever, NEVER, NOTHING, untilDiverged } from "./checker.ts";
import { coerce } from "./coercion.ts";
import { defined } from "./known.ts";
import { peerType } from "./peers.ts";
import { isComptimeOnly, quoted } from "./type-traits.ts";

export interface Join {
  /** If the context gives none, the type comes from the values. */
  readonly expected: Type | null;
  readonly block: StepOf<"block">;
  readonly breaks: StepOf<"break">[];
}

/** `build` gives the value at the end of its own path, and may `leave` on others. */
export function join(
  c: Checker,
  expected: Type | null,
  build: (exit: Join) => Operand,
  inlined: StepOf<"block">["inlined"] = null,
): Operand {
  const { at, body } = c;
  const start = body.length;
  const exit: Join = { expected, block: { op: "block", type: NORETURN, at, body: [], inlined }, breaks: [] };
  const { block, breaks } = exit;

  const last = untilDiverged(() => build(exit));
  if (breaks.length === 0 && (body.length === start || !inlined)) return last;
  leave(c, exit, last);

  if (breaks.length === 1 && body.at(-1) === breaks[0]) {
    const { value } = breaks[0];
    if (!inlined || value.op === "const" || body.length === start + 1) {
      body.pop();
      if (inlined && body.length > start) body.push({ ...block, type: VOID, body: body.splice(start) });
      return value;
    }
  }

  // Every other path leaves for somewhere else, so a known value is still known.
  const only = breaks.length === 1 && breaks[0].value.op === "const" ? breaks[0].value : null;
  c.at = at;
  if (only) breaks[0].value = NOTHING;
  if (breaks.length > 0) block.type = only ? VOID : settle(c, exit);
  block.body = body.splice(start);
  body.push(block);
  if (block.type === NORETURN) return NEVER;
  return only ?? (block.type === VOID ? NOTHING : block);
}

export function leave(c: Checker, exit: Join, value: Operand): Operand {
  if (isNever(value)) return NEVER;
  const result = exit.expected ? coerce(c, value, exit.expected) : value;
  exit.breaks.push(c.emitJump("break", NORETURN, { target: exit.block, value: result }));
  return NEVER;
}

/** Emits a run-time `if`. The result is `NEVER` if neither branch comes back. */
export function fork(c: Checker, condition: Operand, whenTrue: () => unknown, whenFalse?: () => unknown): Operand {
  const step = c.emit("if", VOID, { condition, ifTrue: [], ifFalse: [] });
  step.ifTrue = c.branch(whenTrue);
  if (whenFalse) step.ifFalse = c.branch(whenFalse);
  if (!diverges(step.ifTrue) || !diverges(step.ifFalse)) return NOTHING;
  step.type = NORETURN;
  return NEVER;
}

/** Runs `build` if `condition` holds, whether that is known now or at run time. */
export function when(c: Checker, condition: Operand, build: () => Operand): Operand {
  if (condition.op !== "const") return fork(c, condition, build);
  return defined(c, condition) ? scoped(c, build) : NOTHING;
}

/** The value of one of two branches. If the condition is known, the other is not checked. */
export function choose(
  c: Checker,
  condition: Operand,
  expected: Type | null,
  whenTrue: () => Operand,
  whenFalse: () => Operand,
): Operand {
  if (condition.op === "const") {
    const value = scoped(c, defined(c, condition) ? whenTrue : whenFalse);
    return expected ? coerce(c, value, expected) : value;
  }
  return join(c, expected, (exit) =>
    fork(
      c,
      condition,
      () => leave(c, exit, whenTrue()),
      () => leave(c, exit, whenFalse()),
    ),
  );
}

export function scoped(c: Checker, build: () => Operand): Operand {
  const { scope } = c;
  try {
    return untilDiverged(build);
  } finally {
    c.scope = scope;
  }
}

/** Gives all the breaks one type, now that every value is known. */
function settle(c: Checker, { expected, breaks }: Join): Type {
  const type =
    expected ??
    peerType(
      c,
      breaks.map((step) => step.value),
    );
  if (isComptimeOnly(c, type)) c.fail(`value with comptime-only type ${quoted(type)} depends on runtime control flow`);

  const { at } = c;
  for (const step of breaks) {
    if (step.value.type === type) continue;
    c.at = step.at;
    const body: Body = c.branch(() => {
      step.value = coerce(c, step.value, type);
    });
    // The break's own list is not at hand, so the break itself becomes a block of the conversion and a new break.
    if (body.length > 0) Object.assign(step, { op: "block", body: [...body, { ...step }], inlined: null });
  }
  c.at = at;
  return type;
}
