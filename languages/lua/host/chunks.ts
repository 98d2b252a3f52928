/** From the text of a chunk to its main function. */
import { CompileError } from "../../../packages/diagnostics/index.ts";
import type { CompiledChunk, Realm, SourceRequest, Value } from "../../../packages/embed/dynamic/toolkit.ts";
import type { LuaSource } from "./source.ts";
import { completed } from "./syntax-errors.ts";

export function compileChunk(realm: Realm, source: LuaSource, tree?: SourceRequest["tree"]): CompiledChunk {
  try {
    const chunk = realm.compile(source, { grammar: source.origin?.grammar, tree });
    source.functions = chunk.functions.slice(1);
    return chunk;
  } catch (error) {
    throw error instanceof CompileError ? completed(source, error) : error;
  }
}

/** Leaves out the top level, which would only make this closure, so a chunk costs one function's compilation. */
export function mainFunction(realm: Realm, chunk: CompiledChunk, env: Value): Value {
  const [topLevel, ...functions] = chunk.functions;
  const data = chunk.data.filter(({ symbol }) => symbol !== topLevel.prototype);
  const variables = realm.heap.collection("Map");
  const main = realm.call("withEnvironment", realm.instantiate({ ...chunk, functions, data }, variables), env);

  // Lua has no module variables, so the chunk's map of them is free to keep this alive.
  realm.heap.addAll(variables, [main, main]);
  (chunk.source as LuaSource).main = main;
  return main;
}
