/** Loads the bundle, a flat folder of CommonJS files, with the code cache of V8 that the build stores beside each. */
import type { Script } from "node:vm";

/** Wraps the compiling of each file. */
export type AroundCompile = (file: string, compile: () => Script) => Script;

/** Every file that has been loaded. The build reads the scripts to make their caches. */
export const loaded = new Map<string, { script: Script; module: { exports: unknown } }>();

/** Bytecode suits only the build of V8 that made it, and V8's own check cannot tell Node's patches apart. */
export function cacheFile(file: string): string {
  return `${file}.${process.version}-${process.platform}-${process.arch}.cache`;
}

/** `name` is a file of the bundle, without its extension. */
export function loadBundled(name: string, around: AroundCompile = (_, compile) => compile()): unknown {
  return loadFile(process.getBuiltinModule("node:path").join(import.meta.dirname, "lib", `${name}.cjs`), around);
}

/** A cache that is absent or unfit is simply not used. */
function loadFile(file: string, around: AroundCompile): unknown {
  const known = loaded.get(file);
  if (known) return known.module.exports;

  const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
  const { dirname, join } = process.getBuiltinModule("node:path");
  const { Script } = process.getBuiltinModule("node:vm");

  // The build writes ASCII alone, and Latin-1 is read without decoding.
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, "latin1")}\n})`;
  const cachedData = existsSync(cacheFile(file)) ? readFileSync(cacheFile(file)) : undefined;
  const script = around(file, () => new Script(source, { filename: file, cachedData }));
  const module = { exports: {} };

  const require = (name: string): unknown =>
    name.startsWith("./")
      ? loadFile(join(dirname(file), name), around)
      : process.getBuiltinModule("node:module").createRequire(file)(name);

  loaded.set(file, { script, module });
  script.runInThisContext()(module.exports, require, module, file, dirname(file));

  return module.exports;
}
