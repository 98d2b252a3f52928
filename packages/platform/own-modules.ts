import { packagePath } from "./package-files.ts";

/** A module that another thread or process loads: its path in the repository, and in the bundle. */
export interface OwnModule {
  source: string;
  bundled: string;
}

function quotedUrl(path: string): string {
  return JSON.stringify(process.getBuiltinModule("node:url").pathToFileURL(packagePath(path)).href);
}

/** A JavaScript expression for a promise of the module. */
export function importCode(module: OwnModule): string {
  if (!import.meta.filename.endsWith(".ts")) return `import(${quotedUrl(module.bundled)})`;

  // From source it takes a TypeScript loader. Left in place, that would transform every large dependency too.
  return `import(${quotedUrl("node_modules/tsx/dist/esm/api/index.mjs")}).then((tsx) => {
    const unregister = tsx.register();
    return import(${quotedUrl(module.source)}).finally(unregister);
  })`;
}
