/** Passes builds through Binaryen, at once or in the background. */
import { now } from "../../../platform/index.ts";
import { type OptimizeJob, type OptimizeRequest, Optimizer, type Outcome } from "../../../wasm-backend/index.ts";
import type { Build, Compiler } from "./compiler.ts";

/** Builds that wait for the worker to be worth starting. Past this many, the stale ones are dropped, then the oldest. */
const MAX_WAITING = 256;

/**
 * Binaryen takes a second of another core to start and answer, and V8 has optimised our own bytes long before. So it
 * is started only for a guest that has been both alive and busy for about that long.
 */
const START_AFTER_MS = 1500;
const START_AFTER_STEPS = 200_000_000;

/** Binaryen's time grows with the square of a function's size, and only generated code has more values than this. */
const MAX_VALUES = 20_000;

export class Polisher {
  readonly #optimizer: Optimizer;
  readonly #compiler: Compiler;
  readonly #jobs = new Map<OptimizeJob, Build>();
  #waiting: Build[] = [];
  #firstEnqueued: number | undefined;

  constructor(compiler: Compiler, onWarning: (message: string) => void) {
    this.#compiler = compiler;
    this.#optimizer = new Optimizer(onWarning);
  }

  /** Undefined if there is nothing to do, or if the optimiser fails, which it warns of itself. */
  polish(build: Build): Uint8Array<ArrayBuffer> | undefined {
    return !isWorthPolishing(build) ? undefined : bytesOf(this.#optimizer.optimize(requestFor(build)));
  }

  async polishAsync(build: Build): Promise<Uint8Array<ArrayBuffer> | undefined> {
    return !isWorthPolishing(build) ? undefined : bytesOf(await this.#optimizer.optimizeAsync(requestFor(build)));
  }

  /** For a build that is installed already. It is submitted from a later `poll`. */
  enqueue(build: Build): void {
    if (!isWorthPolishing(build)) return;

    this.#firstEnqueued ??= now();
    if (this.#waiting.push(build) <= MAX_WAITING) return;
    this.#waiting = this.#waiting.filter((each) => this.#compiler.isCurrent(each)).slice(-MAX_WAITING / 2);
  }

  /** Submits what waits, and installs what has arrived. The worker takes jobs in order. */
  poll(stepsRun: number): void {
    const isBusy = this.#waiting.length > 0 && stepsRun > START_AFTER_STEPS;
    if (isBusy && now() - (this.#firstEnqueued ?? 0) > START_AFTER_MS) this.#submit();
    if (this.#jobs.size === 0) return;

    for (const [job, build] of this.#jobs) {
      const outcome = job.poll();
      if (outcome === undefined) return;
      this.#receive(job, build, outcome);
    }
  }

  cancelAll(): void {
    this.#waiting = [];
    this.#jobs.clear();
    this.#optimizer.cancelAll();
  }

  #submit(): void {
    for (const build of this.#waiting.splice(0)) {
      if (!this.#compiler.isCurrent(build)) continue;
      const job = this.#optimizer.submit(requestFor(build), (outcome) => this.#receive(job, build, outcome));
      this.#jobs.set(job, build);
    }
  }

  #receive(job: OptimizeJob, build: Build, outcome: Outcome): void {
    if (this.#jobs.delete(job) && outcome.ok) this.#compiler.install(build, outcome.bytes);
  }
}

function isWorthPolishing({ tier, members }: Build): boolean {
  return tier !== "baseline" && members.every(({ version }) => version.plan.types.length <= MAX_VALUES);
}

function requestFor({ encoded, tier }: Build): OptimizeRequest {
  return { bytes: encoded.bytes, level: tier === "optimized" ? 3 : 1, lowMemoryUnused: true };
}

function bytesOf(outcome: Outcome): Uint8Array<ArrayBuffer> | undefined {
  return outcome.ok ? outcome.bytes : undefined;
}
