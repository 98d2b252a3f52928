import { existsSync, readdirSync } from "node:fs";
import { basename, resolve } from "node:path";
import { build, type InlineConfig, type Rolldown } from "tsdown";
import { asciiOnly } from "./ascii-only.ts";
import { writeEntryModule } from "./entry-modules.ts";
import { firstUse } from "./first-use.ts";
import { startUpGroups } from "./start-up-groups.ts";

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

const LANGUAGES = readdirSync("languages").filter((name) => existsSync(`languages/${name}/index.ts`));

/** What users can import: its path below dist/, and its source. */
const PUBLIC_ENTRIES: Record<string, string> = {
  index: "packages/embed/index.ts",
  "wren-vm": "languages/wren/vm/index.ts",
  ...Object.fromEntries(LANGUAGES.map((name) => [`languages/${name}`, `languages/${name}/index.ts`])),
};

/** The library and the command, as CommonJS, which is the form that V8 can cache on Node 20. A first pass is a trial. */
export async function bundleCode(): Promise<void> {
  const publicEntries = Object.entries(PUBLIC_ENTRIES).map(([path, source]) => [basename(path), source]);
  const config: InlineConfig = {
    ...SHARED,
    format: "cjs",
    entry: { ...Object.fromEntries(publicEntries), cli: "packages/cli/index.ts" },
    outDir: "dist/lib",
    // Otherwise whatever a package's index mentions would count as needed.
    treeshake: { moduleSideEffects: false },
  };
  // A file in the bundle also exports what the others need of it. Its source says which names are public.
  const exported = new Map<string, string[]>();
  const noteExports: Rolldown.Plugin = {
    name: "note-exports",
    moduleParsed: ({ id, exports }) => void exported.set(id, exports),
  };

  const named = { exports: "named" } as const;
  const [{ chunks }] = await build({
    ...config,
    write: false,
    plugins: [firstUse(), noteExports],
    outputOptions: named,
  });

  const groups = startUpGroups(chunks.filter((chunk) => chunk.type === "chunk"));
  await build({
    ...config,
    plugins: [firstUse(), asciiOnly()],
    inputOptions: { preserveEntrySignatures: "allow-extension" },
    outputOptions: {
      ...named,
      codeSplitting: { groups, includeDependenciesRecursively: false },
      comments: false,
      dynamicImportInCjs: false,
      strict: true,
    },
  });

  for (const [path, source] of Object.entries(PUBLIC_ENTRIES)) {
    writeEntryModule(path, basename(path), exported.get(resolve(source)) ?? []);
  }
}

export async function bundleDeclarations(): Promise<void> {
  await build({
    ...SHARED,
    entry: PUBLIC_ENTRIES,
    dts: { emitDtsOnly: true, compilerOptions: { incremental: false } },
    // The runtime has a `Symbol.dispose` method, which a user's `lib` may not declare.
    banner: { dts: '/// <reference lib="esnext.disposable" />' },
    outputOptions: { chunkFileNames: "types/[name].js" },
  });
}

/** What starts outside the bundle. Each is one file, since it may not share a chunk. */
export async function bundleStarters(): Promise<void> {
  await build({ ...SHARED, entry: { "optimizer-worker": "packages/wasm-backend/optimizer/worker.ts" } });
  await build({ ...SHARED, format: "cjs", entry: { load: "packages/platform/code-cache.ts" } });
  await build({ ...SHARED, format: "cjs", entry: { zyntax: "packages/cli/launcher.ts" } });
  await build({ ...SHARED, format: "cjs", entry: { "warm-up": "scripts/build/warm-up.ts" } });
}
