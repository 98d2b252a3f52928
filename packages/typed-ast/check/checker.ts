/**
 * One walk over the tree resolves names, checks types, evaluates what is known at compile time and emits steps for
 * the rest. This is the state of that walk. The walk itself is the functions that take it, from `expression` down.
 */
import { CompileError, type Diagnostic, diagnose, type Source } from "../../diagnostics/index.ts";
import type { Body, Constant, FunctionInstance, Operand, StepFields, StepOf, StepOp } from "../model/checked.ts";
import { BOOL, NORETURN, TYPE, type Type, USIZE, VOID } from "../model/types.ts";
import { address, type Value } from "../model/values.ts";
import type { NodeOf } from "../syntax/nodes.ts";
import type { Compilation } from "./compilation.ts";
import type { InferredErrors } from "./inferred-errors.ts";
import type { Join } from "./joins.ts";
import type { Namespace } from "./namespace.ts";
import type { Place } from "./places.ts";
import { nearest, type Scope, withLocal } from "./scope.ts";
import type { TypeTable } from "./type-table.ts";

/** What a `break`, a `continue` or a `return` passes on its way out. */
export type Control =
  | { kind: "defer"; node: NodeOf<"Defer">; scope: Scope }
  | { kind: "block"; label: string; exit: Join }
  | { kind: "loop"; label: string | null; exit: Join; next: Join }
  | { kind: "switch"; label: string; exit: Join; subject: Type; byPointer: boolean; enter(subject: Operand): Operand };

export interface FunctionContext {
  /** Without its container's, as it appears in the names of the types that it declares. */
  name: string;
  result: Type;
  inferredErrors: InferredErrors | null;
  /** Where a `return` goes when the function is inlined or evaluated. */
  exit: Join | null;
}

/** How many loop rounds and calls one evaluation may take. A program can raise it. */
export interface Quota {
  limit: number;
  used: number;
  usedByLibrary: number;
}

/** A call that led to the code being checked, for the notes of an error. */
export interface Origin {
  source: Source;
  at: number;
  caller: Origin | null;
}

/** Zig's default. It turns an endless compile-time loop into an error within milliseconds. */
const DEFAULT_QUOTA = 1000;
/** A program is written for the quota that another library needs, so ours may spend this many times more. */
const LIBRARY_QUOTA_FACTOR = 200;
/** For the same reason, this many rounds in the library count as one step against the limits. */
const LIBRARY_ROUNDS_PER_STEP = 16;
const STEPS_PER_POLL = 256;
const MAX_NOTES = 8;

export class Checker {
  readonly compilation: Compilation;
  readonly types: TypeTable;
  readonly source: Source;
  readonly origin: Origin | null;
  scope: Scope;
  /** The offset that errors and new steps get. */
  at: number;
  body: Body = [];
  controls: Control[] = [];
  function: FunctionContext | null = null;
  /** Everything must be known now: to need a step is an error. */
  isComptime = true;
  /** Only the type of this code matters, and it never runs. */
  isDiscarded = false;
  /** How many run-time branches and loops are around this point. */
  runtimeDepth = 0;
  quota: Quota = { limit: DEFAULT_QUOTA, used: 0, usedByLibrary: 0 };
  /** What a container that is declared here is called. */
  nameHint: (() => string) | null = null;

  constructor(compilation: Compilation, source: Source, scope: Scope, at: number, origin: Origin | null = null) {
    this.compilation = compilation;
    this.types = compilation.types;
    this.source = source;
    this.scope = scope;
    this.at = at;
    this.origin = origin;
  }

  /** The innermost one around this point. */
  get namespace(): Namespace {
    return nearest(this.scope, null).namespace as Namespace;
  }

  get here(): Origin {
    return { source: this.source, at: this.at, caller: this.origin };
  }

  bind(name: string | null, place: Place): void {
    if (name !== null && name !== "_") this.scope = withLocal(this.scope, name, place);
  }

  emit<K extends StepOp>(op: K, type: Type, fields: StepFields<K>): StepOf<K> {
    if (this.isComptime) this.fail("unable to evaluate comptime expression");
    return this.emitJump(op, type, fields);
  }

  /** A `break` or `return` is also emitted at compile time: the construct that it leaves takes it back. */
  emitJump<K extends StepOp>(op: K, type: Type, fields: StepFields<K>): StepOf<K> {
    const step = { op, type, at: this.at, ...fields } as StepOf<K>;
    this.body.push(step as Body[number]);
    return step;
  }

