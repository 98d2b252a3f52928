/**
 * The ES modules that users import. Each only hands on the exports of a file in the bundle. A test runner or a
 * TypeScript loader may evaluate one of these again, and there is still one copy of each class.
 */
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, posix } from "node:path";

/** `path` is below dist/, without its extension. */
export function writeEntryModule(path: string, bundled: string, exports: readonly string[]): void {
  const loader = posix.relative(posix.dirname(path), "load.cjs");
  const named = exports.filter((name) => name !== "default");
  const lines = [
    'const load = process.getBuiltinModule("node:module").createRequire(import.meta.url);',
    `const bundled = load("./${loader}").loadBundled("${bundled}");`,
    ...named.map((name) => `export const ${name} = bundled.${name};`),
    ...(exports.includes("default") ? ["export default bundled.default;"] : []),
  ];

  const file = `dist/${path}.js`;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${lines.join("\n")}\n`);
}
