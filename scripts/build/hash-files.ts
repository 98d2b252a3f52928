import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";

/** A hash of the names and contents of files and whole folders, without their tests and without the paths in `skipped`. */
export function hashFiles(paths: string[], skipped: string[]): string {
  const hash = createHash("sha256");

  const add = (path: string): void => {
    if (skipped.includes(path)) return;
    if (!statSync(path).isDirectory()) hash.update(`${path}\0`).update(readFileSync(path));
    else for (const name of readdirSync(path).sort()) if (name !== "test") add(join(path, name));
  };

  for (const path of paths) add(path);
  return hash.digest("hex");
}
