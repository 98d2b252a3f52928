/** The host's types, as one dynamically typed language sees them. */
import type { HostCallback } from "../linker.ts";
import type { HostType } from "../values/host-types.ts";
import type { Value } from "./bits.ts";
import type { Realm } from "./realm.ts";

export class TypeViews {
  readonly #realm: Realm;
  /** What each type's name stands for, in the order of registration. */
  readonly #values: Value[] = [];

  constructor(realm: Realm) {
    this.#realm = realm;
  }

  valueOf(type: HostType): Value {
    this.update();
    return this.#values[type.number - 1];
  }

  /** An instance may arrive from another language at any time, so every type is defined, and not only those in use. */
  update(): void {
    const { context, heap } = this.#realm;
    for (const type of context.linker.types.all.slice(this.#values.length)) {
      this.#values.push(heap.scope(() => heap.keep(this.#define(type)).value));
    }
  }

  /** The list is `Description` in the runtime's host_types.zig. */
  #define({ number, name, parent, construct, methods, getters, setters }: HostType): Value {
    const { heap, image, call } = this.#realm;
    const maker = this.#function(name, construct);
    if (!image.has("host.defineHostType")) return maker;

    const members = [methods, getters, setters].map((callbacks) => {
      const map = heap.collection("Map");
      for (const [member, callback] of callbacks) {
        heap.addAll(map, [heap.string(member), this.#function(`${name}.${member}`, callback)]);
      }
      return map;
    });

    const description = heap.collection("List");
    heap.addAll(description, [BigInt(number), heap.string(name), BigInt(parent?.number ?? 0), maker, ...members]);
    return heap.hold(call("defineHostType", description));
  }

  #function(name: string, callback: HostCallback): Value {
    return this.#realm.convert.hostFunction(name, { callback, signature: undefined });
  }
}
