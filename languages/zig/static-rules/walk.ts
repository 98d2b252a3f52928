import { type Diagnostic, diagnose, type Source } from "../../../packages/diagnostics/index.ts";
import type { Node } from "../../../packages/typed-ast/index.ts";

export type LocalKind = "function parameter" | "local constant" | "local variable" | "capture" | "switch tag capture";

export interface Local {
  name: string;
  kind: LocalKind;
  node: Node;
  /** How many containers are around it. */
  depth: number;
  /** The scope that it was declared in, as the number of locals before that scope. */
  scope: number;
  isComptime: boolean;
  isUsed: boolean;
  /** Its address is taken, or it is assigned to. */
  isMutated: boolean;
  discardedAt: number | null;
}

/** What a `break` or a `continue` may leave, or may not. */
export interface Target {
  kind: "block" | "while loop" | "for loop" | "switch" | "defer";
  label: string | null;
  isUsed: boolean;
  /** The address of its result is wanted. */
  isPlace: boolean;
}

/** Thrown after an error that leaves the rest of its declaration without meaning. */
export const ABANDONED: unique symbol = Symbol("abandoned");

/** The state of the walk over one file. */
export class Walk {
  readonly source: Source;
  /** The names that the grammar gives to external symbols. */
  readonly builtins: readonly string[];
  readonly errors: Diagnostic[] = [];
  /** The declarations of each container around this point, outermost first. */
  readonly containers: Map<string, Node>[] = [];
  /** Zig has no shadowing, so one table holds every local in scope. */
  readonly visible = new Map<string, Local>();
  readonly locals: Local[] = [];
  scope = 0;
  targets: Target[] = [];
  inFunction = false;
  isComptime = true;
  inTypeOf = false;

  constructor(source: Source, builtins: readonly string[]) {
    this.source = source;
    this.builtins = builtins;
  }

  report(at: number, message: string, note?: { at: number; message: string }): void {
    const error = diagnose(this.source, at, "type", message);
    if (note) error.notes = [diagnose(this.source, note.at, "type", note.message)];
    this.errors.push(error);
  }

  fail(at: number, message: string, note?: { at: number; message: string }): never {
    this.report(at, message, note);
    throw ABANDONED;
  }

  /** Where the name that a node declares is written. The tree keeps only the start of the whole. */
  nameAt(node: Node): number {
    const head = this.source.text.slice(node.start, node.end);
    const isDeclaration = node.kind === "Let" || node.kind === "Function";
    const before = isDeclaration ? /^.*?\b(?:const|var|fn)\b\s*/s : /^(?:(?:comptime|noalias)\b|\*)?\s*/;
    return node.start + (before.exec(head)?.[0].length ?? 0);
  }
}
