import type { Aliasing, Location } from "../../analysis/aliasing.ts";
import type { Data, Value, ValueType } from "../../ir.ts";
import { accessInfo, type LoadOperator, type StoreOperator } from "../../operators.ts";

/** What was last loaded from a place, or stored to it. */
export interface Content {
  location: Location;
  operator: LoadOperator | StoreOperator;
  value: Value;
}

/** Never changed in place, so blocks share one. */
export type KnownMemory = readonly Content[];

/** Each access searches them all, and more than this would not stay in registers anyway. */
const MAX_CONTENTS = 48;

export function remember(memory: KnownMemory, content: Content): KnownMemory {
  return [...(memory.length < MAX_CONTENTS ? memory : memory.slice(1)), content];
}

export function forget(memory: KnownMemory, written: Location, aliasing: Aliasing): KnownMemory {
  return memory.length === 0 ? memory : memory.filter(({ location }) => !aliasing.mayOverlap(location, written));
}

export function recall(memory: KnownMemory, place: Location): Content | undefined {
  return memory.findLast(
    ({ location }) =>
      location.base === place.base &&
      location.offset === place.offset &&
      location.size === place.size &&
      location.region === place.region,
  );
}

/** What is known on every way into a block. */
export function intersect(memories: KnownMemory[]): KnownMemory {
  return memories.reduce((common, other) =>
    common === other ? common : common.filter((each) => other.includes(each)),
  );
}

export type StaticContent =
  | { kind: "constant"; type: ValueType; value: number | bigint }
  | { kind: "data" | "function"; symbol: string; offset: number };

/** What a load at `offset` in immutable `data` gives, unless linking decides only part of it. */
export function readImmutable(data: Data, offset: number, operator: LoadOperator): StaticContent | undefined {
  const { type, width } = accessInfo(operator);
  if (data.isMutable || offset < 0 || offset + width > data.size) return undefined;

  const relocation = data.relocations.find(({ at }) => at < offset + width && offset < at + 4);
  if (relocation !== undefined) return relocation.at === offset && operator === "i32.load" ? relocation : undefined;

  const bytes = new Uint8Array(width);
  bytes.set(data.bytes.subarray(offset, offset + width));
  if (type === "f32" || type === "f64") {
    const view = new DataView(bytes.buffer);
    const value = type === "f32" ? view.getFloat32(0, true) : view.getFloat64(0, true);
    return Number.isNaN(value) ? undefined : { kind: "constant", type, value };
  }

  const bits = bytes.reduceRight((high, byte) => (high << 8n) | BigInt(byte), 0n);
  return { kind: "constant", type, value: operator.endsWith("_s") ? BigInt.asIntN(width * 8, bits) : bits };
}
