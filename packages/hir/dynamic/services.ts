/** The signatures of dynamic code, and what it imports from its language's image. */
import type { Signature } from "../ir.ts";

/** (site or case, a, b, c) → value. Unused operands are `nil`. */
export const OPERATION_SIGNATURE: Signature = { params: ["i32", "i64", "i64", "i64"], results: ["i64"] };

/**
 * (function, site or case; count; receiver; a, b, c, d) → value, which may be `several`. Every dynamic function has it.
 * At the site of a plain call, the receiver is what is being called.
 */
export const CALL_SIGNATURE: Signature = {
  params: ["i32", "i32", "i64", "i64", "i64", "i64", "i64"],
  results: ["i64"],
};

/** Imported as `services.NAME`. */
export const DYNAMIC_SERVICES = {
  /** Each runs a site's first case. */
  operate: OPERATION_SIGNATURE,
  dispatch: CALL_SIGNATURE,
  /** (linkage) */
  link: { params: ["i32"], results: [] },
  /** (prototype) → the address of a function, whose captures the caller fills in */
  newClosure: { params: ["i32"], results: ["i32"] },
  /** (table, count, a `Values` of what they capture) → a list of functions. lower/closures.ts has the table. */
  newClosures: { params: ["i32", "i32", "i64"], results: ["i64"] },
  /** (value) → a cell, as a value */
  newCell: { params: ["i64"], results: ["i64"] },
  /** (from, count, a, b, c, d) → a `Values` of the arguments from that index on */
  rest: { params: ["i32", "i32", "i64", "i64", "i64", "i64"], results: ["i64"] },
  /** (count) makes room in `State.values`, and keeps what is there. */
  reserve: { params: ["i32"], results: [] },
  /**
   * A core hook, for `operate`: (site, several, how many values go before them as an integer) → the total as an integer.
   * It moves them up to make room, and pads with `nil` up to `DIRECT_ARGUMENTS`.
   */
  gather: OPERATION_SIGNATURE,
} satisfies Record<string, Signature>;

export type DynamicService = keyof typeof DYNAMIC_SERVICES;

/**
 * The namespaces of an image. A symbol is a namespace, a dot and a name, such as `operations.+`.
 *
 * - `operations` and `calls` are hooks, with the two signatures above.
 * - `intrinsics` take values and give a value.
 * - `host` is what the host calls.
 */
export type ImageNamespace = "services" | "operations" | "calls" | "intrinsics" | "host";
