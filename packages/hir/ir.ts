/**
 * HIR: SSA with block parameters, one step above WebAssembly.
 *
 * Nothing here mentions frames. A `poll` and every call are the points where a function can be suspended, and the
 * backend saves whatever is live across them.
 */
import type { Source } from "../diagnostics/index.ts";
import type { LoadOperator, Operator, StoreOperator } from "./operators.ts";

export type ValueType = "i32" | "i64" | "f32" | "f64" | "v128";

/** An index into its function's `types`. It is defined once, by a block parameter or an instruction. */
export type Value = number;

export interface Signature {
  params: ValueType[];
  results: ValueType[];
}

/** Where in guest source an instruction came from. Inlining adds callers, so a trace is the same at every tier. */
export interface Site {
  function: string;
  source: Source;
  offset: number;
  caller: Site | null;
}

interface Operands {
  args: Value[];
  results: Value[];
}

/**
 * A failure's message is a template that takes its arguments in order: `{u}` and `{i}` an unsigned or signed integer,
 * `{s}` two values, the address and length of UTF-8 text.
 */
export type Message = string | Exit;

/** In place of a message: the function has guessed wrong, and other code takes over its call with the arguments. */
export interface Exit {
  reason: string;
  /** Exits with the same `state` have the same arguments. */
  state: object;
}

export type Instruction = Operands &
  (
    | /** A number for `i32` (signed), `f32` and `f64`; a bigint for `i64` (signed) and `v128` (unsigned). */
    { op: "const"; value: number | bigint }
    /** A WebAssembly operator with no effect. One that can trap is guarded by an earlier `check`. */
    | { op: "compute"; operator: Operator; lanes?: number[] }
    /** args: condition, value if not zero, value if zero. */
    | { op: "select" }
    /** args: address. What `isFixed` reads never changes once it has been set, whatever is stored or called. */
    | { op: "load"; operator: LoadOperator; offset: number; isFixed?: boolean }
    /** args: address, value. */
    | { op: "store"; operator: StoreOperator; offset: number }
    /** args: destination, source, length. The ranges may overlap. */
    | { op: "copy" }
    /** args: destination, byte, length. */
    | { op: "fill" }
    /** The address of one of the function's `slots`. It stays the same across a suspension. */
    | { op: "slot"; slot: number }
    /** The address of a `Data`, plus `offset`. */
    | { op: "data"; symbol: string; offset: number }
    /** The table slot of a function or an import, which is what a function pointer holds. */
    | { op: "function"; symbol: string }
    /** A call that `isTail`, and whose results are returned at once, gives up the caller's frame. */
    | { op: "call"; symbol: string; site: Site; isTail?: boolean }
    /** args: table slot, then the arguments. */
    | { op: "call_indirect"; signature: Signature; site: Site; isTail?: boolean }
    /** args: condition, then those of the message. Fails when the condition is not zero. */
    | { op: "check"; message: Message; site: Site }
    /**
     * Counts `cost` steps of work, or one. Lowering puts one first in a function that calls, and one first in each
     * loop's header. Passes move and merge them, but leave one on every path that can run for long. With
     * `letsOthersRun`, other guest code may change memory during it.
     */
    | { op: "poll"; site: Site; cost?: number; letsOthersRun?: boolean }
  );

export interface Edge {
  block: Block;
  args: Value[];
}

export type Terminator = { args: Value[]; edges: Edge[] } & (
  | /** One edge. */
  { op: "jump" }
  /** args: condition. edges: not zero, zero. */
  | { op: "branch" }
  /** args: an `i32`, which picks the edge with that index, or the last edge when it is out of range. */
  | { op: "switch" }
  | { op: "return" }
  /** args: those of the message. */
  | { op: "fail"; message: Message; site: Site }
  /** Control never gets here. */
  | { op: "unreachable" }
);

export interface Block {
  /** Its index in its function's `blocks`. */
  id: number;
  params: Value[];
  instructions: Instruction[];
  terminator: Terminator;
}

/** Memory on the fiber's stack, for what has its address taken. It lives until the function returns. */
export interface StackSlot {
  size: number;
  alignment: number;
}

export interface HirFunction {
  /** Unique among the functions, imports and data of one guest module. */
  symbol: string;
  signature: Signature;
  /** The declaration, whose `function` is the name that users see. */
  site: Site;
  inline: "auto" | "always" | "never";
  /** Only a dynamic function has one: the symbol of its `Linkage`. */
  linkage?: string;
  types: ValueType[];
  slots: StackSlot[];
  /** The first is the entry: its parameters are the function's, and no edge leads to it. */
  blocks: Block[];
}

/** A function of the host or of another module. */
export interface Import {
  symbol: string;
  signature: Signature;
}

/** Four bytes at `at` that become the address of a `Data` plus `offset`, or a function's table slot. */
export interface Relocation {
  at: number;
  kind: "data" | "function";
  symbol: string;
  offset: number;
}

export interface Data {
  symbol: string;
  size: number;
  alignment: number;
  isMutable: boolean;
  /** The first bytes. The rest are zero. */
  bytes: Uint8Array;
  relocations: Relocation[];
}

/** A guest module is compiled on demand, in one or more of these. A later one may use an earlier one's symbols. */
export interface HirModule {
  functions: HirFunction[];
  imports: Import[];
  data: Data[];
}
