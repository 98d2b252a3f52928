import { isReference } from "../dynamic/handle.ts";
import { CROSSING_VALUES, isList, isRecord, reject } from "./describe.ts";
import type { HostTypes } from "./host-types.ts";
import { Resident } from "./resident.ts";

/**
 * A copy of a value that guests will be given later, as it is now. What no guest could take is refused here, where the
 * host can tell which value was meant. It keeps shared and cyclic structure.
 */
export function snapshot(root: unknown, place: string, types: HostTypes): unknown {
  /** Iterating reaches what is added on the way, so this is the worklist too. */
  const copies = new Map<object, object>();

  const shallow = (value: unknown): unknown => {
    if (typeof value === "symbol") reject(place, CROSSING_VALUES, value);
    if (typeof value === "bigint" && BigInt.asIntN(64, value) !== value) reject(place, "a 64-bit integer", value);
    if (typeof value !== "object" || value === null) return value;
    if (types.of(value) || isReference(value) || value instanceof Resident) return value;

    const copy = copies.get(value) ?? emptyLike(value) ?? reject(place, CROSSING_VALUES, value);
    copies.set(value, copy);
    return copy;
  };

  const result = shallow(root);
  for (const [source, copy] of copies) {
    if (Array.isArray(copy)) {
      for (const item of source as unknown[]) copy.push(shallow(item));
    } else if (copy instanceof Map) {
      for (const [key, value] of source as Map<unknown, unknown>) {
        if (key === null || key === undefined || Number.isNaN(key)) reject(place, "a key", key);
        copy.set(shallow(key), shallow(value));
      }
    } else if (!isList(copy)) {
      for (const [key, value] of Object.entries(source)) (copy as Record<string, unknown>)[key] = shallow(value);
    }
  }
  return result;
}

/** A typed array is copied whole. The method is taken from a prototype, since a `Buffer`'s own makes no copy. */
function emptyLike(value: object): object | undefined {
  if (Array.isArray(value)) return [];
  if (isList(value)) return Uint8Array.prototype.slice.call(value);
  if (value instanceof Map) return new Map();
  return isRecord(value) ? Object.create(null) : undefined;
}
