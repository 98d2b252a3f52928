/** A function that a top level defines stays one object, which each reload gives new code. */
import { build, type Node, type Program, rewriteTree } from "../../typed-ast/index.ts";
import type { Step } from "./outline.ts";

/** The module variable that holds the function defined for a place, whatever the place holds by now. */
export function definitionVariable(place: string): string {
  return ` function ${place}`;
}

/** By the node of each function. A place that is defined again has an object for each definition. */
export function definitionVariables(steps: readonly Step[]): Map<Node, string> {
  const counts = new Map<string, number>();
  const variables = new Map<Node, string>();

  for (const { place, function: node } of steps) {
    if (place === null || node === null) continue;

    const count = counts.get(place) ?? 0;
    counts.set(place, count + 1);
    variables.set(node, definitionVariable(count === 0 ? place : `${place} ${count}`));
  }
  return variables;
}

/** For a prepared tree, in which the nodes of functions have kept their spans. */
export function keepIdentities(root: Program, variables: ReadonlyMap<Node, string>): Program {
  const byStart = new Map([...variables].map(([node, name]) => [`${node.start} ${node.end}`, name]));

  const leave = (node: Node): Node => {
    const key = `${node.start} ${node.end}`;
    const name = node.kind === "Lambda" ? byStart.get(key) : undefined;
    if (name === undefined) return node;

    // What is made around a function, such as a main function, may have the same span.
    byStart.delete(key);
    const variable = (): Node => build.variable(node, name);
    return build.assign(node, variable(), build.intrinsic(node, "redefine", [variable(), node]));
  };
  return rewriteTree(root, { leave }) as Program;
}
