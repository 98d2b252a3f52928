/** Finds the files of the bundled `std`. */
import { Source } from "../../packages/diagnostics/index.ts";
import { readPackageText } from "../../packages/platform/index.ts";

const FOLDER = "languages/zig/";

/** No user's import starts with this, so a user's own folder may be called `std` too. */
const BUNDLED = "\0";

const MODULES: ReadonlyMap<string, string> = new Map([
  ["std", "std/std.zig"],
  ["builtin", "std/target.zig"],
]);

const sources = new Map<string, Source>();

/** The path by which the compiler itself asks for a file inside `std`. */
export function bundledPath(file: string): string {
  return `${BUNDLED}std/${file}`;
}

export function library(path: string, from: Source | null): Source | undefined {
  const file = MODULES.get(path) ?? (path.startsWith(BUNDLED) ? path.slice(1) : from && beside(from.file, path));
  if (!file) return undefined;

  let source = sources.get(file);
  if (!source) {
    const text = readPackageText(FOLDER + file);
    if (text === undefined) return undefined;
    source = new Source(file, text);
    sources.set(file, source);
  }
  return source;
}

function beside(file: string, path: string): string {
  const parts = file.split("/").slice(0, -1);
  for (const part of path.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}
