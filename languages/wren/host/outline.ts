/** The top level of a Wren module, as the steps that a reload compares. */
import type { Source } from "../../../packages/diagnostics/index.ts";
import { type Outline, OutlineBuilder, placeOf, type Step } from "../../../packages/embed/dynamic/toolkit.ts";
import type { Node, Program } from "../../../packages/typed-ast/index.ts";

export interface WrenOutline extends Outline {
  /** Classes and imports are not among these: they always run. */
  readonly stepOf: ReadonlyMap<Node, Step>;
  /** The module variables that it defines. */
  readonly names: readonly string[];
}

/** The block of `Fn.new { ... }`. */
function functionIn(value: Node | null): Node | undefined {
  if (value?.kind !== "Call" || placeOf(value.callee) !== "Fn.new") return undefined;
  return value.args.length === 1 && value.args[0].kind === "Lambda" ? value.args[0] : undefined;
}

export function outlineOf(source: Source, { declarations }: Program): WrenOutline {
  const builder = new OutlineBuilder(source);
  const stepOf = new Map<Node, Step>();
  const names: string[] = [];

  const definition = (name: string, value: Node | null): Step => {
    const fn = functionIn(value);
    if (fn) return builder.definesFunction(name, fn);
    return builder.add(name, value ? builder.textOf(value) : "", value ? [value] : []);
  };

  for (const node of declarations) {
    if (node.kind === "Import") {
      names.push(...node.names.map(({ name, alias }) => alias ?? name));
    } else if (node.kind === "Class") {
      names.push(node.name);
      builder.add(node.name, "class", node.members);
    } else if (node.kind === "Let") {
      names.push(node.name);
      stepOf.set(node, definition(node.name, node.value));
    } else if (node.kind === "Assignment" && node.target.kind === "Variable") {
      stepOf.set(node, definition(node.target.name, node.value));
    } else {
      stepOf.set(node, builder.statement(node));
    }
  }

  const { steps, state, shared } = builder;
  return { steps, state, shared, stepOf, names };
}
