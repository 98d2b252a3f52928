import type { Span } from "../diagnostics/index.ts";
import type { Node, NodeFields, NodeKind } from "../typed-ast/index.ts";

type Built<Field, T> = Field extends Node ? T : Field extends Node[] ? T[] : Field;

/** A node whose children have been replaced by what the builder made of them. */
export type BuiltNode<K extends NodeKind, T> = { kind: K } & Span & {
    [F in keyof NodeFields<K>]: Built<NodeFields<K>[F], T>;
  };

/** A function for each kind of node that is of interest. Nodes of other kinds are kept. */
export type TreeBuilder<T> = { [K in NodeKind]?: (node: BuiltNode<K, T>) => T };

type Fields = Record<string, unknown> & { kind: NodeKind };

export function rebuild<T>(root: Node, builder: TreeBuilder<T>): T | Node {
  return fold(root, (fields) => {
    const build = builder[fields.kind] as ((node: unknown) => T) | undefined;
    return build ? build.call(builder, fields) : fields;
  }) as T | Node;
}

export function treeToJson(root: Node): string {
  try {
    return JSON.stringify(root, null, 2);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }

  // Too deep for `JSON.stringify`, and for indenting.
  const print = (value: unknown): string => {
    if (Array.isArray(value))
      return `[${value.reduce((all, item, index) => all + (index ? "," : "") + print(item), "")}]`;
    return value instanceof Printed ? value.json : JSON.stringify(value);
  };
  const printNode = ({ kind, ...fields }: Fields): Printed => {
    const rest = Object.entries(fields).reduce((all, [key, value]) => `${all},"${key}":${print(value)}`, "");
    return new Printed(`{"kind":"${kind}"${rest}}`);
  };
  return print(fold(root, printNode));
}

class Printed {
  readonly json: string;

  constructor(json: string) {
    this.json = json;
  }
}

/** Visits children first. It does not recurse: a chain of operators is as deep as it is long. */
function fold(root: Node, visit: (fields: Fields) => unknown): unknown {
  const pending = [root];
  const parentsFirst: Node[] = [];
  for (let node = pending.pop(); node; node = pending.pop()) {
    parentsFirst.push(node);
    for (const value of Object.values(node).flat()) if (isNode(value)) pending.push(value);
  }

  const built = new Map<Node, unknown>();
  const replace = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(replace);
    return isNode(value) ? built.get(value) : value;
  };
  for (const node of parentsFirst.reverse()) {
    const fields = Object.entries(node).map(([key, value]) => [key, replace(value)]);
    built.set(node, visit(Object.fromEntries(fields)));
  }
  return built.get(root);
}

function isNode(value: unknown): value is Node {
  return typeof value === "object" && value !== null && "kind" in value;
}
