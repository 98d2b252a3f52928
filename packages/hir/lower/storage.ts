/** The forms that a value has while its function is lowered, and the moves between them. */
import { type Value as Known, layoutOf, sizeOf, type Type, typeName, UNDEF } from "../../typed-ast/index.ts";
import type { Value } from "../ir.ts";
import type { Variable } from "../ssa/variables.ts";
import { MAX_INTEGER_BITS, MAX_VECTOR_LANES, type Part, shapeOf } from "./abi.ts";
import { copyValue, fillBytes } from "./bulk.ts";
import { constantParts, imageOf, isAddress } from "./constants.ts";
import type { Emitter } from "./emitter.ts";
import { complete, extract, insert, loadPart, overlaps, storePart } from "./parts.ts";

/** The constant `offset` is kept apart so that it can go into a load or a store. */
export interface Location {
  readonly base: Value;
  readonly offset: number;
}

/** `count` copies of a value, one after the other, inside a larger one. */
export interface Piece {
  readonly offset: number;
  readonly type: Type;
  readonly held: Held;
  readonly count: number;
}

/** A pointer. The last two are to things that have no address, and are only ever loaded, stored and projected. */
export type Place =
  | ({ readonly kind: "address" } & Location)
  | {
      readonly kind: "variables";
      readonly parts: readonly Part[];
      readonly variables: Variable[];
      readonly offset: number;
    }
  | { readonly kind: "view"; readonly type: Type; readonly held: Held; readonly offset: number };

export type Held =
  | { readonly kind: "parts"; readonly values: Value[] }
  | { readonly kind: "constant"; readonly value: Known }
  /** Memory that does not change while the value is in use. If it is borrowed, a store may be about to change it. */
  | ({ readonly kind: "memory"; readonly isBorrowed: boolean } & Location)
  /** A large value that is not put together until it is known where it goes. */
  | { readonly kind: "pieces"; readonly pieces: Piece[] }
  | Place;

export const NOTHING: Held = { kind: "constant", value: UNDEF };

/** A larger constant is written field by field, since much of it is usually undefined or zero. */
const MAX_WHOLE_CONSTANT = 64;

export function inParts(values: Value[]): Held {
  return { kind: "parts", values };
}

export function inMemory({ base, offset }: Location, isBorrowed = false): Held {
  return { kind: "memory", base, offset, isBorrowed };
}

export function addressOf(e: Emitter, { base, offset }: Location): Value {
  return offset === 0 ? base : e.opWith("add", base, offset);
}

export function newTemporary(e: Emitter, type: Type, minimumAlignment = 1): Location {
  const { size, alignment } = layoutOf(type);
  return { base: e.slot(e.newSlot(size, Math.max(alignment, minimumAlignment))), offset: 0 };
}

export function requireParts(e: Emitter, type: Type): readonly Part[] {
  const { parts } = shapeOf(type);
  if (parts) return parts;
  const limit = type.kind === "vector" ? `${MAX_VECTOR_LANES} lanes` : `${MAX_INTEGER_BITS} bits`;
  return e.reject(`'${typeName(type)}' is too wide to compute with at run time: the limit is ${limit}`);
}

export function partsOf(e: Emitter, type: Type, held: Held): Value[] {
  switch (held.kind) {
    case "parts":
      return held.values;
    case "constant":
      return constantParts(e, type, held.value, requireParts(e, type));
    case "memory":
      return requireParts(e, type).map((part) => loadPart(e, part, held.base, held.offset));
    case "pieces":
      return assemble(e, requireParts(e, type), held.pieces);
    case "address":
      return [addressOf(e, held)];
    case "variables":
    case "view":
      throw new Error("a pointer escaped that was found not to");
  }
}

function assemble(e: Emitter, parts: readonly Part[], pieces: Piece[]): Value[] {
  const results: (Value | undefined)[] = [];
  for (const { offset, type, held, count } of pieces) {
    if (count === 0 || isUndefined(held)) continue;
    const values = partsOf(e, type, held);
    for (let index = 0; index < count; index++) {
      insert(e, parts, results, offset + index * sizeOf(type), requireParts(e, type), values);
    }
  }
  return complete(e, parts, results);
}

function isUndefined(held: Held): boolean {
  return held.kind === "constant" && held.value === UNDEF;
}

/** Where the value's bytes are, after putting them somewhere if they are nowhere yet. */
export function locate(e: Emitter, type: Type, held: Held): Location {
  if (held.kind === "memory") return held;
  if (held.kind === "constant") return { base: e.data(e.linker.useConstant(type, held.value)), offset: 0 };

  const location = newTemporary(e, type);
  write(e, type, held, location);
  return location;
}

/** The value of type `wanted` that is `offset` bytes into another. */
export function project(e: Emitter, type: Type, held: Held, offset: number, wanted: Type): Held {
  const { parts, isSmall } = shapeOf(wanted);
  if (parts?.length === 0 || isUndefined(held)) return NOTHING;

  const own = shapeOf(type).parts;
  if (held.kind !== "memory" && own && parts) return inParts(extract(e, own, partsOf(e, type, held), offset, parts));

  const location = locate(e, type, held);
  const part = inMemory({ base: location.base, offset: location.offset + offset }, true);
  return isSmall ? inParts(partsOf(e, wanted, part)) : part;
}

export function placeOf(e: Emitter, type: Type, pointer: Held): Place {
  if (pointer.kind === "address" || pointer.kind === "variables" || pointer.kind === "view") return pointer;
  if (pointer.kind === "constant" && isAddress(pointer.value) && pointer.value.base?.kind === "cell") {
    const { base, offset } = pointer.value;
    if (offset >= 0 && offset <= sizeOf(base.type))
      return { kind: "address", base: e.data(e.linker.use(base)), offset };
  }
  return { kind: "address", base: partsOf(e, type, pointer)[0], offset: 0 };
}

