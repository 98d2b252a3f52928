import { ZyntaxError } from "../../diagnostics/index.ts";
import type { HirFunction, Signature, Site } from "../../hir/index.ts";
import type { Image } from "../../runtime/index.ts";
import { CodeField } from "../../wasm-backend/index.ts";
import { GuestModule, type OutsideData } from "./guest-module.ts";
import { type LinkExtern, LoadedImage } from "./image/loaded-image.ts";
import type { GuestMemory } from "./link/memory.ts";
import type { Callable, ExportSlot } from "./link/table.ts";
import { type RawFunction, type RawValue, writeTransfer } from "./raw-values.ts";
import { Control, type ErrorBridge } from "./run/control.ts";
import { type HostFunction, type HostFunctionOptions, makeEntry, makeHostFunction } from "./run/crossings.ts";
import { Machine } from "./run/machine.ts";
import type { Account, Limits } from "./run/meter.ts";
import { type Profile, Profiler } from "./run/profiler.ts";
import { Services } from "./run/services.ts";
import { Task } from "./run/task.ts";
import { Tiering, type TierOptions } from "./tiers/tiering.ts";

export interface EngineOptions extends TierOptions {
  limits?: Limits;
  profile?: boolean;
}

/** Code in which only the frames that exist can still run. */
export interface WithdrawnCode {
  /** A collector is shown this word for each of those frames. */
  anchorAt(anchor: number): void;
  discard(): void;
}

/** One memory, one table, and everything that is loaded into them. */
export class Engine {
  readonly memory: GuestMemory;
  readonly #machine: Machine;
  readonly #tiering: Tiering;
  #services: Services | undefined;

