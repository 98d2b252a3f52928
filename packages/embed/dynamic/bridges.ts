import { Kind } from "../../hir/index.ts";
import { kindOf, type Value } from "./bits.ts";
import type { Realm } from "./realm.ts";

/** As `Dialect` in the runtime's bridge.zig. */
function dialectOf({ dynamic }: Realm): Value {
  return (dynamic.hasIntegers ? 1n : 0n) | (dynamic.collections === "tables" ? 2n : 0n);
}

/** What the language `to` gets for an object of `from`. Only a function changes, to one that converts its values. */
export function sharedWith(to: Realm, from: Realm, object: Value): Value {
  if (kindOf(object) !== Kind.function || dialectOf(to) === dialectOf(from)) return object;
  return to.call("newBridge", object, dialectOf(from), dialectOf(to));
}
