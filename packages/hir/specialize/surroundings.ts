/** What the specialiser may know of the running program. */
import { Layout, VALUE_SIZE } from "../dynamic/layout.ts";
import type { HirFunction, Signature } from "../ir.ts";
import type { LoadOperator } from "../operators.ts";

/** A function that can be copied: a guest's as it was lowered, or a template from an image. */
export interface Code {
  readonly fn: HirFunction;
  /** The address of a guest function's `Linkage`, and null for a template. */
  readonly linkage: number | null;
  address(symbol: string): number;
  slot(symbol: string): number;
}

export interface Surroundings {
  /** Nothing in it is trusted: typed code can write anywhere. */
  readonly memory: DataView;
  /** Whether other guest code may run while this code waits at a poll. */
  readonly isTimeSliced: boolean;
  /** The function in a table slot, if the slot will never hold another. */
  codeAt(slot: number): Code | undefined;
  /** Whether a guest function has run often enough to be worth the time that inlining it takes. */
  isWarm(code: Code): boolean;
  /** How to call the function in a slot without going through the table, if there is a way. */
  directCall(slot: number): DirectCall | undefined;
}

export interface DirectCall {
  symbol: string;
  signature: Signature;
  /** Whether it gives a new object and changes no other, so that calling it twice does no harm. */
  allocates?: boolean;
}

/** Zero for an address outside memory, which is no object's address and no function's slot. */
export function readWord(memory: DataView, address: number): number {
  return address >= 0 && address + 4 <= memory.byteLength ? memory.getUint32(address, true) : 0;
}

/** What a load would give now. Undefined at the end of memory, and for a NaN, whose bits a number does not keep. */
export function readConstant(memory: DataView, operator: LoadOperator, address: number): number | bigint | undefined {
  if (address + VALUE_SIZE > memory.byteLength) return undefined;

  switch (operator) {
    case "i32.load":
      return memory.getInt32(address, true);
    case "i64.load":
      return memory.getBigInt64(address, true);
    case "f64.load": {
      const value = memory.getFloat64(address, true);
      return Number.isNaN(value) ? undefined : value;
    }
    default:
      return undefined;
  }
}

export function isLinked(memory: DataView, { linkage }: Code): boolean {
  return linkage !== null && readWord(memory, linkage + Layout.Linkage.isLinked) !== 0;
}

/** Whether the site's hook does some of the work itself, so that reaching it is no surprise. */
export function isOpen(memory: DataView, site: number): boolean {
  return (readWord(memory, site + Layout.Site.isOpen) & 0xff) !== 0;
}

export function hasRun(memory: DataView, site: number): boolean {
  return readWord(memory, site + Layout.Site.first) !== site || isOpen(memory, site);
}
