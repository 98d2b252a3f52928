/** What Zig rejects in a whole file before it looks at any type, whether or not the code is used. */
import { CompileError } from "../../../packages/diagnostics/index.ts";
import type { TypedProgram } from "../../../packages/typed-ast/index.ts";
import { visitMembers } from "./containers.ts";
import { Walk } from "./walk.ts";

/** More than this scrolls the first error, which matters most, off a screen. */
const MAX_ERRORS = 10;

export function validate({ source, root }: TypedProgram, builtins: readonly string[] = []): void {
  const w = new Walk(source, builtins);
  visitMembers(w, { form: "struct", infersTag: false, backing: null }, root.declarations);
  if (w.errors.length === 0) return;

  w.errors.sort((a, b) => a.line - b.line || a.column - b.column);
  throw new CompileError(w.errors.slice(0, MAX_ERRORS));
}
