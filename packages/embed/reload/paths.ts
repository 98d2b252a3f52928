import { CompileError, diagnose, type Source } from "../../diagnostics/index.ts";

export function notDefinedIn(source: Source, path: string): CompileError {
  return new CompileError([diagnose(source, 0, "type", `the source does not define '${path}'`)]);
}

/** Of `Game.update` or `Game:update`, it is `update`. */
export function lastName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("."), path.lastIndexOf(":")) + 1);
}
