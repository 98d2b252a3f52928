/** Finds the slots that can become plain values, and the fields that each falls into. */
import type { Aliasing, Location } from "../../analysis/aliasing.ts";
import { constantIn, type Definitions } from "../../analysis/definitions.ts";
import type { HirFunction, Instruction, Value, ValueType } from "../../ir.ts";
import { accessInfo } from "../../operators.ts";

/** A run of 1, 2, 4, 8 or 16 bytes that every access covers whole or not at all. A narrow one is zero-extended. */
export interface Field {
  offset: number;
  size: number;
  type: ValueType;
  /** Unique in the function. */
  variable: number;
}

/** A larger slot is an array, and as values it would only be spilled again. */
const MAX_SLOT_SIZE = 256;
const MAX_FIELDS = 40;

class Layout {
  isSplittable = true;
  readonly cuts: Set<number>;
  /** By offset, the type of an access of a whole value that starts there. */
  readonly types = new Map<number, ValueType>();

  constructor(size: number) {
    this.cuts = new Set([0, size]);
  }
}

/** By slot, its fields in order, or undefined when it has to stay in memory. */
export function findFields(fn: HirFunction, definitions: Definitions, aliasing: Aliasing): (Field[] | undefined)[] {
  const layouts = fn.slots.map(({ size }, slot) =>
    size > MAX_SLOT_SIZE || aliasing.escapes(slot) ? undefined : new Layout(size),
  );
  const copies: [Location, Location][] = [];

  const note = (location: Location, type?: ValueType): void => {
    const { region, base, offset, size } = location;
    const layout = typeof region === "number" ? layouts[region] : undefined;
    if (layout === undefined) return;

    if (base !== null || offset < 0 || offset + size > fn.slots[region as number].size) layout.isSplittable = false;
    else layout.cuts.add(offset).add(offset + size);
    if (type !== undefined && layout.types.get(offset) !== "v128") layout.types.set(offset, type);
  };

  for (const block of fn.blocks) {
    for (const instruction of block.instructions) {
      if (instruction.op === "load" || instruction.op === "store") {
        note(aliasing.accessed(instruction), accessInfo(instruction.operator).type);
      } else if (instruction.op === "copy" || instruction.op === "fill") {
        const places = bulkLocations(instruction, definitions, aliasing);
        for (const place of places) note(place);
        if (places.length === 2) copies.push([places[0], places[1]], [places[1], places[0]]);
      }
    }
  }

  const layoutOf = ({ region }: Location): Layout | undefined =>
    typeof region === "number" && layouts[region]?.isSplittable ? layouts[region] : undefined;
  shareCuts(copies, layoutOf);

  let variables = 0;
  return layouts.map((layout) => {
    const fields = layout?.isSplittable ? fieldsOf(layout, variables) : undefined;
    variables += fields?.length ?? 0;
    return fields;
  });
}

/** The destination, and for a copy the source. Their size is infinite when the length is not a constant. */
export function bulkLocations(instruction: Instruction, definitions: Definitions, aliasing: Aliasing): Location[] {
  const length = constantIn(definitions, instruction.args[2]);
  const size = length === undefined ? Number.POSITIVE_INFINITY : Number(length) >>> 0;
  return instruction.args
    .slice(0, instruction.op === "copy" ? 2 : 1)
    .map((address: Value) => aliasing.locate(address, 0, size));
}

/** Slots that are copied to each other get the same fields, so that the copy moves whole values. */
function shareCuts(copies: [Location, Location][], layoutOf: (location: Location) => Layout | undefined): void {
  for (let isChanged = true; isChanged; ) {
    isChanged = false;
    for (const [from, to] of copies) {
      const source = layoutOf(from);
      const target = layoutOf(to);
      if (source === undefined || target === undefined) continue;

      const before = target.cuts.size + target.types.size;
      for (const cut of [...source.cuts]) {
        if (cut < from.offset || cut >= from.offset + from.size) continue;
        const offset = cut - from.offset + to.offset;
        const type = source.types.get(cut);
        target.cuts.add(offset);
        if (type !== undefined && !target.types.has(offset)) target.types.set(offset, type);
      }
      isChanged ||= target.cuts.size + target.types.size > before;
    }
  }
}

function fieldsOf({ cuts, types }: Layout, firstVariable: number): Field[] | undefined {
  const sorted = [...cuts].sort((a, b) => a - b);
  const fields: Field[] = [];

  for (let at = 1; at < sorted.length; at++) {
    for (let offset = sorted[at - 1]; offset < sorted[at]; offset += fields[fields.length - 1].size) {
      const room = sorted[at] - offset;
      const wanted = types.get(offset);
      // A vector is never taken apart or put together, so one that is also used in pieces stays in memory.
      if (wanted === "v128" && room !== 16) return undefined;

      const size = wanted === "v128" ? 16 : room >= 8 ? 8 : room >= 4 ? 4 : room >= 2 ? 2 : 1;
      const type = wanted !== undefined && widthOf(wanted) === size ? wanted : size === 8 ? "i64" : "i32";
      fields.push({ offset, size, type, variable: firstVariable + fields.length });
    }
  }
  return fields.length <= MAX_FIELDS ? fields : undefined;
}

export function widthOf(type: ValueType): number {
  return Number(type.slice(1)) / 8;
}
