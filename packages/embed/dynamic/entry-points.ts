import { NIL } from "../../hir/index.ts";
import type { Engine, LoadedImage, RawFunction } from "../engine/index.ts";
import type { Value } from "./bits.ts";

/** Calls the functions in an image's namespace `host`. They share one signature, since each other one costs a module. */
export type EntryPoints = (name: string, a?: Value, b?: Value, c?: Value) => Value;

export function entryPointsOf(engine: Engine, image: LoadedImage): EntryPoints {
  const entries = new Map<string, RawFunction>();

  return (name, a = NIL, b = NIL, c = NIL) => {
    let entry = entries.get(name);
    if (entry === undefined) {
      entry = engine.entry(image.callable(`host.${name}`));
      entries.set(name, entry);
    }
    return entry(a, b, c) as Value;
  };
}
