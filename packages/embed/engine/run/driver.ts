/** Takes over a call that has unwound: deals with the frames that it left, and resumes them from the trampoline. */
import { LimitError, RuntimeError, unwatched } from "../../../diagnostics/index.ts";
import type { ValueType } from "../../../hir/index.ts";
import { ACTION_SIGNATURE, Address, CodeField, STACK_MASK } from "../../../wasm-backend/index.ts";
import { asResult, type RawResult, readTransfer, writeTransfer } from "../raw-values.ts";
import { noRoomForStack } from "./failures.ts";
import { countFrames, damagedStack, type Fiber, type FrameRange, resumerOf } from "./fiber.ts";
import type { Machine, Outcome, Stop, Suspension } from "./machine.ts";
import { transferFrame } from "./transfer.ts";

export class Driver {
  readonly #machine: Machine;
  #releaseResumer = 0;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  /** `result` is what the entry returned, which means nothing if the call has unwound. */
  conclude(result: RawResult, results: ValueType[]): Outcome {
    const machine = this.#machine;
    if (machine.stop !== null) return this.drive(results);

    machine.meter.collect(machine.core.getBudget());
    return { kind: "done", result };
  }

  /** Runs the activation's frames from the trampoline until none is left, or it is suspended. */
  drive(results: ValueType[]): Outcome {
    const machine = this.#machine;
    for (;;) {
      while (machine.stop !== null) {
        const suspension = this.#settle(machine.stop);
        if (suspension !== undefined) return suspension;
      }

      const { fiber } = machine.activation;
      if (fiber === null) throw damagedStack();

      const budget = machine.core.resume(machine.budget(), fiber.record);
      if (budget < 0) {
        this.noteUnwinding();
        continue;
      }

      machine.meter.collect(budget);
      const { start, end } = fiber.frames;
      if (start === end) return { kind: "done", result: asResult(readTransfer(machine.memory.view, results)) };
      this.compileResumer(start);
    }
  }

  /** Calls an action on top of this activation's frames, which are all saved. */
  callOnTop(slot: number, context: number, value: bigint): void {
    const machine = this.#machine;
    machine.core.setBudget(machine.budget());
    const result = machine.linker.entry(ACTION_SIGNATURE)(slot, context, value);
    if (machine.stop !== null) return;

    machine.meter.collect(machine.core.getBudget());
    writeTransfer(machine.memory.view, ACTION_SIGNATURE.results, result);
  }

  /** An unwinding that the host did not start is a guest's signal. */
  noteUnwinding(): void {
    const machine = this.#machine;
    if (machine.stop !== null) return;

    const budget = machine.core.getBudget();
    machine.meter.collect(budget);
    machine.stop = { kind: "signal", signal: budget & STACK_MASK };
    machine.needsAttention = true;
  }

  compileResumer(frame: number): void {
    const machine = this.#machine;
    const address = frame + 4 <= machine.memory.bytes.length ? resumerOf(machine.memory.view, frame) : 0;
    if (machine.images.linkResumers(address)) return;
    if (machine.versions.isGone(address)) {
      throw new RuntimeError("the fiber was suspended in code that has since been unloaded or replaced");
    }

    const version = machine.versions.find(address);
    const field = address % CodeField.size === CodeField.loopResumer ? CodeField.loopResumer : CodeField.callResumer;
    if (version === undefined || version.resumers.has(field)) throw damagedStack();

    unwatched(() => machine.policy().compileResumer(version, field));
  }

  /** Moves the frames that have just been unwound to the activation's fiber, and does what they were unwound for. */
  #settle(stop: Stop): Suspension | undefined {
    const machine = this.#machine;
    const { memory, meter } = machine;
    const cursor = memory.view.getUint32(Address.unwindCursor, true);
    const unwound = { start: Address.unwound, end: Math.max(Math.min(cursor, Address.unwoundEnd), Address.unwound) };
    machine.stop = null;

    // A guest that catches can fail again and again with no poll between, so each time counts as a step.
    if (stop.kind === "failure" || stop.kind === "signal") meter.used++;
    const error = stop.kind === "failure" ? stop.error : this.#save(unwound, stop);
    if (error !== undefined) {
      const fatal = error instanceof LimitError && error.limit !== "stack" ? error : meter.exceeded();
      if (fatal === undefined && machine.control?.raise(error, unwound, this.#ownFiber())) return undefined;

      const { fiber } = machine.activation;
      const traced = machine.trace(fatal ?? error, fiber, [unwound]);
      fiber?.dropAll();
      throw traced;
    }

    if (stop.kind === "transfer") transferFrame(memory, this.#ownFiber(), stop, this.#slotReleaser());
    else if (stop.kind === "signal") machine.control?.deliver(stop.signal, this.#ownFiber());
    else if (stop.kind === "save") stop.act(this.#ownFiber());
    return stop.kind === "pause" || stop.kind === "wait" ? stop : undefined;
  }

  /** Returns the error if they do not fit. The runtime is in the middle of something when it saves or signals. */
  #save(unwound: FrameRange, { kind }: Stop): RuntimeError | undefined {
    const machine = this.#machine;
    const count = countFrames(machine.memory.view, unwound);
    if (kind !== "save" && kind !== "signal" && machine.depth() + count > machine.stackDepth) return machine.tooDeep();

    const exceeded = kind === "signal" ? machine.meter.exceeded() : undefined;
    if (exceeded !== undefined || this.#ownFiber().pushAll(unwound, count)) return exceeded;
    return kind === "depth" ? noRoomForStack() : machine.memory.exhausted();
  }

  #ownFiber(): Fiber {
    const machine = this.#machine;
    machine.activation.fiber ??= machine.newFiber();
    return machine.activation.fiber;
  }

  #slotReleaser(): number {
    const machine = this.#machine;
    if (this.#releaseResumer === 0) {
      const slot = machine.table.allocate();
      machine.table.set(slot, machine.core.releaseSlots);
      this.#releaseResumer = machine.memory.allocate(CodeField.size);
      machine.memory.view.setUint32(this.#releaseResumer, slot, true);
    }
    return this.#releaseResumer;
  }
}
