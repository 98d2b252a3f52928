import { CompileError, RuntimeError, ZyntaxError } from "../packages/embed/index.ts";
import type { Random } from "./random.ts";

export interface Target {
  name: string;
  extension: string;
  /** Its part of a run's time, relative to the others. */
  share: number;
  generate(random: Random): string | Uint8Array;
  /** Whether the input was accepted. Whatever this throws is a finding. It depends on the file alone. */
  check(path: string): boolean;
}

/** What V8 says of a fault in our code. A guest may have caught the error, so its output is searched too. */
const INTERNAL = new RegExp(
  [
    "Cannot read properties of",
    "Cannot destructure",
    "is not iterable",
    "Maximum call stack size",
    "Invalid (typed )?array length",
    "outside the bounds of the DataView",
    "WebAssembly\\.\\w+\\(\\)",
    "\\[object Object\\]",
  ].join("|"),
);

export function expectNoInternalError(text: string): void {
  const line = text.split("\n").find((each) => INTERNAL.test(each));
  if (line !== undefined) throw new Error(`an internal error shows: ${line}`);
}

/** The error by which `action` refuses its input, if it does. Any other error is thrown. */
export function refusalOf(action: () => unknown): ZyntaxError | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (!(error instanceof ZyntaxError)) throw error;
    if (error instanceof CompileError && error.diagnostics.some(({ stage }) => stage === "verify")) throw error;
    if (error instanceof RuntimeError && isSlip(error.cause)) throw error;

    expectNoInternalError(error.message);
    return error;
  }
}

function isSlip(cause: unknown): boolean {
  return cause instanceof TypeError || cause instanceof RangeError || cause instanceof ReferenceError;
}
