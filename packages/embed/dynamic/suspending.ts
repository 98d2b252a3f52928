/** Calls of a dynamic guest that can be suspended. The runtime's jobs.zig and coroutine.zig are the other side. */
import { ZyntaxError } from "../../diagnostics/index.ts";
import { NIL } from "../../hir/index.ts";
import { FiberStatus, GuestFiberField } from "../../wasm-backend/index.ts";
import type { Resumable } from "../async/coroutine.ts";
import type { JobState } from "../async/jobs.ts";
import type { Work } from "../async/work.ts";
import { payloadOf, split, type Value } from "./bits.ts";
import type { EntryPoints } from "./entry-points.ts";
import type { ManagedHeap } from "./heap.ts";
import type { Realm } from "./realm.ts";

export function newJobState(heap: ManagedHeap, call: EntryPoints): JobState {
  const { value, release } = heap.scope(() => heap.keep(call("newJob")));
  return {
    swap: () => void call("swapJob", value),
    saveTransfer: () => void call("saveTransfer", value),
    restoreTransfer: () => void call("restoreTransfer", value),
    release,
  };
}

/**
 * As `realm.invoke`. `prepare` gives the callee and the arguments, in a scope of the heap. The guest's frames keep them
 * alive from then on.
 */
export function* invoking(realm: Realm, prepare: () => [callee: Value, args: readonly Value[]]): Work<Value> {
  const { context, heap, managed, image } = realm;
  if (context.isDisposed) throw new ZyntaxError("the runtime has been disposed");

  const args = heap.scope((): [Value, Value, Value] => {
    const [callee, values] = prepare();
    return [callee, heap.pass(values), NIL];
  });
  const result = yield {
    callable: image.callable("host.invoke"),
    args,
    now: () => realm.call("invoke", ...args),
    around: (stretch) => managed.within(realm, stretch),
  };
  return result as Value;
}

/** As `realm.convert.call`. */
export function* callingValue(
  realm: Realm,
  callee: () => Value,
  args: readonly unknown[],
  name: string,
): Work<unknown> {
  const { convert, heap } = realm;
  const result = yield* invoking(realm, () => [callee(), convert.arguments(args, name)]);
  return heap.scope(() => convert.result(result, name));
}

/** Sets up a call on a fiber of its own, so that a yield at its top level comes back to the host. */
export function startFiber(realm: Realm, callee: Value, args: readonly unknown[], name: string): Resumable {
  const { context, convert, heap, call } = realm;

  return convert.enter(() => {
    const fiber = call("newCoroutine", callee, heap.pass(convert.arguments(args, name)));
    const resumer = heap.keep(call("resumerOf", fiber));
    const status = payloadOf(fiber) + GuestFiberField.status;

    return {
      get hasEnded() {
        return context.engine.memory.view.getUint8(status) >= FiberStatus.done;
      },
      resume: (value) => convert.call(split(resumer.value), [value], name),
      resuming: (value) => callingValue(realm, () => resumer.value, [value], name),
      close: () => convert.enter(() => void call("closeCoroutine", fiber)),
      release: resumer.release,
    };
  });
}
