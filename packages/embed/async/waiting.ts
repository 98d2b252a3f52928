/** What a host function does with a result that is not there yet. */
import { RuntimeError } from "../../diagnostics/index.ts";
import type { Context } from "../context.ts";
import type { RawResult } from "../engine/index.ts";
import type { Work } from "./work.ts";

/** A call of a guest that the host makes for a guest. It becomes part of the caller's job, and so can be suspended. */
export class Errand {
  readonly work: Work<unknown>;

  constructor(work: Work<unknown>) {
    this.work = work;
  }
}

export type Pending = PromiseLike<unknown> | Errand;

/** What a suspended guest is waiting for. */
export interface Wait {
  readonly source: Promise<unknown> | Errand;
  /** Makes the host function's result. Nothing runs between that and the guest's going on. */
  finish(value: unknown): RawResult;
  /** Called once the guest has its result, or never will. */
  release?(): void;
}

export function isPending(result: unknown): result is Pending {
  if (typeof result !== "object" || result === null) return false;
  return result instanceof Errand || typeof (result as PromiseLike<unknown>).then === "function";
}

/** Suspends the guest. It is the last thing that the host function `name` does, whose own result is then ignored. */
export function waitFor(
  { engine }: Context,
  name: string,
  pending: Pending,
  finish: Wait["finish"],
  release?: Wait["release"],
): undefined {
  const source = pending instanceof Errand ? pending : Promise.resolve(pending);

  // The guest may never come to hear of a rejection, which must not end the process.
  if (source instanceof Promise) source.catch(() => {});
  if (!engine.canSuspend) {
    throw new RuntimeError(`${name} returned a promise, which a synchronous call cannot wait for: use callAsync`);
  }

  engine.suspend({ source, finish, release } satisfies Wait);
  return undefined;
}
