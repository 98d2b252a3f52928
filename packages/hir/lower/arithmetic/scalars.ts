/** Picks the integer or float form of an operation. Operands and results are the parts of their types. */
import {
  type BinaryOperator,
  type Comparison,
  type Conversion,
  type FloatType,
  type IntType,
  integerBehind,
  type Type,
  type UnaryOperator,
  USIZE,
} from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import type { Emitter } from "../emitter.ts";
import { floatBinary, floatCompare, floatToFloat, floatToInteger, floatUnary, integerToFloat } from "./floats.ts";
import { cast, integerBinary, integerOverflow, integerUnary, truncate } from "./integers.ts";
import type { Arithmetic } from "./overflow.ts";
import * as words from "./words.ts";

export interface Typed {
  readonly type: Type;
  readonly values: Value[];
}

/** What is neither a number nor stands for one is an address. */
export function integerOf(type: Type): IntType {
  return integerBehind(type) ?? USIZE;
}

/** An integer of no bits has no parts, and is computed with as a zero. */
export function wordOf(e: Emitter, { values }: Typed): words.Word {
  return values.length === 0 ? [e.i32(0)] : values;
}

function partsOf(type: IntType, word: words.Word): Value[] {
  return type.bits === 0 ? [] : word;
}

export function scalarBinary(e: Emitter, operator: BinaryOperator, a: Typed, b: Typed): Value[] {
  if (a.type.kind === "float") return floatBinary(e, operator, a.type, a.values, b.values);
  const type = integerOf(a.type);
  return partsOf(type, integerBinary(e, operator, type, wordOf(e, a), wordOf(e, b), integerOf(b.type)));
}

export function scalarOverflow(e: Emitter, operator: Arithmetic | "shl", a: Typed, b: Typed): [Value[], Value[]] {
  const type = integerOf(a.type);
  const [result, overflowed] = integerOverflow(e, operator, type, wordOf(e, a), wordOf(e, b), integerOf(b.type));
  return [partsOf(type, result), [overflowed]];
}

export function scalarCompare(e: Emitter, operator: Comparison, a: Typed, b: Typed): Value[] {
  if (a.type.kind === "float") return [floatCompare(e, operator, a.type, a.values, b.values)];
  return [words.compare(e, operator, integerOf(a.type).signed, wordOf(e, a), wordOf(e, b))];
}

export function scalarUnary(e: Emitter, operator: UnaryOperator, a: Typed, result: Type): Value[] {
  if (a.type.kind === "float") return floatUnary(e, operator, a.type, a.values);
  if (a.type.kind === "bool") return [e.op("eqz", a.values[0])];
  const type = integerOf(result);
  return partsOf(type, integerUnary(e, operator, integerOf(a.type), wordOf(e, a), type));
}

export function scalarConvert(e: Emitter, conversion: Exclude<Conversion, "bits">, a: Typed, to: Type): Value[] {
  switch (conversion) {
    case "int":
      return partsOf(integerOf(to), cast(e, integerOf(a.type), integerOf(to), wordOf(e, a)));
    case "truncate":
      return partsOf(integerOf(to), truncate(e, integerOf(a.type), integerOf(to), wordOf(e, a)));
    case "float":
      return floatToFloat(e, a.type as FloatType, to as FloatType, a.values);
    case "int_to_float":
      return integerToFloat(e, integerOf(a.type), to as FloatType, wordOf(e, a));
    case "float_to_int":
      return partsOf(integerOf(to), floatToInteger(e, a.type as FloatType, integerOf(to), a.values));
  }
}
