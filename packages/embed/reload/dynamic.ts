/** Runs a dynamic module's new top level as a transaction, and leaves nothing that knows the old code. */
import { NIL } from "../../hir/index.ts";
import type { Value } from "../dynamic/bits.ts";
import type { Kept } from "../dynamic/heap.ts";
import type { Realm } from "../dynamic/realm.ts";

/** New code for a module, which has been compiled and has changed nothing yet. */
export interface Revision {
  /** If `run` throws, all that these lead to is put back as it was. */
  readonly roots: readonly Value[];
  run(): void;
}

export function reloadDynamic(realm: Realm, revise: () => Revision): void {
  const { heap, call, context } = realm;
  const { engine } = context;
  let snapshot: Kept | undefined;

  const attempt = (): void => {
    const { roots, run } = revise();
    const list = heap.collection("List");
    heap.addAll(list, roots);
    snapshot = heap.keep(call("takeSnapshot", list));

    forgetAssumptions(realm);
    run();
  };

  try {
    engine.withinLimits(() => heap.scope(attempt));
  } catch (error) {
    engine.outsideLimits(() => snapshot && call("restoreSnapshot", snapshot.value));
    throw error;
  } finally {
    if (snapshot) engine.outsideLimits(() => heap.scope(() => forgetAssumptions(realm)));
    snapshot?.release();
    context.settle();
  }
}

/**
 * Sites remember methods, and specialised code has inlined functions, in every language. Both start afresh. Frames may
 * still be in that code, so it is freed by the collector, which cannot see native frames until their calls have ended.
 */
function forgetAssumptions({ heap, call, context: { engine }, managed }: Realm): void {
  const withdrawn = engine.withdrawSpecialized();
  const keeper = call("forgetCases", withdrawn ? BigInt(managed.units.adopt(withdrawn)) : NIL);
  if (!withdrawn) return;

  withdrawn.anchorAt(Number(call("anchorOf", keeper)));
  if (engine.isRunning) engine.retire(heap.keep(keeper).release);
}
