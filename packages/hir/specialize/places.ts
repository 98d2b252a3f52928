/**
 * Which accesses of managed memory can touch the same bytes. Runtime code that is inlined must keep to these rules:
 *
 * - A pointer that comes from a value, a field or a call is the start of its object or of its items, so accesses at
 *   different offsets from two such pointers are to different fields.
 * - No field is accessed both as 8 bytes and as fewer, except through one pointer.
 * - No table's slots are any table's array.
 * - Cells and records are reached only through values and fixed fields, and `State` only through its address.
 */
import { INLINE_SIZE_CLASSES, Kind, Layout, STATE_ADDRESS, STATE_SIZE } from "../dynamic/layout.ts";
import { type TypeSet, Types, typesOfKind } from "../dynamic/type-sets.ts";
import type { Value } from "../ir.ts";
import { type Graph, NO_VALUE } from "./graph.ts";

export interface Place {
  base: Value;
  offset: number;
  width: number;
  /** `base` plus `offset`, if `base` is a constant, and otherwise -1. */
  address: number;
  /** Whether `base` is the start of an object, or of the items that a field points to. */
  isField: boolean;
  /** The kinds of object that it may be in. */
  owners: TypeSet;
  /** If the function has allocated the object: no value before this one can point to it. Else `NO_VALUE`. */
  birth: Value;
  /** If it is in a table's slots or array, that pointer's offset. Else `NO_PART`. */
  part: number;
}

/** What was last loaded from a place, or stored to it. */
export interface Content {
  place: Place;
  operator: string;
  value: Value;
}

/** Never changed in place, so paths share one. */
export type Contents = readonly Content[];

export const NOTHING_KNOWN: Contents = [];

/** Each access searches them all, and more than this would not stay in registers anyway. */
const MAX_CONTENTS = 24;

/** An access's own offset does not wrap, and an addition does. Nothing valid is close enough to null to tell. */
const MAX_FOLDED_OFFSET = 1024;

const NO_PART = -1;
const POINTERS_OF_TABLE: number[] = [Layout.Table.slots, Layout.Table.array];

const TABLE = typesOfKind(Kind.table);
const CELL = typesOfKind(Kind.cell);
const STATE = Types.any + 1;
const BEHIND_POINTERS = Types.any & ~(CELL | typesOfKind(Kind.record));

export const WHOLE_STATE: Place = {
  base: NO_VALUE,
  offset: 0,
  width: STATE_SIZE,
  address: STATE_ADDRESS,
  isField: false,
  owners: STATE,
  birth: NO_VALUE,
  part: NO_PART,
};

/** Says where an address may point, from how it was made. */
export class Pointers {
  /** The constants that were made by adding, and so may point into the middle of an object. */
  readonly interior = new Set<Value>();
  /** The `birth` of each new object. */
  readonly births = new Map<Value, Value>();
  readonly #graph: Graph;

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  /** Of the fields at a cell's offset, guest code reads and writes only a cell's. */
  locate(base: Value, offset: number, width: number, isGuest: boolean): Place {
    const graph = this.#graph;
    let definition = graph.definition(base);
    if (definition?.op === "compute" && definition.operator === "i32.add") {
      const distance = graph.constantOf(definition.args[1]);
      if (typeof distance === "number" && distance >= 0 && distance < MAX_FOLDED_OFFSET) {
        base = definition.args[0];
        offset += distance;
        definition = graph.definition(base);
      }
    }

    const birth = this.births.get(base) ?? NO_VALUE;
    const place: Place = { base, offset, width, address: -1, isField: true, owners: Types.any, birth, part: NO_PART };
    if (birth !== NO_VALUE) return place;

    if (definition?.op === "const") {
      place.address = (Number(definition.value) >>> 0) + offset;
      place.isField = !this.interior.has(base);
      if (isInState(place.address)) place.owners = STATE;
    } else if (definition?.op === "load") {
      if (!definition.isFixed) place.owners = BEHIND_POINTERS;
      place.part = this.#partOf(base);
    } else if (definition?.op === "compute" && definition.operator === "i32.wrap_i64") {
      place.owners = graph.typesOf(definition.args[0]);
    } else if (definition?.op === "compute") {
      place.isField = false;
      place.owners = definition.args.some((arg) => this.#isPointerField(arg)) ? BEHIND_POINTERS : ~CELL;
      if (definition.operator === "i32.add") place.part = this.#partOf(definition.args[0]);
    } else {
      place.isField = definition?.op === "call" || definition?.op === "call_indirect";
    }

    const isCell = isGuest && offset === Layout.Cell.value && width === 8 && place.owners !== BEHIND_POINTERS;
    if (isCell && place.isField) place.owners = CELL;
    return place;
  }

  #partOf(pointer: Value): number {
    const graph = this.#graph;
    const load = graph.definition(pointer);
    if (load?.op !== "load" || !POINTERS_OF_TABLE.includes(load.offset)) return NO_PART;

    const owner = graph.definition(load.args[0]);
    const isPayload = owner?.op === "compute" && owner.operator === "i32.wrap_i64";
    return isPayload && graph.typesOf(owner.args[0]) === TABLE ? load.offset : NO_PART;
  }

