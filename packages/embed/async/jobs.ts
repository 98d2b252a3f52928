import type { Job } from "./job.ts";

/** What a call keeps in the state that all guest code shares, and takes with it while it is suspended. */
export interface JobState {
  /** Exchanges it with what is in use: once before a stretch of running, and once after. */
  swap(): void;
  /** For a pause, which may come while values are on their way into or out of a guest function. It may throw. */
  saveTransfer(): void;
  restoreTransfer(): void;
  release(): void;
}

/** The suspendable calls of one runtime. */
export class Jobs {
  readonly unfinished = new Set<Job>();
  /** Those that are on the native stack, outermost first. */
  readonly running: Job[] = [];
  /** Set once there is a managed heap. */
  newState: (() => JobState) | undefined;
}
