/**
 * The slots are a window on one list in the guest's heap, which is how the collector sees them. Each call into Wren or
 * out of it opens a window above its caller's, so nested calls leave each other's slots alone.
 *
 *     | the host's slots | a foreign method's | the open window | nil ...
 */
import { ZyntaxError } from "../../../packages/diagnostics/index.ts";
import { payloadOf, type Realm, reject, type Value } from "../../../packages/embed/dynamic/toolkit.ts";
import { Layout, NIL, VALUE_SIZE } from "../../../packages/hir/index.ts";

/** Far more than a call can use, and few enough that a wrong count cannot exhaust the host. */
const MAX_SLOTS = 1 << 20;

/** A receiver, and the most arguments that Wren allows. */
export const MAX_CALL_VALUES = 17;

/** The list grows by at least this, so that most VMs grow it once. */
const GROWTH = 64;

export function listLength({ heap }: Realm, list: Value): number {
  return heap.read.word(payloadOf(list) + Layout.List.length);
}

/** Valid until the list next grows. */
export function itemAddress({ heap }: Realm, list: Value, index: number): number {
  return heap.read.word(payloadOf(list) + Layout.List.store) + Layout.Values.items + index * VALUE_SIZE;
}

export function writeValue({ context }: Realm, address: number, value: Value): void {
  context.engine.memory.view.setBigInt64(address, value, true);
}

export class SlotStack {
  readonly #realm: Realm;
  readonly #list: Value;
  #address = 0;
  #capacity = 0;
  #base = 0;
  #count = 0;

  constructor(realm: Realm) {
    const { heap } = realm;
    this.#realm = realm;
    this.#list = heap.scope(() => heap.keep(heap.collection("List")).value);
    this.#reserve(0);
  }

  get count(): number {
    return this.#count;
  }

  ensure(count: number): void {
    if (!Number.isInteger(count) || count < 0 || count > MAX_SLOTS) {
      reject("the number of slots", `a whole number from 0 to ${MAX_SLOTS}`, count);
    }
    if (count <= this.#count) return;

    this.#reserve(this.#base + count);
    this.#count = count;
  }

  /** Drops the slots from `count` on, and with them their hold on objects. */
  truncate(count: number): void {
    while (this.#count > count) {
      this.set(this.#count - 1, NIL);
      this.#count--;
    }
  }

  check(slot: number): void {
    if (!Number.isInteger(slot) || slot < 0) reject("a slot", "a whole number that is not negative", slot);
    if (slot < this.#count) return;

    throw new ZyntaxError(`there is no slot ${slot}: the count is ${this.#count}, so call ensureSlots(${slot + 1})`);
  }

  get(slot: number): Value {
    return this.#realm.heap.read.valueAt(this.#addressOf(slot));
  }

  set(slot: number, value: Value): void {
    writeValue(this.#realm, this.#addressOf(slot), value);
  }

  /** Runs `body` with slots of its own, which start as `values`. */
  within<Result>(values: readonly Value[], body: () => Result): Result {
    const outerBase = this.#base;
    const outerCount = this.#count;

    // Growing allocates, and nothing else may refer to these yet. So the room for them was made beforehand.
    this.#base += outerCount;
    this.#count = values.length;
    try {
      for (let slot = 0; slot < values.length; slot++) this.set(slot, values[slot]);
      this.#reserve(this.#base + this.#count);
      return body();
    } finally {
      this.truncate(0);
      this.#base = outerBase;
      this.#count = outerCount;
    }
  }

  #addressOf(slot: number): number {
    this.check(slot);
    return this.#address + (this.#base + slot) * VALUE_SIZE;
  }

  /** It leaves room above `end` for the next window's first values. */
  #reserve(end: number): void {
    const wanted = end + MAX_CALL_VALUES;
    if (wanted <= this.#capacity) return;

    const realm = this.#realm;
    try {
      realm.heap.addAll(this.#list, new Array<Value>(Math.max(wanted - this.#capacity, GROWTH)).fill(NIL));
    } finally {
      this.#capacity = listLength(realm, this.#list);
      this.#address = itemAddress(realm, this.#list, 0);
    }
  }
}
