/** Between what a dynamic guest raises and the host's errors. */
import { RuntimeError } from "../../diagnostics/index.ts";
import type { Job } from "../async/job.ts";
import type { ErrorBridge } from "../engine/index.ts";
import { ExitError } from "../host/environment.ts";
import type { Value } from "./bits.ts";
import type { Kept } from "./heap.ts";
import type { Realm } from "./realm.ts";

interface Caught {
  readonly cause: unknown;
  readonly message: Kept;
}

export class Errors implements ErrorBridge {
  /** The language that the host called last, which words an error that nothing catches. */
  realm: Realm;
  /** An error that leaves one call may pass through a host function into another, where it must be the same value. */
  #last: { error: RuntimeError; raised: Kept } | undefined;
  /** When many calls fail at once, the others are converted back from their `value`. */
  readonly #made = new WeakSet<RuntimeError>();

  /** A guest gets a host's exception as its message. If it raises that again, it is still the same exception. */
  readonly #caught = new Map<Job | undefined, Caught | undefined>();

  constructor(realm: Realm) {
    this.realm = realm;
  }

  toError(raised: Value): RuntimeError {
    const { context, heap, convert, call } = this.realm;

    return heap.scope(() => {
      heap.hold(raised);
      const message = heap.read.text(call("describeError", raised));
      const [value] = convert.toHost([raised], "an error");
      const caught = this.#caught.get(context.jobs.running.at(-1));
      const origin = raised === caught?.message.value ? { cause: caught.cause } : {};
      const error = new RuntimeError(message, { value, ...origin });

      this.#made.add(error);
      this.#last?.raised.release();
      this.#last = { error, raised: heap.keep(raised) };
      return error;
    });
  }

  toValue(error: RuntimeError): Value | undefined {
    if (error instanceof ExitError) return undefined;
    if (error === this.#last?.error) return this.#last.raised.value;

    const { heap, convert } = this.realm;
    return heap.scope(() => {
      if (this.#made.has(error) && typeof error.value !== "string") return convert.toGuest(error.value, "an error");

      const message = heap.string(error.message);
      this.#remember("cause" in error ? { cause: error.cause, message: heap.keep(message) } : undefined);
      return message;
    });
  }

  /** Each suspendable call has its own latest one, and the synchronous calls share one. */
  #remember(caught: Caught | undefined): void {
    const job = this.realm.context.jobs.running.at(-1);
    const forget = (): void => {
      this.#caught.get(job)?.message.release();
      this.#caught.delete(job);
    };

    if (this.#caught.has(job)) forget();
    else job?.atEnd(forget);
    this.#caught.set(job, caught);
  }
}
