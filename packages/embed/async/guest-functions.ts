/** The JavaScript functions that stand for a guest's, which can be called in a way that lets them be suspended. */
import type { Engine } from "../engine/index.ts";
import type { HostCallback } from "../linker.ts";
import type { LoadedFunction, PlainFunction } from "../modules.ts";
import { Errand } from "./waiting.ts";
import type { Work } from "./work.ts";

export type Calling = (args: readonly unknown[]) => Work<unknown>;

/** The runtime that a function belongs to. */
type Owner = { readonly engine: Engine };

const marks = new WeakMap<object, { engine: Engine; calling: Calling }>();

export function markGuestFunction<Fn extends object>(fn: Fn, { engine }: Owner, calling: Calling): Fn {
  marks.set(fn, { engine, calling });
  return fn;
}

/** Undefined for a function of the host's, or of another runtime's. */
export function callingOf({ engine }: Owner, fn: object): Calling | undefined {
  const mark = marks.get(fn);
  return mark?.engine === engine ? mark.calling : undefined;
}

export function* calling(fn: LoadedFunction, args: readonly unknown[]): Work<unknown> {
  return fn.calling ? yield* fn.calling(args) : fn.call(args);
}

/** For a call between two guests whose values only the host can convert. */
export function throughHost(engine: Engine, fn: LoadedFunction): PlainFunction {
  const call: PlainFunction = (...args) => fn.call(args);
  return markGuestFunction(call, { engine }, (args) => calling(fn, args));
}

/** What to call for a guest that calls `callback`. Its result may be pending. */
export function calleeFor(owner: Owner, callback: HostCallback): PlainFunction {
  const start = owner.engine.canSuspend ? callingOf(owner, callback) : undefined;
  return start ? (...args) => new Errand(start(args)) : (callback as PlainFunction);
}
