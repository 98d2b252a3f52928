/** Where the instances of a module's classes have their fields. A reload has to keep to that. */
import type { Source } from "../../../packages/diagnostics/index.ts";
import type { Node } from "../../../packages/typed-ast/index.ts";
import { fieldVariable } from "./fields.ts";
import { assign, define, intrinsic, variable } from "./nodes.ts";
import { type ClassScope, Hidden } from "./scopes.ts";

/** By the name of a class: the index of each of its own fields. */
export type Layouts = Map<string, ReadonlyMap<string, number>>;

export interface Reopening {
  /** Of the classes that exist. */
  readonly layouts: Layouts;
  /** Whether a definition has all the methods of its class, or only those to replace. */
  readonly isWhole: boolean;
}

/** The host sets this for a source that is a reload. */
export const reopenings = new WeakMap<Source, Reopening>();

/** Of the classes that a source defines, once it is prepared. */
export const definedLayouts = new WeakMap<Source, Layouts>();

export function noteLayout(source: Source, name: string, fields: ReadonlyMap<string, number>): void {
  definedLayouts.set(source, (definedLayouts.get(source) ?? new Map()).set(name, fields));
}

/** What stands in place of making the class. Without a superclass, it keeps that and its methods. */
export function reopeningSteps(scope: ClassScope, addedFields: ReadonlySet<string>, superclass: Node | null): Node[] {
  const at = scope.node;
  const existing = variable(at, at.name);
  const tables = [...addedFields].map((field) => fieldVariable(scope, field));

  return [
    define(at, Hidden.class, superclass ? intrinsic(at, "reopenClass", existing, superclass) : existing),
    define(at, Hidden.firstField, intrinsic(at, "firstField", variable(at, Hidden.class))),
    ...tables.map((name) => assign(at, name, intrinsic(at, "addedFieldTable", variable(at, name)))),
  ];
}
