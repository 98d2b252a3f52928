/** The language-neutral machine under the public API. It deals in raw WebAssembly values and converts none. */
import type { HirModule, Import, Signature } from "../../hir/ir.ts";

export type Tier = "baseline" | "standard" | "optimized";

/** A bigint for `i64`, and a number otherwise. Integers come out signed. */
export type RawValue = number | bigint;
/** Nothing, one value, or an array of several. */
export type RawResult = RawValue | RawValue[] | undefined;
export type RawFunction = (...args: RawValue[]) => RawResult;

export interface Limits {
  fuel?: number;
  timeMs?: number;
  memoryBytes?: number;
  stackDepth?: number;
}

export interface EngineOptions {
  /** Compile everything at this tier and keep it there. */
  tier?: Tier;
  warmThreshold?: number;
  hotThreshold?: number;
  backgroundOptimization?: boolean;
  limits?: Limits;
  onWarning?: (message: string) => void;
}

/** Anything in the table. `slot` is also its value as a function pointer. */
export interface Callable {
  readonly slot: number;
  readonly signature: Signature;
}

export interface HostFunction extends Callable {
  release(): void;
}

/** A slot that stands for another callable. Callers linked to it follow `redirect`. */
export interface ExportSlot extends Callable {
  readonly target: Callable;
  redirect(target: Callable): void;
  release(): void;
}

export interface GuestFunction extends Callable {
  readonly tier: Tier;
  /** False once its module is unloaded, after which the slot may belong to something else. */
  readonly isLoaded: boolean;
  optimize(tier: Tier): void;
  optimizeAsync(tier: Tier): Promise<void>;
}

/** A scope of symbols, filled by one or more HIR modules. */
export interface GuestModule {
  /**
   * All or nothing. `link` is asked once for each new import and may throw. Another signature is a `LinkError`.
   * A function whose symbol exists already replaces it and keeps its slot.
   */
  add(hir: HirModule, link: (wanted: Import) => Callable): void;
  function(symbol: string): GuestFunction | undefined;
  /** The address of a `Data`. */
  address(symbol: string): number | undefined;
  /** All its functions as one WebAssembly module, for inspection. */
  toWasm(tier: Tier): Uint8Array;
  /** Reclaims its slots, data and code. What `link` returned is the caller's to release. */
  unload(): void;
}

export interface GuestMemory {
  /** Read these again after anything that may allocate or run guest code. */
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** A bounds-checked window, or a `RuntimeError`. Both arguments are taken as unsigned. */
  range(address: number, length: number): Uint8Array;
  /** Zeroed and aligned to at least 16. Throws a `LimitError` at the cap. */
  allocate(size: number, alignment?: number): number;
  /** Returns false, and does nothing, for an address that is not allocated. */
  free(address: number): boolean;
  /** Zeroed 64 KiB pages for a guest's allocator, given back by `free`. Returns 0 at the cap. */
  allocatePages(count: number): number;
}

export type TaskState =
  | { state: "done"; result: RawResult }
  /** Its time slice ran out. */
  | { state: "paused" }
  /** A host function called `suspend(request)`. */
  | { state: "waiting"; request: unknown };

/** A call on a fiber of its own. Nothing runs until the first `resume`. Failures are thrown. */
export interface Task {
  /** `result` is what the waiting host function returns. */
  resume(result?: RawResult): TaskState;
  /** Continues as if the waiting host function had thrown. */
  reject(error: unknown): TaskState;
  /** Frees an unfinished task. */
  cancel(): void;
}

export declare class Engine {
  constructor(options?: EngineOptions);
  readonly memory: GuestMemory;
  /** Steps of work since the engine was made. */
  readonly fuelUsed: number;
  /** Whether the running host function was called by a task, with no JavaScript frame between. */
  readonly canSuspend: boolean;
  createModule(): GuestModule;
  /**
   * What `fn` throws becomes the `cause` of a `RuntimeError` with the guest's frames. A `RuntimeError` (or a subclass)
   * passes through as the same object, with those frames appended.
   */
  hostFunction(signature: Signature, fn: RawFunction): HostFunction;
  exportSlot(target: Callable): ExportSlot;
  /** Calls whatever the slot holds, under the limits. It may be called from a host function. Make it once. */
  entry(callable: Callable): RawFunction;
  /** With `sliceMs`, the task pauses at a poll when it has run that long. */
  start(callable: Callable, args: RawValue[], sliceMs?: number): Task;
  /** Called by a host function when `canSuspend`. What that function then returns is ignored. */
  suspend(request: unknown): void;
  dispose(): void;
}
