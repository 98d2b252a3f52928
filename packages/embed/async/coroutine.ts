/** A guest function that the host runs from one yield to the next. */
import { RuntimeError } from "../../diagnostics/index.ts";
import type { Context } from "../context.ts";
import type { LoadedFunction } from "../modules.ts";
import { calling } from "./guest-functions.ts";
import { type AsyncOptions, promiseOf, type ZyntaxPromise } from "./promise.ts";
import type { Work } from "./work.ts";

/** A call that has been set up, in a language whose functions can yield. */
export interface Resumable {
  readonly hasEnded: boolean;
  /** Gives what it yields or returns. */
  resume(value: unknown): unknown;
  resuming(value: unknown): Work<unknown>;
  /** Ends it where it has yielded. */
  close(): void;
  release(): void;
}

export type Step<Yielded, Result> = { done: false; value: Yielded } | { done: true; value: Result };

const abandoned = new FinalizationRegistry<Resumable>((body) => body.release());

/** It is an iterator, as a generator is. Only a runtime makes one. */
export class Coroutine<Yielded = unknown, Result = unknown> {
  readonly #context: Context;
  /** Undefined once it has ended. */
  #body: Resumable | undefined;
  #isRunning = false;

  /** @internal */
  constructor(context: Context, fn: LoadedFunction, args: readonly unknown[]) {
    this.#context = context;
    this.#body = fn.start?.(args) ?? neverYielding(fn, [...args]);
    abandoned.register(this, this.#body, this);
  }

  get done(): boolean {
    return this.#body === undefined;
  }

  /** `value` is what the guest's yield gives. The first call has no yield to give it to. */
  resume(value?: unknown): Step<Yielded, Result> {
    const body = this.#enter();
    if (!body) return this.#step(undefined);

    let result: unknown;
    try {
      result = body.resume(value);
    } finally {
      this.#leave(body);
    }
    return this.#step(result);
  }

  /** The same, and the guest may wait on the host, as under `callAsync`. */
  resumeAsync(value?: unknown, options?: AsyncOptions): ZyntaxPromise<Step<Yielded, Result>> {
    return promiseOf(() => ({ context: this.#context, work: this.#resuming(value) }), options);
  }

  next(value?: unknown): Step<Yielded, Result> {
    return this.resume(value);
  }

  /** Ends it early. Leaving a `for` loop does that. */
  return(value?: Result): Step<Yielded, Result> {
    const body = this.#enter();
    try {
      if (!this.#context.isDisposed) body?.close();
    } finally {
      this.#isRunning = false;
      this.#release();
    }
    return this.#step(value);
  }

  [Symbol.iterator](): this {
    return this;
  }

  [Symbol.asyncIterator](): AsyncIterator<Yielded, Result> {
    return { next: (value) => this.resumeAsync(value), return: async () => this.return() };
  }

  [Symbol.dispose](): void {
    this.return();
  }

  *#resuming(value: unknown): Work<Step<Yielded, Result>> {
    const body = this.#enter();
    if (!body) return this.#step(undefined);

    let result: unknown;
    try {
      result = yield* body.resuming(value);
    } finally {
      this.#leave(body);
    }
    return this.#step(result);
  }

  #enter(): Resumable | undefined {
    if (this.#isRunning) throw new RuntimeError("the coroutine is already running");

    this.#isRunning = this.#body !== undefined;
    return this.#body;
  }

  #leave(body: Resumable): void {
    this.#isRunning = false;
    if (body.hasEnded) this.#release();
  }

  #release(): void {
    abandoned.unregister(this);
    this.#body?.release();
    this.#body = undefined;
  }

  #step(value: unknown): Step<Yielded, Result> {
    return { done: this.done, value } as Step<Yielded, Result>;
  }
}

function neverYielding(fn: LoadedFunction, args: readonly unknown[]): Resumable {
  return { hasEnded: true, resume: () => fn.call(args), resuming: () => calling(fn, args), close() {}, release() {} };
}
