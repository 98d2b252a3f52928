/** The host's work around guest code that may be suspended. */
import type { Callable, RawResult, RawValue } from "../engine/index.ts";

export interface GuestRun {
  readonly callable: Callable;
  readonly args: RawValue[];
  /** Makes it as a synchronous call. */
  readonly now: () => RawResult;
  /** Wraps each stretch of its running. */
  readonly around?: <Result>(stretch: () => Result) => Result;
}

/**
 * It yields each run of guest code, which starts at once, and is given its result or has its failure thrown in. Any
 * other call may come between those two moments, so nothing that is kept on a stack, such as scratch memory or a scope
 * of the heap, may be in use across a `yield`.
 */
export type Work<Result> = Generator<GuestRun, Result, RawResult>;

/** Does it all at once, as synchronous calls, in which a guest cannot wait. */
export function complete<Result>(work: Work<Result>): Result {
  let step = work.next();
  while (!step.done) {
    let result: RawResult;
    try {
      result = step.value.now();
    } catch (error) {
      step = work.throw(error);
      continue;
    }
    step = work.next(result);
  }
  return step.value;
}
