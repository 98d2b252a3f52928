import type { Handle } from "../dynamic/handle.ts";

/** A guest's value with its kind spelled out, as `callRaw` gives it. */
export type ZyntaxValue =
  | { kind: "void" }
  | { kind: "null" }
  | { kind: "bool"; value: boolean }
  | { kind: "int"; value: bigint }
  | { kind: "float"; value: number }
  | { kind: "string"; value: string }
  | { kind: "bytes"; value: Uint8Array }
  | { kind: "array"; value: ZyntaxValue[] }
  | { kind: "map"; value: [key: ZyntaxValue, value: ZyntaxValue][] }
  | { kind: "handle"; value: Handle }
  /** An instance of a registered type. */
  | { kind: "object"; value: object }
  | { kind: "struct"; name: string; fields: Record<string, ZyntaxValue> }
  /** A member of an enum, or a field of a tagged union with its `payload`. */
  | { kind: "enum"; name: string; variant: string; payload?: ZyntaxValue }
  | { kind: "pointer"; value: number }
  | { kind: "function"; value: (...args: unknown[]) => unknown };
