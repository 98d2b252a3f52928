/** Which paths the `files` option lets a guest reach. A path is judged by where it really leads. */
import {
  baseName,
  folderOf,
  isInside,
  isSymbolicLink,
  joinPath,
  realPath,
  resolvePath,
  temporaryFolder,
} from "../../../platform/index.ts";
import { failure } from "./failures.ts";

export interface FileAccess {
  /** Folders whose files may be read. `"/"` stands for everything, on every system. */
  read?: readonly string[];
  /** Folders whose files may be made, written, renamed and removed. It does not let them be read. */
  write?: readonly string[];
}

export interface Rights {
  readonly reads: boolean;
  readonly writes: boolean;
}

const EVERYTHING = "/";

/** Linux's own limit. It also bounds the walk up to a folder that exists. */
export const MAX_PATH_BYTES = 4096;

class Folders {
  readonly isEverything: boolean;
  readonly #given: readonly string[];
  readonly #real: (string | undefined)[] = [];

  constructor(folders: readonly string[] = []) {
    this.isEverything = folders.includes(EVERYTHING);
    this.#given = this.isEverything ? [] : folders.map((folder) => resolvePath(folder));
  }

  /** Each is resolved once, so that a guest gains nothing by moving a link into its place. */
  get real(): string[] {
    this.#given.forEach((folder, index) => {
      this.#real[index] ??= realPath(folder);
    });
    return this.#real.filter((folder) => folder !== undefined);
  }

  has(real: string): boolean {
    return this.isEverything || this.real.some((folder) => isInside(folder, real));
  }
}

export class Grant {
  readonly #read: Folders;
  readonly #write: Folders;

  constructor({ read, write }: FileAccess = {}) {
    this.#read = new Folders(read);
    this.#write = new Folders(write);
  }

  /** With such rights a path goes to the system as it is, and may name a device or a pipe. */
  isUnlimited({ reads, writes }: Rights): boolean {
    return (!reads || this.#read.isEverything) && (!writes || this.#write.isEverything);
  }

  /** The path without links of the file that `path` leads to, or would make. */
  file(path: string, rights: Rights): string {
    if (this.isUnlimited(rights)) return path;

    const real = realPath(path);
    if (real !== undefined) return this.#expect(real, rights);

    // Creating a file through a link that leads nowhere yet would follow it.
    const entry = this.entry(path, rights);
    if (isSymbolicLink(entry)) throw failure("EACCES");
    return entry;
  }

  /** The name itself, even if it is a link. Its folder must be granted, so a granted folder cannot be removed. */
  entry(path: string, rights: Rights): string {
    if (this.isUnlimited(rights)) return path;

    const name = baseName(path);
    const folder = realPath(folderOf(path));
    if (folder === undefined) throw this.#missing(path, rights);

    this.#expect(folder, rights);
    if (name === "" || name === "." || name === "..") throw failure("EINVAL");
    return joinPath(folder, name);
  }

  /** Both ends of a move, which must not make readable what was not. */
  move(from: string, to: string): [string, string] {
    const rights = { reads: false, writes: true };
    const [source, target] = [this.entry(from, rights), this.entry(to, rights)];
    const isReadable = (entry: string): boolean => this.#read.has(realPath(folderOf(entry)) ?? entry);

    if (isReadable(target) && !isReadable(source)) throw failure("EACCES");
    return [source, target];
  }

  /** The system's own if that is granted. One that can be read back is better than one that cannot. */
  folderForTemporaries(): string {
    const system = realPath(temporaryFolder());
    const writable = [...(system !== undefined && this.#write.has(system) ? [system] : []), ...this.#write.real];
    if (writable.length === 0) throw failure("EACCES");

    return writable.find((folder) => this.#read.has(folder)) ?? writable[0];
  }

  #expect(real: string, { reads, writes }: Rights): string {
    // Both lists are resolved before a guest can change anything.
    const [canRead, canWrite] = [this.#read.has(real), this.#write.has(real)];
    if ((reads && !canRead) || (writes && !canWrite)) throw failure("EACCES");
    return real;
  }

  /** A guest does not learn what exists outside its folders. */
  #missing(path: string, rights: Rights): Error {
    for (let below = folderOf(path); folderOf(below) !== below; below = folderOf(below)) {
      const real = realPath(folderOf(below));
      if (real === undefined) continue;

      this.#expect(real, rights);
      return failure(isSymbolicLink(below) ? "EACCES" : "ENOENT");
    }
    return failure("EACCES");
  }
}
