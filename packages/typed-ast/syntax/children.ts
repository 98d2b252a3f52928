/**
 * Visits and rewrites the children of any node, in the order of its fields. The parser's nesting limit does not bound a
 * chain such as `a + b + c`, `a.b.c` or `else if`, so a pass over a whole tree uses `rewriteTree` and not recursion.
 */
import type { Node, NodeKind } from "./nodes.ts";
import { NODE_SCHEMA } from "./schema.ts";

type Children = Record<string, Node | Node[] | null>;

const childFields = new Map<NodeKind, string[]>();

function fieldsOf(kind: NodeKind): string[] {
  let fields = childFields.get(kind);
  if (fields === undefined) {
    const schema = NODE_SCHEMA[kind];
    fields = Object.keys(schema).filter((field) => !/^(?:flag|text)/.test(schema[field]));
    childFields.set(kind, fields);
  }
  return fields;
}

export function forEachChild(node: Node, visit: (child: Node) => void): void {
  for (const field of fieldsOf(node.kind)) {
    const held = (node as unknown as Children)[field];
    if (Array.isArray(held)) for (const child of held) visit(child);
    else if (held !== null) visit(held);
  }
}

/** Replaces each child, in place, with what `rewrite` gives for it. */
export function mapChildren<T extends Node>(node: T, rewrite: (child: Node) => Node): T {
  const children = node as unknown as Children;
  for (const field of fieldsOf(node.kind)) {
    const held = children[field];
    if (Array.isArray(held)) for (let at = 0; at < held.length; at++) held[at] = rewrite(held[at]);
    else if (held !== null) children[field] = rewrite(held);
  }
  return node;
}

export interface Rewriter {
  /** Called before a node's children. If it gives a node, that is the replacement, and the children are not visited. */
  enter?(node: Node): Node | undefined;
  /** Called after a node's children have been replaced. It gives the node, or its replacement. */
  leave?(node: Node): Node;
}

/** Rewrites a tree of any depth, in place and in the order of its fields, without using the native stack. */
export function rewriteTree(root: Node, rewriter: Rewriter): Node {
  const top = [root];
  // Each entry is a place that holds a node. It is met twice: on the way down, and marked, on the way up.
  const holders: object[] = [top];
  const keys: (string | number)[] = [0];
  const isEntered = [false];

  const push = (holder: object, key: string | number): void => {
    holders.push(holder);
    keys.push(key);
    isEntered.push(false);
  };

  for (let last = 0; last >= 0; last = holders.length - 1) {
    const holder = holders[last] as Record<string | number, Node>;
    const node = holder[keys[last]];
    const replacement = isEntered[last] ? (rewriter.leave?.(node) ?? node) : rewriter.enter?.(node);

    if (replacement !== undefined) {
      holder[keys[last]] = replacement;
      holders.pop();
      keys.pop();
      isEntered.pop();
      continue;
    }

    isEntered[last] = true;
    const fields = fieldsOf(node.kind);
    for (let index = fields.length - 1; index >= 0; index--) {
      const held = (node as unknown as Children)[fields[index]];
      if (Array.isArray(held)) for (let at = held.length - 1; at >= 0; at--) push(held, at);
      else if (held !== null) push(node, fields[index]);
    }
  }
  return top[0];
}
