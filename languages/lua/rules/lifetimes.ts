/** Holds the compiler back where a program could tell, through the collector, what it has left out. */
import { build, type Node } from "../../../packages/typed-ast/index.ts";
import type { Scopes } from "./scopes.ts";

/** For a statement that is not yet rewritten. */
export function asksForCollection(node: Node): boolean {
  return node.kind === "Call" && node.callee.kind === "Variable" && node.callee.name === "collectgarbage";
}

/**
 * Compiled code forgets a local after its last use, where Lua keeps it to the end of its block. Keeping them all would
 * enlarge every saved frame, so a function keeps its own only across a collection that it asks for.
 */
export function keepLocals(s: Scopes, at: Node): Node[] {
  return s.fn.locals.map((name) => build.intrinsic(at, "keep", [s.read(at, name)]));
}

/** Specialised code does not make an object that has no use, but a loop may be making garbage until something dies. */
export function keepGarbage(s: Scopes, object: Node): Node {
  return s.fn.loopDepth > 0 && s.seesDeaths() ? build.intrinsic(object, "keep", [object]) : object;
}
