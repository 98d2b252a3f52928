/** `a[i]` and `a[i..j]`, with their bounds checks. */
import type { Operand } from "../model/checked.ts";
import { integerBehind } from "../model/layout.ts";
import { isSlice, isTuple, type Sentinel, type Type, USIZE } from "../model/types.ts";
import { UNDEF, type Value } from "../model/values.ts";
import type { NodeOf } from "../syntax/nodes.ts";
import { makeSlice, sliceAddress, sliceLength } from "./aggregates.ts";
import { binary, compare } from "./arithmetic.ts";
import { type Checker, constant, sizeConstant } from "./checker.ts";
import { evaluateAs, operandAs, place } from "./expression.ts";
import { defined, failIf } from "./known.ts";
import { fieldPlace } from "./members.ts";
import { addressOf, memoryPlace, type Place, partPlace, read, throughPointer, valuePlace } from "./places.ts";
import { advance, elementPointer, load, pointerType, retype } from "./pointers.ts";
import { originalPlace } from "./references.ts";
import { isComptimeOnly, quoted } from "./type-traits.ts";

/** Something with elements, read as far as its address and length. */
export interface Sequence {
  /** Null for a tuple. */
  element: Type | null;
  /** Null for a many-item pointer. */
  length: Operand | null;
  sentinel: Sentinel;
  /** Unchecked. */
  at(index: Operand): Place;
  /** A many-item pointer to the first. */
  start(): Operand;
}

export function sequenceOf(c: Checker, object: Place): Sequence {
  const whole = throughPointer(c, object);
  const { type } = whole;

  if (type.kind === "array" || type.kind === "vector") {
    const { element } = type;
    const start = (): Operand => {
      const pointer = addressOf(c, whole);
      return retype(c, pointer, c.types.pointer(element, { ...pointerType(pointer), size: "many" }));
    };
    const at = (index: Operand): Place => {
      const isEnd =
        type.kind === "array" && type.sentinel && index.op === "const" && index.value === BigInt(type.length);
      if (isEnd && whole.place !== "memory") return valuePlace(constant(element, type.sentinel.value));
      return partPlace(c, whole, { kind: "element", index }, element);
    };
    return {
      element,
      length: sizeConstant(type.length),
      sentinel: type.kind === "array" ? type.sentinel : null,
      at,
      start,
    };
  }

  if (type.kind === "pointer" && type.size !== "one") {
    const value = read(c, whole);
    const first = type.size === "slice" ? sliceAddress(c, value) : value;
    return {
      element: type.pointee,
      length: type.size === "slice" ? sliceLength(c, value) : null,
      sentinel: type.sentinel,
      at: (index) => memoryPlace(elementPointer(c, first, index, type.pointee)),
      start: () => first,
    };
  }

  if (!isTuple(type)) return c.fail(`type ${quoted(object.type)} does not support indexing`);
  const at = (index: Operand): Place => {
    if (index.op !== "const") c.fail("unable to resolve comptime value: tuple field index must be comptime-known");
    return fieldPlace(c, whole, Number(defined(c, index)));
  };
  const start = (): never => c.fail(`slice of non-array type ${quoted(type)}`);
  return { element: null, length: sizeConstant(type.fields().length), sentinel: null, at, start };
}

export function indexPlace(c: Checker, node: NodeOf<"Index">): Place {
  const object = place(c, node.object);
  c.at = node.object.end;
  const sequence = sequenceOf(c, object);
  const index = operandAs(c, node.index, USIZE);
  c.at = node.object.end;

  const { length, sentinel, element } = sequence;
  if (index.op !== "const" && element && isComptimeOnly(c, element)) {
    c.fail(
      `values of type ${quoted(object.type)} must be comptime-known, but index value is runtime-known`,
      node.index.start,
    );
  }
  if (length) {
    const isOutside = compare(c, sentinel ? "gt" : "ge", index, length);
    if (isOutside.op === "const") failIf(c, isOutside, "index {} outside array of length {}", [index, length]);
    else failIf(c, isOutside, "index out of bounds: index {}, len {}", [index, length]);
  }
  return sequence.at(index);
}

/** With known bounds the result is a pointer to an array. */
export function slice(c: Checker, node: NodeOf<"Slice">): Operand {
  const object = asArray(c, originalPlace(c, node.object));
  c.at = node.object.end;
  const sequence = sequenceOf(c, object);
  const first = sequence.start();
  const element = sequence.element as Type;
  const from = operandAs(c, node.from, USIZE);
  const to = node.to ? operandAs(c, node.to, USIZE) : sequence.length;
  const written: Sentinel = node.sentinel && { value: evaluateAs(c, node.sentinel, element).value };
  c.at = node.object.end;

  const { length } = sequence;
  const reachesEnd = !node.to || (to?.op === "const" && length?.op === "const" && to.value === length.value);
  const sentinel = written ?? (reachesEnd ? sequence.sentinel : null);
  const traits = { isConst: pointerType(first).isConst, alignment: isZero(from) ? pointerType(first).alignment : null };
  const many = c.types.pointer(element, { ...traits, size: "many", sentinel });
  if (!to) return advance(c, first, from, many);

  if (length && node.to) {
    const slack = Number(sequence.sentinel !== null) - Number(written !== null);
    const limit = slack > 0 ? binary(c, "add_wrap", length, sizeConstant(1)) : length;
    failIf(c, compare(c, slack < 0 ? "ge" : "gt", to, limit), "index out of bounds: index {}, len {}", [to, length]);
  }
  if (!isZero(from)) failIf(c, compare(c, "gt", from, to), "start index {} is larger than end index {}", [from, to]);
  if (written) checkSentinel(c, load(c, elementPointer(c, first, to, element)), written.value);

  const start = isZero(from) ? first : advance(c, first, from, many);
  const count = isZero(from) ? to : binary(c, "sub_wrap", to, from);
  if (count.op !== "const")
    return makeSlice(c, c.types.pointer(element, { ...traits, size: "slice", sentinel }), start, count);
  return retype(c, start, c.types.pointer(c.types.array(Number(defined(c, count)), element, sentinel), traits));
}

/** A pointer to one item slices as an array of one. */
function asArray(c: Checker, object: Place): Place {
  const { type } = object;
  if (type.kind !== "pointer" || type.size !== "one") return object;
  if (["array", "vector"].includes(type.pointee.kind) || isSlice(type.pointee)) return object;
  return valuePlace(retype(c, read(c, object), c.types.pointer(c.types.array(1, type.pointee), type)));
}

function checkSentinel(c: Checker, found: Operand, value: Value): void {
  if (found.op === "const" && found.value === UNDEF) return;
  if (integerBehind(found.type)) failIf(c, compare(c, "ne", found, constant(found.type, value)), "sentinel mismatch");
}

function isZero(value: Operand): boolean {
  return value.op === "const" && value.value === 0n;
}
