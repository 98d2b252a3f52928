import { ConversionError } from "../../diagnostics/index.ts";
import { ABSENT, Kind, NIL } from "../../hir/index.ts";
import { CopyBudget, CopyCost } from "../values/copy-budget.ts";
import { decodeText } from "../values/text.ts";
import { isObjectKind, isSmallInteger, kindOf, payloadOf, toFloat, type Value } from "./bits.ts";
import type { Realm } from "./realm.ts";

/** How many values are copied between looks at the clock. */
const STEPS_PER_CHECK = 1024;

/** One copy of a guest's values to the host. It keeps shared and cyclic structure, and needs no stack for depth. */
export class HostCopy {
  readonly #realm: Realm;
  readonly #place: string;
  readonly #isExact: boolean;
  /** Strings too, so that one which a guest has in many places is not multiplied. */
  readonly #copies = new Map<number, unknown>();
  readonly #unfilled: (() => void)[] = [];
  #budget: CopyBudget | undefined;
  #steps = 0;

  /** With `isExact` every integer is a `bigint`, so that a `number` is known to be a float. */
  constructor(realm: Realm, place: string, isExact = false) {
    this.#isExact = isExact;
    this.#realm = realm;
    this.#place = place;
  }

  of(values: readonly Value[]): unknown[] {
    const { heap } = this.#realm;

    // Making a proxy allocates, and nothing else may refer to these any longer.
    const needsHolding = values.some((value) => isObjectKind(kindOf(value)) && kindOf(value) !== Kind.string);
    if (needsHolding) for (const value of values) heap.hold(value);

    const results = values.map((value) => this.#shallow(value));
    for (let fill = this.#unfilled.pop(); fill !== undefined; fill = this.#unfilled.pop()) {
      fill();
      this.#step();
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
      case Kind.string: {
        const bytes = heap.read.bytes(value);
        this.#spend(CopyCost.property + bytes.length);
        return decodeText(bytes);
      }
      case Kind.integer: {
        const integer = heap.read.integer(value);
        return !this.#isExact && Number.isSafeInteger(Number(integer)) ? Number(integer) : integer;
      }
      case Kind.list:
        return this.#list(value);
      case Kind.map:
        return this.#map(value);
      case Kind.table: {
        const flat = call("flattenTable", value);
        return flat === NIL ? convert.proxy(value) : this.#table(flat);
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
  #table(flat: Value): unknown {
    const entries = this.#realm.heap.read.contents(flat);
    const count = entries.length >>> 1;
    let isArray = count > 0;
    for (let at = 0; isArray && at < count; at++) isArray = entries[2 * at] >= 1n && entries[2 * at] <= count;
    if (!isArray) return this.#map(flat);

    return this.#array(count, (array) => {
      this.#eachEntry(flat, (key, value) => {
        array[Number(key) - 1] = this.#shallow(value);
      });
    });
  }

  #list(list: Value): unknown[] {
    const { read } = this.#realm.heap;

    return this.#array(read.contents(list).length, (array) => {
      let items = read.contents(list);
      for (let at = 0; at < array.length; at++) {
        if (items.length === 0) items = read.contents(list);
        array[at] = this.#shallow(items[at] ?? NIL);
        this.#step();
      }
    });
  }

  #array(length: number, fill: (array: unknown[]) => void): unknown[] {
    this.#spend(CopyCost.object + length * CopyCost.element);

    const array = new Array<unknown>(length);
    this.#unfilled.push(() => fill(array));
    return array;
  }

  /** `entries` is a map, or a list of keys and values in turn. */
  #map(entries: Value): object {
    this.#spend(CopyCost.object + (this.#realm.heap.read.contents(entries).length / 2) * CopyCost.property);

    let isRecord = true;
    this.#eachEntry(entries, (key) => {
      isRecord &&= kindOf(key) === Kind.string && typeof this.#shallow(key) === "string";
    });
    const copy = isRecord ? {} : new Map();

    this.#unfilled.push(() => {
      this.#eachEntry(entries, (key, value) => put(copy, this.#shallow(key), this.#shallow(value)));
    });
    return copy;
  }

  /** `visit` may make the memory grow, which empties a window on it. */
  #eachEntry(collection: Value, visit: (key: Value, value: Value) => void): void {
    const { read } = this.#realm.heap;
    let entries = read.contents(collection);

    for (let at = 0, end = entries.length; at + 1 < end; at += 2) {
      if (entries.length === 0) entries = read.contents(collection);
      const key = entries[at] ?? ABSENT;
      if (key !== ABSENT) visit(key, entries[at + 1] ?? NIL);
      this.#step();
    }
  }

  #spend(bytes: number): void {
    this.#budget ??= new CopyBudget(this.#realm.context.engine.memory.limit);
    this.#budget.spend(bytes, this.#place);
  }

  #step(): void {
    if (++this.#steps % STEPS_PER_CHECK === 0) this.#realm.context.engine.checkDeadline();
  }
}

/** Assigning would let a key named `__proto__` change the prototype. */
function put(target: object, key: unknown, value: unknown): void {
  if (target instanceof Map) target.set(key, value);
  else Object.defineProperty(target, key as string, { value, writable: true, enumerable: true, configurable: true });
}
