import type { Signature } from "../../hir/index.ts";
import type { Service } from "../abi.ts";
import type { ModuleWriter } from "../binary/module-writer.ts";
import type { SlotCaller } from "../glue/slot-caller.ts";
import type { FramePlan } from "./frames.ts";
import type { Routines } from "./routines.ts";

/** Where a guest module's symbols are. Compiled code holds these as constants. */
export interface Symbols {
  address(symbol: string): number;
  /** What `isFixed` keeps its code for good, so it is imported and called directly. */
  callable(symbol: string): { slot: number; signature: Signature; isFixed?: boolean };
}

/**
 * `body` is the function as it is called. The others are its resumers: `calls` continues a frame after a call or a
 * poll, `loops` at the head of a loop, and `continuation` does that and also starts the function from a frame.
 */
export type Form = "body" | "calls" | "loops" | "continuation";

export interface UnitFunction {
  plan: FramePlan;
  form: Form;
  /** The address of the version's record. */
  code: number;
  /** The address of the function's counters, if this code is to count. */
  counters: number | null;
  /** Whether other functions of the unit call it directly, and not through its slot. */
  isDirect: boolean;
  /** Whether it holds the runtime's code, which spends patience where it does not poll. */
  isWatched?: boolean;
  /** Exported under its index in the unit, put into this table slot by instantiation, or private. */
  linkage: "export" | { slot: number } | "private";
}

/** What encoding one function needs from the module around it. */
export interface ModuleContext {
  writer: ModuleWriter;
  symbols: Symbols;
  /** Null where there is no budget to charge. */
  routines: Routines | null;
}

/** The same, for code that runs in an engine. */
export interface UnitContext extends ModuleContext {
  routines: Routines;
  services: Record<Service, number>;
  /** The indices of the functions that are called directly. */
  direct: Map<string, number>;
  caller: SlotCaller;
  /** The index of that global, if any of the functions is watched. */
  patience: number;
}
