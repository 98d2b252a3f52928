import type { Script } from "node:vm";
import { delayOptimization, withBuiltFlags } from "./v8-tuning.ts";

/** A program that loads one of these goes on compiling small functions while it runs. */
const COMPILES_AS_IT_RUNS = /(dynamic|optimizers)\.cjs$/;

/** Every file that has been loaded. The build reads the scripts to make their caches. */
export const loaded = new Map<string, { script: Script; module: { exports: unknown } }>();

/** Bytecode suits only the build of V8 that made it, and V8's own check cannot tell Node's patches apart. */
export function cacheFile(file: string): string {
  return `${file}.${process.version}-${process.platform}-${process.arch}.cache`;
}

/** `require` for the flat folder of the command's bundle. A cache that is absent or unfit is simply not used. */
export function loadCached(file: string): unknown {
  const known = loaded.get(file);
  if (known) return known.module.exports;

  const { existsSync, readFileSync } = process.getBuiltinModule("node:fs");
  const { dirname, join } = process.getBuiltinModule("node:path");
  const { Script } = process.getBuiltinModule("node:vm");

  // The build writes ASCII alone, and Latin-1 is read without decoding.
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(file, "latin1")}\n})`;
  const cachedData = existsSync(cacheFile(file)) ? readFileSync(cacheFile(file)) : undefined;
  const script = withBuiltFlags(() => new Script(source, { filename: file, cachedData }));
  if (COMPILES_AS_IT_RUNS.test(file)) delayOptimization();

  const module = { exports: {} };

  const require = (name: string): unknown =>
    name.startsWith("./")
      ? loadCached(join(dirname(file), name))
      : process.getBuiltinModule("node:module").createRequire(file)(name);

  loaded.set(file, { script, module });
  script.runInThisContext()(module.exports, require, module, file, dirname(file));

  return module.exports;
}
