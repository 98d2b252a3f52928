import { ConversionError } from "../../diagnostics/index.ts";

/** Enough of a string to recognise it by. */
const EXCERPT_LENGTH = 40;

export const CROSSING_VALUES =
  "a primitive, a function, an array, a plain object, a Map or an instance of a registered type";

/** A JavaScript value as an error shows it. It runs none of the value's own code. */
export function describe(value: unknown): string {
  switch (typeof value) {
    case "string":
      return JSON.stringify(value.length > EXCERPT_LENGTH ? `${value.slice(0, EXCERPT_LENGTH)}…` : value);
    case "bigint":
      return `${value}n`;
    case "function":
      return "a function";
    case "object":
      return value === null ? "null" : describeObject(value);
    default:
      return String(value);
  }
}

function describeObject(value: object): string {
  if (value instanceof Promise) return "a promise, which only callAsync can wait for";
  if (value instanceof Map) return "a Map";
  if (isList(value)) return `${Array.isArray(value) ? "an array" : "a typed array"} of length ${value.length}`;
  return "an object";
}

/** An `Array` or a typed array. */
export interface List extends Iterable<unknown> {
  readonly length: number;
  [index: number]: unknown;
}

export function isList(value: unknown): value is List {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

export function isRecord(value: object): boolean {
  const prototype = Object.getPrototypeOf(value);
  return prototype === null || prototype === Object.prototype;
}

export function reject(place: string, expected: string, value: unknown): never {
  throw new ConversionError(place, expected, describe(value));
}

export function expectString(place: string, value: unknown): string {
  return typeof value === "string" ? value : reject(place, "a string", value);
}