  #isPointerField(value: Value): boolean {
    const definition = this.#graph.definition(value);
    return definition?.op === "load" && !definition.isFixed;
  }
}

function isInState(address: number): boolean {
  return address >= STATE_ADDRESS && address < STATE_ADDRESS + STATE_SIZE;
}

const SIZE_CLASSES = STATE_ADDRESS + Layout.State.heap;

export function isInSizeClass(place: Place | undefined): boolean {
  const offset = (place?.address ?? -1) - SIZE_CLASSES;
  return offset >= 0 && offset < INLINE_SIZE_CLASSES * Layout.SizeClass.size;
}

/** Whether it holds the address of the next object of some size. */
export function isCursor(place: Place): boolean {
  return isInSizeClass(place) && (place.address - SIZE_CLASSES) % Layout.SizeClass.size === Layout.SizeClass.cursor;
}

export function mayOverlap(a: Place, b: Place): boolean {
  if (a.address >= 0 && b.address >= 0) return a.address < b.address + b.width && b.address < a.address + a.width;

  const isSameField = a.offset < b.offset + b.width && b.offset < a.offset + a.width;
  if (a.base === b.base) return isSameField;
  if ((a.owners & b.owners) === 0 || isYounger(a, b) || isYounger(b, a)) return false;
  if (a.part !== b.part && a.part !== NO_PART && b.part !== NO_PART) return false;
  if (a === WHOLE_STATE || b === WHOLE_STATE) return true;
  if ((a.width === 8) !== (b.width === 8)) return !(a.width === 8 ? b : a).isField;
  if (!a.isField || !b.isField) return true;

  // An object may hold its own items, which then have one offset from its start and another from its pointer to them.
  return isSameField || (a.width === 8 && (a.owners === BEHIND_POINTERS) !== (b.owners === BEHIND_POINTERS));
}

function isYounger({ birth }: Place, other: Place): boolean {
  return birth !== NO_VALUE && (other.address >= 0 || other.base < birth);
}

export function recall(contents: Contents, place: Place, operator: string): Value | undefined {
  for (let at = contents.length - 1; at >= 0; at--) {
    const { place: other, operator: known, value } = contents[at];
    if (other.base === place.base && other.offset === place.offset && known === operator) return value;
  }
  return undefined;
}

export function remember(contents: Contents, content: Content): Contents {
  const more = contents.slice(contents.length < MAX_CONTENTS ? 0 : 1);
  more.push(content);
  return more;
}

export function forget(contents: Contents, written: Place): Contents {
  return contents.filter(({ place }) => !mayOverlap(place, written));
}

export function intersect(a: Contents, b: Contents): Contents {
  return a === b ? a : a.filter((content) => b.includes(content));
}
