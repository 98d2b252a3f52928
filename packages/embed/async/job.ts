/** Does one piece of `Work` in stretches, between which the guest is suspended and anything else may run. */
import { LimitError } from "../../diagnostics/index.ts";
import { now } from "../../platform/index.ts";
import type { Context } from "../context.ts";
import type { Account, RawResult, Task, TaskState } from "../engine/index.ts";
import type { JobState } from "./jobs.ts";
import { firstSlice, runLater, runSoon, withdraw } from "./turns.ts";
import { Errand, type Wait } from "./waiting.ts";
import type { GuestRun, Work } from "./work.ts";

/** A job that is started under this many others waits for the event loop, so that the native stack stays short. */
const MAX_NESTED_JOBS = 32;
/** More than a synchronous call has native stack for. Each holds some of the host's memory. */
const MAX_ERRANDS = 10_000;

/** A stretch with no more than this many is not cut short between them. */
const MIN_ERRANDS = 8;

export type Outcome<Value = unknown> = { value: Value } | { error: unknown };

/** The job's own work, or an errand of the level under it. */
interface Level {
  readonly work: Work<unknown>;
  /** From the work's `yield` until that guest code has ended. */
  guest?: { task: Task; around: GuestRun["around"] };
  wait?: Wait;
}

export class Job {
  readonly #context: Context;
  readonly #onEnd: (outcome: Outcome) => void;
  readonly #levels: Level[];
  /** All its stretches count against one allowance of fuel and time. */
  readonly #account: Account = { allowance: undefined };
  readonly #cleanUps: (() => void)[] = [];
  #state: JobState | undefined;
  /** What the innermost level goes on with. Undefined while that waits for a promise. */
  #next: Outcome | undefined = { value: undefined };
  #isPaused = false;
  #isRunning = false;
  #cancelled: { error: unknown } | undefined;

  constructor(context: Context, work: Work<unknown>, onEnd: (outcome: Outcome) => void) {
    this.#context = context;
    this.#levels = [{ work }];
    this.#onEnd = onEnd;
  }

