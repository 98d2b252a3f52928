/** Joining and repeating arrays, strings and tuples whose lengths are known. */
import type { Operand } from "../model/checked.ts";
import { isTuple, type Sentinel, type Type } from "../model/types.ts";
import type { Value } from "../model/values.ts";
import { aggregate, splat } from "./aggregates.ts";
import { type Checker, constant, sizeConstant } from "./checker.ts";
import { coerce } from "./coercion.ts";
import { record } from "./construction.ts";
import { placeholder } from "./functions.ts";
import { type Sequence, sequenceOf } from "./indexing.ts";
import { defined, knownElements } from "./known.ts";
import { peerType } from "./peers.ts";
import { read, valuePlace } from "./places.ts";
import { pointsToKnown, reference } from "./pointers.ts";
import { sentinelKey } from "./type-table.ts";

/** Each element takes eight bytes of the host's memory while it is checked. */
const MAX_ELEMENTS = 1 << 26;

export function concatenate(c: Checker, left: Operand, right: Operand): Operand {
  const a = sequenceOf(c, valuePlace(left));
  const b = sequenceOf(c, valuePlace(right));
  const isPointer = left.type.kind === "pointer" || right.type.kind === "pointer";
  if (!a.element && !b.element) return finish(c, record(c, [...elements(c, a), ...elements(c, b)], null), isPointer);

  const element = peerType(
    c,
    [a.element, b.element].flatMap((type) => (type ? [placeholder(c, type)] : [])),
  );
  const conflicts = a.sentinel && b.sentinel && sentinelKey(a.sentinel) !== sentinelKey(b.sentinel);
  const type = arrayOf(c, lengthOf(c, a) + lengthOf(c, b), element, conflicts ? null : (a.sentinel ?? b.sentinel));

  c.compilation.valueMemory.take(type);

  const first = a.element === element && values(c, left, a);
  const second = b.element === element && values(c, right, b);
  if (first && second) return finish(c, constant(type, first.concat(second)), isPointer);
  const all = [...elements(c, a), ...elements(c, b)].map((value) => coerce(c, value, element));
  return finish(c, aggregate(c, type, all), isPointer);
}

export function repeat(c: Checker, value: Operand, count: number): Operand {
  const sequence = sequenceOf(c, valuePlace(value));
  const isPointer = value.type.kind === "pointer";
  const length = lengthOf(c, sequence);
  const type = arrayOf(c, length * count, sequence.element ?? value.type, sequence.sentinel);
  const items = elements(c, sequence);
  if (length === 1 && !isTuple(value.type) && sequence.element) return finish(c, splat(c, type, items[0]), isPointer);

  c.compilation.valueMemory.take(type);
  const all = Array.from({ length: type.length }, (_, index) => items[index % length]);
  return finish(c, sequence.element ? aggregate(c, type, all) : record(c, all, null), isPointer);
}

function arrayOf(c: Checker, length: number, element: Type, sentinel: Sentinel): Type & { length: number } {
  if (length > MAX_ELEMENTS) c.fail(`an array of ${length} elements is too large to build at compile time`);
  return c.types.array(length, element, sentinel);
}

function lengthOf(c: Checker, { length }: Sequence): number {
  if (length?.op !== "const") c.fail("unable to resolve comptime value: the length must be comptime-known");
  return Number(defined(c, length));
}

/** All at once, if they are known. */
function values(c: Checker, value: Operand, sequence: Sequence): Value[] | null {
  if (value.op !== "const") return null;
  return value.type.kind !== "pointer" || pointsToKnown(sequence.start()) ? knownElements(c, value) : null;
}

function elements(c: Checker, sequence: Sequence): Operand[] {
  return Array.from({ length: lengthOf(c, sequence) }, (_, index) => read(c, sequence.at(sizeConstant(index))));
}

function finish(c: Checker, whole: Operand, isPointer: boolean): Operand {
  return isPointer ? reference(c, whole) : whole;
}
