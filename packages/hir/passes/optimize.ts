import type { Data, HirFunction } from "../ir.ts";
import { cloneFunction } from "../ssa/clone.ts";
import { tidy } from "../ssa/tidy.ts";

export interface OptimizeOptions {
  tier: "standard" | "optimized";
  /** The body of a function that may be inlined. */
  callee(symbol: string): HirFunction | undefined;
  data(symbol: string): Data | undefined;
}

export interface Optimized {
  function: HirFunction;
  /** The functions whose bodies it depends on. */
  inlined: Set<string>;
}

/** Returns a new function, and changes neither `input` nor its callees. */
export function optimize(input: HirFunction, _options: OptimizeOptions): Optimized {
  const fn = cloneFunction(input);
  tidy(fn);
  return { function: fn, inlined: new Set() };
}
