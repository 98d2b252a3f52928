import type { Type } from "../model/types.ts";
import { valueKey } from "../model/values.ts";
import { namesIn } from "../syntax/names-in.ts";
import type { Node } from "../syntax/nodes.ts";
import type { Scope } from "./scope.ts";

interface Declared {
  first: { scope: Scope; type: Type };
  /** By what they capture. Most declarations are reached once, and never need this. */
  all: Map<string, Type> | null;
}

/**
 * The containers that are declared inside one namespace. A declaration that is reached again, in another round of a
 * loop or another call, gives the same type unless a local that it uses has changed.
 */
export class NestedContainers {
  readonly #declared = new Map<Node, Declared>();

  get(node: Node, scope: Scope, declare: () => Type): Type {
    const declared = this.#declared.get(node);
    if (!declared) {
      const type = declare();
      this.#declared.set(node, { first: { scope, type }, all: null });
      return type;
    }

    declared.all ??= new Map([[captureKey(node, declared.first.scope), declared.first.type]]);
    const key = captureKey(node, scope);
    const type = declared.all.get(key) ?? declare();
    declared.all.set(key, type);
    return type;
  }
}

/** Of a run-time value, only the type can matter. */
function captureKey(node: Node, innermost: Scope): string {
  const used = namesIn(node);
  let key = "";
  for (let scope = innermost; !scope.namespace; scope = scope.parent as Scope) {
    if (!used.has(scope.name)) continue;
    const { place } = scope;
    const held = place.place === "value" ? place.value : place.place === "memory" ? place.pointer : null;
    key += `${place.type.id}:${held?.op === "const" ? valueKey(held.value) : ""};`;
  }
  return key;
}
