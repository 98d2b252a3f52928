import {
  CompileError,
  ExitError,
  FileError,
  FormatError,
  type Frame,
  FunctionNotFoundError,
  GrammarError,
  LinkError,
  RuntimeError,
  ZyntaxError,
} from "../embed/index.ts";
import { writeStderr } from "../platform/index.ts";
import { UsageError } from "./command.ts";

/** The values of BSD's sysexits.h. */
export const Status = {
  success: 0,
  usage: 64,
  doesNotCompile: 65,
  noInput: 66,
  runtimeError: 70,
  cannotWrite: 74,
} as const;

/** How many lines a long trace keeps at each end: together, about one screen. */
const TRACE_END_LINES = 12;

/** Prints an error as the command's user should see it, and returns the exit status. */
export function reportFailure(error: unknown): number {
  if (error instanceof ExitError) return error.status;

  try {
    writeStderr(`${describeFailure(error)}\n`);
  } catch {
    // With nowhere to write, the status is all that is left to say.
  }

  return statusOf(error);
}

export function describeFailure(error: unknown): string {
  if (error instanceof CompileError || error instanceof GrammarError) return error.message;
  if (error instanceof RuntimeError) return [`error: ${error.message}`, ...trace(error.frames)].join("\n");
  if (error instanceof UsageError) return `zyntax: ${error.message}\nSee 'zyntax --help'.`;
  if (error instanceof ZyntaxError) return `error: ${error.message}`;

  // No user's mistake ends here, and the stack is what a bug report needs.
  return `zyntax: internal error, please report it\n${error instanceof Error ? error.stack : String(error)}`;
}

function statusOf(error: unknown): number {
  if (error instanceof UsageError) return Status.usage;
  if (error instanceof FileError) return error.action === "read" ? Status.noInput : Status.cannotWrite;

  const rejections = [CompileError, GrammarError, LinkError, FormatError, FunctionNotFoundError];

  return rejections.some((kind) => error instanceof kind) ? Status.doesNotCompile : Status.runtimeError;
}

/** One line a frame. Recursion is folded, since a stack overflow has millions of frames. */
function trace(frames: Frame[]): string[] {
  const runs: { text: string; count: number }[] = [];

  for (const frame of frames) {
    const text = `  at ${frame.function} (${frame.file}:${frame.line})`;
    const last = runs.at(-1);

    if (last?.text === text) last.count++;
    else runs.push({ text, count: 1 });
  }

  const lines = runs.map(({ text, count }) => (count > 1 ? `${text}, ${count} times` : text));
  if (lines.length <= 2 * TRACE_END_LINES + 1) return lines;

  const hidden = runs.slice(TRACE_END_LINES, -TRACE_END_LINES).reduce((sum, { count }) => sum + count, 0);

  return [...lines.slice(0, TRACE_END_LINES), `  ... ${hidden} more frames`, ...lines.slice(-TRACE_END_LINES)];
}
