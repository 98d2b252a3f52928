/** Between what a dynamic guest raises and the host's errors. */
import { RuntimeError } from "../../diagnostics/index.ts";
import type { ErrorBridge } from "../engine/index.ts";
import { ExitError } from "../host/environment.ts";
import type { Value } from "./bits.ts";
import type { Kept } from "./heap.ts";
import type { Realm } from "./realm.ts";

export class Errors implements ErrorBridge {
  /** The language that the host called last, which words an error that nothing catches. */
  realm: Realm;
  /** An error that leaves one call may pass through a host function into another, where it must be the same value. */
  #last: { error: RuntimeError; raised: Kept } | undefined;

  /** A guest gets a host's exception as its message. If it raises that again, it is still the same exception. */
  #caught: { cause: unknown; message: Kept } | undefined;

  constructor(realm: Realm) {
    this.realm = realm;
  }

  toError(raised: Value): RuntimeError {
    const { heap, convert, call } = this.realm;

    return heap.scope(() => {
      heap.hold(raised);
      const message = heap.read.text(call("describeError", raised));
      const [value] = convert.toHost([raised], "an error");
      const origin = raised === this.#caught?.message.value ? { cause: this.#caught.cause } : {};
      const error = new RuntimeError(message, { value, ...origin });

      this.#last?.raised.release();
      this.#last = { error, raised: heap.keep(raised) };
      return error;
    });
  }

  toValue(error: RuntimeError): Value | undefined {
    if (error instanceof ExitError) return undefined;
    if (error === this.#last?.error) return this.#last.raised.value;

    const { heap } = this.realm;
    return heap.scope(() => {
      const message = heap.string(error.message);
      this.#caught?.message.release();
      this.#caught = "cause" in error ? { cause: error.cause, message: heap.keep(message) } : undefined;
      return message;
    });
  }
}
