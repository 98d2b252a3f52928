/**
 * Values known at compile time. The type says which form one has:
 *
 * | Type                                            | Value                                       |
 * |-------------------------------------------------|---------------------------------------------|
 * | integer, enum, error, packed struct or union    | bigint: the number, tag, code or bits       |
 * | float                                           | number, or a `Ratio` when wider than `f64`  |
 * | bool                                            | boolean                                     |
 * | void, null                                      | null                                        |
 * | enum literal                                    | its name                                    |
 * | array, vector, struct                           | the elements (no sentinel) or fields        |
 * | slice                                           | [address, length]                           |
 * | optional                                        | null or [payload]                           |
 * | error union                                     | [code, payload], with code 0n for a payload |
 * | union                                           | [index of the field, payload]               |
 * | other pointer                                   | `Address`                                   |
 * | type, function                                  | itself                                      |
 *
 * `UNDEF` may stand for any value or any part of one.
 */
import type { FunctionInstance } from "./checked.ts";
import type { Type } from "./types.ts";

export const UNDEF: unique symbol = Symbol("undefined");

export type Value =
  bigint | number | boolean | string | null | typeof UNDEF | Ratio | Address | Type | FunctionInstance | Value[];

/** A finite number with a positive denominator. */
export interface Ratio {
  readonly kind: "ratio";
  readonly numerator: bigint;
  readonly denominator: bigint;
}

/** Storage that exists at compile time. One that run-time code can reach becomes a module's data. */
export interface Cell {
  readonly kind: "cell";
  readonly id: number;
  readonly name: string;
  readonly type: Type;
  readonly alignment: number | null;
  /** A `global` changes at run time, so `value` is only how it starts. A `comptime` one changes while checking. */
  readonly storage: "constant" | "comptime" | "global";
  value: Value;
}

/** Without a base, `offset` is the address itself. */
export interface Address {
  readonly kind: "address";
  readonly base: Cell | FunctionInstance | null;
  readonly offset: number;
}

export function address(base: Address["base"], offset = 0): Address {
  return { kind: "address", base, offset };
}

/** Equal for equal values of one type. */
export function valueKey(value: Value): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  if (Array.isArray(value)) return `[${value.map(valueKey).join()}]`;
  if (value.kind === "ratio") return `${value.numerator}/${value.denominator}`;
  if (value.kind === "address") return `@${value.base?.id ?? ""}+${value.offset}`;
  return `#${value.id}`;
}

export function copyValue(value: Value): Value {
  return Array.isArray(value) ? value.map(copyValue) : value;
}
