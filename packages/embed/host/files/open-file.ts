import {
  closeDescriptor,
  descriptorStatus,
  type OpenMode,
  readDescriptor,
  writeDescriptor,
} from "../../../platform/index.ts";
import { failure } from "./failures.ts";
import { WriteBuffer } from "./write-buffer.ts";

export const ORIGINS = ["start", "current", "end"] as const;
export type Origin = (typeof ORIGINS)[number];

/** A file with a position. Node cannot move a descriptor's own, so it is kept here. */
export class OpenFile {
  readonly #descriptor: number;
  readonly #mode: OpenMode;
  readonly #output = new WriteBuffer("full", (bytes) => this.#write(bytes));
  /** Not counting what is buffered, and `null` for a pipe or a device. */
  #position: number | null;

  constructor(descriptor: number, mode: OpenMode, canSeek: boolean) {
    this.#descriptor = descriptor;
    this.#mode = mode;
    this.#position = canSeek ? 0 : null;
    if (canSeek && mode.appends && !mode.reads) this.seek("end", 0);
  }

  /** `undefined` if the file is not for writing. */
  get output(): WriteBuffer | undefined {
    return this.#mode.writes ? this.#output : undefined;
  }

  read(into: Uint8Array): number {
    if (!this.#mode.reads) throw failure("EBADF");
    this.#output.flush();

    const count = readDescriptor(this.#descriptor, into, this.#position);
    if (this.#position !== null) this.#position += count;
    return count;
  }

  seek(origin: Origin, offset: number): number {
    this.#output.flush();
    if (this.#position === null) throw failure("ESPIPE");

    const base = origin === "end" ? descriptorStatus(this.#descriptor).size : origin === "start" ? 0 : this.#position;
    const position = base + offset;
    if (position < 0 || !Number.isSafeInteger(position)) throw failure("EINVAL");

    this.#position = position;
    return position;
  }

  close(): void {
    try {
      this.#output.flush();
    } finally {
      closeDescriptor(this.#descriptor);
    }
  }

  #write(bytes: Uint8Array): void {
    const { appends } = this.#mode;
    writeDescriptor(this.#descriptor, bytes, appends ? null : this.#position);

    if (this.#position === null) return;
    this.#position = appends ? descriptorStatus(this.#descriptor).size : this.#position + bytes.length;
  }
}
