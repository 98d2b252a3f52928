/** Runs guest code: keeps the state of each call from the host, and starts the host's unwindings. */
import { LimitError, RuntimeError, setWatch } from "../../../diagnostics/index.ts";
import type { HirFunction, ValueType } from "../../../hir/index.ts";
import {
  Address,
  type CoreExports,
  type FailurePoint,
  FiberField,
  MIN_WEIGHT,
  NATIVE_STACK_WEIGHT,
  type Point,
  STACK_FULL,
  STACK_MASK,
  UNWINDING,
} from "../../../wasm-backend/index.ts";
import { Images } from "../image/images.ts";
import { FirstCalls } from "../link/first-calls.ts";
import { Linker } from "../link/linker.ts";
import { GuestMemory } from "../link/memory.ts";
import { FunctionTable } from "../link/table.ts";
import type { RawResult } from "../raw-values.ts";
import { type ResumerField, type Version, Versions } from "../version.ts";
import type { Control } from "./control.ts";
import { Driver } from "./driver.ts";
import { escapedError } from "./failures.ts";
import { Fiber, type FrameRange } from "./fiber.ts";
import { abandonGuest, enterGuest, guestField, leaveGuest, runningGuest } from "./guest-fibers.ts";
import { type Account, type Limits, Meter } from "./meter.ts";
import { PROFILED_STEPS, type Profiler } from "./profiler.ts";
import { Reclaimer } from "./reclaimer.ts";
import { Requests } from "./requests.ts";
import { appendTrace } from "./traces.ts";
import type { Transfer } from "./transfer.ts";

const DEFAULT_MEMORY_BYTES = 1 << 30;
const DEFAULT_STACK_DEPTH = 2_000_000;

const EMPTY_STACK = STACK_FULL - 1 - NATIVE_STACK_WEIGHT;
/** The JavaScript frames between a guest and the guest that it calls through the host. */
const REENTRY_WEIGHT = 64;
/** However deep the call from the host, this much is left to it, so that it does not unwind at every call. */
const MIN_NESTED_WEIGHT = 256;
/** A slot stack larger than this is given back when the call that needed it ends. */
const MAX_IDLE_SLOT_BYTES = 512 * 1024;

/** Why the native stack is unwinding. */
export type Stop =
  | { kind: "failure"; error: RuntimeError }
  | { kind: "depth" }
  /** To go on in whatever code V8 has for the same version by now. */
  | { kind: "reenter" }
  | ({ kind: "transfer" } & Transfer)
  /** The guest started it, to raise or to switch. */
  | { kind: "signal"; signal: number }
  /** To go on after doing something with the saved frames, such as rewriting the top one. */
  | { kind: "save"; act: (fiber: Fiber) => void }
  | Suspension;

export type Suspension = { kind: "pause" } | { kind: "wait"; request: unknown; results: ValueType[] };

export type Outcome = { kind: "done"; result: RawResult } | Suspension;

/** One call from the host, with the guest frames above it. */
export interface Activation {
  /** Made when it first unwinds. */
  fiber: Fiber | null;
  /** A task has a fiber, and a slot stack, of its own, and can be suspended. Other calls use their caller's stack. */
  task: (Account & { sliceMs: number; wasPaused: boolean; isCancelled: boolean }) | null;
}

/** What the machine asks of the compiler. */
export interface Policy {
  promote(version: Version): void;
  /** `age` counts the polls that this call has made in its own loops. */
  atPoll(version: Version, point: Point, age: number): Stop | undefined;
  /** Specialised code has guessed wrong, and its frame is gone. */
  fallBack(version: Version, point: FailurePoint): Stop;
  compileResumer(version: Version, field: ResumerField): void;
}

export class Machine {
  readonly memory: GuestMemory;
  readonly table = new FunctionTable();
  readonly images = new Images();
  /** By table slot: what gives a template that the specialiser may copy in place of a call, if there is one yet. */
  readonly shortcuts = new Map<number, () => HirFunction | undefined>();
  readonly versions: Versions;
  readonly linker: Linker;
  readonly firstCalls: FirstCalls;
  readonly core: CoreExports;
  readonly meter: Meter;
  readonly profiler: Profiler | undefined;
  readonly reclaimer = new Reclaimer();
  readonly driver = new Driver(this);
  readonly policy: () => Policy;
  readonly stackDepth: number;
  /** Set once there are guests that can catch, or have fibers. */
  control: Control | undefined;

