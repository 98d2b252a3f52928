import type { Span } from "../diagnostics/index.ts";
import type { Node, NodeFields, NodeKind } from "../typed-ast/index.ts";

type Built<Field, T> = Field extends Node ? T : Field extends Node[] ? T[] : Field;

/** A node whose children have been replaced by what the builder made of them. */
export type BuiltNode<K extends NodeKind, T> = { kind: K } & Span & {
    [F in keyof NodeFields<K>]: Built<NodeFields<K>[F], T>;
  };

/** A function for each kind of node that is of interest. Nodes of other kinds are kept. */
export type TreeBuilder<T> = { [K in NodeKind]?: (node: BuiltNode<K, T>) => T };

/** Uses no recursion, since a long chain of operators makes a tree as deep as it is long. */
export function rebuild<T>(root: Node, builder: TreeBuilder<T>): T | Node {
  const built = new Map<unknown, unknown>();
  const replace = (value: unknown): unknown => (isNode(value) ? built.get(value) : value);

  const pending = [root];
  const parentsFirst: Node[] = [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    parentsFirst.push(node);
    for (const value of Object.values(node).flat()) if (isNode(value)) pending.push(value);
  }

  for (const node of parentsFirst.reverse()) {
    const fields = Object.entries(node).map(([key, value]) => [
      key,
      Array.isArray(value) ? value.map(replace) : replace(value),
    ]);
    const build = builder[node.kind] as ((node: unknown) => T) | undefined;
    built.set(node, build ? build.call(builder, Object.fromEntries(fields)) : Object.fromEntries(fields));
  }
  return built.get(root) as T | Node;
}

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "kind" in value;
}
