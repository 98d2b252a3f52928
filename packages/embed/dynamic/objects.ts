/** Reads managed objects. Every read is checked against the memory's bounds, since a guest may have written anything. */
import { LimitError, RuntimeError } from "../../diagnostics/index.ts";
import { ABSENT, Kind, Layout, STATE_ADDRESS, VALUE_SIZE } from "../../hir/index.ts";
import type { GuestMemory } from "../engine/index.ts";
import { decodeLossy } from "../values/text.ts";
import { kindOf, payloadOf, type Value } from "./bits.ts";

/** Each takes five times its size as a `bigint`. Lists and maps of any length can be read as windows. */
const MAX_VALUES = 2 ** 22;

export class ObjectReader {
  readonly #memory: GuestMemory;

  constructor(memory: GuestMemory) {
    this.#memory = memory;
  }

  word(address: number): number {
    return this.#viewOf(address, 4).getUint32(address, true);
  }

  valueAt(address: number): Value {
    return this.#viewOf(address, VALUE_SIZE).getBigInt64(address, true);
  }

  valuesAt(address: number, count: number): Value[] {
    const view = this.#viewOf(address, count * VALUE_SIZE);
    if (count > MAX_VALUES)
      throw new LimitError("memory", `out of memory: the host takes at most ${MAX_VALUES} values at once`);

    const values: Value[] = [];
    for (let index = 0; index < count; index++) values.push(view.getBigInt64(address + index * VALUE_SIZE, true));
    return values;
  }

  /** A window on a string, which is valid until the guest next runs. */
  bytes(string: Value): Uint8Array {
    const address = addressOf(string, Kind.string);
    return this.#memory.range(address + Layout.String.bytes, this.word(address + Layout.String.length));
  }

  text(string: Value): string {
    return decodeLossy(this.bytes(string));
  }

  integer(boxed: Value): bigint {
    return this.valueAt(addressOf(boxed, Kind.integer) + Layout.Integer.value);
  }

  cell(cell: Value): Value {
    return this.valueAt(addressOf(cell, Kind.cell) + Layout.Cell.value);
  }

  items(list: Value): Value[] {
    const address = addressOf(list, Kind.list);
    const store = this.word(address + Layout.List.store);
    return this.valuesAt(store + Layout.Values.items, this.word(address + Layout.List.length));
  }

  /** A window on a list's items, or on a map's keys and values in turn, where a removed key is `ABSENT`. */
  contents(collection: Value): BigInt64Array {
    const address = payloadOf(collection);
    const isMap = kindOf(collection) === Kind.map;
    const store = this.word(
      isMap ? address + Layout.Map.entries : addressOf(collection, Kind.list) + Layout.List.store,
    );
    const count = isMap ? 2 * this.word(address + Layout.Map.used) : this.word(address + Layout.List.length);

    const first = store + Layout.Values.items;
    if (first % VALUE_SIZE !== 0) throw damagedHeap();
    return new BigInt64Array(this.#viewOf(first, count * VALUE_SIZE).buffer, first, count);
  }

  /** Oldest first. */
  entries(map: Value): [key: Value, value: Value][] {
    const address = addressOf(map, Kind.map);
    const store = this.word(address + Layout.Map.entries);
    const flat = this.valuesAt(store + Layout.Values.items, 2 * this.word(address + Layout.Map.used));

    const entries: [Value, Value][] = [];
    for (let at = 0; at < flat.length; at += 2) if (flat[at] !== ABSENT) entries.push([flat[at], flat[at + 1]]);
    return entries;
  }

  /** The table slot of a function's code. One that has been reloaded may reach that through a stub. */
  code(fn: Value): number {
    const address = addressOf(fn, Kind.function);
    if (this.word(address + Layout.Function.anchor) === 0) return this.word(address + Layout.Function.code);
    return this.word(this.word(address + Layout.Function.prototype) + Layout.Prototype.code);
  }

  captures(fn: Value): Value[] {
    const address = addressOf(fn, Kind.function);
    return this.valuesAt(address + Layout.Function.captures, this.word(address) >>> (8 * Layout.Header.count));
  }

  hostId(object: Value): number {
    return this.word(addressOf(object, Kind.host) + Layout.Host.id);
  }

  /** The address of the first transfer value. */
  get transfer(): number {
    return this.word(STATE_ADDRESS + Layout.State.values);
  }

  /** What a call gave: one value, or any number of them. */
  results(result: Value): Value[] {
    return kindOf(result) === Kind.several ? this.valuesAt(this.transfer, payloadOf(result)) : [result];
  }

  #viewOf(address: number, length: number): DataView {
    const { view } = this.#memory;
    if (address + length > view.byteLength) throw damagedHeap();
    return view;
  }
}

export function damagedHeap(): RuntimeError {
  return new RuntimeError("the guest has overwritten its own heap");
}

function addressOf(value: Value, kind: Kind): number {
  if (kindOf(value) !== kind) throw damagedHeap();
  return payloadOf(value);
}
