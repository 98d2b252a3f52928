/**
 * The tree that every grammar builds. It is plain data, so it prints as JSON.
 *
 * Types, statements and declarations are all nodes, and any of them may stand wherever a language allows it.
 * A field that a grammar leaves out is `null`, `false` or empty.
 */
import type { Source, Span } from "../../diagnostics/index.ts";

/** A parsed file. */
export interface TypedProgram {
  source: Source;
  root: Program;
}

interface Fields {
  // Declarations

  /** A file. It is a namespace, and a struct if it has fields. */
  Program: { declarations: Node[] };
  /** Without a body it is external, and `library` names where it comes from. */
  Function: {
    name: string;
    params: Parameter[];
    returnType: Node | null;
    /** The result is an error union whose errors are those that the body can return. */
    infersErrors: boolean;
    /** A `Block`, or an expression whose value is returned. */
    body: Node | null;
    library: string | null;
    isPublic: boolean;
    isExported: boolean;
    isInline: boolean;
    isNeverInline: boolean;
  };
  /** Without a type it takes the type of each argument. The last may take all the `rest`, as one value. */
  Parameter: { name: string | null; type: Node | null; isComptime: boolean; isRest: boolean };
  /** A variable or constant, in a namespace or a block. As a target of `Destructure` it has no value. */
  Let: {
    name: string;
    type: Node | null;
    alignment: Node | null;
    value: Node | null;
    isMutable: boolean;
    isComptime: boolean;
    isPublic: boolean;
  };
  /** A member of a container. In a tuple it has no name, and in an enum no type. */
  Field: { name: string | null; type: Node | null; alignment: Node | null; value: Node | null; isComptime: boolean };
  Test: { name: string | null; body: Node };
  /** Brings the public declarations of another namespace into this one. */
  Mixin: { namespace: Node; isPublic: boolean };

  // Types

  /** `i32`, `u7`, `usize`, `f64`, `bool`, `void`, `type` and so on. */
  Primitive: { name: string };
  /** `size` is "one", "many", "slice" or "c". */
  Pointer: { size: string; pointee: Node; sentinel: Node | null; alignment: Node | null; isConst: boolean };
  /** Without a length it takes the length of the `Construct` that it is the type of. */
  ArrayType: { length: Node | null; sentinel: Node | null; element: Node };
  Optional: { inner: Node };
  ErrorUnion: { errors: Node; payload: Node };
  ErrorSet: { names: string[] };
  FunctionType: { params: Parameter[]; returnType: Node };
  /** `form` is "struct", "enum", "union" or "opaque". `layout` is "extern", "packed" or null. */
  Container: {
    form: string;
    layout: string | null;
    /** The integer type behind an enum or a packed struct, or a union's tag. */
    backing: Node | null;
    /** A union that makes its own tag type. `backing` is then the integer behind that. */
    infersTag: boolean;
    members: Node[];
  };

  // Literals

  /** Decimal digits, or digits after `0x`, `0o` or `0b`. */
  IntLiteral: { value: string };
  /** Decimal, or hexadecimal after `0x`, with an optional exponent. */
  FloatLiteral: { value: string };
  /** One character for each byte, with escapes already decoded. */
  StringLiteral: { value: string };
  BoolLiteral: { value: boolean };
  NullLiteral: Record<never, never>;
  UndefinedLiteral: Record<never, never>;
  /** `.name`: a tag or a declaration of the type that the context expects. */
  EnumLiteral: { name: string };
  ErrorLiteral: { name: string };
  /** A struct, union, array or tuple. The items are all `FieldInit` or all values. */
  Construct: { type: Node | null; items: Node[] };
  FieldInit: { name: string; value: Node };

  // Expressions

  Variable: { name: string };
  /** The target of an assignment that throws the value away. */
  Discard: Record<never, never>;
  /** `-`, `-%`, `!` or `~`. */
  Unary: { op: string; operand: Node };
  /**
   * Checked `+ - * / %`, wrapping `+% -% *%`, saturating `+| -| *| <<|`, bitwise `& | ^ << >>`, comparisons,
   * `and`, `or`, `++` (join), `**` (repeat) and `||` (merge error sets).
   */
  Binary: { op: string; left: Node; right: Node };
  Call: { callee: Node; args: Node[] };
  /** A call of something that the language's rules supply. */
  Intrinsic: { name: string; args: Node[] };
  /** A list with a closure of each `Lambda`, for dynamically typed code. It costs no code for each. */
  Closures: { functions: Node[] };
  FieldAccess: { object: Node; field: string };
  Index: { object: Node; index: Node };
  Slice: { object: Node; from: Node; to: Node | null; sentinel: Node | null };
  AddressOf: { operand: Node };
  Deref: { operand: Node };
  Unwrap: { operand: Node };
  OrElse: { left: Node; right: Node };
  Try: { operand: Node };
  Catch: { left: Node; capture: Capture | null; right: Node };
  Comptime: { body: Node };
  /** In a `For` it excludes `to`, which may be absent. In a `Case` it includes it. */
  Range: { from: Node; to: Node | null };
  Capture: { name: string | null; byPointer: boolean };