  /** An entry's fast path reads and writes these two, and nothing else. */
  isRunning = false;
  needsAttention = false;
  /** Set from the moment that an unwinding starts until its frames have been dealt with. */
  stop: Stop | null = null;

  readonly #fibers = new Set<Fiber>();
  readonly #mainFiber: Fiber;
  readonly #outermost: Activation = { fiber: null, task: null };
  /** The innermost call from the host. */
  activation = this.#outermost;
  #stackOwner: Fiber;
  /** The stack used by everything under the present activation. */
  #stackFloor = EMPTY_STACK;
  #isMetering = false;
  #isCollecting = false;
  #lastFuelUsed = 0;
  /** The present activation's `Address.hiddenBy`, that of one started from here, and the last number given out. */
  #hiddenBy = 0;
  #hostCall = 0;
  #hostCalls = 0;

  constructor(limits: Limits, policy: () => Policy, profiler?: Profiler) {
    this.memory = new GuestMemory(limits.memoryBytes ?? DEFAULT_MEMORY_BYTES);
    this.versions = new Versions(this.memory, this.table);
    const requests = new Requests(this);
    this.linker = new Linker(this.memory, this.table, (request, a, b, c, d) => requests.answer(request, a, b, c, d));
    this.firstCalls = new FirstCalls(this.table, this.linker);
    this.core = this.linker.core;
    this.meter = profiler ? new Meter({ ...limits, fuel: limits.fuel ?? Infinity }, PROFILED_STEPS) : new Meter(limits);
    this.profiler = profiler;
    this.policy = policy;
    this.stackDepth = limits.stackDepth ?? DEFAULT_STACK_DEPTH;
    this.#mainFiber = this.newFiber();
    this.#stackOwner = this.#mainFiber;
    this.#rest();
  }

  get canSuspend(): boolean {
    return this.activation.task !== null;
  }

  get startsLimits(): boolean {
    return !this.#isMetering && this.meter.isLimited;
  }

  get fuelUsed(): number {
    if (this.stop === null) this.meter.collect(this.core.getBudget());
    return this.meter.used;
  }

  /** By the outermost call that is running, or else by the last one. */
  get fuelUsedByCall(): number {
    return this.#isMetering ? this.fuelUsed - this.meter.usedBefore : this.#lastFuelUsed;
  }

