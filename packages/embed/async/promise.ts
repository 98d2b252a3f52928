/** A job, as its caller sees it. */
import { ZyntaxError } from "../../diagnostics/index.ts";
import type { Context } from "../context.ts";
import { reject } from "../values/describe.ts";
import { Job, type Outcome } from "./job.ts";
import type { Work } from "./work.ts";

export interface AsyncOptions {
  /** Aborting it ends the call, which rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** `value` and `error` are not enumerable. */
export type PromiseState<Result = unknown> =
  | { readonly state: "pending" }
  | { readonly state: "ready"; readonly value: Result }
  | { readonly state: "failed"; readonly error: unknown };

export interface ZyntaxPromise<Result = unknown> extends Promise<Result> {
  /** It runs nothing: the call advances with the event loop. */
  poll(): PromiseState<Result>;
  /** Ends the call, which rejects with a `ZyntaxError`. It does nothing once the guest has finished. */
  cancel(): void;
}

export interface Request<Result> {
  readonly context: Context;
  readonly work: Work<Result>;
}

/** Starts the work at once. Whatever goes wrong, in `prepare` too, is a rejection. */
export function promiseOf<Result>(prepare: () => Request<Result>, options: AsyncOptions = {}): ZyntaxPromise<Result> {
  let state: PromiseState<Result> = { state: "pending" };
  let job: Job | undefined;
  let end: (outcome: Outcome) => void = () => {};

  const ended = new Promise<Outcome>((resolve) => {
    end = resolve;
  });
  const promise = ended.then((outcome) => {
    state = stateOf(outcome) as PromiseState<Result>;
    if ("error" in outcome) throw outcome.error;
    return outcome.value as Result;
  });

  try {
    const signal = signalOf(options);
    signal?.throwIfAborted();

    const { context, work } = prepare();
    job = new Job(context, work, end);
    if (signal) cancelOnAbort(job, signal);
    job.start();
  } catch (error) {
    end({ error });
  }

  // Whoever polls or cancels has taken charge of the outcome, so a failure is not an unhandled rejection.
  let isHandled = false;
  const takeCharge = (): void => {
    if (!isHandled) promise.catch(() => {});
    isHandled = true;
  };

  return Object.assign(promise, {
    poll: () => {
      takeCharge();
      return state;
    },
    cancel: () => {
      takeCharge();
      job?.cancel(new ZyntaxError("the call was cancelled"));
    },
  });
}

function stateOf(outcome: Outcome): object {
  if ("error" in outcome) return Object.defineProperty({ state: "failed" }, "error", { value: outcome.error });
  return Object.defineProperty({ state: "ready" }, "value", { value: outcome.value });
}

function signalOf(options: AsyncOptions): AbortSignal | undefined {
  if (typeof options !== "object" || options === null) reject("the options", "an object", options);

  const { signal } = options;
  if (signal === undefined || typeof signal?.throwIfAborted === "function") return signal;
  return reject("the signal", "an AbortSignal", signal);
}

/** A signal has one listener however many calls it covers, since Node warns of more than ten. */
const listeners = new WeakMap<AbortSignal, { jobs: Set<Job>; abort(): void }>();

function cancelOnAbort(job: Job, signal: AbortSignal): void {
  const jobs = listeners.get(signal)?.jobs ?? new Set();
  const abort = (): void => {
    for (const each of [...jobs]) each.cancel(signal.reason);
  };
  const listener = listeners.get(signal) ?? { jobs, abort };

  listeners.set(signal, listener);
  if (jobs.size === 0) signal.addEventListener("abort", listener.abort);
  jobs.add(job);
  job.atEnd(() => {
    jobs.delete(job);
    if (jobs.size === 0) signal.removeEventListener("abort", listener.abort);
  });
}