/** A large value in memory is borrowed: it is for the caller to copy it if that memory will change. */
export function load(e: Emitter, type: Type, place: Place): Held {
  if (place.kind === "view") return project(e, place.type, place.held, place.offset, type);
  if (place.kind === "address") {
    const held = inMemory(place, true);
    return shapeOf(type).isSmall ? inParts(partsOf(e, type, held)) : held;
  }

  const { parts, variables } = touched(place, type);
  const values = variables.map((variable) => e.get(variable));
  return inParts(extract(e, parts, values, place.offset, requireParts(e, type)));
}

export function store(e: Emitter, type: Type, held: Held, place: Place): void {
  if (isUndefined(held)) return;
  if (place.kind === "view") e.reject("cannot store through a pointer to a constant");
  if (place.kind === "address") {
    // With one borrowed piece, writing it first is enough. With more, one could overwrite another.
    write(e, type, borrowedPieces(held) > 1 ? inMemory(locate(e, type, held)) : held, place);
    return;
  }

  const { parts, variables } = touched(place, type);
  const values = partsOf(e, type, held);
  const end = place.offset + sizeOf(type);
  const results = parts.map(({ offset, width }, index) =>
    offset >= place.offset && offset + width <= end ? undefined : e.get(variables[index]),
  );
  insert(e, parts, results, place.offset, requireParts(e, type), values);
  for (const [index, value] of complete(e, parts, results).entries()) e.set(variables[index], value);
}

function touched(place: Place & { kind: "variables" }, type: Type): { parts: Part[]; variables: Variable[] } {
  const size = sizeOf(type);
  const isTouched = (_: unknown, index: number): boolean => overlaps(place.parts[index], place.offset, size);
  return { parts: place.parts.filter(isTouched), variables: place.variables.filter(isTouched) };
}

function borrowedPieces(held: Held): number {
  if (held.kind === "memory") return held.isBorrowed ? 1 : 0;
  if (held.kind !== "pieces") return 0;
  return held.pieces.reduce((total, piece) => total + piece.count * borrowedPieces(piece.held), 0);
}

export function write(e: Emitter, type: Type, held: Held, to: Location): void {
  const { parts, isSmall } = shapeOf(type);
  if (parts?.length === 0 || isUndefined(held)) return;

  if (held.kind === "memory") {
    if (held.base !== to.base || held.offset !== to.offset) copyValue(e, type, to, held);
  } else if (held.kind === "pieces") {
    const ordered = held.pieces.toSorted((a, b) => borrowedPieces(b.held) - borrowedPieces(a.held));
    for (const piece of ordered) writePiece(e, piece, { base: to.base, offset: to.offset + piece.offset });
  } else if (held.kind === "constant" && !isSmall) {
    writeConstant(e, type, held.value, to);
  } else {
    const values = partsOf(e, type, held);
    for (const [index, part] of requireParts(e, type).entries()) storePart(e, part, values[index], to.base, to.offset);
  }
}

function writePiece(e: Emitter, { type, held, count }: Piece, to: Location): void {
  if (count === 1) write(e, type, held, to);
  else fill(e, type, held, to, e.i32(count));
}

/** Writes `count` copies of a value. */
export function fill(e: Emitter, type: Type, held: Held, to: Location, count: Value): void {
  const size = sizeOf(type);
  if (size === 0 || isUndefined(held)) return;

  const byte = held.kind === "constant" ? repeatedByte(type, held.value) : undefined;
  if (byte !== undefined) {
    fillBytes(e, to, e.opWith("mul", count, size), e.i32(byte));
  } else if (size === 1 && shapeOf(type).parts?.[0]?.type === "i32") {
    fillBytes(e, to, count, partsOf(e, type, held)[0]);
  } else {
    const element = shapeOf(type).isSmall ? inParts(partsOf(e, type, held)) : inMemory(locate(e, type, held));
    e.repeat(count, (index) => {
      write(e, type, element, { base: e.op("add", to.base, e.opWith("mul", index, size)), offset: to.offset });
    });
  }
}

function repeatedByte(type: Type, value: Known): number | undefined {
  const { bytes, pointers } = imageOf(type, value);
  return pointers.length === 0 && bytes.every((byte) => byte === bytes[0]) ? bytes[0] : undefined;
}

function writeConstant(e: Emitter, type: Type, value: Known, to: Location): void {
  const { size, offsets, discriminant } = layoutOf(type);
  const at = (offset: number): Location => ({ base: to.base, offset: to.offset + offset });
  const members = value as Known[];

  if (type.kind === "optional" && value === null && discriminant !== null) {
    e.store("i32.store8", to.base, e.i32(0), to.offset + discriminant);
  } else if (type.kind === "error_union" && members[0] !== 0n) {
    write(e, type.errors, { kind: "constant", value: members[0] }, at(discriminant as number));
  } else if (type.kind === "struct" && type.layout !== "packed" && size > MAX_WHOLE_CONSTANT) {
    for (const [index, field] of type.fields().entries()) {
      if (!field.isComptime) write(e, field.type, { kind: "constant", value: members[index] }, at(offsets[index]));
    }
  } else {
    const byte = repeatedByte(type, value);
    if (byte === undefined) copyValue(e, type, to, locate(e, type, { kind: "constant", value }));
    else fillBytes(e, to, e.i32(size), e.i32(byte));
  }
}
