/**
 * What the checker makes of a function: a list of typed steps with structured control flow.
 *
 * All that is implicit in source is explicit here: conversions, bounds checks, deferred code. Compile-time work is
 * done and gone. A step is its own result, and later steps of its body or of a body nested in that refer to it.
 * Values are immutable, whatever their size: a `load` is a snapshot. A value of any type may have no bits.
 */
import type { Source } from "../../diagnostics/index.ts";
import type { FunctionType, Type } from "./types.ts";
import type { Value } from "./values.ts";

export interface Constant {
  readonly op: "const";
  readonly type: Type;
  readonly value: Value;
}

export type Operand = Constant | Step;

/** Runs in order, and then goes on after the step that holds it. Nothing follows a step of type `noreturn`. */
export type Body = Step[];

/** On integers the plain forms fail on overflow, and division on zero. On floats nothing fails. */
export type BinaryOperator =
  | "add"
  | "sub"
  | "mul"
  | "add_wrap"
  | "sub_wrap"
  | "mul_wrap"
  | "add_saturate"
  | "sub_saturate"
  | "mul_saturate"
  /** Floats only. */
  | "div"
  | "div_trunc"
  | "div_floor"
  | "div_exact"
  /** The sign of the dividend. */
  | "rem"
  /** The sign of the divisor. */
  | "mod"
  /** These three take bools too. */
  | "and"
  | "or"
  | "xor"
  /** The count is an unsigned integer of its own type. It fails if it is not below the width, unless saturating. */
  | "shl"
  | "shr"
  | "shl_exact"
  | "shr_exact"
  | "shl_saturate"
  /** A NaN loses. */
  | "min"
  | "max";

export type Comparison = "eq" | "ne" | "lt" | "le" | "gt" | "ge";

export type UnaryOperator =
  /** Of a bool or of each bit. */
  | "not"
  /** Floats only. */
  | "neg"
  /** Of an integer it gives the unsigned type of the same width. */
  | "abs"
  /** These three give an unsigned type that can hold the width. */
  | "clz"
  | "ctz"
  | "popcount"
  | "byte_swap"
  | "bit_reverse"
  | "sqrt"
  | "floor"
  | "ceil"
  | "trunc"
  /** Halves go away from zero. */
  | "round";

export type Conversion =
  /** Integer to integer. It fails if the value does not fit. */
  | "int"
  /** Integer to integer, modulo the new width. */
  | "truncate"
  | "float"
  | "int_to_float"
  /** It fails if the whole part does not fit. */
  | "float_to_int"
  /**
   * The same bits as another type: between any of bool, integer, float, enum, error, thin pointer, optional thin
   * pointer, packed container, array, vector and extern container of one width. An array whose sentinel is dropped
   * counts too, and so do two slices, optionals or error unions that differ only in constness or in error sets.
   */
  | "bits";

/** Both ends are included. The values are those of `Value`: bools count as 0 and 1. */
export interface CaseRange {
  from: bigint;
  to: bigint;
}

/** Arithmetic, comparisons, conversions and `select` work on vectors too, lane by lane. */
interface Steps {
  param: { index: number };
  /** A variable, as a pointer. It is undefined each time that the step runs, and lives until its function returns. */
  local: { name: string };
  /** A constant pointer to a value: the same one each time for the same `value`, valid while `value` is in scope. */
  ref: { value: Operand };
  load: { pointer: Operand };
  store: { pointer: Operand; value: Operand };
  /** Into a struct that is not packed, or a slice. */
  field_pointer: { pointer: Operand; index: number };
  /** `pointer` plus `index` times the size of the result's pointee, unchecked and wrapping. */
  element_pointer: { pointer: Operand; index: Operand };
  /** Into an optional, an error union, or field `index` of a union. Unchecked. */
  payload_pointer: { pointer: Operand; index: number };
  /** `count` elements of the size of `to`'s pointee. The ranges may overlap. */
  copy: { to: Operand; from: Operand; count: Operand };
  fill: { to: Operand; value: Operand; count: Operand };

  /** A struct that is not packed, an array, a vector or a slice. Fields that are `isComptime` are listed too. */
  aggregate: { elements: Operand[] };
  /** An array or vector whose elements are all `value`. */
  splat: { value: Operand };
  field: { value: Operand; index: number };
  /** Of an array or a vector. Unchecked. */
  element: { value: Operand; index: Operand };
  /** An optional with a payload, an error union with a payload (`index` 0) or an error (1), or a union. */
  variant: { index: number; payload: Operand };
  /** An optional's bool "has a payload", an error union's code as a `u16`, or a union's tag. It reads through a pointer. */
  discriminant: { value: Operand };
  payload: { value: Operand; index: number };

  binary: { operator: BinaryOperator; left: Operand; right: Operand };
  /** Gives a tuple of the wrapped result and a `u1` that says whether it overflowed. */
  overflow: { operator: "add" | "sub" | "mul" | "shl"; left: Operand; right: Operand };
  /** Two of one type: numbers, bools, enums, errors, packed containers, thin pointers or optional thin pointers. */
  compare: { operator: Comparison; left: Operand; right: Operand };
  unary: { operator: UnaryOperator; value: Operand };
  convert: { conversion: Conversion; value: Operand };
  select: { condition: Operand; ifTrue: Operand; ifFalse: Operand };
  /** A lane of `left` for an index from 0, of `right` for `~index`, and anything for null. */
  shuffle: { left: Operand; right: Operand; lanes: (number | null)[] };
  /** Integers wrap. */
  reduce: { operator: "add" | "mul" | "and" | "or" | "xor" | "min" | "max"; value: Operand };

  /** `callee` is a constant function, or a pointer to one. The arguments match its type. */
  call: { callee: Operand; args: Operand[] };
  /** Fails if `condition` is true. In `message`, `{}` takes the next argument: an integer or a slice of bytes. */
  check: { condition: Operand; message: string; args: Operand[] };
  fail: { message: string; args: Operand[] };

  /** Its value comes from a `break`, or is `void` at its end. `inlined` is the function whose source the body is. */
  block: { body: Body; inlined: { name: string; source: Source } | null };
  break: { target: StepOf<"block">; value: Operand };
  /** Repeats until something leaves it. */
  loop: { body: Body };
  if: { condition: Operand; ifTrue: Body; ifFalse: Body };
  /** On an integer, a bool, an enum or an error. */
  switch: { value: Operand; cases: { ranges: CaseRange[]; body: Body }[]; otherwise: Body };
  return: { value: Operand };
}

export type StepOp = keyof Steps;
export type StepFields<K extends StepOp> = Steps[K];
/** `at` is an offset into the source of the function, or of the nearest inlined one. */
export type StepOf<K extends StepOp> = { readonly op: K; type: Type; at: number } & Steps[K];
export type Step = { [K in StepOp]: StepOf<K> }[StepOp];

/** A function, or a generic function with its compile-time arguments filled in. */
export interface FunctionInstance {
  readonly kind: "instance";
  readonly id: number;
  /** As users see it, such as `Point.add`. It need not be unique. */
  readonly name: string;
  readonly source: Source;
  readonly offset: number;
  /** Only the parameters that exist at run time. */
  readonly type: FunctionType;
  readonly paramNames: readonly string[];
  readonly isNeverInline: boolean;
  /** Set when it has no body. */
  readonly external: { library: string | null; name: string } | null;
  /** Checks the body on first use, and may throw a `CompileError`. It ends with a step of type `noreturn`. */
  body(): Body;
}
