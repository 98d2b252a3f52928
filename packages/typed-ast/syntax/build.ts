/** Makes nodes, for a language's desugarings. Each takes its span from `at`, which is usually the node it replaces. */
import type { Span } from "../../diagnostics/index.ts";
import type { Node, NodeFields, NodeKind, NodeOf, Parameter } from "./nodes.ts";
import { NODE_SCHEMA } from "./schema.ts";

/** Fields that may be left out, as in a grammar's action: flags, lists, and what may be null. */
type Omissible<T> = { [F in keyof T]: null extends T[F] ? F : T[F] extends boolean | unknown[] ? F : never }[keyof T];
type Given<T> = Omit<T, Omissible<T>> & Partial<T>;

export function node<K extends NodeKind>(kind: K, at: Span, fields: Given<NodeFields<K>>): NodeOf<K> {
  const made: Record<string, unknown> = { kind, start: at.start, end: at.end };
  const schema = NODE_SCHEMA[kind];
  for (const field in schema) {
    const type = schema[field];
    made[field] =
      (fields as Record<string, unknown>)[field] ?? (type === "flag" ? false : type.endsWith("]") ? [] : null);
  }
  return made as unknown as NodeOf<K>;
}

export function nil({ start, end }: Span): NodeOf<"NullLiteral"> {
  return { kind: "NullLiteral", start, end };
}

export function boolean({ start, end }: Span, value: boolean): NodeOf<"BoolLiteral"> {
  return { kind: "BoolLiteral", start, end, value };
}

export function integer({ start, end }: Span, value: number | bigint): NodeOf<"IntLiteral"> {
  return { kind: "IntLiteral", start, end, value: String(value) };
}

export function float({ start, end }: Span, value: number): NodeOf<"FloatLiteral"> {
  const text = Object.is(value, -0) ? "-0" : String(value).replace("Infinity", "inf").replace("NaN", "nan");
  return { kind: "FloatLiteral", start, end, value: text };
}

/** One character for each byte. */
export function string({ start, end }: Span, value: string): NodeOf<"StringLiteral"> {
  return { kind: "StringLiteral", start, end, value };
}

export function variable({ start, end }: Span, name: string): NodeOf<"Variable"> {
  return { kind: "Variable", start, end, name };
}

export function declare(at: Span, name: string, value: Node | null): NodeOf<"Let"> {
  return node("Let", at, { name, value, isMutable: true });
}

export function assign({ start, end }: Span, target: Node, value: Node): NodeOf<"Assignment"> {
  return { kind: "Assignment", start, end, op: null, target, value };
}

export function parameter(at: Span, name: string, isRest = false): Parameter {
  return node("Parameter", at, { name, isRest });
}

export function block({ start, end }: Span, statements: Node[]): NodeOf<"Block"> {
  return { kind: "Block", start, end, label: null, statements };
}

export function sequence({ start, end }: Span, steps: Node[], value: Node): NodeOf<"Sequence"> {
  return { kind: "Sequence", start, end, steps, value };
}

export function send({ start, end }: Span, receiver: Node, name: string, args: Node[]): NodeOf<"MethodCall"> {
  return { kind: "MethodCall", start, end, hook: null, receiver, name, args };
}

export function operation({ start, end }: Span, name: string, key: string | null, args: Node[]): NodeOf<"Operation"> {
  return { kind: "Operation", start, end, name, key, args };
}

export function intrinsic({ start, end }: Span, name: string, args: Node[]): NodeOf<"Intrinsic"> {
  return { kind: "Intrinsic", start, end, name, args };
}