  /** The steps that `build` emits, in a scope of their own. They run only if a run-time test says so. */
  branch(build: () => unknown): Body {
    const { body, scope } = this;
    const inner: Body = [];
    this.body = inner;
    this.runtimeDepth++;
    try {
      untilDiverged(build);
    } finally {
      this.body = body;
      this.scope = scope;
      this.runtimeDepth--;
    }
    return inner;
  }

  comptime<T>(evaluate: () => T): T {
    const was = this.isComptime;
    this.isComptime = true;
    try {
      return evaluate();
    } finally {
      this.isComptime = was;
    }
  }

  /** At compile time, and not out of the program's quota: for library code that stands in for one operation. */
  unmetered<T>(evaluate: () => T): T {
    const { quota } = this;
    this.quota = { limit: DEFAULT_QUOTA, used: 0, usedByLibrary: 0 };
    try {
      return this.comptime(evaluate);
    } finally {
      this.quota = quota;
    }
  }

  /** Checks code that never runs, for its type. */
  discarding<T>(evaluate: () => T): T {
    const { body, isComptime, isDiscarded } = this;
    this.body = [];
    this.isDiscarded = true;
    this.isComptime = false;
    try {
      return evaluate();
    } finally {
      this.body = body;
      this.isComptime = isComptime;
      this.isDiscarded = isDiscarded;
    }
  }

  /** Notes that the program may run this function. */
  reach(target: FunctionInstance): void {
    if (!this.isDiscarded) this.compilation.reached.add(target);
  }

  /** Counts one compile-time loop round or call. */
  spend(): void {
    const { quota } = this;
    const isLibrary = this.compilation.isLibrary(this.source);
    const used = isLibrary ? ++quota.usedByLibrary : ++quota.used;
    const roundsPerPoll = STEPS_PER_POLL * (isLibrary ? LIBRARY_ROUNDS_PER_STEP : 1);
    if (used % roundsPerPoll === 0) this.compilation.options.poll?.(STEPS_PER_POLL);
    if (used > quota.limit * (isLibrary ? LIBRARY_QUOTA_FACTOR : 1)) {
      this.fail(`evaluation exceeded ${quota.limit} backwards branches`);
    }
  }

  /** An error inside the library is reported at the user's call that caused it, with the library's line as a note. */
  fail(message: string, at = this.at): never {
    const chain: Origin[] = [];
    for (let origin: Origin | null = { ...this.here, at }; origin; origin = origin.caller) chain.push(origin);
    const first = Math.max(
      0,
      chain.findIndex(({ source }) => !this.compilation.isLibrary(source)),
    );

    const describe = (origin: Origin, text: string): Diagnostic => diagnose(origin.source, origin.at, "type", text);
    const notes = chain.slice(first + 1, first + MAX_NOTES).map((origin) => describe(origin, "called from here"));
    if (first > 0) notes.unshift(describe(chain[0], "found here"));
    throw new CompileError([{ ...describe(chain[first], message), ...(notes.length > 0 && { notes }) }]);
  }
}

/** Thrown when an operand never gives a value, to skip the rest of its statement. */
export const DIVERGED: unique symbol = Symbol("diverged");

export function untilDiverged<T>(evaluate: () => T): T | Constant {
  try {
    return evaluate();
  } catch (error) {
    if (error === DIVERGED) return NEVER;
    throw error;
  }
}

export function constant(type: Type, value: Value): Constant {
  return { op: "const", type, value };
}

/** The result of what control does not come back from. */
export const NEVER = constant(NORETURN, null);
export const NOTHING = constant(VOID, null);
export const TRUE = constant(BOOL, true);
export const FALSE = constant(BOOL, false);

export function boolConstant(value: boolean): Constant {
  return value ? TRUE : FALSE;
}

export function sizeConstant(value: number | bigint): Constant {
  return constant(USIZE, BigInt(value));
}

export function typeConstant(type: Type): Constant {
  return constant(TYPE, type);
}

/** `bytes` has one character for each byte. */
export function stringConstant(c: Checker, bytes: string): Constant {
  const cell = c.compilation.stringCell(bytes);
  return constant(c.types.pointer(cell.type, { isConst: true }), address(cell));
}

export function diverges(body: Body): boolean {
  return body.length > 0 && body[body.length - 1].type === NORETURN;
}

export function isNever(operand: Operand): boolean {
  return operand.type === NORETURN;
}
