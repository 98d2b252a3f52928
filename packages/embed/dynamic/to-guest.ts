import { NIL, VALUE_SIZE } from "../../hir/index.ts";
import type { PlainFunction } from "../modules.ts";
import { CROSSING_VALUES, isList, isRecord, reject } from "../values/describe.ts";
import { blockIn, elementsOf, ZyntaxArray, ZyntaxString } from "../values/resident.ts";
import type { NativeType } from "../values/signature.ts";
import { fromBoolean, fromFloat, type Value } from "./bits.ts";
import { sharedWith } from "./bridges.ts";
import { references, referent } from "./handle.ts";
import type { Realm } from "./realm.ts";

/** A long collection goes in by parts, so that the limits stop it before the host has converted it all. */
const BATCH_VALUES = 4096;

/** One copy of the host's values into the heap. It keeps shared and cyclic structure, and needs no stack for depth. */
export class GuestCopy {
  readonly #realm: Realm;
  /** In the order found, which is also the order in which they are filled. */
  #copies: Map<object, Value> | undefined;
  #unfilled: object[] = [];
  #place: () => string = () => "a value";

  constructor(realm: Realm) {
    this.#realm = realm;
  }

  of(value: unknown, place: () => string): Value {
    this.#place = place;
    const result = this.#shallow(value);
    for (let next = this.#unfilled.pop(); next !== undefined; next = this.#unfilled.pop()) this.#fill(next);
    return result;
  }

  /** A number that is declared a float stays one, even when it is whole. */
  declared(type: NativeType, value: unknown, place: string): Value {
    return type === "f64" || type === "f32" ? fromFloat(value as number) : this.of(value, () => place);
  }

  #shallow(value: unknown): Value {
    const { heap, dynamic } = this.#realm;

    switch (typeof value) {
      case "number": {
        const isInteger = dynamic.hasIntegers && Number.isSafeInteger(value) && !Object.is(value, -0);
        return isInteger ? heap.integer(BigInt(value)) : fromFloat(value);
      }
      case "bigint":
        return this.#bigint(value);
      case "boolean":
        return fromBoolean(value);
      case "string":
        return heap.string(value);
      case "undefined":
        return NIL;
      case "function":
        return this.#referenced(value) ?? this.#function(value as PlainFunction);
      case "object":
        return value === null ? NIL : (this.#referenced(value) ?? this.#object(value));
      case "symbol":
        return this.#reject(value);
    }
  }

  #bigint(value: bigint): Value {
    const { heap, dynamic } = this.#realm;
    if (dynamic.hasIntegers) {
      return BigInt.asIntN(64, value) === value
        ? heap.integer(value)
        : reject(this.#place(), "a 64-bit integer", value);
    }

    const number = Number(value);
    const isExact = Number.isFinite(number) && BigInt(number) === value;
    return isExact ? fromFloat(number) : reject(this.#place(), "an integer that a float holds exactly", value);
  }

  /** A function of another runtime is a host function here. */
  #referenced(value: object): Value | undefined {
    const reference = references.get(value);
    if (reference?.realm.heap === this.#realm.heap)
      return sharedWith(this.#realm, reference.realm, referent(reference));
    if (reference === undefined || typeof value === "function") return undefined;
    return reject(this.#place(), "a handle of this runtime", value);
  }

  #function(value: PlainFunction): Value {
    const { context, convert, types } = this.#realm;
    const type = context.linker.types.ofClass(value);
    return type ? types.valueOf(type) : convert.wrap(value);
  }

  #object(value: object): Value {
    const { heap, dynamic, context, managed } = this.#realm;
    const type = context.linker.types.of(value);
    if (type) return managed.hostObjects.toGuest(value, type);

    if (value instanceof Uint8Array) return heap.string(value);
    if (value instanceof ZyntaxString) return heap.string(elementsOf(blockIn(context, value)) as Uint8Array);

    const known = this.#copies?.get(value);
    if (known !== undefined) return known;

    const isMap = value instanceof Map || isRecord(value);
    if (!isMap && !isList(value) && !(value instanceof ZyntaxArray)) this.#reject(value);

    const copy = heap.collection(dynamic.collections === "tables" ? "Table" : isMap ? "Map" : "List");
    this.#copies ??= new Map();
    this.#copies.set(value, copy);
    this.#unfilled.push(value);
    return copy;
  }

  #fill(source: object): void {
    const { heap, dynamic, context } = this.#realm;
    const values: Value[] = [];
    const flush = (): void => {
      heap.addAll(this.#copies?.get(source) as Value, values.splice(0));
      context.engine.checkDeadline();
    };

    const items = source instanceof ZyntaxArray ? elementsOf(blockIn(context, source)).slice() : source;
    if (isList(items)) {
      // A sparse array can be far longer than the host could hold.
      if (items.length * VALUE_SIZE > context.engine.memory.limit) throw context.engine.memory.exhausted();

      for (let index = 0; index < items.length; index++) {
        if (values.length >= BATCH_VALUES) flush();
        if (dynamic.collections === "tables") values.push(BigInt(index + 1));
        values.push(this.#shallow(items[index]));
      }
    } else {
      for (const [key, value] of source instanceof Map ? source : Object.entries(source)) {
        if (values.length >= BATCH_VALUES) flush();
        const isKey = dynamic.collections !== "tables" || (key !== null && key !== undefined && !Number.isNaN(key));
        values.push(isKey ? this.#shallow(key) : reject(this.#place(), "a key", key), this.#shallow(value));
      }
    }

    flush();
  }

  #reject(value: unknown): never {
    return reject(this.#place(), CROSSING_VALUES, value);
  }
}
