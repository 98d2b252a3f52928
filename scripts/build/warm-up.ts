/**
 * Runs the bundled command on the examples, then stores V8's code cache for each file that it loaded. A cache made
 * after a run holds the functions that the run compiled, where one made before would hold only top levels.
 */
import { readdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { cacheFile, loadCached, loaded } from "../../packages/cli/code-cache.ts";
import type * as Cli from "../../packages/cli/index.ts";

async function warmUp(): Promise<void> {
  const { main } = loadCached(resolve("dist/cli/main.cjs")) as typeof Cli;

  for (const name of readdirSync("examples/hello")) await main(["run", `examples/hello/${name}`]);
  for (const [file, { script }] of loaded) writeFileSync(cacheFile(file), script.createCachedData());
}

void warmUp();
