import type { OptimizeRequest, Outcome } from "./protocol.ts";
import { WorkQueue } from "./queue.ts";

/** One request in the background. */
export interface OptimizeJob {
  /** The outcome, if it has arrived. It needs no event loop, and costs one atomic load while there is none. */
  poll(): Outcome | undefined;
  /** Moves the request to the front, and blocks until it is done. */
  wait(): Outcome;
  /** Moves the request to the front, and keeps the process alive until it is done. It never rejects. */
  waitAsync(): Promise<Outcome>;
  /** For stale code. The worker skips the request if it has not begun, and the outcome becomes a failure. */
  cancel(): void;
}

const CANCELLED: Outcome = { ok: false, reason: "the request was cancelled" };

let sharedQueue: WorkQueue | undefined;

/**
 * One runtime's use of the Binaryen worker, which all runtimes share. Making one costs nothing: the worker starts at
 * the first request. A failure is an outcome, never an exception, and the first one is also a warning.
 */
export class Optimizer {
  readonly #onWarning: (message: string) => void;
  readonly #queue: WorkQueue;
  readonly #unsettled = new Set<OptimizeJob>();
  #warned = false;

  constructor(onWarning: (message: string) => void, queue?: WorkQueue) {
    sharedQueue ??= new WorkQueue();
    this.#onWarning = onWarning;
    this.#queue = queue ?? sharedQueue;
  }

  /**
   * Starts a request that does not keep the process alive. `onSettled` is called from the event loop, so never under
   * guest code, and only if the outcome has not been taken from the job by then.
   */
  submit(request: OptimizeRequest, onSettled?: (outcome: Outcome) => void): OptimizeJob {
    const queue = this.#queue;
    const waiters: ((outcome: Outcome) => void)[] = [];
    let outcome: Outcome | undefined;
    let taken = false;

    const take = (settled: Outcome): Outcome => {
      taken = true;
      this.#warnOnce(settled);
      return settled;
    };

    const settle = (settled: Outcome): void => {
      outcome = settled;
      this.#unsettled.delete(job);

      // Another runtime's poll may be what brought this in, so no callback of ours runs from here.
      queueMicrotask(() => {
        if (!taken) onSettled?.(take(settled));
        for (const resolve of waiters) resolve(take(settled));
      });
    };

    const job: OptimizeJob = {
      poll: () => {
        if (!outcome) queue.poll();
        return outcome && take(outcome);
      },
      wait: () => {
        queue.wait(id);
        return take(outcome ?? CANCELLED);
      },
      waitAsync: () => {
        queue.hold(id);
        return outcome ? Promise.resolve(take(outcome)) : new Promise((resolve) => waiters.push(resolve));
      },
      cancel: () => {
        taken = true;
        queue.cancel(id);
        if (outcome) outcome = CANCELLED;
        else settle(CANCELLED);
      },
    };

    this.#unsettled.add(job);
    const id = queue.add(request, settle);

    return job;
  }

  /** Blocks until the module is optimised. */
  optimize(request: OptimizeRequest): Outcome {
    return this.submit(request).wait();
  }

  optimizeAsync(request: OptimizeRequest): Promise<Outcome> {
    return this.submit(request).waitAsync();
  }

  /** Drops this runtime's requests, as when it is disposed. */
  cancelAll(): void {
    for (const job of [...this.#unsettled]) job.cancel();
  }

  #warnOnce(outcome: Outcome): void {
    if (outcome.ok || outcome === CANCELLED || this.#warned) return;

    this.#warned = true;
    this.#onWarning(`the optimiser failed (${outcome.reason}); the code keeps running at its present tier`);
  }
}
