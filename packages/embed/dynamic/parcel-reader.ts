/** Makes the host's values from those that a guest has put in the parcel. hir/dynamic/layout.ts has the format. */
import { Layout, MAX_INTERNED_LENGTH, Parcel, ParcelItem, VALUE_SIZE } from "../../hir/index.ts";
import type { GuestMemory } from "../engine/index.ts";
import { decodeText } from "../values/text.ts";
import { floatOfWords, HighWord, SMALL_LIMIT, type Value, WORD } from "./bits.ts";

const START = Parcel.items;
const END = START + Parcel.capacity * VALUE_SIZE;
const SMALL_HIGH_LIMIT = SMALL_LIMIT / WORD;

/** A power of two, and room for the field names of a host's interface. */
const REMEMBERED_TEXTS = 256;

/** No guest's value comes out as `undefined`, so here that means that the values have to cross one by one. */
export class ParcelReader {
  readonly #memory: GuestMemory;
  /** By hash. Each is compared with the guest's bytes before it is used, so a collection cannot make one stale. */
  readonly #texts = new Array<string>(REMEMBERED_TEXTS).fill("");
  #at: number = START;

  constructor(memory: GuestMemory) {
    this.#memory = memory;
  }

  /** What the last call gave, as the guest has it. */
  get result(): Value {
    return this.#memory.view.getBigInt64(Parcel.result, true);
  }

  get resultCount(): number {
    const { view } = this.#memory;
    return view.getInt32(Parcel.result + 4, true) === HighWord.several ? view.getUint32(Parcel.result, true) : 1;
  }

  first(): unknown {
    this.#at = START;
    return this.next();
  }

  all(count: number): unknown[] | undefined {
    this.#at = START;
    return this.#list(count);
  }

  next(): unknown {
    const at = this.#at;
    if (at === END) return undefined;

    const { view } = this.#memory;
    const low = view.getInt32(at, true);
    const high = view.getInt32(at + 4, true);
    this.#at = at + VALUE_SIZE;
    return high === low >> 31 ? low : this.#other(low, high);
  }

  #other(low: number, high: number): unknown {
    if (high >= -SMALL_HIGH_LIMIT && high < SMALL_HIGH_LIMIT) return high * WORD + (low >>> 0);
    if (high < 0 || high >= HighWord.floatOffset) return floatOfWords(low, high);

    if (high === HighWord.string) return this.#text(low >>> 0);
    if (high === HighWord.nil) return null;
    if (high === HighWord.boolean) return low !== 0;
    if (high === ParcelItem.list) return this.#list(low >>> 0);
    return high === ParcelItem.map ? this.#record(low >>> 0) : undefined;
  }

  #list(count: number): unknown[] | undefined {
    const list: unknown[] = [];
    while (list.length < count) {
      const value = this.next();
      if (value === undefined) return undefined;
      list.push(value);
    }
    return list;
  }

  #record(size: number): object | undefined {
    const record: Record<string, unknown> = {};
    for (let read = 0; read < size; read += 2) {
      const key = this.next();
      const value = this.next();
      // Assigning to an inherited name, such as `__proto__`, may not make a property.
      if (typeof key !== "string" || value === undefined || key in record) return undefined;
      record[key] = value;
    }
    return record;
  }

  #text(address: number): string | undefined {
    const { view, bytes } = this.#memory;
    const start = address + Layout.String.bytes;
    if (start > bytes.length) return undefined;

    const length = view.getUint32(address + Layout.String.length, true);
    if (length > Parcel.maxTextBytes || start + length > bytes.length) return undefined;

    const index = view.getInt32(address + Layout.String.hash, true) & (REMEMBERED_TEXTS - 1);
    if (isSpelled(this.#texts[index], bytes, start, length)) return this.#texts[index];

    const text = decodeText(bytes.subarray(start, start + length));
    if (typeof text !== "string") return undefined;

    // Only in ASCII is each byte a character.
    if (text.length === length && length <= MAX_INTERNED_LENGTH) this.#texts[index] = text;
    return text;
  }
}

function isSpelled(text: string, bytes: Uint8Array, start: number, length: number): boolean {
  if (text.length !== length) return false;

  for (let at = 0; at < length; at++) if (text.charCodeAt(at) !== bytes[start + at]) return false;
  return true;
}
