/**
 * A place is what an expression names before anything is done with it. It can be read, assigned to or have its
 * address taken, and only that one thing is emitted, so `a.b[i].c` copies no part of `a`.
 */
import type { Operand } from "../model/checked.ts";
import { alignmentOf, bitSizeOf, sizeOf } from "../model/layout.ts";
import { type Type, U8 } from "../model/types.ts";
import {
  discriminantOf,
  discriminantType,
  elementOf,
  extractBits,
  fieldOf,
  insertBits,
  payloadOf,
} from "./aggregates.ts";
import { type Checker, sizeConstant } from "./checker.ts";
import {
  advance,
  elementPointer,
  fieldPointer,
  load,
  payloadPointer,
  pointerType,
  pointsToKnown,
  reference,
  retype,
  store,
} from "./pointers.ts";

export type Part =
  { kind: "field"; index: number } | { kind: "payload"; index: number } | { kind: "element"; index: Operand };

export type Place = { readonly type: Type } & (
  | { readonly place: "value"; readonly value: Operand }
  | { readonly place: "memory"; readonly pointer: Operand }
  /** Of something that is not in memory. */
  | { readonly place: "part"; readonly whole: Place; readonly part: Part }
  /** Of a packed container. */
  | { readonly place: "bits"; readonly whole: Place; readonly offset: number }
);

export function valuePlace(value: Operand): Place {
  return { place: "value", type: value.type, value };
}

export function memoryPlace(pointer: Operand): Place {
  return { place: "memory", type: pointerType(pointer).pointee, pointer };
}

export function partPlace(c: Checker, whole: Place, part: Part, type: Type): Place {
  const isTable = part.kind === "element" && part.index.op !== "const" && whole.type.kind === "array";
  if (whole.place !== "memory" && !isTable) return { place: "part", type, whole, part };
  return memoryPlace(partAddress(c, addressOf(c, whole), part, type));
}

export function read(c: Checker, place: Place): Operand {
  switch (place.place) {
    case "value":
      return place.value;
    case "memory":
      return load(c, place.pointer);
    case "bits":
      return extractBits(c, read(c, place.whole), place.offset, place.type);
    case "part": {
      const { part, type } = place;
      const whole = read(c, place.whole);
      if (part.kind === "element") return elementOf(c, whole, part.index, type);
      return (part.kind === "field" ? fieldOf : payloadOf)(c, whole, part.index, type);
    }
  }
}

/** `value` has the place's type. */
export function write(c: Checker, place: Place, value: Operand): void {
  if (place.place === "memory") store(c, place.pointer, value);
  else if (place.place === "bits") write(c, place.whole, insertBits(c, read(c, place.whole), place.offset, value));
  else c.fail("cannot assign to constant");
}

export function addressOf(c: Checker, place: Place): Operand {
  switch (place.place) {
    case "value":
      return reference(c, place.value);
    case "memory":
      // A constant that holds a function is another name for it, so its address is that of the code.
      return place.type.kind === "function" && pointsToKnown(place.pointer)
        ? reference(c, read(c, place))
        : place.pointer;
    case "part":
      return partAddress(c, addressOf(c, place.whole), place.part, place.type);
    case "bits":
      return bitsAddress(c, place);
  }
}

/** Reads an optional's, an error union's or a union's discriminant, and not its payload. */
export function discriminantAt(c: Checker, place: Place): Operand {
  if (place.place !== "memory" || pointsToKnown(place.pointer)) return discriminantOf(c, read(c, place));
  return c.emit("discriminant", discriminantType(place.type), { value: place.pointer });
}

/** What a single pointer points to, and any other place as it is. */
export function throughPointer(c: Checker, place: Place): Place {
  return place.type.kind === "pointer" && place.type.size === "one" ? pointee(c, read(c, place)) : place;
}

export function pointee(c: Checker, pointer: Operand): Place {
  const { pointee: type, bitField, isConst } = pointerType(pointer);
  if (!bitField) return memoryPlace(pointer);
  const whole = memoryPlace(retype(c, pointer, c.types.pointer(bitField.container, { isConst })));
  return { place: "bits", type, whole, offset: bitField.offset };
}

function partAddress(c: Checker, pointer: Operand, part: Part, type: Type): Operand {
  if (part.kind === "element") return elementPointer(c, pointer, part.index, type);
  return (part.kind === "field" ? fieldPointer : payloadPointer)(c, pointer, part.index, type);
}

function bitsAddress(c: Checker, place: Place & { place: "bits" }): Operand {
  let { whole, offset } = place;
  for (; whole.place === "bits"; whole = whole.whole) offset += whole.offset;

  if (offset % 8 !== 0 || bitSizeOf(place.type) !== sizeOf(place.type) * 8) {
    if (whole.place !== "memory" || pointerType(whole.pointer).isConst) return reference(c, read(c, place));
    const traits = { alignment: alignmentOf(whole.type), bitField: { container: whole.type, offset } };
    return retype(c, whole.pointer, c.types.pointer(place.type, traits));
  }
  const base = addressOf(c, whole);
  const traits = { isConst: pointerType(base).isConst };
  const byte = advance(c, base, sizeConstant(offset / 8), c.types.pointer(U8, traits));
  return retype(c, byte, c.types.pointer(place.type, traits));
}
