/** Decides when code is compiled again, and when a running loop moves to better code. */

import { unwatched } from "../../../diagnostics/index.ts";
import { CodeField, CounterField, type FailurePoint, type Point, type PollPoint } from "../../../wasm-backend/index.ts";
import { GuestFunction, type Scope } from "../guest-function.ts";
import type { Machine, Policy, Stop } from "../run/machine.ts";
import type { ResumerField, Tier, Version } from "../version.ts";
import { type Build, Compiler, NO_PROFILE, type Profile } from "./compiler.ts";
import { Speculator } from "./dynamic/speculator.ts";
import { Polisher } from "./polisher.ts";
import { isDeadline, mayRetry } from "./retries.ts";

export interface TierOptions {
  /** Compile everything at this tier and keep it there. */
  tier?: Tier;
  warmThreshold?: number;
  hotThreshold?: number;
  backgroundOptimization?: boolean;
  onWarning?: (message: string) => void;
}

const WARM_CALLS = 100;
const HOT_CALLS = 1000;
/** How many turns of its loops count as much as one call of a function. */
const ITERATIONS_PER_CALL = 100;
/**
 * A promotion costs a few milliseconds, in which baseline code makes about this many calls or turns. Under the default
 * thresholds a function runs this much more after it is hot before it is compiled, unless its tier is asked for. By then
 * most hot functions have been inlined into a caller, and are never compiled on their own.
 */
const PAYBACK_CALLS = 500_000;
const PAYBACK_ITERATIONS = 100_000;
/** Inlining what has been called less than this, such as the printing after a loop, is compile time thrown away. */
const MIN_CALLS_TO_INLINE = 8;
/** Top-tier code is compiled again when a callee that it took for cold warms up, until there are this many versions. */
const MAX_VERSIONS = 8;
const NEVER = 0x7fff_ffff;

/** A call that has run this many steps in its own loops may be stuck in V8's first tier. It takes a few milliseconds. */
const FIRST_REENTRY_STEPS = 1_000_000;
/** A turn of a dynamic loop takes several times as long, and there is nothing to compile if it has its resumer. */
const FIRST_CHEAP_REENTRY_STEPS = 30_000;
/** V8 does not say when its optimised code is ready, so each further try waits this much longer. */
const REENTRY_BACKOFF = 1.5;

export class Tiering implements Policy {
  readonly #machine: Machine;
  readonly #compiler: Compiler;
  readonly #polisher: Polisher;
  readonly #speculator: Speculator;
  /** The typed functions that were loaded before time was first sliced. */
  readonly #unsliced = new Set<GuestFunction>();
  readonly #pinned: Tier | undefined;
  readonly #inBackground: boolean;
  readonly #awaitsPayback: boolean;
  readonly #warm: number;
  readonly #hot: number;
  readonly #onWarning: (message: string) => void;

