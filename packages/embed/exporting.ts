/** Which of a module's functions a load exports. */
import { FunctionNotFoundError, nearMisses } from "../diagnostics/index.ts";
import type { Linker } from "./linker.ts";
import type { LoadedFunction, LoadedModule } from "./modules.ts";
import { isSameType } from "./typed/compatibility.ts";
import { expectString } from "./values/describe.ts";

/** The functions to export: by name, or all the public ones. */
export type Exports = readonly string[] | "public";

/** Throws what exporting them would. */
export function exportable(linker: Linker, module: LoadedModule, names: readonly string[]): LoadedFunction[] {
  const functions = names.map((name) => functionOf(module, name));
  for (const fn of functions) linker.checkExport(fn);
  return functions;
}

/** What the old module exported stays exported, where the new one defines it with the same type. */
export function inheritedExports(linker: Linker, old: LoadedModule, module: LoadedModule): LoadedFunction[] {
  const defined = new Set(module.functionNames);
  return linker
    .exportsOf(old)
    .filter((name) => defined.has(name))
    .map((name) => functionOf(module, name))
    .filter(({ name, type }) => {
      const before = functionOf(old, name).type;
      return type === null || (before !== null && isSameType(type, before));
    });
}

function functionOf(module: LoadedModule, name: string): LoadedFunction {
  const found = module.function(expectString("the name of an export", name));
  if (!found) throw new FunctionNotFoundError(name, nearMisses(name, module.functionNames));
  return found;
}
