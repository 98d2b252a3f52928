import { RuntimeError } from "../../diagnostics/index.ts";
import { errorCode } from "../../platform/index.ts";

/** A function takes text, and a stream gets the exact bytes. */
export type Output = ((text: string) => void) | { write(bytes: Uint8Array): unknown };

/** What is used of Node's `Writable`. */
interface Stream {
  write(bytes: Uint8Array, done: (error?: Error | null) => void): unknown;
  once(event: "error", listener: () => void): unknown;
  listenerCount(event: "error"): number;
  readonly errored?: Error | null;
  readonly destroyed?: boolean;
  readonly writableEnded?: boolean;
}

/** The bytes are lent for the call. `false` means that the reader has gone. */
export type Sink = (bytes: Uint8Array) => boolean;

export function sinkFor(output: Output): Sink {
  if (typeof output !== "function") {
    if ("listenerCount" in output) return streamSink(output as unknown as Stream);

    return (bytes) => {
      output.write(bytes.slice());
      return true;
    };
  }

  // One decoder for all writes, since a character may be split between two.
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  return (bytes) => {
    const text = decoder.decode(bytes, { stream: true });
    if (text !== "") ignoreRejection(output(text));
    return true;
  };
}

/** A stream fails after the write that was at fault, so it is a later write that stops the guest. */
function streamSink(stream: Stream): Sink {
  let failure: Error | null | undefined;

  const done = (error?: Error | null): void => {
    if (!error) return;
    failure ??= error;
    // The `error` event comes next, and ends the process if nobody listens.
    if (stream.listenerCount("error") === 0) stream.once("error", () => {});
  };

  return (bytes) => {
    const isOpen = !(failure || stream.errored || stream.destroyed || stream.writableEnded);
    if (isOpen) stream.write(bytes.slice(), done);

    const cause = failure ?? stream.errored;
    if (!cause) return isOpen;
    if (errorCode(cause) === "EPIPE" || errorCode(cause) === "ECONNRESET") return false;
    throw new RuntimeError(`cannot write the output: ${cause.message}`, { cause });
  };
}

/** Warnings come in the middle of promotions, links and collections, which a faulty handler must not cut short. */
export function warningsTo(handler: (message: string) => void = (message) => console.warn(message)) {
  return (message: string): void => {
    try {
      ignoreRejection(handler(message));
    } catch {
      // There is nowhere left to report it.
    }
  };
}

/** Nothing waits for a callback that is `async`, and a rejection that nobody handles ends the process. */
function ignoreRejection(result: unknown): void {
  if (result instanceof Promise) result.catch(() => {});
}
