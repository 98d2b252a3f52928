/** Wren's own names for modules: a path without its extension, such as `./lib/shapes`, or a plain name. */

export const EXTENSION = ".wren";

export function isRelative(path: string): boolean {
  return path.startsWith("./") || path.startsWith("../");
}

function normalised(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  const start = path.startsWith("/") ? "/" : path.startsWith(".") && parts[0] !== ".." ? "./" : "";
  return start + parts.join("/");
}

export function nameOfFile(file: string): string {
  const path = file.replaceAll("\\", "/");
  const bare = path.toLowerCase().endsWith(EXTENSION) ? path.slice(0, -EXTENSION.length) : path;
  return normalised(bare.startsWith("/") ? bare : `./${bare}`);
}

export function nameOfImport(importer: string, path: string): string {
  return isRelative(path) ? normalised(importer.slice(0, importer.lastIndexOf("/") + 1) + path) : path;
}
