/** Operators on operands that already have the right types. Each is done at once if they are known. */
import type { BinaryOperator, Comparison, Constant, Operand, UnaryOperator } from "../model/checked.ts";
import { BOOL, scalarOf, type Type } from "../model/types.ts";
import { UNDEF, type Value } from "../model/values.ts";
import { type Checker, constant } from "./checker.ts";
import { foldBinary, foldComparison, foldUnary } from "./folding.ts";
import { knownElements } from "./known.ts";

const DIVISIONS: ReadonlySet<BinaryOperator> = new Set(["div_trunc", "div_floor", "div_exact", "rem", "mod"]);

/** Applies `fold` to known scalars, or to each lane of known vectors. */
export function foldLanes(c: Checker, type: Type, operands: Constant[], fold: (...lanes: Value[]) => Value): Constant {
  if (type.kind !== "vector") return constant(type, fold(...operands.map((operand) => operand.value)));
  const vectors = operands.map((operand) => knownElements(c, operand));
  return constant(
    type,
    vectors[0].map((_, lane) => fold(...vectors.map((vector) => vector[lane]))),
  );
}

export function binary(c: Checker, operator: BinaryOperator, left: Operand, right: Operand): Operand {
  const { type } = left;
  if (left.op === "const" && right.op === "const") {
    return foldLanes(c, type, [left, right], (a, b) => foldBinary(c, operator, scalarOf(type), a, b));
  }
  if (right.op === "const" && right.value === 0n && DIVISIONS.has(operator)) {
    c.fail("division by zero here causes undefined behavior");
  }
  return c.emit("binary", type, { operator, left, right });
}

export function compare(c: Checker, operator: Comparison, left: Operand, right: Operand): Operand {
  const type = c.types.like(left.type, BOOL);
  if (left.op !== "const" || right.op !== "const") return c.emit("compare", type, { operator, left, right });
  return foldLanes(c, type, [left, right], (a, b) => foldComparison(operator, a, b));
}

export function unary(c: Checker, operator: UnaryOperator, value: Operand, type: Type = value.type): Operand {
  if (value.op !== "const") return c.emit("unary", type, { operator, value });
  return foldLanes(c, type, [value], (lane) => foldUnary(operator, scalarOf(value.type), lane));
}

export function select(c: Checker, condition: Operand, ifTrue: Operand, ifFalse: Operand): Operand {
  if (condition.op === "const" && typeof condition.value === "boolean") return condition.value ? ifTrue : ifFalse;
  if (condition.op !== "const" || ifTrue.op !== "const" || ifFalse.op !== "const") {
    return c.emit("select", ifTrue.type, { condition, ifTrue, ifFalse });
  }
  return foldLanes(c, ifTrue.type, [condition, ifTrue, ifFalse], (test, a, b) =>
    test === UNDEF ? UNDEF : test ? a : b,
  );
}