  constructor(machine: Machine, options: TierOptions) {
    this.#machine = machine;
    this.#pinned = options.tier;
    this.#inBackground = options.tier === undefined && (options.backgroundOptimization ?? true);
    this.#awaitsPayback = this.#inBackground && (options.warmThreshold ?? options.hotThreshold) === undefined;
    this.#hot = options.hotThreshold ?? Math.max(HOT_CALLS, options.warmThreshold ?? 0);
    this.#warm = Math.min(options.warmThreshold ?? WARM_CALLS, this.#hot);
    this.#onWarning = options.onWarning ?? ((message) => console.warn(message));
    this.#compiler = new Compiler(machine, options.tier);
    this.#polisher = new Polisher(this.#compiler, this.#onWarning);
    this.#speculator = new Speculator(machine, this.#compiler, {
      pinned: this.#pinned,
      warm: this.#warm,
      hot: this.#hot,
      awaitsPayback: this.#awaitsPayback,
      install: (build) => this.#installPromoted(build),
      makeOwner: (hir, scope) => new GuestFunction(hir, scope, this, 0, 0),
      onWarning: this.#onWarning,
    });
  }

  load(functions: GuestFunction[], scope: Scope, isFirstCall = false): void {
    if (functions.length === 0) return;

    const dynamic = functions.filter((fn) => fn.isDynamic);
    const tier = dynamic.length > 0 ? "baseline" : (this.#pinned ?? "baseline");
    const build = this.#compiler.load(functions, scope, tier, isFirstCall);
    this.#install(build, this.#polisher.polish(build));
    for (const fn of dynamic) this.#speculator.adopt(fn);
    if (dynamic.length === 0 && !this.#compiler.isTimeSliced) for (const fn of functions) this.#unsliced.add(fn);
  }

  /** The function is being freed. */
  forget(fn: GuestFunction): void {
    this.#speculator.forget(fn);
    this.#unsliced.delete(fn);
  }

  /** A task that other calls may interrupt is about to start, so loops that keep memory in registers must go. */
  noteTimeSlicing(): void {
    if (this.#compiler.isTimeSliced) return;
    this.#compiler.isTimeSliced = true;
    this.#speculator.noteTimeSlicing();

    const stale = [...this.#unsliced].filter((fn) => fn.isLoaded);
    this.#unsliced.clear();
    for (const fn of stale) for (const version of fn.versions) version.continuations.clear();
    unwatched(() => this.#recompileLoops(stale.filter((fn) => fn.installedTier !== "baseline")));
  }

  withdrawSpecialized(): Version[] {
    return this.#speculator.withdrawAll();
  }

  inspect(functions: GuestFunction[], scope: Scope, tier: Tier): Uint8Array {
    const build = this.#compiler.load(functions, scope, tier);
    this.#compiler.discard(build);
    return this.#polisher.polish(build) ?? build.encoded.bytes;
  }

  force(fn: GuestFunction, tier: Tier): void {
    if (isSettledAt(fn, tier)) return;
    if (fn.isDynamic) {
      this.#speculator.force(fn, tier);
      return;
    }

    const build = this.#compiler.promotion(fn, tier, NO_PROFILE);
    this.#install(build, this.#polisher.polish(build));
  }

  async forceAsync(fn: GuestFunction, tier: Tier): Promise<void> {
    if (isSettledAt(fn, tier) || fn.isDynamic) return this.force(fn, tier);

    const build = this.#compiler.promotion(fn, tier, NO_PROFILE);
    this.#install(build);
    const polished = await this.#polisher.polishAsync(build);
    if (polished !== undefined) this.#compiler.install(build, polished);
  }

  /** Compiles a function at the tier that it has earned, if that has been put off. */
  catchUp(fn: GuestFunction): void {
    if (fn.earned === fn.installedTier || !fn.isLoaded) return;
    if (fn.isDynamic) this.#speculator.compile(fn);
    else this.#recompile(fn);
  }

  promote({ owner }: Version): void {
    if (owner.isDynamic) {
      this.#speculator.promote(owner);
      return;
    }

    this.#setCounter(owner, CounterField.calls, NEVER);
    const isDue = owner.earned === "optimized" || (!this.#awaitsPayback && owner.earned !== owner.installedTier);
    if (!isDue) this.#earn(owner);
    if (isDue || !this.#awaitsPayback) this.catchUp(owner);
  }

  atPoll(version: Version, point: Point, age: number): Stop | undefined {
    const { memory, meter } = this.#machine;
    const { owner } = version;
    this.#polisher.poll(meter.used);

    const isOutdated = version.tier === "optimized" && hasWarmedUp(version.coldCallees);
    if (isOutdated && owner.installed?.version === version && owner.versions.length < MAX_VERSIONS) {
      this.#recompile(owner);
      if (owner.installed.version === version) version.coldCallees.clear();
    }
    if (point.kind !== "loop") return undefined;

    if (this.#compiler.counts(version) && memory.view.getInt32(owner.counters + CounterField.iterations, true) < 0) {
      return owner.isDynamic ? this.#speculator.atHotLoop(version, point) : this.#atHotLoop(version, point, age);
    }
    if (isOutdated && age > 1) return this.#transfer(version, point);

    const isCheap = owner.isDynamic && version.resumers.has(CodeField.loopResumer);
    const first = isCheap ? FIRST_CHEAP_REENTRY_STEPS : FIRST_REENTRY_STEPS;
    if (age * meter.stepsPerPoll < first * REENTRY_BACKOFF ** version.reentries) return undefined;
    version.reentries++;
    return { kind: "reenter" };
  }

  fallBack(version: Version, point: FailurePoint): Stop {
    return this.#speculator.fallBack(version, point);
  }

  compileResumer(version: Version, field: ResumerField): void {
    this.#compiler.install(this.#compiler.resumer(version, field));
  }

  dispose(): void {
    this.#polisher.cancelAll();
  }

  /**
   * A function with one long loop may never be called again, so what its loops earn is compiled at its next call. The
   * call that is running moves only if it outlasts the top threshold, and then straight to the top tier.
   */
  #atHotLoop(from: Version, point: PollPoint, age: number): Stop | undefined {
    const { owner } = from;
    const isDue = owner.earned === "optimized";
    if (isDue) this.#arm(owner);
    else this.#earn(owner);

    if (isDue || !this.#awaitsPayback) this.#setCounter(owner, CounterField.calls, 0);
    if (isDue && age > 1) return this.#transfer(from, point);
    if (isDue || !this.#inBackground) this.catchUp(owner);
    return undefined;
  }

  #transfer(from: Version, point: PollPoint): Stop | undefined {
    if (!from.continuations.has(point.id)) {
      this.#attempt(from.owner, () => {
        const build = this.#compiler.continuation(from, point, this.#profile);
        this.#installPromoted(build);
        from.continuations.set(point.id, build.members[0].version);
      });
    }

    const to = from.continuations.get(point.id);
    if (to === undefined) from.coldCallees.clear();
    return to && { kind: "transfer", from, point, to };
  }

  #recompile(fn: GuestFunction): void {
    this.#attempt(fn, () => this.#installPromoted(this.#compiler.promotion(fn, fn.earned, this.#profile)));
  }

  /** Those that loop, and then those that have their own copy of one or call it directly. */
  #recompileLoops(functions: GuestFunction[]): void {
    const hasLoop = (fn: GuestFunction) => fn.installed?.version.plan.points.some(({ kind }) => kind === "loop");
    const rest = new Set(functions);

    for (const queue = functions.filter(hasLoop); queue.length > 0; ) {
      const fn = queue.shift() as GuestFunction;
      if (!rest.delete(fn)) continue;

      this.#recompile(fn);
      for (const other of rest) {
        if (other.scope === fn.scope && other.installed?.assumes.has(fn.hir.symbol)) queue.push(other);
      }
    }
  }

  readonly #profile: Profile = (fn) => {
    const callsLeft = this.#machine.memory.view.getInt32(fn.counters + CounterField.calls, true);
    return fn.earned !== "baseline" || this.#warm - 1 - callsLeft >= Math.min(MIN_CALLS_TO_INLINE, this.#warm - 1);
  };

  #installPromoted(build: Build): void {
    // A deadline cannot wait for Binaryen.
    const canWait = !this.#inBackground && !this.#machine.meter.hasDeadline;
    this.#install(build, canWait ? this.#polisher.polish(build) : undefined);
    // Binaryen makes specialised code no faster: docs/execution.md has the figures.
    if (this.#inBackground && !build.members[0].version.owner.isDynamic) this.#polisher.enqueue(build);
  }

  #install(build: Build, polished?: Uint8Array<ArrayBuffer>): void {
    try {
      this.#compiler.install(build, polished);
    } catch (error) {
      this.#compiler.discard(build);
      throw error;
    }

    for (const fn of build.installed?.keys() ?? []) {
      if (fn.isDynamic) continue;
      fn.earned = build.tier;
      this.#arm(fn);
    }
  }

  /** The code that is running is right, so a promotion that fails costs only speed. It is not tried again. */
  #attempt(fn: GuestFunction, promotion: () => void): void {
    try {
      promotion();
    } catch (error) {
      fn.earned = fn.installedTier;
      const calls = mayRetry(fn, error) ? this.#warm : NEVER;
      this.#setCounter(fn, CounterField.calls, calls);
      this.#setCounter(fn, CounterField.iterations, calls * ITERATIONS_PER_CALL);
      if (calls !== NEVER || isDeadline(error)) return;

      const reason = error instanceof Error ? error.message : String(error);
      this.#onWarning(`'${fn.hir.site.function}' could not be optimised (${reason}); it stays at its present tier`);
    }
  }

  #earn(fn: GuestFunction): void {
    fn.earned = fn.earned === "baseline" && this.#warm < this.#hot ? "standard" : "optimized";
    this.#arm(fn);
  }

  /** At the top tier the counters say how much longer older code runs before it is left. */
  #arm(fn: GuestFunction): void {
    const isPayingBack = this.#awaitsPayback && fn.earned === "optimized";
    const calls = fn.earned === "standard" ? this.#hot - this.#warm : this.#warm;
    const iterations = isPayingBack ? PAYBACK_ITERATIONS : Math.max(calls * ITERATIONS_PER_CALL, 1);
    this.#setCounter(fn, CounterField.calls, isPayingBack ? PAYBACK_CALLS : calls - 1);
    this.#setCounter(fn, CounterField.iterations, iterations);
  }

  #setCounter(fn: GuestFunction, field: number, count: number): void {
    this.#machine.memory.view.setInt32(fn.counters + field, Math.min(count, NEVER), true);
  }
}

function isSettledAt(fn: GuestFunction, tier: Tier): boolean {
  if (!fn.isLoaded) return true;
  return fn.earned === tier && fn.installedTier === tier && (tier === "baseline" || fn.installed?.isPolished === true);
}

function hasWarmedUp(functions: Set<GuestFunction>): boolean {
  for (const fn of functions) if (fn.earned === "optimized") return true;
  return false;
}
