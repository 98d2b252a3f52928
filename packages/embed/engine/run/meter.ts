import { LimitError } from "../../../diagnostics/index.ts";
import { now } from "../../../platform/index.ts";
import { MAX_STEPS, STEP_SHIFT } from "../../../wasm-backend/index.ts";

export interface Limits {
  fuel?: number;
  timeMs?: number;
  memoryBytes?: number;
  stackDepth?: number;
}

/** What a call may still spend. A task carries one from each stretch of running to the next. */
export interface Allowance {
  fuel: number;
  timeMs: number;
  /** What its earlier stretches have used. */
  fuelUsed: number;
}

/** Where a call that runs in stretches keeps its allowance between them. It starts with none, and gets the limits. */
export interface Account {
  allowance: Allowance | undefined;
  /** The runtime's own housekeeping, which is not reported as a call. */
  isForHost?: boolean;
}

/** Under a deadline, polls come this often: every 50 ms even if each step takes three microseconds. */
const TIMED_STEPS = 16_384;

/**
 * A call's first compiling is never stopped, up to about a thousand lines. That is quick, except in a process that has
 * only just loaded the compiler, and a guest is not to blame for that.
 */
const FREE_CHECKPOINTS = 30_000;

/** A task that starts, or has its answer, is not paused within this many steps, unless they take this long. */
const GRACE_STEPS = 2000;
const GRACE_MS = 25;

/** When the running task is to be paused: at `end` if `steps` have been used by then, and at `latest` in any case. */
export interface Slice {
  readonly end: number;
  readonly steps: number;
  readonly latest: number;
}

const NO_SLICE: Slice = { end: Number.POSITIVE_INFINITY, steps: 0, latest: Number.POSITIVE_INFINITY };

/** Hands out steps to compiled code, counts what comes back, and holds the count and the clock against the limits. */
export class Meter {
  /** Steps, up to the last `collect`. */
  used = 0;
  /** `used` when the latest outermost call began, as if it had run in one stretch. */
  usedBefore = 0;
  slice = NO_SLICE;
  /** Whether there is a deadline or a slice to watch. */
  isTimed: boolean;
  /** Whether each outermost call is counted by itself. Infinite fuel asks for that too. */
  readonly isLimited: boolean;
  readonly stepsPerPoll: number;

  readonly #limits: Allowance;
  #granted = 0;
  #checkpoints = 0;
  #fuelEnd = Number.POSITIVE_INFINITY;
  #deadline = Number.POSITIVE_INFINITY;

  constructor(limits: Limits, mostSteps = MAX_STEPS) {
    const { fuel = Number.POSITIVE_INFINITY, timeMs = Number.POSITIVE_INFINITY } = limits;
    this.#limits = { fuel, timeMs, fuelUsed: 0 };
    this.isLimited = limits.fuel !== undefined || Number.isFinite(timeMs);
    this.stepsPerPoll = Math.min(Number.isFinite(timeMs) ? TIMED_STEPS : MAX_STEPS, mostSteps);
    this.isTimed = Number.isFinite(timeMs);
    this.refill();
  }

  get hasDeadline(): boolean {
    return this.#deadline !== Number.POSITIVE_INFINITY;
  }

  get remainingMs(): number {
    return this.hasDeadline ? this.#deadline - now() : Number.POSITIVE_INFINITY;
  }

  /** Starts counting toward the limits, or toward an earlier `allowance`. */
  start({ fuel, timeMs, fuelUsed }: Allowance = this.#limits): void {
    this.usedBefore = this.used - fuelUsed;
    this.#checkpoints = 0;
    this.#fuelEnd = this.used + fuel;
    if (Number.isFinite(timeMs)) this.#deadline = now() + timeMs;
    if (this.isLimited) this.refill();
  }

  get allowance(): Allowance {
    return { fuel: this.#fuelEnd - this.used, timeMs: this.remainingMs, fuelUsed: this.used - this.usedBefore };
  }

  stop(): void {
    this.#fuelEnd = Number.POSITIVE_INFINITY;
    this.#deadline = Number.POSITIVE_INFINITY;
  }

  /** Whether a limit or the slice has run out. Steps that are not collected yet were granted, and so pass no limit. */
  isDue(): boolean {
    return this.used > this.#fuelEnd || this.remainingMs <= 0 || this.isSliceOver();
  }

  /** Counts the steps that are gone from a budget. */
  collect(budget: number): void {
    const steps = budget >> STEP_SHIFT;
    this.used += this.#granted - steps;
    this.#granted = steps;
  }

  /** Counts work that no poll has. The steps of the budget must have been collected. */
  add(steps: number): void {
    this.used += steps;
    this.#granted = Math.max(this.#granted - steps, 0);
  }

  refill(): void {
    this.#granted = Math.max(Math.min(this.stepsPerPoll, Math.floor(this.#fuelEnd - this.used)), 0);
  }

  /** Makes the next poll ask the host. */
  drain(): void {
    this.#granted = 0;
  }

  /** The steps that are left, as a budget. */
  budget(stackUsed: number): number {
    return (this.#granted << STEP_SHIFT) | stackUsed;
  }

  exceeded(): LimitError | undefined {
    if (this.used > this.#fuelEnd)
      return new LimitError("fuel", `out of fuel: the limit is ${this.#limits.fuel} steps`);
    return this.overdue();
  }

  overdue(): LimitError | undefined {
    return this.remainingMs > 0 ? undefined : this.#outOfTime();
  }

  readonly watchCompiler = (passed: number): void => {
    this.#checkpoints += passed;
    if (this.#checkpoints > FREE_CHECKPOINTS && this.remainingMs <= 0) throw this.#outOfTime();
  };

  #outOfTime(): LimitError {
    return new LimitError("time", `out of time: the limit is ${this.#limits.timeMs} ms`);
  }

  /** With grace, a little work between two waits is not interleaved with others', however little time is left. */
  startSlice(milliseconds: number, hasGrace: boolean): void {
    const end = now() + milliseconds;
    this.setSlice({ end, steps: hasGrace ? this.used + GRACE_STEPS : 0, latest: end + GRACE_MS });
    this.refill();
    if (hasGrace && Number.isFinite(end)) this.#granted = Math.min(this.#granted, GRACE_STEPS);
  }

  setSlice(slice: Slice): void {
    this.slice = slice;
    this.isTimed = Number.isFinite(slice.end) || Number.isFinite(this.#limits.timeMs);
  }

  isSliceOver(): boolean {
    const { end, steps, latest } = this.slice;
    return end !== Number.POSITIVE_INFINITY && now() >= (this.used >= steps ? end : latest);
  }
}
