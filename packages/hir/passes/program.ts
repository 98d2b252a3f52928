import type { Data, HirFunction } from "../ir.ts";

/** What the passes may know of the code around a function. */
export interface Program {
  /** The body of a function that may be inlined. */
  callee(symbol: string): HirFunction | undefined;
  data(symbol: string): Data | undefined;
}
