import type { Node, ResolvedFunction, ResolvedProgram } from "../../../typed-ast/index.ts";
import type { Variable } from "../../ssa/variables.ts";
import { Emitter } from "./emitter.ts";
import { Environment } from "./environment.ts";
import { Exits, type Target } from "./exits.ts";
import { Labels } from "./labels.ts";

/**
 * What is wanted of a node:
 *
 * - "effect": no value. Whatever is given for it must not be used.
 * - "one": its first value.
 * - "all": its result as it is, which may be `several`.
 * - "tail": the same, to be returned at once.
 */
export type Want = "effect" | "one" | "all" | "tail";

/** A `While`, or a `Block` with a label. */
export interface Breakable {
  readonly end: Target;
  /** Where `continue` goes. */
  readonly next: Target | null;
  /** Where a `break` leaves its value, if that is wanted. */
  readonly result: Variable | null;
}

/** The state of lowering one function. */
export class Context {
  readonly program: ResolvedProgram;
  readonly e: Emitter;
  readonly environment: Environment;
  readonly exits: Exits;
  readonly labels: Labels;
  readonly breakables = new Map<Node, Breakable>();

  constructor(program: ResolvedProgram, fn: ResolvedFunction) {
    this.program = program;
    this.e = new Emitter(program, fn);
    this.environment = new Environment(this.e, program, fn);
    this.exits = new Exits(this.e);
    this.labels = new Labels(this.e, this.exits);
  }

  note(node: Node): string | undefined {
    return this.program.rules.note?.(node, this.environment.scopeOf);
  }
}
