/** Puts the host's small values in the parcel, from which the guest makes its own. hir/dynamic/layout.ts has the format. */
import { Parcel, ParcelItem, VALUE_SIZE } from "../../hir/index.ts";
import type { GuestMemory } from "../engine/index.ts";
import { isRecord } from "../values/describe.ts";
import type { HostTypes } from "../values/host-types.ts";
import { roomForText, writeText } from "../values/text.ts";
import { HighWord, SMALL_LIMIT, type Value, WORD } from "./bits.ts";
import type { DynamicLanguage } from "./language.ts";

/** In place of a length: the values have to cross one by one. */
export const DOES_NOT_FIT = -1;

const START = Parcel.items;
const END = START + Parcel.capacity * VALUE_SIZE;

/** A trap of a `Proxy` can call a guest while the parcel is half written. That shows as a change of this count. */
let uses = 0;

/** Each public method fills the parcel and gives its length. Each private one takes an address and gives the next, or 0. */
export class ParcelWriter {
  readonly #memory: GuestMemory;
  readonly #types: HostTypes;
  readonly #hasIntegers: boolean;
  readonly #hasTables: boolean;

  constructor(memory: GuestMemory, types: HostTypes, { hasIntegers, collections }: DynamicLanguage) {
    this.#memory = memory;
    this.#types = types;
    this.#hasIntegers = hasIntegers;
    this.#hasTables = collections === "tables";
  }

  /** The guest has written to the parcel. */
  noteUse(): void {
    uses = (uses + 1) | 0;
  }

  all(values: readonly unknown[]): number {
    const count = values.length;
    if (count > Parcel.capacity) return DOES_NOT_FIT;

    this.noteUse();
    const before = uses;
    for (let index = 0; index < count; index++) {
      const value = values[index];
      if (typeof value !== "number" || this.#number(value, START + index * VALUE_SIZE) === 0)
        return this.#mixed(values);
    }
    return uses === before ? count : DOES_NOT_FIT;
  }

  one(value: unknown): number {
    return typeof value === "number" && this.#number(value, START) !== 0 ? 1 : this.#mixed([value]);
  }

  /** It stays a float, even when it is whole. */
  float(value: number): number {
    this.#float(value, START);
    return 1;
  }

  converted(value: Value): number {
    this.#memory.view.setBigInt64(START, value, true);
    return 1;
  }

  #mixed(values: readonly unknown[]): number {
    const before = uses;
    const seen: object[] = [];
    let at: number = START;
    for (let index = 0; index < values.length && at !== 0; index++) at = this.#any(values[index], at, seen);
    return at === 0 || uses !== before ? DOES_NOT_FIT : (at - START) / VALUE_SIZE;
  }

  #any(value: unknown, at: number, seen: object[]): number {
    if (at === 0 || at === END) return 0;

    if (typeof value === "string") return this.#text(value, at);
    if (typeof value === "number") return this.#number(value, at);
    if (typeof value === "boolean") return this.#words(Number(value), HighWord.boolean, at);
    if (value === null || value === undefined) return this.#words(-1, HighWord.nil, at);
    if (typeof value === "object") return this.#collection(value, at, seen);
    return typeof value === "bigint" && Math.abs(Number(value)) < SMALL_LIMIT ? this.#number(Number(value), at) : 0;
  }

  #number(value: number, at: number): number {
    const isWord = this.#hasIntegers && (value | 0) === value && (value !== 0 || 1 / value > 0);
    return isWord ? this.#words(value, value >> 31, at) : this.#otherNumber(value, at);
  }

  #otherNumber(value: number, at: number): number {
    if (!this.#hasIntegers || !Number.isSafeInteger(value) || value === 0) return this.#float(value, at);
    return Math.abs(value) < SMALL_LIMIT ? this.#words(value | 0, Math.floor(value / WORD), at) : 0;
  }

  #float(value: number, at: number): number {
    if (Number.isNaN(value)) return this.#words(0, HighWord.nan, at);

    const { view } = this.#memory;
    view.setFloat64(at, value, true);
    view.setInt32(at + 4, view.getInt32(at + 4, true) + HighWord.floatOffset, true);
    return at + VALUE_SIZE;
  }

  #words(low: number, high: number, at: number): number {
    const { view } = this.#memory;
    view.setInt32(at, low, true);
    view.setInt32(at + 4, high, true);
    return at + VALUE_SIZE;
  }

  #text(text: string, at: number): number {
    const room = END - at - VALUE_SIZE;
    if (text.length > Parcel.maxTextBytes || roomForText(text) > room) return 0;

    const length = writeText(text, this.#memory.bytes, at + VALUE_SIZE, room);
    return this.#words(length, ParcelItem.text, at) + ((length + VALUE_SIZE - 1) & -VALUE_SIZE);
  }

  #collection(value: object, at: number, seen: object[]): number {
    if (seen.length === Parcel.maxCollections || seen.includes(value) || this.#types.of(value)) return 0;

    seen.push(value);
    if (Array.isArray(value)) return this.#list(value, at, seen);
    return isRecord(value) && !ArrayBuffer.isView(value) ? this.#record(value, at, seen) : 0;
  }

  #list(list: readonly unknown[], start: number, seen: object[]): number {
    const count = list.length;
    if (count > Parcel.capacity) return 0;

    let at = start;
    for (let index = 0; index < count && at !== 0; index++) {
      if (this.#hasTables) at = this.#any(index + 1, at, seen);
      at = this.#any(list[index], at, seen);
    }
    return this.#hasTables ? this.#close(ParcelItem.table, 2 * count, at) : this.#close(ParcelItem.list, count, at);
  }

  #record(record: object, start: number, seen: object[]): number {
    const keys = Object.keys(record);
    let at = start;

    for (let index = 0; index < keys.length && at !== 0; index++) {
      // A getter must run once, and this copy may yet be given up.
      const property = Object.getOwnPropertyDescriptor(record, keys[index]);
      if (property === undefined || property.get !== undefined) return 0;
      at = this.#any((record as Record<string, unknown>)[keys[index]], this.#any(keys[index], at, seen), seen);
    }
    return this.#close(this.#hasTables ? ParcelItem.table : ParcelItem.map, 2 * keys.length, at);
  }

  #close(tag: number, size: number, at: number): number {
    return at === 0 || at === END ? 0 : this.#words(size, tag, at);
  }
}
