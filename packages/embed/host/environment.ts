import { RuntimeError } from "../../diagnostics/index.ts";
import { descriptorStatus, writeStderr, writeStdout } from "../../platform/index.ts";
import type { RuntimeOptions } from "../options.ts";
import { failure } from "./files/failures.ts";
import { GuestFiles } from "./files/guest-files.ts";
import { WriteBuffer } from "./files/write-buffer.ts";
import { type Sink, sinkFor } from "./output.ts";

/** A guest asked to exit. That ends its call, and never the process. */
export class ExitError extends RuntimeError {
  override name = "ExitError";
  readonly status: number;

  constructor(status: number) {
    super(`the program exited with status ${status}`);
    this.status = status;
  }
}

export const STDIN = 0;
const STDOUT = 1;
const STDERR = 2;

/**
 * The streams, files and arguments of one runtime.
 *
 * `writeLater` may hold back bytes for a file or for the process's own standard output. Standard output is flushed
 * before anything else uses a standard stream or calls a host function, and everything when the host's call ends.
 */
export class Environment {
  readonly #sinks: ReadonlyMap<number, Sink>;
  readonly files: GuestFiles;
  readonly args: readonly string[];
  readonly #stdin: RuntimeOptions["stdin"];
  readonly #isProcessOutput: boolean;
  #held: WriteBuffer | undefined;
  #hasHeldBytes = false;

  constructor({ stdout, stderr, stdin, files, args = [] }: RuntimeOptions) {
    this.#sinks = new Map([
      [STDOUT, stdout ? sinkFor(stdout) : writeStdout],
      [STDERR, stderr ? sinkFor(stderr) : writeStderr],
    ]);
    this.files = new GuestFiles(files);
    this.args = [...args];
    this.#stdin = stdin;
    this.#isProcessOutput = !stdout;
  }

  isStandard(handle: number): boolean {
    return handle >= STDIN && handle <= STDERR;
  }

  read(handle: number, into: Uint8Array): number {
    if (handle !== STDIN) return this.files.at(handle).read(into);

    this.flushOutput();
    return Math.min(this.#stdin?.(into) ?? 0, into.length);
  }

  write(stream: number, bytes: Uint8Array): void {
    const held = this.#held;
    if (stream === STDOUT && held && !held.isEmpty) {
      held.add(bytes, 0, bytes.length);
      held.flush();
    } else {
      this.flushOutput();
      this.#send(stream, bytes);
    }
  }

  writeLater(handle: number, source: Uint8Array, start: number, length: number): void {
    const output = this.outputOf(handle);
    this.#hasHeldBytes = true;

    if (output) output.add(source, start, length);
    else if (this.#sinks.has(handle)) this.write(handle, source.subarray(start, start + length));
    else throw failure("EBADF");
  }

  /** `undefined` where nothing is ever held back. */
  outputOf(handle: number): WriteBuffer | undefined {
    if (!this.isStandard(handle)) return this.files.at(handle).output;
    if (handle !== STDOUT || !this.#isProcessOutput) return undefined;

    this.#held ??= new WriteBuffer(descriptorStatus(STDOUT).kind === "device" ? "line" : "full", (bytes) =>
      this.#send(STDOUT, bytes),
    );
    return this.#held;
  }

  flushOutput(): void {
    this.#held?.flush();
  }

  /** For the end of a call from the host, when it is too late to exit for want of a reader. */
  flushAll(): void {
    if (!this.#hasHeldBytes) return;
    this.#hasHeldBytes = false;
    this.files.flushAll();

    try {
      this.flushOutput();
    } catch (error) {
      if (!(error instanceof ExitError)) throw error;
    }
  }

  #send(stream: number, bytes: Uint8Array): void {
    const sink = this.#sinks.get(stream);
    if (!sink) throw new RuntimeError(`cannot write to stream ${stream}`);

    // With no reader left, as after `| head`, a program ends quietly.
    if (bytes.length !== 0 && !sink(bytes)) throw new ExitError(0);
  }
}
