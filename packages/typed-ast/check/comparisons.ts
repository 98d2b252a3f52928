import type { Comparison, Operand } from "../model/checked.ts";
import { hasNullAddress, integerBehind } from "../model/layout.ts";
import { BOOL, type IntType, intType, isSlice, scalarOf, type Type, U16 } from "../model/types.ts";
import { address, UNDEF } from "../model/values.ts";
import { discriminantOf, payloadOf } from "./aggregates.ts";
import { compare, unary } from "./arithmetic.ts";
import { boolConstant, type Checker, constant } from "./checker.ts";
import { coerce } from "./coercion.ts";
import { fits, foldComparison } from "./folding.ts";
import { choose } from "./joins.ts";
import { peerType } from "./peers.ts";
import { retype } from "./pointers.ts";
import { isInteger, isNumber, quoted } from "./type-traits.ts";

export const COMPARISONS: Record<string, Comparison> = {
  "==": "eq",
  "!=": "ne",
  "<": "lt",
  "<=": "le",
  ">": "gt",
  ">=": "ge",
};

export function comparison(c: Checker, operator: Comparison, left: Operand, right: Operand): Operand {
  const a = left.type;
  const b = right.type;
  if (isNumber(a) && isNumber(b) && left.op === "const" && right.op === "const") {
    const isLiteralFloat =
      a.kind !== b.kind && (a.kind === "float" || b.kind === "float") && !isInteger(a) && !isInteger(b);
    if (!isLiteralFloat) return constant(BOOL, foldComparison(operator, left.value, right.value));
  }
  const takesLiteral = (type: Type, literal: Type): boolean =>
    (type.kind === "int" && literal.kind === "comptime_float") ||
    (type.kind === "pointer" && type.size === "c" && literal.kind === "comptime_int");
  if (takesLiteral(a, b)) return compare(c, operator, left, coerce(c, right, a));
  if (takesLiteral(b, a)) return compare(c, operator, coerce(c, left, b), right);
  if (isInteger(scalarOf(a)) && isInteger(scalarOf(b))) return compareIntegers(c, operator, left, right);
  if (operator === "eq" || operator === "ne") return equality(c, operator, left, right);

  const type = peerType(c, [left, right]);
  if (!isNumber(scalarOf(type))) {
    const symbol = Object.keys(COMPARISONS).find((key) => COMPARISONS[key] === operator);
    c.fail(`operator ${symbol} not allowed for type ${quoted(type)}`);
  }
  return compare(c, operator, coerce(c, left, type), coerce(c, right, type));
}

/** Integers of any two types compare by their values. */
function compareIntegers(c: Checker, operator: Comparison, left: Operand, right: Operand): Operand {
  const constantSide = [left, right].find((side) => side.op === "const" && typeof side.value === "bigint");
  const other = constantSide === left ? right : left;
  if (constantSide?.op === "const" && other.type.kind === "int") {
    const { value } = constantSide;
    const decide = (bound: bigint) =>
      other === left ? foldComparison(operator, bound, value) : foldComparison(operator, value, bound);
    const { min, max } = other.type;
    const isOrdering = operator !== "eq" && operator !== "ne";
    if (!fits(other.type, value as bigint) || (isOrdering && decide(min) === decide(max)))
      return constant(BOOL, decide(min));
    return compare(c, operator, coerce(c, left, other.type), coerce(c, right, other.type));
  }

  const a = scalarOf(left.type);
  const b = scalarOf(right.type);
  const isMixed = a.kind === "int" && b.kind === "int" && a.signed !== b.signed;
  const signedBits = (type: IntType): number => type.bits + Number(!type.signed);
  const type = isMixed
    ? c.types.like(left.type, intType(Math.max(signedBits(a), signedBits(b)), true))
    : peerType(c, [left, right]);
  return compare(c, operator, coerce(c, left, type), coerce(c, right, type));
}

function equality(c: Checker, operator: "eq" | "ne", left: Operand, right: Operand): Operand {
  const a = left.type;
  const b = right.type;
  const isEqual = operator === "eq";
  if (a.kind === "undefined" || b.kind === "undefined") return constant(BOOL, UNDEF);
  if (a.kind === "null" || b.kind === "null") return nullTest(c, isEqual, a.kind === "null" ? right : left);

  const comparesAs = (whole: Type, other: Type): boolean =>
    (whole.kind === "union" && whole.isTagged && other.kind !== "union") ||
    (whole.kind === "error_union" && other.kind === "error_set");
  if (comparesAs(b, a)) return equality(c, operator, right, left);
  if (comparesAs(a, b)) {
    const discriminant = discriminantOf(c, left);
    return equality(c, operator, discriminant, a.kind === "union" ? right : retype(c, right, U16));
  }
  if (a.kind === "error_set" && b.kind === "error_set")
    return compare(c, operator, retype(c, left, U16), retype(c, right, U16));

  const type = peerType(c, [left, right]);
  const x = coerce(c, left, type);
  const y = coerce(c, right, type);
  if (type.kind === "optional" && (isSlice(type.inner) || !hasNullAddress(type.inner))) {
    return optionalEquality(c, operator, x, y, type.inner);
  }

  const scalar = scalarOf(type);
  const isThin = (scalar.kind === "pointer" && scalar.size !== "slice") || scalar.kind === "optional";
  const isKnownKind = ["type", "enum_literal", "void", "function"].includes(scalar.kind);
  if (!isThin && !isKnownKind && !isNumber(scalar) && !integerBehind(scalar)) {
    c.fail(`operator ${isEqual ? "==" : "!="} not allowed for type ${quoted(type)}`);
  }
  return compare(c, operator, x, y);
}

function nullTest(c: Checker, isEqual: boolean, value: Operand): Operand {
  const { type } = value;
  if (type.kind === "null") return boolConstant(isEqual);
  if (type.kind === "pointer" && type.size === "c")
    return compare(c, isEqual ? "eq" : "ne", value, constant(type, address(null)));
  if (type.kind !== "optional") c.fail(`comparison of ${quoted(type)} with null`);
  const hasValue = discriminantOf(c, value);
  return isEqual ? unary(c, "not", hasValue) : hasValue;
}

function optionalEquality(c: Checker, operator: "eq" | "ne", left: Operand, right: Operand, inner: Type): Operand {
  const hasLeft = discriminantOf(c, left);
  const hasRight = discriminantOf(c, right);
  const byPresence = (): Operand => compare(c, operator, hasLeft, hasRight);
  const byPayload = (): Operand => comparison(c, operator, payloadOf(c, left, 0, inner), payloadOf(c, right, 0, inner));
  return choose(c, hasLeft, BOOL, () => choose(c, hasRight, BOOL, byPayload, byPresence), byPresence);
}