  /** Counts work that no poll has, for the host function or the load that is running. Throws at a limit. */
  spend(steps: number): void {
    const error = this.charge(steps);
    if (error !== undefined && !this.#isCollecting) throw error;
  }

  /** The same, but it gives the error. The next poll then meets that limit too. */
  charge(steps: number): LimitError | undefined {
    const { core, meter } = this;
    if (this.stop !== null) return undefined;

    const budget = core.getBudget();
    meter.collect(budget);
    meter.add(steps);
    const error = meter.exceeded();
    if (error !== undefined || meter.isSliceOver()) meter.drain();
    core.setBudget(meter.budget(budget & STACK_MASK));
    return error;
  }

  /** No limit ends a collection, which would leave the heap half marked. */
  whileCollecting(body: () => void): void {
    const wasCollecting = this.#isCollecting;
    this.#isCollecting = true;
    this.profiler?.leaveGuest();
    try {
      body();
    } finally {
      this.#isCollecting = wasCollecting;
      this.profiler?.sample("collectingMs");
    }
  }

  /** Frees something once no call that could be using it is left. */
  retire(free: () => void): void {
    this.reclaimer.add(free);
    this.reclaim();
  }

  reclaim(): void {
    if (this.isRunning) this.needsAttention = true;
    else this.reclaimer.collect();
  }

  /** Runs `body` as one outermost call, unless it is inside one. With an account, it continues from what is left. */
  withinLimits<Result>(body: () => Result, account: Account | null = null): Result {
    if (!this.startsLimits) return body();

    const budget = this.core.getBudget();
    this.meter.collect(budget);
    this.meter.start(account?.allowance);
    this.core.setBudget(this.meter.budget(budget & STACK_MASK));
    this.#isMetering = true;
    this.profiler?.start();
    const outerWatch = setWatch(this.meter.hasDeadline || this.profiler ? this.#watchCompiler : undefined);
    try {
      return body();
    } finally {
      setWatch(outerWatch);
      this.profiler?.leaveGuest();
      this.#isMetering = false;
      this.meter.collect(this.core.getBudget());
      if (account !== null) account.allowance = this.meter.allowance;
      if (!account?.isForHost) this.#lastFuelUsed = this.meter.used - this.meter.usedBefore;
      this.meter.stop();
    }
  }

  /**
   * The general way in. `begin` makes the call, or is null to continue a task's frames. Whatever happens, the caller's
   * state is put back, so a host function that catches a failure carries on.
   */
  run(activation: Activation, results: ValueType[], begin: (() => RawResult) | null): Outcome {
    const { core, meter } = this;
    const { fiber, task } = activation;
    const outer = this.activation;
    const wasRunning = this.isRunning;
    const outerOwner = this.#stackOwner;
    const outerFloor = this.#stackFloor;
    const outerSlice = meter.slice;
    const outerBudget = core.getBudget();
    const outerHiddenBy = this.#hiddenBy;
    const hostCall = this.#hostCall;
    const outerGuest = leaveGuest(this.memory.view);
    const stackLow = this.memory.view.getInt32(Address.stack, true);
    const stackHigh = this.memory.view.getInt32(Address.stack + 4, true);
    meter.collect(outerBudget);

    try {
      this.isRunning = true;
      this.activation = activation;
      this.#stackFloor = wasRunning ? nestedFloor(outerBudget) : EMPTY_STACK;
      this.#setHiddenBy(wasRunning ? hostCall : 0);
      if (task !== null && fiber !== null) {
        this.#stackOwner = fiber;
        meter.startSlice(task.sliceMs, !task.wasPaused);
        fiber.enterStack();
        enterGuest(this.memory.view, fiber.guest);
      }

      core.setBudget(this.budget());
      return begin === null ? this.driver.drive(results) : this.driver.conclude(begin(), results);
    } catch (thrown) {
      throw this.#escaped(thrown);
    } finally {
      this.stop = null;
      this.isRunning = wasRunning;
      this.activation = outer;
      this.#stackOwner = outerOwner;
      this.#stackFloor = outerFloor;
      meter.setSlice(outerSlice);
      core.setBudget(meter.budget(outerBudget & STACK_MASK));

      this.#setHiddenBy(outerHiddenBy);
      this.#hostCall = hostCall;

      const guest = leaveGuest(this.memory.view);
      if (task !== null && fiber !== null) {
        fiber.guest = guest;
        fiber.leaveStack();
      } else {
        abandonGuest(this.memory.view, guest);
        activation.fiber?.free();
      }
      this.memory.view.setInt32(Address.stack, stackLow, true);
      this.memory.view.setInt32(Address.stack + 4, stackHigh, true);
      enterGuest(this.memory.view, outerGuest);
      if (!wasRunning && this.needsAttention) this.#rest();
    }
  }

  /** Ends a call that came in by the fast path and did not simply return. */
  finish(result: RawResult, results: ValueType[]): RawResult {
    try {
      const outcome = this.driver.conclude(result, results);
      return outcome.kind === "done" ? outcome.result : undefined;
    } catch (thrown) {
      throw this.#escaped(thrown);
    } finally {
      this.#rest();
    }
  }

  /** Ends such a call that left WebAssembly by an exception, and returns the error to throw. */
  abandon(thrown: unknown): unknown {
    this.#rest();
    return escapedError(thrown, this.memory);
  }

  /** From a host function: the guest unwinds when it returns. */
  interrupt(stop: Stop): void {
    if (this.stop === null) this.meter.collect(this.core.getBudget());
    this.unwind(stop);
  }

  /** Guest frames that are on the native stack now cannot be saved by any call that the host goes on to make. */
  beginHostCall(): void {
    this.#hostCalls = (this.#hostCalls & 0x1fff_ffff) + 1;
    this.#hostCall = this.#hostCalls;
  }

  /** For host code that runs while this activation has no native frames. */
  whileSaved<Result>(body: () => Result): Result {
    this.#hostCall = this.#hiddenBy;
    this.core.setBudget(this.budget());
    return body();
  }

  newFiber(): Fiber {
    return new Fiber(this.memory, this.#fibers);
  }

  /** The records of all the host's fibers. It brings that of the slot stack in use up to date. */
  stackRecords(): number[] {
    this.#stackOwner.leaveStack();
    return Array.from(this.#fibers, ({ record }) => record);
  }

  /** Extends the slot stack of the host's fiber that is in use. */
  addSegment(link: number, bytes: number): boolean {
    const isAdded = this.#stackOwner.addSegment(link, bytes);
    if (this.#mainFiber.slotBytes > MAX_IDLE_SLOT_BYTES) this.needsAttention = true;
    return isAdded;
  }

  tooDeep(): LimitError {
    return new LimitError("stack", `stack overflow: the limit is ${this.stackDepth} calls deep`);
  }

  /** Time spent in a host function takes no steps, and it may have swallowed the error of a limit. */
  afterHostCall(mayStop: boolean): void {
    if (this.#isCollecting) return;

    const error = this.meter.isDue() ? this.charge(0) : undefined;
    if (!mayStop) return;
    if (error !== undefined) this.interrupt({ kind: "failure", error });
    else if (this.activation.task?.isCancelled) this.interrupt({ kind: "pause" });
  }

  /** Adds the frames that the present activation has saved to a failure's trace. */
  trace(error: RuntimeError, fiber: Fiber | null, unwound: FrameRange[] = []): RuntimeError {
    appendTrace(error, this.memory.view, this.versions, fiber === null ? unwound : [...unwound, fiber.frames]);
    return error;
  }

  /** The steps that the guest has used must have been collected. Returns the budget to give it. */
  unwind(stop: Stop): number {
    this.memory.view.setUint32(Address.unwindCursor, Address.unwound, true);
    this.core.setBudget(UNWINDING);
    this.stop = stop;
    this.needsAttention = true;
    return UNWINDING;
  }

  /** How many saved frames the running fiber has, with the root's under them. */
  depth(): number {
    const { view } = this.memory;
    return (this.activation.fiber?.frameCount ?? 0) + guestField(view, runningGuest(view), FiberField.frameCount);
  }

  /** Every exception that ends an activation gets the frames that were still waiting on its fiber. */
  #escaped(thrown: unknown): unknown {
    const { view } = this.memory;
    view.setUint32(Address.waiting, 0, true);
    const error = escapedError(thrown, this.memory);
    if (error instanceof LimitError && error.limit !== "stack") {
      view.setUint32(Address.stoppedCalls, view.getUint32(Address.stoppedCalls, true) + 1, true);
    }
    return error instanceof RuntimeError ? this.trace(error, this.activation.fiber) : error;
  }

  /** Near the depth limit the native stack gets less, so that the frames are counted before there are too many. */
  budget(): number {
    const framesLeft = Math.max(this.stackDepth - this.depth(), 0);
    return this.meter.budget(Math.max(this.#stackFloor, STACK_FULL - 1 - framesLeft * MIN_WEIGHT));
  }

  readonly #watchCompiler = (passed: number): void => {
    this.profiler?.sample("compilingMs");
    this.meter.watchCompiler(passed);
  };

  #setHiddenBy(hostCall: number): void {
    this.#hiddenBy = hostCall;
    this.memory.view.setUint32(Address.hiddenBy, hostCall, true);
  }

  /** Puts everything as the fast path expects to find it. */
  #rest(): void {
    this.stop = null;
    this.isRunning = false;
    this.needsAttention = false;
    abandonGuest(this.memory.view, leaveGuest(this.memory.view));
    this.#outermost.fiber?.free();
    this.#outermost.fiber = null;

    if (this.#mainFiber.slotBytes > MAX_IDLE_SLOT_BYTES) this.#mainFiber.dropSegments();
    this.#mainFiber.enterStack();
    this.core.setBudget(this.budget());
    if (this.reclaimer.isWaiting) this.reclaimer.collect();
  }
}

function nestedFloor(outerBudget: number): number {
  return Math.min((outerBudget & STACK_MASK) + REENTRY_WEIGHT, STACK_FULL - 1 - MIN_NESTED_WEIGHT);
}
