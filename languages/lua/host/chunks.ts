/** From the text of a chunk to its main function. */
import { CompileError } from "../../../packages/diagnostics/index.ts";
import type { ChunkOptions, CompiledChunk, Realm, Value } from "../../../packages/embed/dynamic/toolkit.ts";
import type { Program } from "../../../packages/typed-ast/index.ts";
import type { LuaSource } from "./source.ts";
import { completed } from "./syntax-errors.ts";

export function compileChunk(realm: Realm, source: LuaSource, options: ChunkOptions = {}): CompiledChunk {
  const chunk = inLuasWords(source, () => realm.compile(source, { grammar: source.origin?.grammar, ...options }));
  source.functions = chunk.functions.slice(1);
  return chunk;
}

export function parseChunk(realm: Realm, source: LuaSource): Program {
  return inLuasWords(source, () => realm.parse(source, source.origin?.grammar));
}

function inLuasWords<Result>(source: LuaSource, compile: () => Result): Result {
  try {
    return compile();
  } catch (error) {
    throw error instanceof CompileError ? completed(source, error) : error;
  }
}

/** Leaves out the top level, which would only make this closure, so a chunk costs one function's compilation. */
export function bareMainFunction(realm: Realm, chunk: CompiledChunk, variables: Value): Value {
  const [topLevel, ...functions] = chunk.functions;
  const data = chunk.data.filter(({ symbol }) => symbol !== topLevel.prototype);
  return realm.instantiate({ ...chunk, functions, data }, variables);
}

export function mainFunction(realm: Realm, chunk: CompiledChunk, env: Value): Value {
  const variables = realm.heap.collection("Map");
  const main = realm.call("withEnvironment", bareMainFunction(realm, chunk, variables), env);

  // The chunk has no module variables, so its map of them is free to keep this alive.
  realm.heap.addAll(variables, [main, main]);
  (chunk.source as LuaSource).main = main;
  return main;
}
