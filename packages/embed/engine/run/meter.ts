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
}

/** Where a call that runs in stretches keeps its allowance between them. It starts with none, and gets the limits. */
export interface Account {
  allowance: Allowance | undefined;
}

/** Under a deadline, polls come this often: every 50 ms even if each step takes ten microseconds. */
const TIMED_STEPS = 4096;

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
  slice = NO_SLICE;
  /** Whether there is a deadline or a slice to watch. */
  isTimed: boolean;
  readonly isLimited: boolean;
  readonly stepsPerPoll: number;

  readonly #limits: Allowance;
  #granted = 0;
  #fuelEnd = Number.POSITIVE_INFINITY;
  #deadline = Number.POSITIVE_INFINITY;

  constructor({ fuel = Number.POSITIVE_INFINITY, timeMs = Number.POSITIVE_INFINITY }: Limits) {
    this.#limits = { fuel, timeMs };
    this.isLimited = Number.isFinite(fuel) || Number.isFinite(timeMs);
    this.stepsPerPoll = Number.isFinite(timeMs) ? TIMED_STEPS : MAX_STEPS;
    this.isTimed = Number.isFinite(timeMs);
    this.refill();
  }

  get hasDeadline(): boolean {
    return this.#deadline !== Number.POSITIVE_INFINITY;
  }

  get remainingMs(): number {
    return this.hasDeadline ? this.#deadline - now() : Number.POSITIVE_INFINITY;
  }

  /** Starts counting toward the limits, or toward what an earlier `stop` left of them. */
  start({ fuel, timeMs }: Allowance = this.#limits): void {
    this.#fuelEnd = this.used + fuel;
    if (Number.isFinite(timeMs)) this.#deadline = now() + timeMs;
    if (this.isLimited) this.refill();
  }

  stop(): Allowance {
    const left = { fuel: this.#fuelEnd - this.used, timeMs: this.remainingMs };
    this.#fuelEnd = Number.POSITIVE_INFINITY;
    this.#deadline = Number.POSITIVE_INFINITY;
    return left;
  }

  /** Counts the steps that are gone from a budget. */
  collect(budget: number): void {
    const steps = budget >> STEP_SHIFT;
    this.used += this.#granted - steps;
    this.#granted = steps;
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
    if (this.remainingMs > 0) return undefined;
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
