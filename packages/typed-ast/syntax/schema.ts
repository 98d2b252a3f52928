/**
 * The fields of every node as data, for checking and compiling a grammar's actions.
 * The type checker keeps this table in step with `nodes.ts`.
 */
import type { Node, NodeFields, NodeKind } from "./nodes.ts";

type Element = "flag" | "text" | "Node" | NodeKind;

/** `?` marks a field that may be null, and `[]` a list. */
export type FieldType = Element | `${Element}?` | `${Element}[]`;

type ElementOf<T> = [T] extends [boolean]
  ? "flag"
  : [T] extends [string]
    ? "text"
    : [Node] extends [T]
      ? "Node"
      : T extends { kind: infer Kind extends NodeKind }
        ? Kind
        : never;

type FieldTypeOf<T> = [T] extends [(infer Item)[]]
  ? `${ElementOf<Item>}[]`
  : null extends T
    ? `${ElementOf<NonNullable<T>>}?`
    : ElementOf<T>;

type Schema = { [K in NodeKind]: { [F in keyof NodeFields<K>]: FieldTypeOf<NodeFields<K>[F]> } };

export const NODE_SCHEMA: Readonly<Record<NodeKind, Readonly<Record<string, FieldType>>>> = {
  Program: { declarations: "Node[]" },
  Function: {
    name: "text",
    params: "Parameter[]",
    returnType: "Node?",
    infersErrors: "flag",
    body: "Node?",
    library: "text?",
    isPublic: "flag",
    isExported: "flag",
    isInline: "flag",
    isNeverInline: "flag",
  },
  Parameter: { name: "text?", type: "Node?", isComptime: "flag", isRest: "flag" },
  Let: {
    name: "text",
    type: "Node?",
    alignment: "Node?",
    value: "Node?",
    isMutable: "flag",
    isComptime: "flag",
    isPublic: "flag",
  },
  Field: { name: "text?", type: "Node?", alignment: "Node?", value: "Node?", isComptime: "flag" },
  Test: { name: "text?", body: "Node" },
  Mixin: { namespace: "Node", isPublic: "flag" },
  Primitive: { name: "text" },
  Pointer: { size: "text", pointee: "Node", sentinel: "Node?", alignment: "Node?", isConst: "flag" },
  ArrayType: { length: "Node?", sentinel: "Node?", element: "Node" },
  Optional: { inner: "Node" },
  ErrorUnion: { errors: "Node", payload: "Node" },
  ErrorSet: { names: "text[]" },
  FunctionType: { params: "Parameter[]", returnType: "Node" },
  Container: { form: "text", layout: "text?", backing: "Node?", infersTag: "flag", members: "Node[]" },
  IntLiteral: { value: "text" },
  FloatLiteral: { value: "text" },
  StringLiteral: { value: "text" },
  BoolLiteral: { value: "flag" },
  NullLiteral: {},
  UndefinedLiteral: {},
  EnumLiteral: { name: "text" },
  ErrorLiteral: { name: "text" },
  Construct: { type: "Node?", items: "Node[]" },
  FieldInit: { name: "text", value: "Node" },
  Variable: { name: "text" },
  Discard: {},
  Unary: { op: "text", operand: "Node" },
  Binary: { op: "text", left: "Node", right: "Node" },
  Call: { callee: "Node", args: "Node[]" },
  Intrinsic: { name: "text", args: "Node[]" },
  Closures: { functions: "Node[]" },
  FieldAccess: { object: "Node", field: "text" },
  Index: { object: "Node", index: "Node" },
  Slice: { object: "Node", from: "Node", to: "Node?", sentinel: "Node?" },
  AddressOf: { operand: "Node" },
  Deref: { operand: "Node" },
  Unwrap: { operand: "Node" },
  OrElse: { left: "Node", right: "Node" },
  Try: { operand: "Node" },
  Catch: { left: "Node", capture: "Capture?", right: "Node" },
  Comptime: { body: "Node" },
  Range: { from: "Node", to: "Node?" },
  Capture: { name: "text?", byPointer: "flag" },
  Block: { label: "text?", statements: "Node[]" },
  If: { condition: "Node", capture: "Capture?", consequent: "Node", errorCapture: "Capture?", alternative: "Node?" },
  While: {
    label: "text?",
    isInline: "flag",
    condition: "Node",
    capture: "Capture?",
    step: "Node?",
    body: "Node",
    errorCapture: "Capture?",
    alternative: "Node?",
  },
  For: {
    label: "text?",
    isInline: "flag",
    sequences: "Node[]",
    captures: "Capture[]",
    body: "Node",
    alternative: "Node?",
  },
  Switch: { label: "text?", subject: "Node", cases: "Case[]" },
  Case: {
    items: "Node[]",
    isUnnamed: "flag",
    isInline: "flag",
    capture: "Capture?",
    tagCapture: "Capture?",
    body: "Node",
  },
  Break: { label: "text?", value: "Node?" },
  Continue: { label: "text?", value: "Node?" },
  Return: { value: "Node?" },
  Unreachable: {},
  Defer: { onErrorOnly: "flag", capture: "Capture?", body: "Node" },
  Assignment: { op: "text?", target: "Node", value: "Node" },
  Destructure: { targets: "Node[]", value: "Node" },
  Unsupported: { feature: "text" },
  Lambda: { name: "text?", receiver: "text?", params: "Parameter[]", body: "Node" },
  MethodCall: { hook: "text?", receiver: "Node", name: "text", args: "Node[]" },
  Operation: { name: "text", key: "text?", args: "Node[]" },
  Sequence: { steps: "Node[]", value: "Node" },
  ValueList: { values: "Node[]" },
  Spread: { operand: "Node" },
  Label: { name: "text" },
  Goto: { label: "text" },
  Class: { name: "text", bases: "Node[]", members: "Node[]", attributes: "Attribute[]", isForeign: "flag" },
  Method: {
    name: "text",
    form: "text",
    params: "Parameter[]",
    body: "Node?",
    attributes: "Attribute[]",
    isStatic: "flag",
    isForeign: "flag",
  },
  Attribute: { name: "text", value: "Node?", members: "Attribute[]", isRetained: "flag" },
  Import: { module: "text", names: "ImportName[]" },
  ImportName: { name: "text", alias: "text?" },
  ListLiteral: { items: "Node[]" },
  MapLiteral: { entries: "MapEntry[]" },
  MapEntry: { key: "Node", value: "Node" },
  Interpolation: { parts: "Node[]" },
  This: {},
  Super: {},
} satisfies Schema;
