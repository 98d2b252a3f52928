/** Refusals of source that is too large or too deep. */
import { diagnose } from "./diagnostic.ts";
import { CompileError } from "./errors.ts";
import { Source } from "./source.ts";

/** Three times a table of 200,000 records, and small enough that its tree fits JavaScript's heap. */
export const MAX_SOURCE_BYTES = 32 * 1024 * 1024;

const MAX_BYTES_PER_UNIT = 3;

/** Whether `text` takes more than `maxBytes` as UTF-8. Only a text near the limit is measured. */
export function exceedsBytes(text: string, maxBytes: number): boolean {
  if (text.length * MAX_BYTES_PER_UNIT <= maxBytes) return false;
  return text.length > maxBytes || new TextEncoder().encode(text).length > maxBytes;
}

export function sourceTooLarge(file: string, maxBytes: number): CompileError {
  const message = `the source is too large; the limit is ${maxBytes} bytes`;
  return new CompileError([diagnose(new Source(file, ""), 0, "parse", message)]);
}

export function isStackOverflow(thrown: unknown): boolean {
  return thrown instanceof RangeError && thrown.message.includes("call stack size");
}

/**
 * Runs passes that recurse over a tree. The default nesting limit keeps them within the native stack, but a host may
 * raise it, or call with little of the stack left.
 */
export function refusingOverflow<T>(source: Source, passes: () => T): T {
  try {
    return passes();
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    throw new CompileError([diagnose(source, 0, "parse", "the source is nested too deeply for the stack")]);
  }
}
