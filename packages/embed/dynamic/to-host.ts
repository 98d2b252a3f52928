import { ConversionError } from "../../diagnostics/index.ts";
import { Kind, NIL } from "../../hir/index.ts";
import { decodeText } from "../values/text.ts";
import { isObjectKind, isSmallInteger, kindOf, payloadOf, toFloat, type Value } from "./bits.ts";
import type { Realm } from "./realm.ts";

type Entries = [key: Value, value: Value][];

/** One copy of a guest's values to the host. It keeps shared and cyclic structure, and needs no stack for depth. */
export class HostCopy {
  readonly #realm: Realm;
  readonly #place: string;
  readonly #isExact: boolean;
  /** Strings too, so that one which a guest has in many places is not multiplied. */
  readonly #copies = new Map<number, unknown>();
  readonly #unfilled: (() => void)[] = [];

  /** With `isExact` every integer is a `bigint`, so that a `number` is known to be a float. */
  constructor(realm: Realm, place: string, isExact = false) {
    this.#isExact = isExact;
    this.#realm = realm;
    this.#place = place;
  }

  of(values: readonly Value[]): unknown[] {
    const { heap, context } = this.#realm;

    // Making a proxy allocates, and nothing else may refer to these any longer.
    const needsHolding = values.some((value) => isObjectKind(kindOf(value)) && kindOf(value) !== Kind.string);
    if (needsHolding) for (const value of values) heap.hold(value);

    const results = values.map((value) => this.#shallow(value));
    for (let fill = this.#unfilled.pop(); fill !== undefined; fill = this.#unfilled.pop()) {
      fill();
      context.engine.checkDeadline();
    }
    return results;
  }

  #shallow(value: Value): unknown {
    const kind = kindOf(value);
    if (kind === undefined) return !isSmallInteger(value) ? toFloat(value) : this.#isExact ? value : Number(value);
    if (kind === Kind.nil) return null;
    if (kind === Kind.boolean) return payloadOf(value) !== 0;

    let copy = this.#copies.get(payloadOf(value));
    if (copy === undefined) {
      copy = this.#object(value, kind);
      this.#copies.set(payloadOf(value), copy);
    }
    return copy;
  }

  #object(value: Value, kind: Kind): unknown {
    const { heap, convert, call, managed } = this.#realm;

    switch (kind) {
      case Kind.string:
        return decodeText(heap.read.bytes(value));
      case Kind.integer: {
        const integer = heap.read.integer(value);
        return !this.#isExact && Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
      }
      case Kind.list:
        return this.#array(heap.read.items(value));
      case Kind.map:
        return this.#map(heap.read.entries(value));
      case Kind.table: {
        const flat = call("flattenTable", value);
        return flat === NIL ? convert.proxy(value) : this.#table(heap.read.items(flat));
      }
      case Kind.record:
      case Kind.class:
      case Kind.function:
      case Kind.fiber:
        return convert.proxy(value);
      case Kind.host:
        return managed.hostObjects.toHost(value) ?? convert.proxy(value);
      default:
        throw new ConversionError(this.#place, "a value", "a part of the runtime");
    }
  }

  /** A table whose keys are 1 to n is an array. */
  #table(flat: Value[]): unknown {
    const entries: Entries = [];
    for (let at = 0; at + 1 < flat.length; at += 2) entries.push([flat[at], flat[at + 1]]);

    const count = BigInt(entries.length);
    if (count === 0n || !entries.every(([key]) => key >= 1n && key <= count)) return this.#map(entries);

    const items = new Array<Value>(entries.length).fill(NIL);
    for (const [key, value] of entries) items[Number(key) - 1] = value;
    return this.#array(items);
  }

  #array(items: Value[]): unknown[] {
    const array: unknown[] = [];
    this.#unfilled.push(() => {
      for (const item of items) array.push(this.#shallow(item));
    });
    return array;
  }

  #map(entries: Entries): object {
    const isText = (key: Value): boolean => kindOf(key) === Kind.string && typeof this.#shallow(key) === "string";
    const copy = entries.every(([key]) => isText(key)) ? {} : new Map();

    this.#unfilled.push(() => {
      for (const [key, value] of entries) put(copy, this.#shallow(key), this.#shallow(value));
    });
    return copy;
  }
}

/** Assigning would let a key named `__proto__` change the prototype. */
function put(target: object, key: unknown, value: unknown): void {
  if (target instanceof Map) target.set(key, value);
  else Object.defineProperty(target, key as string, { value, writable: true, enumerable: true, configurable: true });
}
