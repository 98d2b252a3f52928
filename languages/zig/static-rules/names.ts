/** Declaring names, using them, and what must be true of each by the end of its scope. */
import { nearMisses, suggest } from "../../../packages/diagnostics/index.ts";
import type { Node, NodeOf } from "../../../packages/typed-ast/index.ts";
import type { Local, LocalKind, Walk } from "./walk.ts";

/** How an expression's result is taken. Of a `place`, the address is wanted. */
export type Use = "value" | "place" | "discard";

const PRIMITIVE =
  /^(?:[iu](?:\d+|size)|f(?:16|32|64|80|128)|c_(?:char|longdouble|u?(?:short|int|long|longlong))|bool|void|type|noreturn|any(?:error|opaque)|comptime_(?:int|float)|true|false|null|undefined)$/;

export function scoped(w: Walk, visit: () => void): void {
  const outer = w.scope;
  const start = w.locals.length;
  w.scope = start;
  visit();
  for (const local of forgetLocals(w, start)) checkUsed(w, local);
  w.scope = outer;
}

export function forgetLocals(w: Walk, count: number): Local[] {
  const locals = w.locals.splice(count);
  for (const { name } of locals) w.visible.delete(name);
  return locals;
}

export function declareLocal(w: Walk, name: string, kind: LocalKind, node: Node, isComptime = false): void {
  rejectPrimitive(w, name, node);
  const other = w.visible.get(name);
  if (other) {
    const isSameScope = other.scope === w.scope && other.depth === w.containers.length;
    const message = isSameScope
      ? `redeclaration of ${other.kind} '${name}'`
      : `${kind} '${name}' shadows ${other.kind} from outer scope`;
    w.fail(w.nameAt(node), message, { at: w.nameAt(other.node), message: "previous declaration here" });
  }
  for (const container of w.containers) {
    const declaration = container.get(name);
    if (!declaration) continue;
    const note = { at: declaration.start, message: "declared here" };
    w.fail(w.nameAt(node), `${kind} shadows declaration of '${name}'`, note);
  }

  const local: Local = {
    name,
    kind,
    node,
    depth: w.containers.length,
    scope: w.scope,
    isComptime,
    isUsed: false,
    isMutated: false,
    discardedAt: null,
  };
  w.locals.push(local);
  w.visible.set(name, local);
}

export function rejectPrimitive(w: Walk, name: string, node: Node): void {
  if (name !== "_" && !PRIMITIVE.test(name)) return;
  const at = w.nameAt(node);
  if (w.source.text[at] === "@") return;
  if (name === "_") w.fail(at, `'_' used as an identifier without @"_" syntax`);
  w.fail(at, `name shadows primitive '${name}'`, { at, message: `consider using @"${name}" to disambiguate` });
}

export function useName(w: Walk, { name, start }: NodeOf<"Variable">, use: Use): void {
  const local = w.visible.get(name);
  if (local) {
    if (use === "discard") local.discardedAt = start;
    else local.isUsed = true;
    if (use === "place") local.isMutated = true;

    const isRuntimeVariable = local.kind === "local variable" && !local.isComptime;
    if (isRuntimeVariable && local.depth < w.containers.length && !w.inTypeOf) {
      w.fail(start, `mutable '${name}' not accessible from here`, {
        at: w.nameAt(local.node),
        message: "declared mutable here",
      });
    }
    return;
  }

  let found: Node | undefined;
  for (const container of w.containers) {
    const declaration = container.get(name);
    if (declaration && found) w.fail(start, "ambiguous reference", { at: found.start, message: "also declared here" });
    found ??= declaration;
  }
  if (found || w.builtins.includes(name)) return;

  const candidates = [w.visible, ...w.containers].flatMap((names) => [...names.keys()]);
  w.fail(start, `use of undeclared identifier '${name}'${suggest(nearMisses(name, candidates))}`);
}

function checkUsed(w: Walk, { kind, node, isUsed, isMutated, discardedAt }: Local): void {
  if (!isUsed && discardedAt === null) {
    w.report(w.nameAt(node), `unused ${kind}`);
  } else if (isUsed && discardedAt !== null) {
    w.report(discardedAt, `pointless discard of ${kind}`);
  } else if (kind === "local variable" && !isMutated) {
    const at = w.nameAt(node);
    w.report(at, "local variable is never mutated", { at, message: "consider using 'const'" });
  }
}
