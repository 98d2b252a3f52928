/** The one type that several values can all take: the arms of a choice, or the two sides of an operator. */
import type { Operand } from "../model/checked.ts";
import { isTuple, type PointerType, type Sentinel, type Type } from "../model/types.ts";
import { fitsInMemory, pointerAlignment } from "./assignability.ts";
import type { Checker } from "./checker.ts";
import { fits } from "./folding.ts";
import { sentinelKey } from "./type-table.ts";
import { isFloat, isNumber, quoted } from "./type-traits.ts";

export function peerType(c: Checker, operands: readonly Operand[]): Type {
  let { type } = operands[0];
  for (const { type: other } of operands) {
    if (other === type) continue;
    type =
      peer(c, type, other) ??
      [type, ...operands.map((operand) => operand.type)].find((candidate) =>
        operands.every((operand) => holds(c, candidate, operand)),
      ) ??
      c.fail(`incompatible types: ${quoted(type)} and ${quoted(other)}`);
  }
  return type;
}

/** A known integer goes with any type that has room for it. */
function holds(c: Checker, type: Type, operand: Operand): boolean {
  if (operand.op === "const" && operand.type.kind === "int" && typeof operand.value === "bigint") {
    return isNumber(type) && type.kind !== "comptime_int" && fits(type, operand.value);
  }
  return peer(c, type, operand.type) === type;
}

function peer(c: Checker, a: Type, b: Type): Type | null {
  if (a === b) return a;
  return oneWay(c, a, b, true) ?? oneWay(c, b, a, false);
}

/** `isFirst` keeps a rule that treats both alike from being tried twice. */
function oneWay(c: Checker, a: Type, b: Type, isFirst: boolean): Type | null {
  if (b.kind === "noreturn" || b.kind === "undefined") return a.kind === "noreturn" ? b : a;
  if (a.kind === "noreturn" || a.kind === "undefined") return null;

  if (a.kind === "error_set" && b.kind === "error_set") return c.compilation.mergeErrors(a, b);
  if (a.kind === "error_union") {
    const hasErrors = b.kind === "error_union" || b.kind === "error_set";
    const payload = b.kind === "error_set" ? a.payload : peer(c, a.payload, b.kind === "error_union" ? b.payload : b);
    const errors = hasErrors ? c.compilation.mergeErrors(a.errors, b.kind === "error_set" ? b : b.errors) : a.errors;
    return payload && c.types.errorUnion(errors, payload);
  }
  if (b.kind === "error_union") return null;
  if (a.kind === "error_set") return b.kind === "null" ? c.types.optional(a) : c.types.errorUnion(a, b);
  if (b.kind === "error_set") return null;

  if (b.kind === "null") return a.kind === "optional" ? a : c.types.optional(a);
  if (a.kind === "optional") {
    const inner = peer(c, a.inner, b.kind === "optional" ? b.inner : b);
    return inner && c.types.optional(inner);
  }

  if (c.compilation.convertsNumbers && isNumber(a) && (b.kind === "bool" || isNumber(b))) {
    if (b.kind === "bool" || (isFloat(a) && !isFloat(b))) return a;
  }
  if (isNumber(a) && isNumber(b)) return widerNumber(a, b);
  if (b.kind === "enum_literal") return a.kind === "enum" || a.kind === "union" ? a : null;
  if (a.kind === "union" && a.isTagged && a.tag() === b) return a;
  if (a.kind === "pointer" && b.kind === "pointer") return isFirst ? peerPointer(c, a, b) : null;
  if (a.kind === "pointer" && b.kind === "function") return peer(c, a, c.types.pointer(b, { isConst: true }));
  if (a.kind === "function") return fitsInMemory(c, b, a) ? a : null;

  if (a.kind === "vector" && (b.kind === "vector" || b.kind === "array") && a.length === b.length) {
    const element = peer(c, a.element, b.element);
    return element && c.types.vector(a.length, element);
  }
  if (a.kind === "array" && b.kind === "array" && a.length === b.length) {
    const element = peer(c, a.element, b.element);
    return element && c.types.array(a.length, element, commonSentinel(a.sentinel, b.sentinel));
  }
  if (!isTuple(b)) return null;
  if (a.kind === "array" || a.kind === "vector") return a.length === b.fields().length ? a : null;
  if (!isTuple(a) || a.fields().length !== b.fields().length) return null;
  const fields = a.fields().map((field, index) => peer(c, field.type, b.fields()[index].type));
  return fields.every((field) => field !== null) ? c.types.tuple(fields) : null;
}

/** `a` if it can hold every `b`. */
function widerNumber(a: Type, b: Type): Type | null {
  if (b.kind === "comptime_int") return a;
  if (a.kind === "int" && b.kind === "int") {
    const isSame = a.bits === b.bits && a.signed === b.signed;
    if (isSame) return b.name.endsWith("size") ? b : a;
    return a.min <= b.min && a.max >= b.max ? a : null;
  }
  if (a.kind === "float") return b.kind === "comptime_float" || (b.kind === "float" && b.bits <= a.bits) ? a : null;
  return null;
}

/** Arrays of different lengths meet as a slice. */
function peerPointer(c: Checker, a: PointerType, b: PointerType): Type | null {
  const isConst = a.isConst || b.isConst;
  if (a.size === b.size) {
    const pointee = fitsInMemory(c, b.pointee, a.pointee) ? a.pointee : b.pointee;
    if (fitsInMemory(c, a.pointee, pointee) && fitsInMemory(c, b.pointee, pointee)) {
      const alignment =
        a.alignment === b.alignment || pointerAlignment(a) < pointerAlignment(b) ? a.alignment : b.alignment;
      return c.types.pointer(pointee, {
        size: a.size,
        isConst,
        alignment,
        sentinel: commonSentinel(a.sentinel, b.sentinel),
      });
    }
  }

  const left = asSequence(c, a);
  const right = asSequence(c, b);
  if (left === "empty" || right === "empty") {
    const other = left === "empty" ? right : left;
    return other === "empty" ? a : other && c.types.pointer(other.pointee, { ...other, sentinel: null });
  }
  if (!left || !right || (left === a && right === b)) return null;
  const size = a.size === "many" || b.size === "many" ? "many" : "slice";
  return peerPointer(
    c,
    c.types.pointer(left.pointee, { ...left, size }),
    c.types.pointer(right.pointee, { ...right, size }),
  );
}

function asSequence(c: Checker, type: PointerType): PointerType | "empty" | null {
  if (type.size !== "one") return type;
  const { pointee } = type;
  if (isTuple(pointee) && pointee.fields().length === 0) return "empty";
  if (pointee.kind !== "array") return null;
  const isConst = type.isConst && (pointee.length > 0 || pointee.sentinel !== null);
  return c.types.pointer(pointee.element, { ...type, size: "slice", sentinel: pointee.sentinel, isConst });
}

function commonSentinel(a: Sentinel, b: Sentinel): Sentinel {
  return sentinelKey(a) === sentinelKey(b) ? a : null;
}
