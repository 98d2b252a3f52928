import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const ROOT = join(import.meta.dirname, "..");
const FOLDERS = ["examples", "grammars", "languages", "packages"];
/** A language's implementation is not a program, and compiles only as part of an image. */
const SAMPLE = /^(examples|grammars)[\\/]|[\\/]test[\\/]/;

const corpora = new Map<string, Buffer[]>();

/** The project's own examples and test files of one kind, in a fixed order. */
export function corpusOf(extension: string): Buffer[] {
  let corpus = corpora.get(extension);
  if (corpus === undefined) {
    corpus = FOLDERS.flatMap(pathsIn)
      .filter((path) => path.endsWith(extension) && SAMPLE.test(path))
      .sort()
      .map((path) => readFileSync(join(ROOT, path)));
    corpora.set(extension, corpus);
  }
  return corpus;
}

function pathsIn(folder: string): string[] {
  return readdirSync(join(ROOT, folder), { recursive: true, encoding: "utf8" }).map((path) => join(folder, path));
}
