/** Instances of the host's types in the heap. Each is one object for all languages, until the last lets go of it. */
import type { HostType } from "../values/host-types.ts";
import type { Value } from "./bits.ts";
import type { HostEntry, ManagedHeap } from "./heap.ts";

class Instance implements HostEntry {
  readonly target: object;
  readonly #values: Map<object, Value>;

  constructor(target: object, values: Map<object, Value>) {
    this.target = target;
    this.#values = values;
  }

  released(): void {
    this.#values.delete(this.target);
  }
}

export class HostObjects {
  readonly #heap: ManagedHeap;
  readonly #values = new Map<object, Value>();

  constructor(heap: ManagedHeap) {
    this.#heap = heap;
  }

  toGuest(object: object, type: HostType): Value {
    const known = this.#values.get(object);
    if (known !== undefined) return this.#heap.hold(known);

    const value = this.#heap.hostObject(new Instance(object, this.#values), type.number);
    this.#values.set(object, value);
    return value;
  }

  /** Undefined for a host object of another sort. */
  toHost(value: Value): object | undefined {
    const entry = this.#heap.hosted.get(this.#heap.read.hostId(value));
    return entry instanceof Instance ? entry.target : undefined;
  }
}
