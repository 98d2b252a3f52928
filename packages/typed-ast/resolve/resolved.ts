/** What `resolve` learns about a dynamically typed program. The tree itself is left as it was. */
import type { Source } from "../../diagnostics/index.ts";
import type { Node, NodeOf } from "../syntax/nodes.ts";
import type { DynamicRules } from "./rules.ts";

/** A local variable. */
export interface Binding {
  readonly name: string;
  /** Whether anything but its declaration gives it a value. */
  readonly isAssigned: boolean;
  /** Whether it lives in a cell, which closures share. Otherwise a closure holds a copy of its value. */
  readonly isCell: boolean;
}

export type FunctionNode = NodeOf<"Program"> | NodeOf<"Function"> | NodeOf<"Lambda">;

export interface ResolvedFunction {
  /** Its place in the program's `functions`. */
  readonly index: number;
  readonly node: FunctionNode;
  /** By name, in order of first use. They include what it only passes on to the closures that it makes. */
  readonly captures: ReadonlyMap<string, Binding>;
}

/** Its numbers are indices of statements in the list that it stands in. A `Goto` counts as the statement that it is in. */
export interface ResolvedLabel {
  readonly node: NodeOf<"Label">;
  readonly index: number;
  /** Both are `index` if no `Goto` lies on that side of it. */
  readonly firstGoto: number;
  readonly lastGoto: number;
  /** Only labels follow it in its block, so it is outside the scope of the block's variables and its `Defer`s. */
  readonly isTrailing: boolean;
}

export interface ResolvedProgram {
  readonly source: Source;
  readonly rules: DynamicRules;
  /** In source order, so the first is the top level. */
  readonly functions: readonly ResolvedFunction[];
  readonly functionOf: ReadonlyMap<Node, ResolvedFunction>;
  /** What the top level declares, in source order, each name once. */
  readonly moduleVariables: readonly string[];
  /**
   * The locals that are assigned or in a cell, by the `Let`, `Parameter` or `Function` that declares them. A receiver is
   * under its `Lambda`.
   */
  readonly bindings: ReadonlyMap<Node, Binding>;
  /** For each `Break`, `Continue` and `Goto`, its `Block`, `While` or `Label`. */
  readonly targets: ReadonlyMap<Node, Node>;
  /** For each `Program`, `Block` and `Sequence` that has any. */
  readonly labels: ReadonlyMap<Node, readonly ResolvedLabel[]>;
}
