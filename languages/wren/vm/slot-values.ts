/** What is in the slots, by type. Wren's own VM trusts its host here, and this checks everything. */
import { ConversionError, ZyntaxError } from "../../../packages/diagnostics/index.ts";
import { kindOf, payloadOf, type Realm, reject, type Value } from "../../../packages/embed/dynamic/toolkit.ts";
import { ABSENT, Kind, Layout, NIL, TRUE } from "../../../packages/hir/index.ts";
import { WrenType } from "./constants.ts";
import { foreignDataOf } from "./foreign.ts";
import { itemAddress, listLength, type SlotStack, writeValue } from "./slot-stack.ts";

const TYPES_OF_KINDS: Partial<Record<Kind, WrenType>> = {
  [Kind.nil]: WrenType.Null,
  [Kind.boolean]: WrenType.Bool,
  [Kind.string]: WrenType.String,
  [Kind.list]: WrenType.List,
  [Kind.map]: WrenType.Map,
};

const EXPECTED = {
  bool: "a Bool",
  num: "a Num",
  string: "a String",
  list: "a List",
  map: "a Map",
  foreign: "an instance of a foreign class",
};

export class SlotValues {
  readonly #realm: Realm;
  readonly #slots: SlotStack;

  constructor(realm: Realm, slots: SlotStack) {
    this.#realm = realm;
    this.#slots = slots;
  }

  typeOf(value: Value): WrenType {
    const kind = kindOf(value);
    if (kind === undefined) return WrenType.Num;
    return TYPES_OF_KINDS[kind] ?? (foreignDataOf(this.#realm, value) ? WrenType.Foreign : WrenType.Unknown);
  }

  expect(slot: number, type: keyof typeof EXPECTED): Value {
    const value = this.#slots.get(slot);
    return this.typeOf(value) === type ? value : this.refuse(slot, EXPECTED[type]);
  }

  refuse(slot: number, expected: string): never {
    const { heap, call } = this.#realm;
    const value = this.#slots.get(slot);
    const className = heap.read.text(call("classNameOf", value));
    throw new ConversionError(`slot ${slot}`, expected, value === NIL ? "null" : `an instance of ${className}`);
  }

  /** `make` allocates, and only the slot holds its result afterwards. */
  store(slot: number, make: (realm: Realm) => Value): void {
    this.#slots.check(slot);
    this.#realm.heap.scope(() => this.#slots.set(slot, make(this.#realm)));
  }

  listCount(slot: number): number {
    return listLength(this.#realm, this.expect(slot, "list"));
  }

  listElement(slot: number, index: number): Value {
    return this.#realm.heap.read.valueAt(this.#elementAddress(slot, index));
  }

  setListElement(slot: number, index: number, element: Value): void {
    writeValue(this.#realm, this.#elementAddress(slot, index), element);
  }

  insertInList(slot: number, index: number, element: Value): void {
    const place = placeOf(slot, index, this.listCount(slot), 1);
    this.#realm.call("insertInList", this.#slots.get(slot), BigInt(place), element);
  }

  mapCount(slot: number): number {
    return this.#realm.heap.read.word(payloadOf(this.expect(slot, "map")) + Layout.Map.length);
  }

  /** Undefined for a key that is not there. */
  mapValue(mapSlot: number, keySlot: number): Value | undefined {
    return ifPresent(this.#realm.call("getMapValue", this.expect(mapSlot, "map"), this.#key(keySlot)));
  }

  removeMapValue(mapSlot: number, keySlot: number): Value | undefined {
    return ifPresent(this.#realm.call("removeMapValue", this.expect(mapSlot, "map"), this.#key(keySlot)));
  }

  setMapValue(mapSlot: number, keySlot: number, value: Value): void {
    this.#realm.call("setMapValue", this.expect(mapSlot, "map"), this.#key(keySlot), value);
  }

  #key(slot: number): Value {
    const key = this.#slots.get(slot);
    if (this.#realm.call("isMapKey", key) === TRUE) return key;
    return this.refuse(slot, "a map key (a Bool, Class, Num, Range, String or null)");
  }

  #elementAddress(slot: number, index: number): number {
    return itemAddress(this.#realm, this.#slots.get(slot), placeOf(slot, index, this.listCount(slot), 0));
  }
}

function ifPresent(value: Value): Value | undefined {
  return value === ABSENT ? undefined : value;
}

/** A negative index counts from the end. `extra` is 1 where the place after the last element counts too. */
function placeOf(slot: number, index: number, count: number, extra: number): number {
  if (!Number.isInteger(index)) reject("a list index", "a whole number", index);

  const place = index < 0 ? index + count + extra : index;
  if (place >= 0 && place < count + extra) return place;
  throw new ZyntaxError(`index ${index} is out of bounds for the list in slot ${slot}, whose count is ${count}`);
}
