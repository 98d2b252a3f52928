import { existsSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { build, type InlineConfig, type Rolldown } from "tsdown";
import { asciiOnly } from "./ascii-only.ts";
import { firstUse } from "./first-use.ts";

const SHARED: InlineConfig = {
  config: false,
  clean: false,
  dts: false,
  hash: false,
  report: false,
  logLevel: "warn",
  platform: "node",
  target: "node20.19",
  checks: { legacyCjs: false, pluginTimings: false },
  outExtensions: ({ format }) => ({ js: format === "cjs" ? ".cjs" : ".js", dts: ".d.ts" }),
};

/** Each file costs a start up to a millisecond, so all that `entry` always needs goes into one. */
function lean(entry: string): Rolldown.OutputOptions {
  let core: Set<string> | undefined;

  const name = (id: string, graph: Rolldown.ChunkingContext): string | undefined => {
    if (!core) {
      core = new Set([resolve(entry)]);
      for (const module of core)
        for (const imported of graph.getModuleInfo(module)?.importedIds ?? []) core.add(imported);
    }

    return core.has(id) ? "core" : undefined;
  };

  return { codeSplitting: { groups: [{ name }] }, comments: false };
}

function languageEntries(): Record<string, string> {
  const names = readdirSync("languages").filter((name) => existsSync(`languages/${name}/index.ts`));

  return Object.fromEntries(names.map((name) => [`languages/${name}`, `languages/${name}/index.ts`]));
}

/** What `import "zyntax-wasm"` and `"zyntax-wasm/languages/*"` load. */
export async function bundleLibrary(declarations: boolean): Promise<void> {
  const entry = { index: "packages/embed/index.ts", ...languageEntries() };
  const outputOptions = { ...lean(entry.index), chunkFileNames: "chunks/[name].js" };

  await build({ ...SHARED, entry, plugins: [firstUse(), asciiOnly()], outputOptions });
  if (!declarations) return;

  await build({
    ...SHARED,
    entry,
    dts: { emitDtsOnly: true, compilerOptions: { incremental: false } },
    // The runtime has a `Symbol.dispose` method, which a user's `lib` may not declare.
    banner: { dts: '/// <reference lib="esnext.disposable" />' },
    outputOptions: { chunkFileNames: "chunks/[name].js" },
  });
}

export async function bundleWorker(): Promise<void> {
  await build({ ...SHARED, entry: { "optimizer-worker": "packages/wasm-backend/optimizer/worker.ts" } });
}

/** The command carries its own copy of the library, as CommonJS, which is the form that V8 can cache on Node 20. */
export async function bundleCommand(): Promise<void> {
  await build({ ...SHARED, format: "cjs", entry: { zyntax: "packages/cli/launcher.ts" } });
  await build({ ...SHARED, format: "cjs", entry: { "warm-up": "scripts/build/warm-up.ts" } });
  await build({
    ...SHARED,
    format: "cjs",
    entry: { main: "packages/cli/index.ts" },
    outDir: "dist/cli",
    // Names stay, for bug reports. The library keeps its lines too, since Node prints the line of an uncaught throw.
    minify: { compress: false, mangle: false, codegen: { removeWhitespace: true } },
    plugins: [firstUse(), asciiOnly()],
    outputOptions: { ...lean("packages/cli/index.ts"), dynamicImportInCjs: false, strict: true },
  });
}
