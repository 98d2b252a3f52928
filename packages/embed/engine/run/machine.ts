/** Runs guest code: answers its polls, starts every unwinding, and deals with the frames that one leaves. */
import { LimitError, RuntimeError } from "../../../diagnostics/index.ts";
import type { ValueType } from "../../../hir/index.ts";
import { now } from "../../../platform/index.ts";
import {
  ACTION_SIGNATURE,
  Address,
  CodeField,
  type CoreExports,
  type FailurePoint,
  FiberField,
  MIN_WEIGHT,
  NATIVE_STACK_WEIGHT,
  type Point,
  Request,
  STACK_FULL,
  STACK_MASK,
  UNWINDING,
} from "../../../wasm-backend/index.ts";
import { Images } from "../image/images.ts";
import { FirstCalls } from "../link/first-calls.ts";
import { Linker } from "../link/linker.ts";
import { GuestMemory } from "../link/memory.ts";
import { FunctionTable } from "../link/table.ts";
import { asResult, type RawResult, readTransfer, writeTransfer } from "../raw-values.ts";
import { type ResumerField, type Version, Versions } from "../version.ts";
import type { Control } from "./control.ts";
import { escapedError, failureError, hostError } from "./failures.ts";
import { countFrames, damagedStack, Fiber, type FrameRange, resumerOf } from "./fiber.ts";
import { abandonGuest, enterGuest, guestField, leaveGuest, runningGuest } from "./guest-fibers.ts";
import { type Allowance, type Limits, Meter } from "./meter.ts";
import { Reclaimer } from "./reclaimer.ts";
import { appendTrace } from "./traces.ts";
import { type Transfer, transferFrame } from "./transfer.ts";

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
  task: { sliceMs: number; allowance: Allowance | undefined } | null;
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
  readonly versions: Versions;
  readonly linker: Linker;
  readonly firstCalls: FirstCalls;
  readonly core: CoreExports;
  readonly meter: Meter;
  readonly reclaimer = new Reclaimer();
  readonly stackDepth: number;
  /** Set once there are guests that can catch, or have fibers. */
  control: Control | undefined;

  /** An entry's fast path reads and writes these two, and nothing else. */
  isRunning = false;
  needsAttention = false;
  /** Set from the moment that an unwinding starts until its frames have been dealt with. */
  stop: Stop | null = null;

  readonly #policy: () => Policy;
  readonly #fibers = new Set<Fiber>();
  readonly #mainFiber: Fiber;
  readonly #outermost: Activation = { fiber: null, task: null };
  #activation = this.#outermost;
  #stackOwner: Fiber;
  /** The stack used by everything under the present activation. */
  #stackFloor = EMPTY_STACK;
  #isMetering = false;
  #releaseResumer = 0;
  /** The present activation's `Address.hiddenBy`, that of one started from here, and the last number given out. */
  #hiddenBy = 0;
  #hostCall = 0;
  #hostCalls = 0;

  constructor(limits: Limits, policy: () => Policy) {
    this.memory = new GuestMemory(limits.memoryBytes ?? DEFAULT_MEMORY_BYTES);
    this.versions = new Versions(this.memory, this.table);
    this.linker = new Linker(this.memory, this.table, (request, a, b, c, d) => this.#answer(request, a, b, c, d));
    this.firstCalls = new FirstCalls(this.table, this.linker);
    this.core = this.linker.core;
    this.meter = new Meter(limits);
    this.#policy = policy;
    this.stackDepth = limits.stackDepth ?? DEFAULT_STACK_DEPTH;
    this.#mainFiber = this.newFiber();
    this.#stackOwner = this.#mainFiber;
    this.#rest();
  }

  get canSuspend(): boolean {
    return this.#activation.task !== null;
  }

  get fuelUsed(): number {
    if (this.stop === null) this.meter.collect(this.core.getBudget());
    return this.meter.used;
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

  /** Runs `body` as one outermost call, unless it is inside one. A task continues from what it has left. */
  withinLimits<Result>(body: () => Result, task: Activation["task"] = null): Result {
    if (this.#isMetering || !this.meter.isLimited) return body();

    const budget = this.core.getBudget();
    this.meter.collect(budget);
    this.meter.start(task?.allowance);
    this.core.setBudget(this.meter.budget(budget & STACK_MASK));
    this.#isMetering = true;
    try {
      return body();
    } finally {
      this.#isMetering = false;
      this.meter.collect(this.core.getBudget());
      const left = this.meter.stop();
      if (task !== null) task.allowance = left;
    }
  }

  /**
   * The general way in. `begin` makes the call, or is null to continue a task's frames. Whatever happens, the caller's
   * state is put back, so a host function that catches a failure carries on.
   */
  run(activation: Activation, results: ValueType[], begin: (() => RawResult) | null): Outcome {
    const { core, meter } = this;
    const { fiber, task } = activation;
    const outer = this.#activation;
    const wasRunning = this.isRunning;
    const outerOwner = this.#stackOwner;
    const outerFloor = this.#stackFloor;
    const outerSliceEnd = meter.sliceEnd;
    const outerBudget = core.getBudget();
    const outerHiddenBy = this.#hiddenBy;
    const hostCall = this.#hostCall;
    const outerGuest = leaveGuest(this.memory.view);
    const stackLow = this.memory.view.getInt32(Address.stack, true);
    const stackHigh = this.memory.view.getInt32(Address.stack + 4, true);
    meter.collect(outerBudget);

    try {
      this.isRunning = true;
      this.#activation = activation;
      this.#stackFloor = wasRunning ? nestedFloor(outerBudget) : EMPTY_STACK;
      this.#setHiddenBy(wasRunning ? hostCall : 0);
      if (task !== null && fiber !== null) {
        this.#stackOwner = fiber;
        meter.setSliceEnd(now() + task.sliceMs);
        fiber.enterStack();
        enterGuest(this.memory.view, fiber.guest);
      }

      core.setBudget(this.#budget());
      return begin === null ? this.#drive(results) : this.#conclude(begin(), results);
    } catch (thrown) {
      throw this.#escaped(thrown);
    } finally {
      this.stop = null;
      this.isRunning = wasRunning;
      this.#activation = outer;
      this.#stackOwner = outerOwner;
      this.#stackFloor = outerFloor;
      meter.setSliceEnd(outerSliceEnd);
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
      const outcome = this.#conclude(result, results);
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
    return escapedError(thrown);
  }

  /** From a host function: the guest unwinds when it returns. */
  interrupt(stop: Stop): void {
    if (this.stop === null) this.meter.collect(this.core.getBudget());
    this.#unwind(stop);
  }

  /** Guest frames that are on the native stack now cannot be saved by any call that the host goes on to make. */
  beginHostCall(): void {
    this.#hostCalls = (this.#hostCalls & 0x1fff_ffff) + 1;
    this.#hostCall = this.#hostCalls;
  }

  /** For host code that runs while this activation has no native frames. */
  whileSaved<Result>(body: () => Result): Result {
    this.#hostCall = this.#hiddenBy;
    this.core.setBudget(this.#budget());
    return body();
  }

  /** Calls an action on top of this activation's frames, which are all saved. */
  callOnTop(slot: number, context: number, value: bigint): void {
    this.core.setBudget(this.#budget());
    const result = this.linker.entry(ACTION_SIGNATURE)(slot, context, value);
    if (this.stop !== null) return;

    this.meter.collect(this.core.getBudget());
    writeTransfer(this.memory.view, ACTION_SIGNATURE.results, result);
  }

  newFiber(): Fiber {
    return new Fiber(this.memory, this.#fibers);
  }

  /** The records of all the host's fibers. It brings the running stacks' up to date, a guest fiber's too. */
  stackRecords(): number[] {
    const guest = leaveGuest(this.memory.view);
    this.#stackOwner.leaveStack();
    enterGuest(this.memory.view, guest);
    return Array.from(this.#fibers, ({ record }) => record);
  }

  tooDeep(): LimitError {
    return new LimitError("stack", `stack overflow: the limit is ${this.stackDepth} calls deep`);
  }

  /** Time spent in a host function takes no steps, so under a deadline or a slice the clock is read after each. */
  afterHostCall(): void {
    const error = this.meter.overdue();
    if (error !== undefined) {
      this.interrupt({ kind: "failure", error });
    } else if (this.meter.isSliceOver()) {
      const budget = this.core.getBudget();
      this.meter.collect(budget);
      this.meter.drain();
      this.core.setBudget(budget & STACK_MASK);
    }
  }

  /** Adds the frames that the present activation has saved to a failure's trace. */
  trace(error: RuntimeError, fiber: Fiber | null, unwound: FrameRange[] = []): RuntimeError {
    appendTrace(error, this.memory.view, this.versions, fiber === null ? unwound : [...unwound, fiber.frames]);
    return error;
  }

  #answer(request: number, a: number, b: number, c: number, d: number): number {
    switch (request) {
      case Request.poll:
        return this.#poll(a, b, c, d);
      case Request.fail:
        return this.#fail(a, b, c);
      case Request.promote: {
        const version = this.versions.find(a);
        if (version !== undefined) this.#policy().promote(version);
        return 0;
      }
      case Request.compile:
        return Number(!this.#asHostCall(b, () => this.firstCalls.compile(a)));
      case Request.unwound:
        this.#noteUnwinding();
        return 0;
      case Request.linkResumer:
        this.#compileResumer(a >>> 0);
        return 0;
      default:
        return this.#addSegment(a >>> 0, b, c);
    }
  }

  #poll(budget: number, code: number, id: number, age: number): number {
    const { meter } = this;
    meter.collect(budget);
    meter.refill();

    const error = meter.exceeded();
    if (error !== undefined) return this.#unwind({ kind: "failure", error });
    if (budget & STACK_FULL) return this.#unwind({ kind: "depth" });

    // The policy goes before a pause: a loop whose counter has run out polls at once until the policy resets it.
    this.core.setBudget(meter.budget(budget & STACK_MASK));
    const version = this.versions.find(code);
    const stop = version && this.#policy().atPoll(version, version.plan.points[id], age);
    if (stop !== undefined) return this.#unwind(stop);
    if (this.canSuspend && meter.isSliceOver()) return this.#unwind({ kind: "pause" });
    return meter.budget(budget & STACK_MASK);
  }

  #fail(id: number, code: number, budget: number): number {
    this.meter.collect(budget);
    const point = this.versions.point(code, id) ?? this.images.failure(code, id);
    const version = this.versions.find(code);
    if (version !== undefined && point?.kind === "failure" && typeof point.message !== "string") {
      return this.#unwind(this.#policy().fallBack(version, point));
    }

    const error = point?.kind === "failure" ? failureError(this.memory, point) : damagedStack();
    return this.#unwind({ kind: "failure", error });
  }

  /** For a request that may throw, or call a guest. Returns false if the guest is to unwind. */
  #asHostCall(budget: number, body: () => void): boolean {
    this.core.setBudget(budget);
    this.beginHostCall();
    try {
      body();
    } catch (thrown) {
      this.interrupt({ kind: "failure", error: hostError(thrown) });
    }
    return this.stop === null;
  }

  #addSegment(link: number, bytes: number, budget: number): number {
    if (runningGuest(this.memory.view) !== 0) {
      return Number(this.#asHostCall(budget, () => this.control?.addSegment(link, bytes)));
    }
    if (this.#stackOwner.addSegment(link, bytes)) {
      if (this.#mainFiber.slotBytes > MAX_IDLE_SLOT_BYTES) this.needsAttention = true;
      return 1;
    }

    this.meter.collect(budget);
    this.#unwind({ kind: "failure", error: noRoomForStack() });
    return 0;
  }

  #unwind(stop: Stop): number {
    this.memory.view.setUint32(Address.unwindCursor, Address.unwound, true);
    this.core.setBudget(UNWINDING);
    this.stop = stop;
    this.needsAttention = true;
    return UNWINDING;
  }

  /** `result` is what the entry returned, which means nothing if the call has unwound. */
  #conclude(result: RawResult, results: ValueType[]): Outcome {
    if (this.stop !== null) return this.#drive(results);

    this.meter.collect(this.core.getBudget());
    return { kind: "done", result };
  }

  /** Runs the activation's frames from the trampoline until none is left, or it is suspended. */
  #drive(results: ValueType[]): Outcome {
    for (;;) {
      while (this.stop !== null) {
        const suspension = this.#settle(this.stop);
        if (suspension !== undefined) return suspension;
      }

      const { fiber } = this.#activation;
      if (fiber === null) throw damagedStack();

      const budget = this.core.resume(this.#budget(), fiber.record);
      if (budget < 0) {
        this.#noteUnwinding();
        continue;
      }

      this.meter.collect(budget);
      const { start, end } = fiber.frames;
      if (start === end) return { kind: "done", result: asResult(readTransfer(this.memory.view, results)) };
      this.#compileResumer(start);
    }
  }

  /** Moves the frames that have just been unwound to the activation's fiber, and does what they were unwound for. */
  #settle(stop: Stop): Suspension | undefined {
    const { memory, meter } = this;
    const cursor = memory.view.getUint32(Address.unwindCursor, true);
    const unwound = { start: Address.unwound, end: Math.max(Math.min(cursor, Address.unwoundEnd), Address.unwound) };
    this.stop = null;

    // A guest that catches can fail again and again with no poll between, so each time counts as a step.
    if (stop.kind === "failure" || stop.kind === "signal") meter.used++;
    const error = stop.kind === "failure" ? stop.error : this.#save(unwound, stop);
    if (error !== undefined) {
      const fatal = error instanceof LimitError && error.limit !== "stack" ? error : meter.exceeded();
      if (fatal === undefined && this.control?.raise(error, unwound, this.#ownFiber())) return undefined;
      throw this.trace(fatal ?? error, null, [unwound]);
    }

    if (stop.kind === "transfer") transferFrame(memory, this.#ownFiber(), stop, this.#slotReleaser());
    else if (stop.kind === "signal") this.control?.deliver(stop.signal, this.#ownFiber());
    else if (stop.kind === "save") stop.act(this.#ownFiber());
    return stop.kind === "pause" || stop.kind === "wait" ? stop : undefined;
  }

  /** Returns the error if they do not fit. The runtime is in the middle of something when it saves or signals. */
  #save(unwound: FrameRange, { kind }: Stop): RuntimeError | undefined {
    const count = countFrames(this.memory.view, unwound);
    if (kind !== "save" && kind !== "signal" && this.#depth() + count > this.stackDepth) return this.tooDeep();

    const exceeded = kind === "signal" ? this.meter.exceeded() : undefined;
    if (exceeded !== undefined || this.#ownFiber().pushAll(unwound, count)) return exceeded;
    return kind === "depth" ? noRoomForStack() : this.memory.exhausted();
  }

  #ownFiber(): Fiber {
    this.#activation.fiber ??= this.newFiber();
    return this.#activation.fiber;
  }

  /** How many saved frames the running fiber has, with the root's under them. */
  #depth(): number {
    const { view } = this.memory;
    return (this.#activation.fiber?.frameCount ?? 0) + guestField(view, runningGuest(view), FiberField.frameCount);
  }

  /** An unwinding that the host did not start is a guest's signal. */
  #noteUnwinding(): void {
    if (this.stop !== null) return;

    const budget = this.core.getBudget();
    this.meter.collect(budget);
    this.stop = { kind: "signal", signal: budget & STACK_MASK };
    this.needsAttention = true;
  }

  #compileResumer(frame: number): void {
    const address = frame + 4 <= this.memory.bytes.length ? resumerOf(this.memory.view, frame) : 0;
    if (this.images.linkResumers(address)) return;

    const version = this.versions.find(address);
    const field = address % CodeField.size === CodeField.loopResumer ? CodeField.loopResumer : CodeField.callResumer;
    if (version === undefined || version.resumers.has(field)) throw damagedStack();

    this.#policy().compileResumer(version, field);
  }

  /** Every exception that ends an activation gets the frames that were still waiting on its fiber. */
  #escaped(thrown: unknown): unknown {
    this.memory.view.setUint32(Address.waiting, 0, true);
    const error = escapedError(thrown);
    return error instanceof RuntimeError ? this.trace(error, this.#activation.fiber) : error;
  }

  /** Near the depth limit the native stack gets less, so that the frames are counted before there are too many. */
  #budget(): number {
    const framesLeft = Math.max(this.stackDepth - this.#depth(), 0);
    return this.meter.budget(Math.max(this.#stackFloor, STACK_FULL - 1 - framesLeft * MIN_WEIGHT));
  }

  #setHiddenBy(hostCall: number): void {
    this.#hiddenBy = hostCall;
    this.memory.view.setUint32(Address.hiddenBy, hostCall, true);
  }

  #slotReleaser(): number {
    if (this.#releaseResumer === 0) {
      const slot = this.table.allocate();
      this.table.set(slot, this.core.releaseSlots);
      this.#releaseResumer = this.memory.allocate(CodeField.size);
      this.memory.view.setUint32(this.#releaseResumer, slot, true);
    }
    return this.#releaseResumer;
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
    this.core.setBudget(this.#budget());
    if (this.reclaimer.isWaiting) this.reclaimer.collect();
  }
}

function nestedFloor(outerBudget: number): number {
  return Math.min((outerBudget & STACK_MASK) + REENTRY_WEIGHT, STACK_FULL - 1 - MIN_NESTED_WEIGHT);
}

function noRoomForStack(): LimitError {
  return new LimitError("stack", "stack overflow: the memory limit leaves no room for more");
}
