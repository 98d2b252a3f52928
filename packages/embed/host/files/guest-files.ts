/** The files of one runtime. Unless it says otherwise, a method throws what `errorNumber` takes. */
import {
  closeDescriptor,
  descriptorStatus,
  joinPath,
  type OpenMode,
  openDescriptor,
  removeEntry,
  renameEntry,
} from "../../../platform/index.ts";
import { errorNumber, failure } from "./failures.ts";
import { type FileAccess, Grant } from "./grant.ts";
import { OpenFile } from "./open-file.ts";

/** More than a script needs, and a quarter of what a process usually may have, so that the host keeps the rest. */
export const MAX_OPEN_FILES = 256;

/** Those below are the standard streams. */
const FIRST_HANDLE = 3;

/** Far above any source file. It keeps a guest from having the host read a huge file into its own memory. */
const MAX_WHOLE_BYTES = 256 * 1024 * 1024;
const FIRST_WHOLE_BYTES = 64 * 1024;

type Handles = Map<number, OpenFile>;

/** Closes the files of a runtime that was dropped without being disposed. */
let dropped: FinalizationRegistry<Handles> | undefined;

export class GuestFiles {
  readonly #grant: Grant;
  readonly #open: Handles = new Map();
  #isWatched = false;

  constructor(options: FileAccess | undefined) {
    this.#grant = new Grant(options);
  }

  open(path: string, mode: OpenMode): number {
    if (this.#open.size >= MAX_OPEN_FILES) throw failure("EMFILE");

    let handle = FIRST_HANDLE;
    while (this.#open.has(handle)) handle++;
    this.#open.set(handle, this.#openFile(path, mode));

    dropped ??= new FinalizationRegistry(closeAll);
    if (!this.#isWatched) dropped.register(this, this.#open);
    this.#isWatched = true;
    return handle;
  }

  at(handle: number): OpenFile {
    const file = this.#open.get(handle);
    if (!file) throw failure("EBADF");
    return file;
  }

  close(handle: number): void {
    const file = this.at(handle);
    this.#open.delete(handle);
    file.close();
  }

  /** Gives the number of a failure in place of throwing it. */
  readWhole(path: string, maxBytes: number): Uint8Array | number {
    let file: OpenFile | undefined;
    try {
      file = this.#openFile(path, { reads: true, writes: false });
      return readToEnd(file, Math.min(maxBytes, MAX_WHOLE_BYTES));
    } catch (error) {
      return errorNumber(error);
    } finally {
      file?.close();
    }
  }

  remove(path: string): void {
    removeEntry(this.#grant.entry(path, { reads: false, writes: true }));
  }

  rename(from: string, to: string): void {
    renameEntry(...this.#grant.move(from, to));
  }

  /** Makes an empty file under a new name, and gives its path. */
  createTemporary(): string {
    const path = joinPath(this.#grant.folderForTemporaries(), `zyntax_${Math.random().toString(36).slice(2)}`);

    this.#openFile(path, { reads: false, writes: true, creates: true, isPrivate: true }).close();
    return path;
  }

  /** As when a C program exits, there is nobody to tell of a failure. */
  flushAll(): void {
    for (const file of this.#open.values()) ignoringFailure(() => file.output?.flush());
  }

  closeAll(): void {
    closeAll(this.#open);
  }

  #openFile(path: string, mode: OpenMode): OpenFile {
    if (path.includes("\0")) throw failure("EINVAL");

    const isGuarded = !this.#grant.isUnlimited(mode);
    const descriptor = openDescriptor(this.#grant.file(path, mode), mode, isGuarded);
    const { kind } = descriptorStatus(descriptor);
    const canSeek = kind === "file" || kind === "folder";
    if (canSeek || !isGuarded) return new OpenFile(descriptor, mode, canSeek);

    // A pipe or a device could hold the thread past any deadline.
    closeDescriptor(descriptor);
    throw failure("EACCES");
  }
}

function readToEnd(file: OpenFile, maxBytes: number): Uint8Array {
  let bytes = new Uint8Array(FIRST_WHOLE_BYTES);

  for (let length = 0; ; ) {
    const count = file.read(bytes.subarray(length));
    if (count === 0) return bytes.subarray(0, length);

    length += count;
    if (length < bytes.length) continue;
    if (length >= maxBytes) throw failure("EFBIG");

    const larger = new Uint8Array(2 * length);
    larger.set(bytes);
    bytes = larger;
  }
}

function closeAll(open: Handles): void {
  for (const file of open.values()) ignoringFailure(() => file.close());
  open.clear();
}

function ignoringFailure(action: () => void): void {
  try {
    action();
  } catch (error) {
    errorNumber(error);
  }
}
