import { ZyntaxError } from "../diagnostics/index.ts";
import { decodeKeepingBytes } from "./byte-text.ts";

const fs = () => process.getBuiltinModule("node:fs");

export type FileProblem = "missing" | "folder" | "denied" | "other";

/** A file that could not be read or written. */
export class FileError extends ZyntaxError {
  override name = "FileError";
  readonly action: "read" | "write";
  readonly path: string;
  readonly problem: FileProblem;

  constructor(action: "read" | "write", path: string, cause: unknown) {
    const { problem, reason } = explain(cause);

    super(`cannot ${action} ${path}: ${reason}`, { cause });
    this.action = action;
    this.path = path;
    this.problem = problem;
  }
}

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

function explain(cause: unknown): { problem: FileProblem; reason: string } {
  switch (errorCode(cause)) {
    case "ENOENT":
    case "ENOTDIR":
      return { problem: "missing", reason: "no such file or folder" };
    case "EISDIR":
      return { problem: "folder", reason: "it is a folder" };
    case "EACCES":
    case "EPERM":
      return { problem: "denied", reason: "permission denied" };
    default:
      return { problem: "other", reason: (cause as Error).message };
  }
}

function reading<T>(path: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new FileError("read", path, cause);
  }
}

export function readBytes(path: string): Uint8Array {
  const buffer = reading(path, () => fs().readFileSync(path));

  // A Buffer's `slice` shares memory where a Uint8Array's copies, so callers get the plain type.
  return new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length);
}

/** Bytes that are read a part at a time. */
export interface Parts {
  readonly length: number;
  read(start: number, length: number): Uint8Array<ArrayBuffer>;
}

/** No descriptor is held between reads. A read fails if the file has changed size, since its parts have then moved. */
export function fileParts(path: string): Parts {
  const size = fileSize(path);

  const read = (start: number, length: number): Uint8Array<ArrayBuffer> => {
    const descriptor = fs().openSync(path, "r");
    try {
      if (fs().fstatSync(descriptor).size !== size) throw new Error("it has changed since it was first read");

      const bytes = new Uint8Array(length);
      for (let done = 0; done < length; ) {
        const count = fs().readSync(descriptor, bytes, done, length - done, start + done);
        if (count === 0) throw new Error(`it ends before byte ${start + length}`);
        done += count;
      }
      return bytes;
    } finally {
      fs().closeSync(descriptor);
    }
  };
  return { length: size, read: (start, length) => reading(path, () => read(start, length)) };
}

export function fileSize(path: string): number {
  return reading(path, () => fs().statSync(path)).size;
}

/** Reads UTF-8. A byte-order mark is kept, and so are stray bytes, as `decodeKeepingBytes` keeps them. */
export function readText(path: string): string {
  const buffer = reading(path, () => fs().readFileSync(path));
  const text = buffer.toString();
  return text.includes("\uFFFD") ? decodeKeepingBytes(buffer) : text;
}

/** The names in a folder, sorted. */
export function listFolder(path: string): string[] {
  return reading(path, () => fs().readdirSync(path)).sort();
}

/** What a path leads to, through symbolic links. `undefined` means nothing that this process can reach. */
export function fileKind(path: string): "file" | "folder" | undefined {
  try {
    const status = fs().statSync(path, { throwIfNoEntry: false });

    return status && (status.isDirectory() ? "folder" : "file");
  } catch {
    return undefined;
  }
}

/** The absolute path without symbolic links, or `undefined` where nothing can be reached. */
export function realPath(path: string): string | undefined {
  try {
    return fs().realpathSync.native(path);
  } catch {
    return undefined;
  }
}

/** Replaces a file in one step: a reader sees the old contents or the new, and a failure leaves the old. */
export function writeWhole(path: string, contents: string | Uint8Array): void {
  const target = realPath(path) ?? path;
  const draft = `${target}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;

  try {
    const old = fs().statSync(target, { throwIfNoEntry: false });

    // A pipe or a device is written to, never replaced.
    if (old && !old.isFile()) {
      fs().writeFileSync(target, contents);
      return;
    }

    fs().writeFileSync(draft, contents, { flag: "wx", mode: old?.mode, flush: true });
    fs().renameSync(draft, target);
  } catch (cause) {
    if (fileKind(draft)) fs().rmSync(draft);

    throw new FileError("write", path, cause);
  }
}
