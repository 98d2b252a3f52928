/** Answers what compiled code asks of the host through the core module. */
import type { Fallback } from "../../../hir/index.ts";
import { Request, STACK_FULL, STACK_MASK } from "../../../wasm-backend/index.ts";
import { copyInPieces, fillInPieces } from "./bulk.ts";
import { failureError, hostError, noRoomForStack } from "./failures.ts";
import { damagedStack } from "./fiber.ts";
import { runningGuest } from "./guest-fibers.ts";
import type { Machine } from "./machine.ts";

/** Making a WebAssembly module, however small, is as much work as this many of the compiler's checkpoints. */
const CHECKPOINTS_PER_MODULE = 500;

export class Requests {
  readonly #machine: Machine;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  answer(request: number, a: number, b: number, c: number, d: number): number {
    const machine = this.#machine;
    switch (request) {
      case Request.poll:
        return this.#poll(a, b, c, d);
      case Request.fail:
        return this.#fail(a, b, c);
      case Request.promote: {
        const version = machine.versions.find(a);
        if (version !== undefined && machine.meter.remainingMs > 0) machine.policy().promote(version);
        return 0;
      }
      case Request.compile:
        return Number(!this.#asHostCall(b, () => this.#compile(a)));
      case Request.unwound:
        machine.driver.noteUnwinding();
        return 0;
      case Request.linkResumer:
        machine.driver.compileResumer(a >>> 0);
        return 0;
      case Request.longCopy:
      case Request.longFill: {
        const work = request === Request.longCopy ? copyInPieces : fillInPieces;
        machine.core.setBudget(a);
        work(machine, b >>> 0, c >>> 0, d >>> 0);
        return machine.core.getBudget();
      }
      case Request.checkDeadline: {
        const error = machine.meter.overdue();
        if (error !== undefined) throw error;
        return 0;
      }
      default:
        return this.#addSegment(a >>> 0, b, c);
    }
  }

  #poll(budget: number, code: number, id: number, age: number): number {
    const machine = this.#machine;
    const { meter } = machine;
    meter.collect(budget);
    meter.refill();

    const error = meter.exceeded();
    if (error !== undefined) return machine.unwind({ kind: "failure", error });
    if (budget & STACK_FULL) return machine.unwind({ kind: "depth" });

    // The policy goes before a pause: a loop whose counter has run out polls at once until the policy resets it.
    machine.core.setBudget(meter.budget(budget & STACK_MASK));
    const version = machine.versions.find(code);
    machine.profiler?.sampleGuest(version?.plan.points[id]?.site, version?.tier ?? "baseline");
    const stop = version && machine.policy().atPoll(version, version.plan.points[id], age);
    if (stop !== undefined) return machine.unwind(stop);
    if (machine.canSuspend && meter.isSliceOver()) return machine.unwind({ kind: "pause" });
    return meter.budget(budget & STACK_MASK);
  }

  #fail(id: number, code: number, budget: number): number {
    const machine = this.#machine;
    machine.meter.collect(budget);
    const point = machine.versions.point(code, id) ?? machine.images.failure(code, id);
    const version = machine.versions.find(code);
    if (version !== undefined && point?.kind === "failure" && typeof point.message !== "string") {
      machine.profiler?.noteFallBack((point.message as Fallback).guess);
      return machine.unwind(machine.policy().fallBack(version, point));
    }

    const error = point?.kind === "failure" ? failureError(machine.memory, point) : damagedStack();
    return machine.unwind({ kind: "failure", error });
  }

  /** Compiling takes no steps, and one step may be the first call of a function. */
  #compile(slot: number): void {
    this.#machine.meter.watchCompiler(CHECKPOINTS_PER_MODULE);
    this.#machine.firstCalls.compile(slot);
  }

  /** For a request that may throw, or call a guest. Returns false if the guest is to unwind. */
  #asHostCall(budget: number, body: () => void): boolean {
    const machine = this.#machine;
    machine.core.setBudget(budget);
    machine.beginHostCall();
    try {
      body();
    } catch (thrown) {
      machine.interrupt({ kind: "failure", error: hostError(thrown) });
    }
    return machine.stop === null;
  }

  #addSegment(link: number, bytes: number, budget: number): number {
    const machine = this.#machine;
    if (runningGuest(machine.memory.view) !== 0) {
      return Number(this.#asHostCall(budget, () => machine.control?.addSegment(link, bytes)));
    }
    if (machine.addSegment(link, bytes)) return 1;

    machine.meter.collect(budget);
    machine.unwind({ kind: "failure", error: noRoomForStack() });
    return 0;
  }
}