  // Control

  Block: { label: string | null; statements: Node[] };
  /** With `capture` the condition is an optional, and with `errorCapture` an error union. */
  If: {
    condition: Node;
    capture: Capture | null;
    consequent: Node;
    errorCapture: Capture | null;
    alternative: Node | null;
  };
  While: {
    label: string | null;
    isInline: boolean;
    condition: Node;
    capture: Capture | null;
    step: Node | null;
    body: Node;
    errorCapture: Capture | null;
    alternative: Node | null;
  };
  For: {
    label: string | null;
    isInline: boolean;
    sequences: Node[];
    captures: Capture[];
    body: Node;
    alternative: Node | null;
  };
  Switch: { label: string | null; subject: Node; cases: Case[] };
  /** Without items it takes everything else, or with `isUnnamed` the values of an open enum that have no name. */
  Case: {
    items: Node[];
    isUnnamed: boolean;
    isInline: boolean;
    capture: Capture | null;
    tagCapture: Capture | null;
    body: Node;
  };
  Break: { label: string | null; value: Node | null };
  /** With a value it enters a labelled `Switch` again. */
  Continue: { label: string | null; value: Node | null };
  Return: { value: Node | null };
  Unreachable: Record<never, never>;
  Defer: { onErrorOnly: boolean; capture: Capture | null; body: Node };
  /** `op` is the operator of a compound assignment, such as `+` for `+=`. */
  Assignment: { op: string | null; target: Node; value: Node };
  Destructure: { targets: Node[]; value: Node };
  /** Syntax that a grammar knows and the compiler does not support. Using it is an error that names `feature`. */
  Unsupported: { feature: string };

  // Dynamically typed code

  /** A closure. `name` is for traces, and `receiver` names the object that it is called on as a method. */
  Lambda: { name: string | null; receiver: string | null; params: Parameter[]; body: Node };
  /** Goes to the language's call hook `hook`, or else `send`, with `name` as the site's key. */
  MethodCall: { hook: string | null; receiver: Node; name: string; args: Node[] };
  /** Goes to the language's operation hook `name`, with up to three operands. */
  Operation: { name: string; key: string | null; args: Node[] };
  /** Runs `steps` in a scope of their own, and gives `value`. */
  Sequence: { steps: Node[]; value: Node };
  /** What a `Return` or a `Destructure` takes in place of one value. */
  ValueList: { values: Node[] };
  /** Last in a list of arguments or values: all the results of a call, and not only the first. */
  Spread: { operand: Node };
  Label: { name: string };
  Goto: { label: string };

  // What dynamic languages share in form but not in meaning. A language's rules rewrite these into the nodes above.

  /** A foreign class or method is implemented outside the language. */
  Class: { name: string; bases: Node[]; members: Node[]; attributes: Attribute[]; isForeign: boolean };
  /** `form` is "method", "getter", "setter" or "constructor". An operator's `name` is its symbol, such as `+` or `[]`. */
  Method: {
    name: string;
    form: string;
    params: Parameter[];
    body: Node | null;
    attributes: Attribute[];
    isStatic: boolean;
    isForeign: boolean;
  };
  /** A key with an optional value, or a group of `members`. Only a retained one is there at run time. */
  Attribute: { name: string; value: Node | null; members: Attribute[]; isRetained: boolean };
  Import: { module: string; names: ImportName[] };
  ImportName: { name: string; alias: string | null };
  ListLiteral: { items: Node[] };
  MapLiteral: { entries: MapEntry[] };
  MapEntry: { key: Node; value: Node };
  /** A string made of `StringLiteral`s and the expressions between them. */
  Interpolation: { parts: Node[] };
  This: Record<never, never>;
  Super: Record<never, never>;
}

export type NodeKind = keyof Fields;
export type NodeFields<K extends NodeKind> = Fields[K];
export type NodeOf<K extends NodeKind> = { kind: K } & Span & Fields[K];
export type Node = { [K in NodeKind]: NodeOf<K> }[NodeKind];

export type Program = NodeOf<"Program">;
export type Parameter = NodeOf<"Parameter">;
export type Capture = NodeOf<"Capture">;
export type Case = NodeOf<"Case">;
export type Attribute = NodeOf<"Attribute">;
export type ImportName = NodeOf<"ImportName">;
export type MapEntry = NodeOf<"MapEntry">;
