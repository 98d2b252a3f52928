/** Decides when dynamic code is specialised, and what becomes of code that has guessed wrong. */

import {
  type Code,
  canSpecialize,
  type Daring,
  Failures,
  type Fallback,
  type HirFunction,
  Layout,
  type RunningLoop,
  type Surroundings,
  specialize,
} from "../../../../hir/index.ts";
import { CounterField, type FailurePoint, type PollPoint } from "../../../../wasm-backend/index.ts";
import type { GuestFunction, Installed, Scope } from "../../guest-function.ts";
import type { Fiber } from "../../run/fiber.ts";
import type { Machine, Stop } from "../../run/machine.ts";
import { transferFrame } from "../../run/transfer.ts";
import type { Tier, Version } from "../../version.ts";
import type { Build, Compiler } from "../compiler.ts";
import { isDeadline, mayRetry } from "../retries.ts";
import { Codes } from "./codes.ts";
import { pushFrames, readExit, readFrame } from "./fall-back.ts";
import { Payback } from "./payback.ts";

export interface SpeculatorOptions {
  pinned: Tier | undefined;
  warm: number;
  hot: number;
  /** Whether a hot function runs on for as long as compiling it would take. */
  awaitsPayback: boolean;
  install(build: Build): void;
  makeOwner(hir: HirFunction, scope: Scope): GuestFunction;
  onWarning(message: string): void;
}

const NEVER = 0x7fff_ffff;

/** Once its loops are hot a function is compiled for its next call, and after this many more turns, for this one too. */
const LONG_LOOP = 500;

/** A fall back costs far less than a compilation, and shows baseline code more of what the next one should expect. */
const TOLERATED_EXITS = 12;
/** How long baseline code runs after a fall back, and after code has been given up. */
const ITERATIONS_AFTER_EXIT = 50;
const CALLS_AFTER_RETIRING = 500;
/** Code that has been given up has been hot, and so is spared this much of its next wait. */
const CREDIT_AFTER_RETIRING = 0.5;

/** How much of a function's code may be given up before it keeps what has never run, and before it stops guessing. */
const BOLD_VERSIONS = 4;
const WARY_VERSIONS = 8;

/** What is known about one dynamic function. */
interface Career {
  code: Code;
  baseline: Installed;
  /** What its slot held at first. It is taken when the slot is first filled again. */
  baselineCode: unknown;
  /** How many of its versions have been given up. */
  retired: number;
  /** Whether its loops have been found hot since it was last compiled. */
  isLooping: boolean;
  /** Whether the next time that its count of calls runs out, it is compiled. */
  isDue: boolean;
  /** The turns, or their worth in calls, that each of its counters will have seen when it runs out. */
  waited: { calls: number; iterations: number };
}

export class Speculator {
  readonly #machine: Machine;
  readonly #compiler: Compiler;
  readonly #options: SpeculatorOptions;
  readonly #codes: Codes;
  readonly #failures = new Failures();
  readonly #payback = new Payback();
  readonly #careers = new Map<GuestFunction, Career>();
  readonly #exits = new WeakMap<Version, number>();
  #isTimeSliced = false;

  constructor(machine: Machine, compiler: Compiler, options: SpeculatorOptions) {
    this.#machine = machine;
    this.#compiler = compiler;
    this.#options = options;
    this.#codes = new Codes(machine, compiler, options.makeOwner);
  }

