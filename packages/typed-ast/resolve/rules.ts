import type { Node, Program, TypedProgram } from "../syntax/nodes.ts";

export interface PrepareContext {
  /**
   * A file's worth of statements, or the return of one expression, or statements of which the last gives the value if
   * it is an expression.
   */
  readonly form: "statements" | "expression" | "evaluation";
  /** Whether the module that the code will run in has this variable already. */
  hasVariable(name: string): boolean;
  /** Whether the code may use a variable of that name from elsewhere, unless it defines its own. */
  seesVariable(name: string): boolean;
  /** True for the language's own prelude. */
  readonly isPrelude: boolean;
}

/** What a grammar cannot say about a dynamically typed language. */
export interface DynamicRules {
  /** Checks the language's static rules, throwing a `CompileError`, and rewrites what the core does not lower. */
  prepare?(program: TypedProgram, context: PrepareContext): Program;
  /** Text that a hook can put into an error at this node's site, such as what its operands are called. */
  note?(node: Node, scopeOf: (name: string) => "local" | "capture" | "module"): string | undefined;
  /** What traces call the top level. */
  topLevelName?: string;
  /** Whether a call can give other than one result. */
  hasSeveralResults?: boolean;
  /** Whether returning all the results of a call to guest code gives up the caller's frame. */
  hasTailCalls?: boolean;
  /** Whether a closure holds a cell even for a variable that is never assigned, so that reflection can change it. */
  capturesCells?: boolean;
}
