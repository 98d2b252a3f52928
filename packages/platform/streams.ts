import { sleep } from "./clock.ts";
import { errorCode, FileError } from "./files.ts";

const fs = () => process.getBuiltinModule("node:fs");

/** A non-blocking descriptor has no synchronous wait, so it is asked again at this interval. */
const RETRY_MS = 1;

/** Writes every byte before it returns. `false` means that the reader has gone, as after `| head`. */
export function writeStdout(data: Uint8Array | string): boolean {
  return writeAll(1, "standard output", data);
}

/** As `writeStdout`. */
export function writeStderr(data: Uint8Array | string): boolean {
  return writeAll(2, "standard error", data);
}

function writeAll(descriptor: number, name: string, data: Uint8Array | string): boolean {
  const bytes = typeof data === "string" ? Buffer.from(data) : data;
  let written = 0;

  while (written < bytes.length) {
    try {
      written += fs().writeSync(descriptor, bytes, written);
    } catch (cause) {
      const code = errorCode(cause);

      if (code === "EPIPE" || code === "ECONNRESET") return false;
      if (code !== "EAGAIN") throw new FileError("write", name, cause);

      sleep(RETRY_MS);
    }
  }

  return true;
}

/** Waits for input, and returns how many bytes it put in `into`: 0 at the end. */
export function readStdin(into: Uint8Array): number {
  for (;;) {
    try {
      return fs().readSync(0, into, 0, into.length, null);
    } catch (cause) {
      const code = errorCode(cause);

      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw new FileError("read", "standard input", cause);

      sleep(RETRY_MS);
    }
  }
}

export function isTerminal(stream: "stdin" | "stdout" | "stderr"): boolean {
  return process.getBuiltinModule("node:tty").isatty({ stdin: 0, stdout: 1, stderr: 2 }[stream]);
}
