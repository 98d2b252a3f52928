import { fileKind, readText } from "./files.ts";
import { folderOf, joinPath } from "./paths.ts";

let root: string | undefined;

/** This module lies at one depth in the source and at another in the bundle. Both are below package.json. */
function findRoot(): string {
  let folder = import.meta.dirname;

  while (!fileKind(joinPath(folder, "package.json")) && folder !== folderOf(folder)) {
    folder = folderOf(folder);
  }

  return folder;
}

/** Where one of the package's own files is, given its path in the repository, such as `grammars/calc.zyn`. */
export function packagePath(path: string): string {
  root ??= findRoot();

  return joinPath(root, path);
}

/** The text of one of the package's own files, or `undefined` where it has no such file. */
export function readPackageText(path: string): string | undefined {
  const file = packagePath(path);

  return fileKind(file) === "file" ? readText(file) : undefined;
}
