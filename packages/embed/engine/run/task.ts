import { ZyntaxError } from "../../../diagnostics/index.ts";
import type { ValueType } from "../../../hir/index.ts";
import { HostCost } from "../link/host-costs.ts";
import type { Callable } from "../link/table.ts";
import { type RawResult, type RawValue, writeTransfer } from "../raw-values.ts";
import { hostError } from "./failures.ts";
import type { Fiber } from "./fiber.ts";
import type { Activation, Machine, Outcome } from "./machine.ts";

export type TaskState =
  | { state: "done"; result: RawResult }
  /** Its time slice ran out. */
  | { state: "paused" }
  /** A host function called `suspend(request)`. */
  | { state: "waiting"; request: unknown };

/** A call on a fiber of its own. Nothing runs until the first `resume`. Failures are thrown. */
export class Task {
  readonly #machine: Machine;
  readonly #fiber: Fiber;
  readonly #activation: Activation & { task: object };
  readonly #results: ValueType[];
  readonly #ticket: number;
  #begin: (() => RawResult) | null;
  /** The result types of the host function that it waits in. */
  #awaited: ValueType[] = [];
  #status: "suspended" | "running" | "cancelled" | "finished" = "suspended";

  constructor(machine: Machine, { slot, signature }: Callable, args: RawValue[], sliceMs: number) {
    const enter = machine.linker.entry(signature);
    this.#machine = machine;
    this.#fiber = machine.newFiber();
    this.#activation = {
      fiber: this.#fiber,
      task: { sliceMs, allowance: undefined, wasPaused: false, isCancelled: false },
    };
    this.#results = signature.results;
    machine.memory.charge(HostCost.task);
    this.#ticket = machine.reclaimer.hold();
    this.#begin = () => enter(slot, ...args);
  }

  /** For the stretches that start from now on. */
  set sliceMs(milliseconds: number) {
    this.#activation.task.sliceMs = milliseconds;
  }

  /** `result` is what the waiting host function returns. */
  resume(result?: RawResult): TaskState {
    this.#expectSuspended();
    writeTransfer(this.#machine.memory.view, this.#awaited, result);
    return this.#run(this.#begin);
  }

  /** Continues as if the waiting host function had thrown. */
  reject(thrown: unknown): TaskState {
    this.#expectSuspended();
    return this.#run(() => void this.#machine.interrupt({ kind: "failure", error: hostError(thrown) }));
  }

  /** Frees an unfinished task. One that is running ends when it is next suspended, or if sliced, after the host call. */
  cancel(): void {
    this.#activation.task.isCancelled = true;
    if (this.#status === "suspended") this.#finish();
    else if (this.#status === "running") this.#status = "cancelled";
  }

  #run(begin: (() => RawResult) | null): TaskState {
    const machine = this.#machine;
    const activation = this.#activation;
    this.#begin = null;
    this.#status = "running";

    let outcome: Outcome | undefined;
    try {
      outcome = machine.withinLimits(() => machine.run(activation, this.#results, begin), activation.task);
    } finally {
      if (outcome === undefined || outcome.kind === "done" || this.#status !== "running") this.#finish();
      else this.#status = "suspended";
    }

    activation.task.wasPaused = outcome.kind === "pause";
    this.#awaited = outcome.kind === "wait" ? outcome.results : [];
    if (outcome.kind === "done") return { state: "done", result: outcome.result };
    return outcome.kind === "wait" ? { state: "waiting", request: outcome.request } : { state: "paused" };
  }

  #expectSuspended(): void {
    if (this.#status !== "suspended") throw new ZyntaxError(`cannot resume a call that is ${this.#status}`);
  }

  #finish(): void {
    this.#status = "finished";
    this.#machine.reclaimer.release(this.#ticket);
    this.#fiber.free();
    this.#machine.memory.refund(HostCost.task);
    this.#machine.reclaim();
  }
}
