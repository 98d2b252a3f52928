/** Finds the files that a module imports. */
import { Source, ZyntaxError } from "../diagnostics/index.ts";
import { fileKind, folderOf, isInside, readBytes, readSource, realPath, resolvePath } from "../platform/index.ts";
import { hostError } from "./engine/index.ts";
import { expectString, reject } from "./values/describe.ts";

/** Gives the source of an import, or nothing to let the next resolver try. */
export type ImportResolver = (path: string) => string | null | undefined;

export type Resolve = (path: string, from: Source) => Source | undefined;

/** Where a file is, and the folder that its own imports cannot leave. Both are real paths. */
interface Location {
  file: string;
  root: string;
}

type Lookup = (path: string) => Source | Location | undefined;

/** An import that leaves out the extension cannot say that the file was saved as `util.LUA`. */
function withCapitalExtension(path: string): string {
  return path.replace(/\.\w+$/, (extension) => extension.toUpperCase());
}

function locate(root: string, folder: string, path: string): Location | undefined {
  const wanted = resolvePath(folder, path);
  const file = realPath(wanted) ?? realPath(withCapitalExtension(wanted));
  return file !== undefined && isInside(root, file) && fileKind(file) === "file" ? { file, root } : undefined;
}

function ask(resolver: ImportResolver, path: string): ReturnType<ImportResolver> {
  try {
    return resolver(path);
  } catch (thrown) {
    throw thrown instanceof ZyntaxError ? thrown : hostError(thrown);
  }
}

/** The same for every way of writing a file's path. What a resolver supplies is known by the name that it was asked for. */
export function identityOf(file: string): string {
  return realPath(file) ?? file.replace(/^\.\//, "");
}

/** A program may want a file as data, and its text has lost whatever was not UTF-8. */
class FileSource extends Source {
  bytes(): Uint8Array {
    return readBytes(this.file);
  }
}

export class Imports {
  readonly #rootDir: string | undefined;
  readonly #maxBytes: number;
  readonly #lookups: Lookup[] = [];

  constructor(rootDir: string | undefined, maxBytes: number) {
    this.#maxBytes = maxBytes;
    this.#rootDir = rootDir === undefined ? undefined : resolvePath(rootDir);
  }

  get count(): number {
    return this.#lookups.length;
  }

  addResolver(resolver: ImportResolver): void {
    if (typeof resolver !== "function") reject("an import resolver", "a function", resolver);

    this.#lookups.push((path) => {
      const text = ask(resolver, path);
      if (text === undefined || text === null) return undefined;
      return new Source(path, expectString(`the source of the import '${path}'`, text));
    });
  }

  addFolder(folder: string, extension: string): void {
    const absolute = resolvePath(expectString("the folder", folder));
    const suffix = expectString("the extension", extension).replace(/^\.?/, ".");

    this.#lookups.push((path) => {
      const root = realPath(absolute);
      if (root === undefined) return undefined;
      if (path.toLowerCase().endsWith(suffix.toLowerCase())) return locate(root, root, path);
      return locate(root, root, path + suffix) ?? locate(root, root, path.replaceAll(".", "/") + suffix);
    });
  }

  /**
   * For one load. With `isFile`, `main.file` is a path. A compiler needs each file to be read `once`, but an import
   * that happens at run time, perhaps long after, gets the text of that moment.
   */
  resolverFor(main: Source, isFile: boolean, reading: "once" | "each time" = "once"): Resolve {
    const sources = new Map<string, Source>();
    const locations = new Map<string, Location>();

    const beside = (path: string, from: Source): Location | undefined => {
      const location = locations.get(from.file);
      const near = location && locate(location.root, folderOf(location.file), path);

      // A path that starts with a dot means the importing file's folder and no other.
      if (near || (location && path.startsWith("."))) return near;

      const root = this.#rootDir && realPath(this.#rootDir);
      return root === undefined ? undefined : locate(root, root, path);
    };

    const file = isFile ? realPath(main.file) : undefined;
    if (file !== undefined) {
      const root = this.#rootDir === undefined ? folderOf(file) : (realPath(this.#rootDir) ?? this.#rootDir);
      sources.set(file, main);
      locations.set(main.file, { file, root });
    }

    return (path, from) => {
      const found = this.#ask(path) ?? beside(path, from);
      if (!found) return undefined;

      let source = sources.get(found.file);
      if (!source) {
        source = found instanceof Source ? found : new FileSource(found.file, readSource(found.file, this.#maxBytes));
        if (reading === "once") sources.set(found.file, source);
        if (!(found instanceof Source)) locations.set(found.file, found);
      }
      return source;
    };
  }

  #ask(path: string): Source | Location | undefined {
    for (const lookup of this.#lookups) {
      const found = lookup(path);
      if (found) return found;
    }
    return undefined;
  }
}
