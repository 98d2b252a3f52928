import { existsSync, readdirSync } from "node:fs";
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

/**
 * Left alone, the bundler makes a file for each combination of entries that share a module, and each file costs a start
 * up to a millisecond. So a first pass finds what the entry `main` always loads, and the second puts that into one.
 */
async function buildLean(main: string, config: InlineConfig, output: Rolldown.OutputOptions): Promise<void> {
  // Otherwise whatever a package's index mentions would count as needed.
  const shared: InlineConfig = { ...SHARED, ...config, treeshake: { moduleSideEffects: false } };
  const [{ chunks }] = await build({ ...shared, write: false, minify: false, plugins: [firstUse()] });

  const files = new Map(chunks.flatMap((chunk) => (chunk.type === "chunk" ? [[chunk.fileName, chunk]] : [])));
  const loaded = new Set([...files.values()].filter(({ name }) => name === main));
  for (const { imports } of loaded) for (const [file, chunk] of files) if (imports.includes(file)) loaded.add(chunk);

  const core = new Set([...loaded].flatMap(({ moduleIds }) => moduleIds));
  // A file that holds the core exports all that the others need, which the library's entry must not.
  if (config.format !== "cjs") for (const { facadeModuleId } of loaded) core.delete(facadeModuleId ?? "");

  const groups = [{ name: "core", test: (id: string) => core.has(id) }];
  const codeSplitting = { groups, includeDependenciesRecursively: false };
  const outputOptions = { ...output, codeSplitting, comments: false };
  const inputOptions = { preserveEntrySignatures: "allow-extension" } as const;
  await build({ ...shared, plugins: [firstUse(), asciiOnly()], inputOptions, outputOptions });
}

function languageEntries(): Record<string, string> {
  const names = readdirSync("languages").filter((name) => existsSync(`languages/${name}/index.ts`));

  return Object.fromEntries(names.map((name) => [`languages/${name}`, `languages/${name}/index.ts`]));
}

/** What `import "zyntax-wasm"`, `"zyntax-wasm/wren"` and `"zyntax-wasm/languages/*"` load. */
export async function bundleLibrary(declarations: boolean): Promise<void> {
  const entry = { index: "packages/embed/index.ts", "wren-vm": "languages/wren/vm/index.ts", ...languageEntries() };

  await buildLean("index", { entry }, { chunkFileNames: "chunks/[name].js" });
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

  const config: InlineConfig = {
    format: "cjs",
    entry: { main: "packages/cli/index.ts" },
    outDir: "dist/cli",
    // Names stay, for bug reports. The library keeps its lines too, since Node prints the line of an uncaught throw.
    minify: { compress: false, mangle: false, codegen: { removeWhitespace: true } },
  };
  await buildLean("main", config, { dynamicImportInCjs: false, strict: true });
}
