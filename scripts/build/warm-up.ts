/**
 * Runs the bundled command on the examples, then stores V8's code cache for each file that it loaded. A cache made
 * after a run holds the functions that the run compiled, where one made before would hold only top levels.
 *
 * Every start pays for the size of its caches. So the hot programs add only the files that the examples did not load.
 */
import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { cacheFile, loadCached, loaded } from "../../packages/cli/code-cache.ts";
import type * as Cli from "../../packages/cli/index.ts";
import { withBuiltFlags } from "../../packages/cli/v8-tuning.ts";

const HOT_PROGRAMS = ["scripts/build/hot.lua", "scripts/build/hot.wren", "scripts/build/hot.zig"];

async function warmUp(): Promise<void> {
  const { main } = loadCached(resolve("dist/cli/main.cjs")) as typeof Cli;

  const examples = readdirSync("examples/hello").map((name) => `examples/hello/${name}`);

  for (const programs of [examples, HOT_PROGRAMS]) {
    for (const program of programs) {
      if ((await main(["run", program])) !== 0) throw new Error(`${program} failed`);
    }
    for (const [file, { script }] of loaded) {
      if (!existsSync(cacheFile(file))) writeFileSync(cacheFile(file), withBuiltFlags(() => script.createCachedData()));
    }
  }
}

void warmUp();
