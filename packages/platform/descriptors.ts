/** Open files by their descriptors. Each function throws the system's error as it is, for `errorCode`. */
const fs = () => process.getBuiltinModule("node:fs");

export interface OpenMode {
  readonly reads: boolean;
  readonly writes: boolean;
  readonly creates?: boolean;
  readonly truncates?: boolean;
  readonly appends?: boolean;
  /** The file must not exist yet, and is made for its owner alone. */
  readonly isPrivate?: boolean;
}

export interface FileStatus {
  /** A `device` is a terminal or the like, and a `stream` a pipe or a socket. */
  readonly kind: "file" | "folder" | "device" | "stream";
  readonly size: number;
}

/** A guarded open fails if the last part of the path is a symbolic link, and does not wait for a pipe's other end. */
export function openDescriptor(path: string, mode: OpenMode, isGuarded: boolean): number {
  const flag = fs().constants;
  let flags = mode.writes ? (mode.reads ? flag.O_RDWR : flag.O_WRONLY) : flag.O_RDONLY;

  if (mode.creates) flags |= flag.O_CREAT;
  if (mode.truncates) flags |= flag.O_TRUNC;
  if (mode.appends) flags |= flag.O_APPEND;
  if (mode.isPrivate) flags |= flag.O_EXCL;
  if (isGuarded) flags |= flag.O_NOFOLLOW | flag.O_NONBLOCK;
  return fs().openSync(path, flags, mode.isPrivate ? 0o600 : 0o666);
}

export function closeDescriptor(descriptor: number): void {
  fs().closeSync(descriptor);
}

export function descriptorStatus(descriptor: number): FileStatus {
  const status = fs().fstatSync(descriptor);
  const { size } = status;

  if (status.isFile()) return { kind: "file", size };
  if (status.isDirectory()) return { kind: "folder", size };
  return { kind: status.isCharacterDevice() ? "device" : "stream", size };
}

/** Returns the count, which is 0 at the end. A position of `null` is for what cannot seek. */
export function readDescriptor(descriptor: number, into: Uint8Array, position: number | null): number {
  return fs().readSync(descriptor, into, 0, into.length, position);
}

export function writeDescriptor(descriptor: number, bytes: Uint8Array, position: number | null): void {
  for (let done = 0; done < bytes.length; ) {
    done += fs().writeSync(descriptor, bytes, done, bytes.length - done, position === null ? null : position + done);
  }
}

export function isSymbolicLink(path: string): boolean {
  try {
    return fs().lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}

/** A file, a link or an empty folder. */
export function removeEntry(path: string): void {
  if (fs().lstatSync(path).isDirectory()) fs().rmdirSync(path);
  else fs().unlinkSync(path);
}

export function renameEntry(from: string, to: string): void {
  fs().renameSync(from, to);
}

export function temporaryFolder(): string {
  return process.getBuiltinModule("node:os").tmpdir();
}
