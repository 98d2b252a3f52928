import {
  type CompileError,
  nearMisses,
  type RuntimeError,
  suggest,
  ZyntaxError,
} from "../../../packages/diagnostics/index.ts";
import { expectString, fromBoolean, fromFloat, reject, toFloat } from "../../../packages/embed/dynamic/toolkit.ts";
import { warningsTo } from "../../../packages/embed/host/output.ts";
import { NIL, TRUE } from "../../../packages/hir/index.ts";
import { checkConfiguration, type WrenConfiguration } from "./configuration.ts";
import type { WrenInterpretResult, WrenType } from "./constants.ts";
import { Embedding } from "./embedding.ts";
import { foreignDataOf } from "./foreign.ts";
import type { WrenHandle } from "./handles.ts";

const MAIN_MODULE = "main";

/**
 * The interface of Wren's own VM, over a runtime of its own: `wrenGetSlotBool(vm, 1)` is `vm.getSlotBool(1)`.
 * A script's errors are results, and the host's own mistakes are thrown.
 */
export class WrenVM<UserData = unknown> {
  #live: Embedding | undefined;
  #userData: UserData;

  /** It keeps its own copy of the configuration. */
  constructor(configuration?: WrenConfiguration<UserData> | null) {
    checkConfiguration(configuration ?? {});

    const onWarning = warningsTo(configuration?.onWarning);
    this.#userData = configuration?.userData as UserData;
    this.#live = new Embedding(this, { ...configuration, onWarning } as WrenConfiguration);
  }

  get #state(): Embedding {
    if (!this.#live) throw new ZyntaxError("the VM has been freed");
    return this.#live;
  }

  /** Runs the finalisers that are left, and warns of handles that were not released. */
  free(): void {
    const state = this.#live;
    state?.prepareToFree();
    this.#live = undefined;
    state?.free();
  }

  [Symbol.dispose](): void {
    this.free();
  }

  collectGarbage(): void {
    this.#state.collectGarbage();
  }

  getUserData(): UserData {
    return this.#userData;
  }

  setUserData(userData: UserData): void {
    this.#userData = userData;
  }

  // Running

  /** Runs source in a new fiber. A module keeps its variables from one call to the next, and the default is `main`. */
  interpret(source: string): WrenInterpretResult;
  interpret(module: string, source: string): WrenInterpretResult;
  interpret(...args: string[]): WrenInterpretResult {
    const [module, source] = args.length === 1 ? [MAIN_MODULE, args[0]] : args;
    return this.#state.interpret(expectString("the name of a module", module), expectString("the source", source));
  }

  makeCallHandle(signature: string): WrenHandle {
    return this.#state.handles.forCall(signature);
  }

  /** The receiver is in slot 0 and the arguments follow. Afterwards the result is the only slot, and an error leaves none. */
  call(method: WrenHandle): WrenInterpretResult {
    return this.#state.call(method);
  }

  /** Why the last `interpret` or `call` failed, if it did. */
  get lastError(): CompileError | RuntimeError | undefined {
    return this.#state.lastError;
  }

  /** When the foreign method returns, its fiber fails with the value in `slot`, unless that is null. */
  abortFiber(slot: number): void {
    const { foreign, slots } = this.#state;
    foreign.abort(slots.get(slot));
  }

  // Slots

  getSlotCount(): number {
    return this.#state.slots.count;
  }

  /** New slots hold null. It never removes any. */
  ensureSlots(count: number): void {
    this.#state.slots.ensure(count);
  }

  getSlotType(slot: number): WrenType {
    const { values, slots } = this.#state;
    return values.typeOf(slots.get(slot));
  }

  getSlotBool(slot: number): boolean {
    return this.#state.values.expect(slot, "bool") === TRUE;
  }

