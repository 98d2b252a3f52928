/** Checks a Wren module, and rewrites it into the nodes that the core lowers. */
import { CompileError } from "../../../packages/diagnostics/index.ts";
import {
  build,
  type DynamicRules,
  type Node,
  type PrepareContext,
  type Program,
  type TypedProgram,
} from "../../../packages/typed-ast/index.ts";
import { Scopes } from "./scopes.ts";
import { definitions } from "./statements.ts";

/** More than this scrolls the first error, which matters most, off a screen. */
const MAX_ERRORS = 10;

const STATEMENTS: ReadonlySet<Node["kind"]> = new Set([
  "Let",
  "Class",
  "Import",
  "Block",
  "While",
  "For",
  "Break",
  "Continue",
  "Return",
]);

/** An `if` statement and the operator `?:` are one kind of node, so the text tells them apart. */
function givingLast(nodes: Node[], { text }: TypedProgram["source"]): Node[] {
  const last = nodes.at(-1);
  const isIf = last?.kind === "If" && /^if\b/.test(text.slice(last.start, last.condition.start));
  if (!last || isIf || STATEMENTS.has(last.kind)) return nodes;
  return [...nodes.slice(0, -1), build.node("Return", last, { value: last })];
}

function prepare({ source, root }: TypedProgram, context: PrepareContext): Program {
  const s = new Scopes(source, context);
  // An expression comes as the value of a `return`.
  if (context.form === "expression" && root.declarations.length > 1) {
    s.error(root.declarations[1], "Expect end of expression.");
  }

  const declarations = definitions(
    s,
    context.form === "evaluation" ? givingLast(root.declarations, source) : root.declarations,
  );
  s.reportUndefined();
  if (s.errors.length === 0) return { ...root, declarations };

  s.errors.sort((a, b) => a.line - b.line || a.column - b.column);
  throw new CompileError(s.errors.slice(0, MAX_ERRORS));
}

export const rules: DynamicRules = { prepare };
