/**
 * Moves values through `State.values`: arguments beyond the direct ones, and results that are `several`.
 *
 * Any guest code may overwrite them, and a poll may run guest code, so nothing of that kind comes between a write and
 * its read. The array may move whenever a service runs, so its address is read anew after each.
 */
import type { Node } from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import { DIRECT_ARGUMENTS, Kind, Layout, MIN_TRANSFER_VALUES, STATE_ADDRESS, tagBits, VALUE_SIZE } from "../layout.ts";
import type { Emitter } from "./emitter.ts";

/** Stands for an argument that the caller stores itself. */
export const STORED_APART: Value = -2;

export function valuesAddress(e: Emitter): Value {
  return e.load("i32.load", e.i32(STATE_ADDRESS), Layout.State.values);
}

/** Those of `values` from index `from` on. There must be room. */
function storeValues(e: Emitter, values: Value[], from: number): void {
  if (values.length <= from) return;
  const address = valuesAddress(e);
  for (let at = from; at < values.length; at++) {
    if (values[at] !== STORED_APART) e.store("i64.store", address, values[at], at * VALUE_SIZE);
  }
}

function reserveAndStore(e: Emitter, values: Value[], from: number, node: Node): void {
  if (values.length > MIN_TRANSFER_VALUES) e.service("reserve", [e.i32(values.length)], node);
  storeValues(e, values, from);
}

/** The direct arguments: `leading`, and after them what is in the array. */
function loadDirect(e: Emitter, leading: Value[]): Value[] {
  const address = valuesAddress(e);
  return direct((at) => leading[at] ?? e.load("i64.load", address, at * VALUE_SIZE));
}

function direct(argument: (at: number) => Value): Value[] {
  const values: Value[] = [];
  for (let at = 0; at < DIRECT_ARGUMENTS; at++) values.push(argument(at));
  return values;
}

/** The values from index `from` up to `to`, with `nil` for those beyond the `count` that there are. */
export function loadValues(e: Emitter, count: Value, from: number, to: number): Value[] {
  const values: Value[] = [];
  if (to <= from) return values;

  const address = valuesAddress(e);
  for (let at = from; at < to; at++) {
    const isPresent = e.compute("i32.gt_u", count, e.i32(at));
    const offset = at * VALUE_SIZE;
    // A missing value is loaded too, and dropped, so the load must stay inside the array.
    const loaded =
      at < MIN_TRANSFER_VALUES
        ? e.load("i64.load", address, offset)
        : e.load("i64.load", e.select(isPresent, e.compute("i32.add", address, e.i32(offset)), address));
    values.push(e.select(isPresent, loaded, e.nil));
  }
  return values;
}

/** Exactly `count` values, from a result that may be `several`. */
export function takeResults(e: Emitter, result: Value, count: number): Value[] {
  if (count <= 0) return [];
  const alone = [result];
  while (alone.length < count) alone.push(e.nil);
  return e.when(e.is(Kind.several, result), () => loadValues(e, e.payload(result), 0, count), alone);
}

/** Makes room for `count` values before those of `several`, and gives the total. */
function gather(e: Emitter, several: Value, count: number, node: Node): Value {
  return e.payload(e.operate("services.gather", null, undefined, [several, e.i64(BigInt(count))], node));
}

/** Gives the count and the direct arguments of a call, and stores the others. */
export function passArguments(e: Emitter, values: Value[], spread: Value | null, node: Node): Value[] {
  if (spread === null) {
    reserveAndStore(e, values, DIRECT_ARGUMENTS, node);
    return [e.i32(values.length), ...direct((at) => values[at] ?? e.nil)];
  }

  const passSeveral = (): Value[] => {
    const total = gather(e, spread, values.length, node);
    storeValues(e, values, DIRECT_ARGUMENTS);
    return [total, ...loadDirect(e, values)];
  };
  return e.choose(e.is(Kind.several, spread), passSeveral, () => passArguments(e, [...values, spread], null, node));
}

/** Gives what a function returns for these values. */
export function passResults(e: Emitter, values: Value[], spread: Value | null, node: Node): Value {
  if (spread === null) {
    if (values.length === 1) return values[0];
    reserveAndStore(e, values, 0, node);
    return e.i64(tagBits(Kind.several) + BigInt(values.length));
  }
  if (values.length === 0) return spread;

  const passSeveral = (): Value[] => {
    const total = gather(e, spread, values.length, node);
    storeValues(e, values, 0);
    const several = e.make(Kind.several, total);
    return [values.length > 1 ? several : e.select(e.compute("i32.eq", total, e.i32(1)), values[0], several)];
  };
  return e.choose(e.is(Kind.several, spread), passSeveral, () => [passResults(e, [...values, spread], null, node)])[0];
}

/** If `result` is `several`, a copy of its values on the heap, where guest code cannot overwrite them. */
export function saveResults(e: Emitter, result: Value, node: Node): Value {
  const save = (): Value[] => {
    const count = e.payload(result);
    return [e.service("rest", [e.i32(0), count, ...loadValues(e, count, 0, DIRECT_ARGUMENTS)], node)];
  };
  return e.when(e.is(Kind.several, result), save, [e.nil])[0];
}

export function restoreResults(e: Emitter, result: Value, saved: Value, node: Node): void {
  const restore = (): Value[] => {
    const count = e.payload(result);
    e.service("reserve", [count], node);
    const items = e.compute("i32.add", e.payload(saved), e.i32(Layout.Values.items));
    e.copy(valuesAddress(e), items, e.compute("i32.mul", count, e.i32(VALUE_SIZE)));
    return [];
  };
  e.when(e.is(Kind.several, result), restore, []);
}