  getSlotDouble(slot: number): number {
    return toFloat(this.#state.values.expect(slot, "num"));
  }

  /** Bytes that are not UTF-8 become U+FFFD. */
  getSlotString(slot: number): string {
    const { realm, values } = this.#state;
    return realm.heap.read.text(values.expect(slot, "string"));
  }

  /** A copy of a string's bytes. */
  getSlotBytes(slot: number): Uint8Array {
    const { realm, values } = this.#state;
    return realm.heap.read.bytes(values.expect(slot, "string")).slice();
  }

  /** What `setSlotNewForeign` was given. */
  getSlotForeign<Data = unknown>(slot: number): Data {
    const { realm, values } = this.#state;
    return foreignDataOf(realm, values.expect(slot, "foreign"))?.data as Data;
  }

  setSlotNull(slot: number): void {
    this.#state.slots.set(slot, NIL);
  }

  setSlotBool(slot: number, value: boolean): void {
    if (typeof value !== "boolean") reject(`the value for slot ${slot}`, "a boolean", value);
    this.#state.slots.set(slot, fromBoolean(value));
  }

  setSlotDouble(slot: number, value: number): void {
    if (typeof value !== "number") reject(`the value for slot ${slot}`, "a number", value);
    this.#state.slots.set(slot, fromFloat(value));
  }

  setSlotString(slot: number, text: string): void {
    if (typeof text !== "string") reject(`the value for slot ${slot}`, "a string", text);
    this.#state.values.store(slot, ({ heap }) => heap.string(text));
  }

  setSlotBytes(slot: number, bytes: Uint8Array): void {
    if (!(bytes instanceof Uint8Array)) reject(`the value for slot ${slot}`, "a Uint8Array", bytes);
    this.#state.values.store(slot, ({ heap }) => heap.string(bytes));
  }

  /** Makes an instance of the foreign class in `classSlot`, without running a constructor. Returns `data`. */
  setSlotNewForeign<Data>(slot: number, classSlot: number, data: Data): Data {
    const { foreign, slots, values } = this.#state;
    values.store(
      slot,
      () => foreign.newInstance(slots.get(classSlot), data) ?? values.refuse(classSlot, "a foreign class"),
    );
    return data;
  }

  // Lists. A negative index counts from the end.

  setSlotNewList(slot: number): void {
    this.#state.values.store(slot, ({ heap }) => heap.collection("List"));
  }

  getListCount(slot: number): number {
    return this.#state.values.listCount(slot);
  }

  getListElement(listSlot: number, index: number, elementSlot: number): void {
    const { slots, values } = this.#state;
    slots.set(elementSlot, values.listElement(listSlot, index));
  }

  setListElement(listSlot: number, index: number, elementSlot: number): void {
    const { slots, values } = this.#state;
    values.setListElement(listSlot, index, slots.get(elementSlot));
  }

  /** The index -1 appends. */
  insertInList(listSlot: number, index: number, elementSlot: number): void {
    const { slots, values } = this.#state;
    values.insertInList(listSlot, index, slots.get(elementSlot));
  }

  // Maps. A key that is not there gives null.

  setSlotNewMap(slot: number): void {
    this.#state.values.store(slot, ({ heap }) => heap.collection("Map"));
  }

  getMapCount(slot: number): number {
    return this.#state.values.mapCount(slot);
  }

  getMapContainsKey(mapSlot: number, keySlot: number): boolean {
    return this.#state.values.mapValue(mapSlot, keySlot) !== undefined;
  }

  getMapValue(mapSlot: number, keySlot: number, valueSlot: number): void {
    const { slots, values } = this.#state;
    slots.set(valueSlot, values.mapValue(mapSlot, keySlot) ?? NIL);
  }

  setMapValue(mapSlot: number, keySlot: number, valueSlot: number): void {
    const { slots, values } = this.#state;
    values.setMapValue(mapSlot, keySlot, slots.get(valueSlot));
  }

  removeMapValue(mapSlot: number, keySlot: number, removedValueSlot: number): void {
    const { slots, values } = this.#state;
    slots.check(removedValueSlot);
    slots.set(removedValueSlot, values.removeMapValue(mapSlot, keySlot) ?? NIL);
  }

  // Handles

  /** Keeps the slot's value alive until the handle is released. */
  getSlotHandle(slot: number): WrenHandle {
    const { handles, slots } = this.#state;
    return handles.forValue(slots.get(slot));
  }

  setSlotHandle(slot: number, handle: WrenHandle): void {
    const { handles, slots } = this.#state;
    slots.set(slot, handles.value(handle));
  }

  releaseHandle(handle: WrenHandle): void {
    this.#state.handles.release(handle);
  }

  // Variables

  hasModule(module: string): boolean {
    return this.#state.support.module(expectString("the name of a module", module)) !== undefined;
  }

  hasVariable(module: string, name: string): boolean {
    const found = this.#state.support.module(expectString("the name of a module", module));
    return found?.has(expectString("the name of a variable", name)) ?? false;
  }

  getVariable(module: string, name: string, slot: number): void {
    const { support, values } = this.#state;
    const found = support.module(expectString("the name of a module", module));
    if (!found) throw new ZyntaxError(`no module named '${module}' is loaded`);
    if (!found.has(expectString("the name of a variable", name))) {
      throw new ZyntaxError(`${module} has no variable '${name}'${suggest(nearMisses(name, found.declaredNames))}`);
    }
    values.store(slot, () => found.variable(name));
  }
}
