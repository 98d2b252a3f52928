/** Checks a Lua chunk, and rewrites it into the nodes that the core lowers. */
import { build, type DynamicRules, type Program, type TypedProgram } from "../../../packages/typed-ast/index.ts";
import { inPieces } from "./long-chunks.ts";
import { note } from "./notes.ts";
import { ENV, REST, Scopes } from "./scopes.ts";
import { rewriteFunction } from "./statements.ts";

export const MAIN_CHUNK = "main chunk";

/**
 * The result is `do local _ENV; return function(...) BODY end end`. Its top level never runs: the host makes the closure
 * of the main function itself, with `_ENV` as its one capture.
 */
function prepare({ source, root }: TypedProgram): Program {
  const s = new Scopes(source);
  const params = [build.parameter(root, REST, true)];
  const main = rewriteFunction(
    s,
    build.node("Lambda", root, { name: MAIN_CHUNK, params, body: build.block(root, root.declarations) }),
  );
  main.body = build.block(root, [build.variable(root, ENV), ...s.longStrings.share(), inPieces(main)]);

  const outer = build.block(root, [build.declare(root, ENV, null), build.node("Return", root, { value: main })]);
  return { ...root, declarations: [outer] };
}

export const rules: DynamicRules = { prepare, note, hasSeveralResults: true, hasTailCalls: true, capturesCells: true };