  constructor(options: EngineOptions = {}) {
    this.#machine = new Machine(
      options.limits ?? {},
      () => this.#tiering,
      options.profile ? new Profiler() : undefined,
    );
    this.#tiering = new Tiering(this.#machine, options);
    this.memory = this.#machine.memory;
  }

  /** Steps of work since the engine was made. */
  get fuelUsed(): number {
    return this.#machine.fuelUsed;
  }

  /** By the outermost call that is running, or else by the last. Calls are counted one by one only under a limit. */
  get fuelUsedByCall(): number | undefined {
    return this.#machine.meter.isLimited ? this.#machine.fuelUsedByCall : undefined;
  }

  /** Undefined unless the engine was made to take one. */
  profile(): Profile | undefined {
    return this.#machine.profiler?.report();
  }

  /** Until the deadline of the call that is running. Infinite without one. */
  get remainingMs(): number {
    return this.#machine.meter.remainingMs;
  }

  /** Whether any guest call is on the native stack. */
  get isRunning(): boolean {
    return this.#machine.isRunning;
  }

  /** Whether `withinLimits` would do more than run its body. */
  get startsLimits(): boolean {
    return this.#machine.startsLimits;
  }

  /** Whether the running host function was called by a task, with no JavaScript frame between. */
  get canSuspend(): boolean {
    return this.#machine.canSuspend;
  }

  /**
   * `anchor` is the symbol of a `Data` that it will have. A collector is shown that word for each frame of its code.
   * The data that `image` exports counts as the module's too.
   */
  createModule(anchor?: string, image?: OutsideData): GuestModule {
    return new GuestModule(this.#machine, this.#tiering, anchor, image);
  }

  loadImage(image: Image, link: LinkExtern): LoadedImage {
    const loaded = new LoadedImage(this.#machine, image, link);
    this.#machine.images.add(loaded);
    this.#machine.profiler?.sample("compilingMs");
    return loaded;
  }

  /**
   * What `fn` throws becomes the `cause` of a `RuntimeError` with the guest's frames. A `RuntimeError` passes through
   * as the same object, with those frames appended.
   */
  hostFunction(signature: Signature, fn: RawFunction, options: HostFunctionOptions = {}): HostFunction {
    return makeHostFunction(this.#machine, signature, fn, options);
  }

  /** A function of the library `extern "engine"`, by its bare name. Only images may be given these. */
  service(name: string): Callable | undefined {
    this.#control();
    this.#services ??= new Services(this.#machine);
    return this.#services.link(name);
  }

  /** Where the frame is that an image last looked for. */
  get foundSite(): Site | undefined {
    return this.#services?.foundSite;
  }

  /** Without a bridge, guests catch only what guests raise. */
  bridgeErrors(bridge: ErrorBridge): void {
    this.#control().bridge = bridge;
  }

  /** The specialiser may copy what `template` gives in place of a call of that slot. Returns what ends that. */
  offerShortcut({ slot }: Callable, template: () => HirFunction | undefined): () => void {
    const { shortcuts } = this.#machine;
    shortcuts.set(slot, template);
    return () => void shortcuts.delete(slot);
  }

  exportSlot(target: Callable): ExportSlot {
    return this.#machine.table.exportSlot(target, (free) => this.#machine.retire(free));
  }

  /** No further call enters the code that has been specialised so far. Undefined if there is none. */
  withdrawSpecialized(): WithdrawnCode | undefined {
    const { memory, versions } = this.#machine;
    const withdrawn = this.#tiering.withdrawSpecialized();
    if (withdrawn.length === 0) return undefined;

    return {
      anchorAt: (anchor) => {
        for (const { code, isFreed } of withdrawn) {
          if (!isFreed) memory.view.setUint32(code + CodeField.anchor, anchor, true);
        }
      },
      discard: () => {
        for (const version of withdrawn) versions.free(version);
      },
    };
  }

  /** Calls whatever the slot holds, under the limits. It may be called from a host function. */
  entry(callable: Callable): RawFunction {
    return makeEntry(this.#machine, callable);
  }

  /** With `sliceMs`, the task pauses at a poll when it has run that long. Time while it is suspended is not counted. */
  start(callable: Callable, args: RawValue[], sliceMs = Number.POSITIVE_INFINITY): Task {
    if (Number.isFinite(sliceMs)) this.#tiering.noteTimeSlicing();
    return new Task(this.#machine, callable, args, sliceMs);
  }

  /** Called by a host function when `canSuspend`, as the last thing that it does. Its result is then ignored. */
  suspend(request: unknown): void {
    if (!this.canSuspend) throw new ZyntaxError("a synchronous call into a guest cannot be suspended");
    this.#machine.interrupt({ kind: "wait", request, results: [] });
  }

  /**
   * Called by a host function, as the last thing that it does. Its result is what `body` gives, which runs once the
   * guest's frames are saved, and so can collect all that is dead.
   */
  answerWhenSaved(body: () => number): void {
    const machine = this.#machine;
    const act = (): void => {
      const result = machine.whileSaved(body);
      writeTransfer(machine.memory.view, ["i32"], result);
    };
    machine.interrupt({ kind: "save", act });
  }

  /** Runs `body` as one outermost call: the calls in it share one allowance of fuel and one deadline. */
  withinLimits<Result>(body: () => Result, account: Account | null = null): Result {
    return this.#machine.withinLimits(body, account);
  }

  /** Runs the host's own guest code with no limit on fuel or time, unless it is inside a call that has one. */
  outsideLimits(body: () => void): void {
    const { POSITIVE_INFINITY } = Number;
    const allowance = { fuel: POSITIVE_INFINITY, timeMs: POSITIVE_INFINITY, fuelUsed: 0 };
    this.#machine.withinLimits(body, { allowance, isForHost: true });
  }

  /** Frees something once every call that is under way, running or suspended, has ended. */
  retire(free: () => void): void {
    this.#machine.retire(free);
  }

  /** Counts work that the host does for a guest, and throws if that passes the limit on fuel or time. */
  spend(steps: number): void {
    this.#machine.spend(steps);
  }

  /** For the host's own long work on a guest's behalf. */
  checkDeadline(): void {
    const error = this.#machine.meter.overdue();
    if (error !== undefined) throw error;
  }

  dispose(): void {
    this.#tiering.dispose();
  }

  #control(): Control {
    this.#machine.control ??= new Control(this.#machine);
    return this.#machine.control;
  }
}
