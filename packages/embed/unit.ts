import { Source } from "../diagnostics/index.ts";
import { baseName, extensionOf, readSource } from "../platform/index.ts";
import type { Program } from "../typed-ast/index.ts";
import type { Resolve } from "./imports.ts";
import type { Language } from "./languages.ts";

/** A module before it is compiled. */
export interface Unit {
  name: string;
  language: Language;
  source: Source;
  isFile: boolean;
  /** Whether it goes into its language's module `main`. */
  isShared: boolean;
  /** For one that a guest imports: the importer's, so that it keeps to the same folders. */
  resolve?: Resolve;
  /** For one that has been parsed already: gives a tree that compiling may change. */
  tree?: () => Program;
}

export function moduleNameOf(path: string): string {
  const file = baseName(path);
  return file.slice(0, file.length - extensionOf(file).length);
}

export function fileUnit(language: Language, path: string, maxBytes: number): Unit {
  const name = moduleNameOf(path);
  return { name, language, source: new Source(path, readSource(path, maxBytes)), isFile: true, isShared: false };
}
