/**
 * Runs the bundled command and the library on the examples, then stores V8's code cache for each file that it loaded. A cache made
 * after a run holds the functions that the run compiled, where one made before would hold only top levels.
 *
 * Every start pays for the size of its caches. So the main file's is made before the hot programs run.
 */
import { readdirSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import type * as Cli from "../../packages/cli/index.ts";
import { compileTuned, withBuiltFlags } from "../../packages/cli/v8-tuning.ts";
import type * as Library from "../../packages/embed/index.ts";
import { cacheFile, loadBundled, loaded } from "../../packages/platform/code-cache.ts";

const HOT_PROGRAMS = ["scripts/build/hot.lua", "scripts/build/hot.wren", "scripts/build/hot.zig"];

async function warmUp(): Promise<void> {
  const { main } = loadBundled("cli", compileTuned) as typeof Cli;
  const isMain = (file: string): boolean => basename(file) === "index.cjs";

  const runAll = async (programs: string[]): Promise<void> => {
    for (const program of programs) {
      if ((await main(["run", program])) !== 0) throw new Error(`${program} failed`);
    }
  };

  await runAll(readdirSync("examples/hello").map((name) => `examples/hello/${name}`));
  useLibrary();
  storeCaches(isMain);
  await runAll(HOT_PROGRAMS);
  storeCaches((file) => !isMain(file));
}

/** What nearly every host does first, none of which the command does. */
function useLibrary(): void {
  const { ZyntaxRuntime } = loadBundled("index", compileTuned) as typeof Library;
  const runtime = new ZyntaxRuntime({ symbols: { twice: (n: number) => 2 * n }, stdout: () => {} });

  runtime.loadModuleFile("examples/hello/hello.calc");
  runtime.call("main");
  runtime.loadModuleFile("examples/hello/hello.lua");
  runtime.loadModule("lua", "function label(name, n) return name .. twice(n) end");
  runtime.call("label", ["moon ", 1]);
  runtime.eval("lua", "1 + 1");
  runtime.dispose();
}

function storeCaches(isWanted: (file: string) => boolean): void {
  withBuiltFlags(() => {
    for (const [file, { script }] of loaded) {
      if (isWanted(file)) writeFileSync(cacheFile(file), script.createCachedData());
    }
  });
}

void warmUp();
