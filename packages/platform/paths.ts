const path = () => process.getBuiltinModule("node:path");

export function joinPath(...parts: string[]): string {
  return path().join(...parts);
}

/** An absolute path, starting from the working folder. Symbolic links stay as they are. */
export function resolvePath(...parts: string[]): string {
  return path().resolve(...parts);
}

export function relativePath(from: string, to: string): string {
  return path().relative(from, to);
}

export function folderOf(file: string): string {
  return path().dirname(file);
}

/** The last part of a path, with its extension. */
export function baseName(file: string): string {
  return path().basename(file);
}

/** The extension with its dot, or "" where there is none. */
export function extensionOf(file: string): string {
  return path().extname(file);
}

/** Whether `file` is `folder` or lies below it. This compares text: give it real paths to see through links. */
export function isInside(folder: string, file: string): boolean {
  const { relative, isAbsolute, sep } = path();
  const steps = relative(folder, file);

  return steps !== ".." && !steps.startsWith(`..${sep}`) && !isAbsolute(steps);
}

export function pathOfUrl(url: string): string {
  return process.getBuiltinModule("node:url").fileURLToPath(url);
}
