/** Checks a Wren module, and rewrites it into the nodes that the core lowers. */
import { CompileError } from "../../../packages/diagnostics/index.ts";
import type { DynamicRules, PrepareContext, Program, TypedProgram } from "../../../packages/typed-ast/index.ts";
import { Scopes } from "./scopes.ts";
import { definitions } from "./statements.ts";

/** More than this scrolls the first error, which matters most, off a screen. */
const MAX_ERRORS = 10;

function prepare({ source, root }: TypedProgram, context: PrepareContext): Program {
  const s = new Scopes(source, context);
  // An expression comes as the value of a `return`.
  if (context.form === "expression" && root.declarations.length > 1) {
    s.error(root.declarations[1], "Expect end of expression.");
  }

  const declarations = definitions(s, root.declarations);
  s.reportUndefined();
  if (s.errors.length === 0) return { ...root, declarations };

  s.errors.sort((a, b) => a.line - b.line || a.column - b.column);
  throw new CompileError(s.errors.slice(0, MAX_ERRORS));
}

export const rules: DynamicRules = { prepare };