  start(): void {
    const { jobs } = this.#context;
    jobs.unfinished.add(this);
    if (jobs.running.length < MAX_NESTED_JOBS) this.#run(firstSlice());
    else runLater(this.#run);
  }

  /** No more of the guest runs. From within one of its own host functions, it ends when that returns. */
  cancel(error: unknown): void {
    if (this.#levels.length === 0 || this.#cancelled) return;

    this.#cancelled = { error };
    if (this.#isRunning) this.#levels.at(-1)?.guest?.task.cancel();
    else this.#end({ error });
  }

  atEnd(cleanUp: () => void): void {
    this.#cleanUps.push(cleanUp);
  }

  readonly #run = (sliceMs: number): void => {
    const { engine, jobs } = this.#context;
    let outcome: Outcome | undefined;

    jobs.running.push(this);
    this.#isRunning = true;
    try {
      outcome = engine.withinLimits(() => this.#stretch(now() + sliceMs), this.#account);
      this.#context.settle();
    } catch (error) {
      outcome = { error };
    }
    this.#isRunning = false;
    jobs.running.pop();

    outcome = this.#cancelled ?? outcome;
    if (outcome) this.#end(outcome);
    else if (this.#next) runLater(this.#run);
  };

  /** Gives the outcome if the work has ended. */
  #stretch(sliceEnd: number): Outcome | undefined {
    const { jobs } = this.#context;
    this.#state ??= jobs.newState?.();
    this.#state?.swap();

    let outcome: Outcome | undefined;
    try {
      if (this.#isPaused) this.#state?.restoreTransfer();
      this.#isPaused = false;
      outcome = this.#advance(sliceEnd);

      // The heap may have been made during this stretch, and then all that is in use is this job's.
      if (!outcome) this.#state ??= jobs.newState?.();
      if (this.#isPaused && !this.#cancelled) this.#state?.saveTransfer();
    } finally {
      this.#state?.swap();
    }
    return outcome;
  }

  #advance(sliceEnd: number): Outcome | undefined {
    let errands = 0;

    while (this.#next && !this.#isPaused && !this.#cancelled) {
      const level = this.#levels.at(-1);
      if (!level) return this.#next;

      if (level.guest) this.#next = this.#runGuest(level, level.guest, this.#next, sliceEnd);
      else this.#next = this.#runHost(level, this.#next);

      // A guest that does little but send the host on errands never reaches a poll.
      if (this.#next && level.wait && ++errands > MIN_ERRANDS && now() > sliceEnd) break;
    }
    return undefined;
  }

  #runHost(level: Level, given: Outcome): Outcome {
    try {
      const step = "error" in given ? level.work.throw(given.error) : level.work.next(given.value as RawResult);
      if (step.done) {
        this.#levels.pop();
        return { value: step.value };
      }

      const { callable, args, around } = step.value;
      level.guest = { task: this.#context.engine.start(callable, args, 0), around };
      return { value: undefined };
    } catch (error) {
      this.#levels.pop();
      abandon(level.work, error);
      return { error };
    }
  }

  #runGuest(level: Level, guest: NonNullable<Level["guest"]>, given: Outcome, sliceEnd: number): Outcome | undefined {
    const { task, around = (stretch) => stretch() } = guest;
    let progress: TaskState;

    try {
      const answer = this.#answer(level, given);
      task.sliceMs = sliceEnd - now();
      progress = around(() => ("error" in answer ? task.reject(answer.error) : task.resume(answer.value)));
    } catch (error) {
      task.cancel();
      level.guest = undefined;
      return { error };
    }

    if (progress.state === "waiting") return this.#wait(level, progress.request as Wait);
    if (progress.state === "done") level.guest = undefined;
    else this.#isPaused = true;
    return { value: progress.state === "done" ? progress.result : undefined };
  }

  /** What the host function that a guest waits in has come to, as the guest takes it. */
  #answer(level: Level, given: Outcome): Outcome<RawResult> {
    const { wait } = level;
    if (!wait) return { value: undefined };

    level.wait = undefined;
    try {
      this.#context.engine.checkDeadline();
      return "error" in given ? given : { value: wait.finish(given.value) };
    } catch (error) {
      return { error };
    } finally {
      wait.release?.();
    }
  }

  #wait(level: Level, wait: Wait): Outcome | undefined {
    const { source } = wait;
    level.wait = wait;

    if (source instanceof Errand) {
      if (this.#levels.length > MAX_ERRANDS) return { error: tooManyErrands() };

      this.#levels.push({ work: source.work });
      return { value: undefined };
    }

    source.then(
      (value) => this.#wake({ value }),
      (error) => this.#wake({ error }),
    );
    return undefined;
  }

  #wake(outcome: Outcome): void {
    if (this.#levels.length === 0) return;

    this.#next = outcome;
    runSoon(this.#run);
  }

  #end(outcome: Outcome): void {
    const context = this.#context;
    withdraw(this.#run);
    context.jobs.unfinished.delete(this);

    for (const { work, guest, wait } of this.#levels.splice(0).reverse()) {
      guest?.task.cancel();
      wait?.release?.();
      abandon(work, "error" in outcome ? outcome.error : undefined);
    }
    this.#next = undefined;
    this.#state?.release();
    for (const cleanUp of this.#cleanUps.splice(0)) cleanUp();
    this.#onEnd(outcome);
  }
}

/** Lets work that has not ended undo what it has begun. */
function abandon(work: Work<unknown>, error: unknown): void {
  try {
    work.throw(error);
  } catch {
    // It has passed the error on, and the job has that already.
  }
}

function tooManyErrands(): LimitError {
  return new LimitError("stack", `stack overflow: the limit is ${MAX_ERRANDS} nested calls through the host`);
}
