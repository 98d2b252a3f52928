/** Whether a promotion that has failed is worth another try. */
import { isStackOverflow, LimitError } from "../../../diagnostics/index.ts";
import type { GuestFunction } from "../guest-function.ts";

const interrupted = new WeakSet<GuestFunction>();

export function isDeadline(error: unknown): boolean {
  return error instanceof LimitError && error.limit === "time";
}

/** One that outlasts a deadline twice would probably use up every later call's time too. */
export function mayRetry(fn: GuestFunction, error: unknown): boolean {
  if (!isDeadline(error)) return isStackOverflow(error);
  if (interrupted.has(fn)) return false;

  interrupted.add(fn);
  return true;
}
