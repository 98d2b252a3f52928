/**
 * Keeps a module off the cold path, and loads it synchronously when it is first asked for:
 *
 *     import * as compiler from "./compiler.ts";
 *     const loadCompiler = onFirstUse(() => compiler);
 *
 * The build (scripts/build/first-use.ts) drops that import, gives the module a file of its own and makes the arrow
 * `require` it. So the namespace may appear nowhere else but in types. Run from source, the import stays an ordinary
 * one: a `require` there would go round the TypeScript loader and make second copies of the error classes.
 */
export function onFirstUse<Module>(load: () => Module): () => Module {
  let module: Module | undefined;

  return () => {
    module ??= load();
    return module;
  };
}
