/** Calls from the host into a guest, and from a guest out to the host. */
import type { Signature } from "../../../hir/index.ts";
import type { Callable } from "../link/table.ts";
import { type RawFunction, type RawResult, type RawValue, zeroResult } from "../raw-values.ts";
import { hostError } from "./failures.ts";
import type { Machine } from "./machine.ts";

export interface HostFunction extends Callable {
  release(): void;
}

export interface HostFunctionOptions {
  /** It never throws, suspends or calls a guest, and is quick. WebAssembly then calls it with nothing between. */
  isPure?: boolean;
  /** What it gives or takes would be lost if the guest were stopped as it returns, so that waits for a poll. */
  isHandover?: boolean;
}

export function makeEntry(machine: Machine, { slot, signature }: Callable): RawFunction {
  const enter = machine.linker.entry(signature);
  const { results } = signature;

  const general = (...args: RawValue[]): RawResult => {
    if (machine.startsLimits) return machine.withinLimits(() => entry(...args));

    const outcome = machine.run({ fiber: null, task: null }, results, () => enter(slot, ...args));
    return outcome.kind === "done" ? outcome.result : undefined;
  };

  // An outermost call that simply returns leaves the machine as it found it, so it has nothing to save.
  const { isLimited } = machine.meter;
  const entry: RawFunction = (...args) => {
    if (machine.isRunning || (isLimited && machine.startsLimits)) return general(...args);

    let result: RawResult;
    machine.isRunning = true;
    try {
      result = enter(slot, ...args);
    } catch (thrown) {
      throw machine.abandon(thrown);
    }

    if (machine.needsAttention) return machine.finish(result, results);
    machine.isRunning = false;
    return result;
  };
  return entry;
}

export function makeHostFunction(
  machine: Machine,
  signature: Signature,
  fn: RawFunction,
  { isPure = false, isHandover = false }: HostFunctionOptions,
): HostFunction {
  const thunk = machine.linker.thunk(signature, isPure ? fn : guard(machine, signature, fn, !isHandover));
  const slot = machine.table.allocate();
  machine.table.set(slot, thunk);

  let isReleased = false;
  const release = (): void => {
    if (!isReleased) machine.retire(() => machine.table.free(slot));
    isReleased = true;
  };
  return { slot, signature, release };
}

/** An exception must not cross the guest's frames, which would be lost to the trace. It unwinds them instead. */
function guard(machine: Machine, { results }: Signature, fn: RawFunction, mayStop: boolean): RawFunction {
  const ignored = zeroResult(results);

  return (...args) => {
    let result: RawResult;
    machine.beginHostCall();
    try {
      result = fn(...args);
    } catch (thrown) {
      machine.interrupt({ kind: "failure", error: hostError(thrown) });
    }

    if (machine.stop === null) {
      if (machine.meter.isTimed || machine.meter.isLimited) machine.afterHostCall(mayStop);
      return result;
    }
    if (machine.stop.kind === "wait") machine.stop.results = results;
    return ignored;
  };
}
