/** The managed heap of one runtime, from the host's side: making objects, and keeping them alive. */
import { Kind, Layout, MIN_TRANSFER_VALUES, STATE_ADDRESS, VALUE_SIZE } from "../../hir/index.ts";
import { type GuestMemory, HostCost } from "../engine/index.ts";
import type { HeapOptions } from "../options.ts";
import { encodeText } from "../values/text.ts";
import { isSmallInteger, makeValue, type Value } from "./bits.ts";
import type { EntryPoints } from "./entry-points.ts";
import { damagedHeap, ObjectReader } from "./objects.ts";
import { Registry } from "./registry.ts";

/** Small enough to stay in a processor's cache, and large enough that a short script never collects. */
const DEFAULT_HEAP_BYTES = 2 * 1024 * 1024;
const DEFAULT_GROWTH_PERCENT = 100;
const MAX_WORD = 0xffff_ffff;

/** A value that stays alive until it is released. */
export interface Kept {
  readonly value: Value;
  release(): void;
}

/** What a host object in the heap stands for. */
export interface HostEntry {
  readonly target: unknown;
  /** The guest has let go of it. This runs during a collection, and must not call the guest. */
  released?(): void;
}

export class ManagedHeap {
  readonly read: ObjectReader;
  readonly hosted = new Registry<HostEntry>();
  readonly #memory: GuestMemory;
  readonly #call: EntryPoints;
  readonly #kept = new Registry<Value>();
  /** Releasing comes from finalisers and from within collections, so the guest hears of it later. */
  readonly #released: number[] = [];
  #temporaries = 0;

  constructor(memory: GuestMemory, call: EntryPoints) {
    this.read = new ObjectReader(memory);
    this.#memory = memory;
    this.#call = call;
  }

  start({ initialBytes, minBytes, growthPercent, stress }: HeapOptions = {}): void {
    const fields = Layout.State;
    this.#setWord(STATE_ADDRESS + fields.initialBytes, initialBytes ?? DEFAULT_HEAP_BYTES);
    this.#setWord(STATE_ADDRESS + fields.minBytes, minBytes ?? DEFAULT_HEAP_BYTES);
    this.#setWord(STATE_ADDRESS + fields.growthPercent, growthPercent ?? DEFAULT_GROWTH_PERCENT);
    this.#setWord(STATE_ADDRESS + fields.isStressed, stress ? 1 : 0);
    this.#temporaries = Number(this.#call("startRuntime"));
  }

  /** Live bytes at the last collection, and those allocated since. */
  get bytesInUse(): number {
    return Number(this.#call("bytesInUse"));
  }

  collect(): void {
    this.#dropReleased();
    this.#call("collect");
  }

  /** Whatever this class makes or holds stays alive until the innermost scope ends. */
  scope<Result>(body: () => Result): Result {
    const mark = this.openScope();
    try {
      return body();
    } finally {
      this.closeScope(mark);
    }
  }

  /** `scope` in two halves, for calls that nest: each frame between host and guest takes from the depth. */
  openScope(): number {
    return this.#memory.view.getUint32(this.#temporaries + Layout.List.length, true);
  }

  closeScope(mark: number): void {
    this.#memory.view.setUint32(this.#temporaries + Layout.List.length, mark, true);
  }

  /** For a value that a guest gave, and that must outlast an allocation. */
  hold(value: Value): Value {
    return this.#call("hold", value);
  }

  keep(value: Value): Kept {
    this.#dropReleased();
    const id = this.#kept.add(value);
    this.#call("keep", BigInt(id), value);
    this.#memory.charge(HostCost.kept);

    let isKept = true;
    const release = (): void => {
      if (!isKept) return;

      isKept = false;
      this.#released.push(id);
      this.#memory.refund(HostCost.kept);
    };
    return { value, release };
  }

  string(text: string | Uint8Array): Value {
    // A window on the guest's memory would not survive its growth.
    const isWindow = typeof text !== "string" && text.buffer === this.#memory.bytes.buffer;
    const bytes = typeof text === "string" ? encodeText(text) : isWindow ? text.slice() : text;
    const blank = this.#call("blankString", BigInt(bytes.length));
    const window = this.read.bytes(blank);
    if (window.length !== bytes.length) throw damagedHeap();

    window.set(bytes);
    return this.#call("finishString", blank);
  }

  integer(number: bigint): Value {
    return isSmallInteger(number) ? number : this.#call("boxInteger", number);
  }

  hostObject(entry: HostEntry, typeNumber = 0): Value {
    const id = this.hosted.add(entry);
    this.#memory.charge(HostCost.hosted);
    return this.#call("newHostObject", BigInt(id), BigInt(typeNumber));
  }

  releaseHosted(id: number): void {
    const entry = this.hosted.remove(id);
    if (entry === undefined) return;

    this.#memory.refund(HostCost.hosted);
    entry.released?.();
  }

  /** An empty one, for `addAll`. */
  collection(kind: "List" | "Map" | "Table"): Value {
    return this.#call(`new${kind}`);
  }

  /** Appends to a list. For a map or a table the values are keys and values in turn. */
  addAll(collection: Value, values: readonly Value[]): void {
    for (let from = 0; from < values.length; from += MIN_TRANSFER_VALUES) {
      this.#call("addAll", collection, this.pass(values.slice(from, from + MIN_TRANSFER_VALUES)));
    }
  }

  /** Puts values in the transfer area, and gives their count as a value. */
  pass(values: readonly Value[]): Value {
    const count = BigInt(values.length);
    if (values.length > MIN_TRANSFER_VALUES) this.#call("reserveValues", count);

    const first = this.read.transfer;
    this.#memory.range(first, values.length * VALUE_SIZE);
    for (let index = 0; index < values.length; index++) {
      this.#memory.view.setBigInt64(first + index * VALUE_SIZE, values[index], true);
    }
    return count;
  }

  /** The same, as the result of a call. There must not be exactly one. */
  several(values: readonly Value[]): Value {
    return makeValue(Kind.several, Number(this.pass(values)));
  }

  #dropReleased(): void {
    for (const id of this.#released.splice(0)) {
      this.#call("keep", BigInt(id));
      this.#kept.remove(id);
    }
  }

  #setWord(address: number, amount: number): void {
    this.#memory.view.setUint32(address, Math.min(amount, MAX_WORD), true);
  }
}
