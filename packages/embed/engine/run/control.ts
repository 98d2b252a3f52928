/**
 * The host's part in guests' errors and fibers. A raise or a switch comes here only when the frame that it is meant for
 * has been saved, and so is no longer on the native stack to stop it.
 */
import { LimitError, RuntimeError } from "../../../diagnostics/index.ts";
import {
  ACTION_SIGNATURE,
  Address,
  CatcherField,
  FiberField,
  FrameField,
  GuestFiberField,
  RAISED_BY_HOST,
  Signal,
} from "../../../wasm-backend/index.ts";
import { damagedStack, type Fiber, type FrameRange, findFrame, resumerOf } from "./fiber.ts";
import { guestAt, guestField, guestFrames, runningGuest } from "./guest-fibers.ts";
import type { Machine } from "./machine.ts";

/** Converts between what guests raise and the host's errors. Both may call into a guest, which can then collect. */
export interface ErrorBridge {
  /** For a value that nothing caught. The engine adds the frames. */
  toError(value: bigint): RuntimeError;
  /** For a failure that a guest may catch. Undefined makes it one that no guest can. */
  toValue(error: RuntimeError): bigint | undefined;
}

/** A fiber's later slot segments are this large, or as large as one function needs. */
const SEGMENT_BYTES = 4096;

export class Control {
  bridge: ErrorBridge = {
    toError: () => new RuntimeError("a guest raised an error"),
    toValue: () => undefined,
  };

  readonly #machine: Machine;
  /** What the error that is being raised was made from, if `Address.raisedIn` says so. It has its whole trace. */
  #failure: RuntimeError | undefined;

  constructor(machine: Machine) {
    this.#machine = machine;
  }

  /** All the frames are on `fiber`. Sets them up to go on, or throws the error that ends the call. */
  deliver(signal: number, fiber: Fiber): void {
    const { view } = this.#machine.memory;
    const target = this.#findTarget(fiber.frames, signal !== Signal.switching);
    if (target === undefined) throw signal === Signal.switching ? damagedStack() : this.#uncaught(fiber);

    if (resumerOf(view, target) === Address.runnerCode) {
      this.#capture(fiber, target - fiber.frames.start, signal);
      return;
    }

    const field = (offset: number): number => view.getInt32(target + offset, true);
    if (signal !== Signal.handled && field(CatcherField.handler) !== 0) {
      const raised = view.getBigInt64(Address.passed, true);
      this.#machine.driver.callOnTop(field(CatcherField.handler), field(CatcherField.context), raised);
    } else {
      fiber.dropAbove(target);
      view.setUint32(target + FrameField.point, signal, true);
    }
  }

  /**
   * Raises a failure in the guest if it may be caught, and something is there that might. Otherwise it does nothing,
   * and returns false.
   */
  raise(error: RuntimeError, unwound: FrameRange, fiber: Fiber): boolean {
    const machine = this.#machine;
    const isOverflow = error instanceof LimitError;
    if (isOverflow && error.limit !== "stack") return false;

    const unwoundTarget = this.#findTarget(unwound, true);
    const target = unwoundTarget ?? this.#findTarget(fiber.frames, true);
    if (target === undefined) return false;

    // After an overflow there may be no room for more frames, or for the error, until those above the target are gone.
    machine.trace(error, fiber, [unwound]);
    if (isOverflow && unwoundTarget === undefined) {
      fiber.dropAbove(target);
      fiber.shrink();
    } else if (!fiber.pushAll({ start: isOverflow ? target : unwound.start, end: unwound.end })) {
      throw this.#alreadyTraced(error, fiber);
    }

    const value = machine.whileSaved(() => this.bridge.toValue(error));
    if (value === undefined) throw this.#alreadyTraced(error, fiber);

    this.#failure = error;
    machine.memory.view.setBigInt64(Address.passed, value, true);
    machine.memory.view.setUint32(Address.raisedIn, RAISED_BY_HOST, true);
    this.deliver(Signal.raising, fiber);
    return true;
  }

  /** Has the runtime put a segment with room for `bytes` into the running guest fiber's slot stack. */
  addSegment(link: number, bytes: number): void {
    this.#callRuntime(Address.addSegment, link, Math.max(bytes, SEGMENT_BYTES));
  }

  #findTarget(range: FrameRange, mayBeCatcher: boolean): number | undefined {
    const { view } = this.#machine.memory;
    return findFrame(view, range, (frame) => {
      const resumer = resumerOf(view, frame);
      if (resumer === Address.runnerCode) return true;
      return mayBeCatcher && resumer === Address.catcherCode && frame + CatcherField.size <= range.end;
    });
  }

  /** Hands the top `bytes` of frames to the runner under them, whose caller copies them before anything can unwind. */
  #capture(fiber: Fiber, bytes: number, signal: number): void {
    const { memory } = this.#machine;
    const guest = runningGuest(memory.view);
    const room = guestField(memory.view, guest, FiberField.top) - guestField(memory.view, guest, FiberField.base);
    if (room < bytes) {
      this.#machine.whileSaved(() => this.#callRuntime(Address.makeRoom, guest + GuestFiberField.stacks, bytes));
    }

    const { start } = fiber.frames;
    fiber.dropAbove(start + bytes);
    memory.view.setUint32(start + bytes + FrameField.point, signal, true);
    memory.view.setUint32(Address.captured, start, true);
    memory.view.setUint32(Address.unwindCursor, start + bytes, true);
  }

  #uncaught(fiber: Fiber): RuntimeError {
    const machine = this.#machine;
    const { view } = machine.memory;
    const failure = view.getUint32(Address.raisedIn, true) === RAISED_BY_HOST ? this.#failure : undefined;
    const origin = guestFrames(view, guestAt(view, Address.raisedIn));
    view.setUint32(Address.raisedIn, 0, true);
    this.#failure = undefined;
    if (failure !== undefined) return this.#alreadyTraced(failure, fiber);

    // The bridge may run guest code, after which the failed fiber could be gone.
    const { frames } = machine.trace(new RuntimeError(""), null, [origin]);
    const error = machine.whileSaved(() => this.bridge.toError(view.getBigInt64(Address.passed, true)));
    error.frames.push(...frames);
    return error;
  }

  /** Whatever ends a call gets the frames that are left on its fiber. */
  #alreadyTraced(error: RuntimeError, fiber: Fiber): RuntimeError {
    fiber.dropAll();
    return error;
  }

  /** `word` holds the slot of an action. */
  #callRuntime(word: number, context: number, count: number): void {
    const machine = this.#machine;
    const slot = machine.memory.view.getInt32(word, true);
    const enter = machine.linker.entry(ACTION_SIGNATURE);
    machine.run({ fiber: null, task: null }, ACTION_SIGNATURE.results, () => enter(slot, context, BigInt(count)));
  }
}
