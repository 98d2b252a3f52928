/** What names mean at a point: a list of locals and namespaces, innermost first. */
import type { Namespace } from "./namespace.ts";
import type { Place } from "./places.ts";

/** Generated code may have tens of thousands of locals, so every this many get an index that a search skips by. */
const LOCALS_PER_INDEX = 256;

interface Link {
  readonly parent: Scope | null;
  /** How many locals it ends, without a namespace among them. */
  readonly depth: number;
  /** Of this local and those just before it. */
  readonly index: { readonly locals: ReadonlyMap<string, Scope>; readonly beyond: Scope } | null;
}

/** Never changed, so a nested declaration can keep the scope that it was written in. */
export type Scope = Link &
  (
    | { readonly name: string; readonly place: Place; readonly namespace: null }
    | { readonly name: null; readonly place: null; readonly namespace: Namespace }
  );

export function withNamespace(parent: Scope | null, namespace: Namespace): Scope {
  return { parent, depth: 0, index: null, name: null, place: null, namespace };
}

export function withLocal(parent: Scope, name: string, place: Place): Scope {
  const depth = parent.depth + 1;
  const local: Scope = { parent, depth, index: null, name, place, namespace: null };
  if (depth % LOCALS_PER_INDEX !== 0) return local;

  const locals = new Map<string, Scope>();
  let beyond: Scope = local;
  for (; beyond.depth > depth - LOCALS_PER_INDEX; beyond = beyond.parent as Scope) {
    if (!locals.has(beyond.name as string)) locals.set(beyond.name as string, beyond);
  }
  return { ...local, index: { locals, beyond } };
}

/** The innermost local of that name, or else the innermost namespace. */
export function nearest(innermost: Scope, name: string | null): Scope {
  let scope = innermost;
  while (!scope.namespace && scope.name !== name) {
    const { index, parent } = scope;
    scope = index ? (name !== null && index.locals.get(name)) || index.beyond : (parent as Scope);
  }
  return scope;
}