  /** Takes charge of a function whose baseline code has just been installed. */
  adopt(fn: GuestFunction): void {
    const { pinned, warm } = this.#options;
    const baseline = fn.installed as Installed;
    const code = this.#codes.add(baseline.version);
    const isDue = pinned !== undefined;
    const waited = { calls: 0, iterations: this.#hotIterations };
    this.#careers.set(fn, { code, baseline, baselineCode: null, retired: 0, isLooping: false, isDue, waited });

    fn.earned = pinned ?? "baseline";
    this.#setCounter(fn, CounterField.calls, warm - 1);
    this.#setCounter(fn, CounterField.iterations, this.#hotIterations);
  }

  forget(fn: GuestFunction): void {
    if (this.#careers.delete(fn)) this.#codes.remove(fn);
  }

  /** From now on other guest code may run at any poll, so code that took memory to stay as it was must go. */
  noteTimeSlicing(): void {
    if (this.#isTimeSliced) return;
    this.#isTimeSliced = true;

    for (const [fn, career] of this.#careers) {
      career.baseline.version.continuations.clear();
      if (fn.installed !== career.baseline) this.#reinstate(fn, career);
    }
  }

  /** Puts all functions back in baseline code, to start their careers again. Gives the versions that they had. */
  withdrawAll(): Version[] {
    const withdrawn: Version[] = [];
    for (const [fn, career] of this.#careers) {
      const { version: baseline } = career.baseline;
      if (fn.versions.length === 1) continue;

      withdrawn.push(...fn.versions.filter((version) => version !== baseline));
      fn.versions = [baseline];
      baseline.continuations.clear();
      if (fn.installed !== career.baseline) this.#reinstate(fn, career);
      career.retired = 0;
      career.waited = { calls: 0, iterations: this.#hotIterations };
      this.#setCounter(fn, CounterField.calls, Math.min(CALLS_AFTER_RETIRING, this.#options.hot));
    }
    return withdrawn;
  }

  /** Its count of calls has run out. */
  promote(fn: GuestFunction): void {
    const { warm, hot, awaitsPayback, pinned } = this.#options;
    const career = this.#careerOf(fn);
    if (!career.isDue) fn.earned = fn.earned === "baseline" && warm < hot ? "standard" : "optimized";

    const isTop = fn.earned === "optimized" || pinned !== undefined;
    career.isDue = isTop;
    this.#setCounter(fn, CounterField.calls, isTop ? NEVER : hot - warm - 1);
    if (!awaitsPayback || (isTop && !this.#waitsLonger(fn, "calls"))) this.compile(fn);
  }

  /** Compiles it at the tier that it has earned. One that has never run has nothing to go on, and waits for its next call. */
  compile(fn: GuestFunction): void {
    const career = this.#careerOf(fn);
    if (fn.earned === fn.installedTier) return;
    if (fn.earned === "baseline") {
      this.#reinstate(fn, career);
      return;
    }
    if (!canSpecialize(career.code, this.#machine.memory.view)) {
      if (career.retired++ < WARY_VERSIONS) this.#setCounter(fn, CounterField.calls, 0);
      return;
    }

    career.isLooping = false;
    this.#setCounter(fn, CounterField.iterations, this.#hotIterations);
    career.baselineCode ??= this.#machine.table.wasm.get(fn.slot);
    this.#attempt(fn, () => this.#build(fn, career, fn.earned, undefined));
  }

  /** The tier has been asked for by name. */
  force(fn: GuestFunction, tier: Tier): void {
    fn.earned = tier;
    this.#careerOf(fn).isDue = tier === "optimized";
    this.compile(fn);
  }

  /** Its count of turns has run out. */
  atHotLoop(from: Version, point: PollPoint): Stop | undefined {
    const fn = from.owner;
    const career = this.#careerOf(fn);
    if (!from.continuations.has(point.id) && this.#waitsLonger(fn, "iterations")) return undefined;
    this.#setCounter(fn, CounterField.iterations, this.#hotIterations);

    if (from.tier !== "baseline" || (!career.isLooping && !from.continuations.has(point.id))) {
      career.isLooping = true;
      career.isDue = true;
      career.waited.calls = NEVER;
      career.waited.iterations = NEVER;
      fn.earned = this.#options.pinned ?? "optimized";
      this.#setCounter(fn, CounterField.calls, 0);
      if (from.tier === "baseline")
        this.#setCounter(fn, CounterField.iterations, Math.min(LONG_LOOP, this.#hotIterations));
      return undefined;
    }
    if (canSpecialize(career.code, this.#machine.memory.view)) {
      return { kind: "save", act: (fiber) => this.#transfer(fiber, from, point, career) };
    }

    this.#setCounter(fn, CounterField.iterations, NEVER);
    return undefined;
  }

  fallBack(version: Version, point: FailurePoint): Stop {
    const { memory } = this.#machine;
    const { state, guess } = point.message as Fallback;
    const args = readExit(memory, point.argumentTypes);
    const exits = (this.#exits.get(version) ?? 0) + 1;

    this.#failures.add(guess);
    this.#exits.set(version, exits);
    if (exits === TOLERATED_EXITS) this.#retire(version);
    if (version.owner.isLoaded && this.#careerOf(version.owner).baseline.version.continuations.size > 0) {
      this.#setCounter(version.owner, CounterField.iterations, Math.min(ITERATIONS_AFTER_EXIT, this.#hotIterations));
    }
    return { kind: "save", act: (fiber) => pushFrames(memory, fiber, this.#codes, state, args) };
  }

  get #hotIterations(): number {
    return this.#options.awaitsPayback ? this.#payback.turns : this.#options.hot;
  }

  /** For a counter that has run out. Sets it again if the wait, which may have grown since it was set, is not over. */
  #waitsLonger(fn: GuestFunction, counter: "calls" | "iterations"): boolean {
    const { code, waited } = this.#careerOf(fn);
    const left = this.#payback.turns - waited[counter];
    if (!this.#options.awaitsPayback || left <= 0) return false;

    const sites = this.#machine.memory.view.getUint32(Number(code.linkage) + Layout.Linkage.siteCount, true);
    this.#setCounter(fn, CounterField[counter], counter === "calls" ? left * Payback.callsPerTurn(sites) : left);
    waited[counter] += left;
    return true;
  }

  #transfer(fiber: Fiber, from: Version, point: PollPoint, career: Career): void {
    const { memory } = this.#machine;
    const fn = from.owner;
    if (!from.continuations.has(point.id)) {
      const loop = { poll: point.instruction, values: readFrame(memory, fiber, from, point) };
      this.#attempt(fn, () => from.continuations.set(point.id, this.#build(fn, career, "optimized", loop)));
    }

    const to = from.continuations.get(point.id);
    if (to !== undefined) transferFrame(memory, fiber, { from, point, to }, 0);
  }

  #build(fn: GuestFunction, career: Career, tier: Tier, from: RunningLoop | undefined): Version {
    const { retired } = career;
    const daring: Daring = retired < BOLD_VERSIONS ? "bold" : retired < WARY_VERSIONS ? "wary" : "safe";
    const surroundings = this.#surroundings(fn, tier, from === undefined);
    const hir = specialize(career.code, { surroundings, failures: this.#failures, daring, from });
    this.#payback.noteCompiled(hir.types.length);

    const version = this.#machine.versions.create(hir, { owner: fn, tier, inlined: new Set(), coldCallees: new Set() });
    this.#options.install(this.#compiler.single(version, from === undefined ? "body" : "continuation", "hot"));
    if (from !== undefined) fn.versions.push(version);
    return version;
  }

  #surroundings(fn: GuestFunction, tier: Tier, callsItself: boolean): Surroundings {
    const { memory, images } = this.#machine;
    return {
      memory: memory.view,
      isTimeSliced: this.#isTimeSliced,
      codeAt: (slot) => this.#codes.at(slot),
      isWarm: (code) => tier === "optimized" && this.#isWarm(this.#codes.versionOf(code).owner),
      directCall: (slot) =>
        slot === fn.slot && callsItself ? { symbol: fn.hir.symbol, signature: fn.signature } : images.directCall(slot),
    };
  }

  /** A caller that has waited for its payback has made thousands of calls, so a callee that has had few is on a side path. */
  #isWarm({ earned }: GuestFunction): boolean {
    return this.#options.awaitsPayback ? earned === "optimized" : earned !== "baseline";
  }

  /** Calls that are running in it go on until they too guess wrong. */
  #retire(version: Version): void {
    const fn = version.owner;
    const career = this.#careers.get(fn);
    if (career === undefined) return;

    career.retired++;
    career.waited.calls = career.waited.iterations = this.#payback.turns * CREDIT_AFTER_RETIRING;
    const { continuations } = career.baseline.version;
    for (const [id, each] of continuations) if (each === version) continuations.delete(id);
    if (fn.installed?.version === version) this.#reinstate(fn, career);
  }

  #reinstate(fn: GuestFunction, career: Career): void {
    this.#machine.table.set(fn.slot, career.baselineCode);
    fn.installed = career.baseline;
    career.isDue = fn.earned !== "baseline";
    this.#setCounter(fn, CounterField.calls, Math.min(CALLS_AFTER_RETIRING, this.#options.hot) * career.retired);
  }

  /** Baseline code is right, so a compilation that fails costs only speed. */
  #attempt(fn: GuestFunction, compilation: () => void): void {
    try {
      compilation();
    } catch (error) {
      const count = mayRetry(fn, error) ? this.#payback.turns : NEVER;
      this.#setCounter(fn, CounterField.calls, count);
      this.#setCounter(fn, CounterField.iterations, count);
      if (count !== NEVER || isDeadline(error)) return;

      const reason = error instanceof Error ? error.message : String(error);
      this.#options.onWarning(
        `'${fn.hir.site.function}' could not be optimised (${reason}); it stays at its present tier`,
      );
    }
  }

  #careerOf(fn: GuestFunction): Career {
    return this.#careers.get(fn) as Career;
  }

  #setCounter(fn: GuestFunction, field: number, count: number): void {
    this.#machine.memory.view.setInt32(fn.counters + field, Math.min(count, NEVER), true);
  }
}
