import type { Node } from "./nodes.ts";

const known = new WeakMap<Node, ReadonlySet<string>>();

/** The name of every `Variable` in a tree, wherever it is declared. */
export function namesIn(root: Node): ReadonlySet<string> {
  const cached = known.get(root);
  if (cached) return cached;

  const names = new Set<string>();
  const pending: object[] = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const node = next as Node;
    if (node.kind === "Variable") names.add(node.name);
    else for (const child of Object.values(next)) if (typeof child === "object" && child) pending.push(child);
  }
  known.set(root, names);
  return names;
}
