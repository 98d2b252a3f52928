export const BUFFERINGS = ["no", "line", "full"] as const;
export type Buffering = (typeof BUFFERINGS)[number];

const CAPACITY = 16 * 1024;
const NEWLINE = 10;

/** Up to this length a loop is quicker than making a view to copy from. */
const SHORT_COPY = 48;

/** Gathers small writes, as C's streams do. */
export class WriteBuffer {
  buffering: Buffering;
  readonly #drain: (bytes: Uint8Array) => void;
  #bytes: Uint8Array | undefined;
  #length = 0;

  constructor(buffering: Buffering, drain: (bytes: Uint8Array) => void) {
    this.buffering = buffering;
    this.#drain = drain;
  }

  get isEmpty(): boolean {
    return this.#length === 0;
  }

  /** The range must lie within `source`. */
  add(source: Uint8Array, start: number, length: number): void {
    if (length > CAPACITY - this.#length) this.flush();
    if (length > CAPACITY || (this.buffering === "no" && this.isEmpty)) {
      this.#drain(source.subarray(start, start + length));
      return;
    }

    this.#bytes ??= new Uint8Array(CAPACITY);
    const bytes = this.#bytes;
    const at = this.#length;
    if (length > SHORT_COPY) bytes.set(source.subarray(start, start + length), at);
    else for (let index = 0; index < length; index++) bytes[at + index] = source[start + index];
    this.#length += length;

    if (this.buffering === "full") return;
    if (this.buffering === "no" || bytes.subarray(at, at + length).includes(NEWLINE)) this.flush();
  }

  /** What cannot be written is dropped, so that one failure is reported once. */
  flush(): void {
    const length = this.#length;
    this.#length = 0;
    if (this.#bytes && length !== 0) this.#drain(this.#bytes.subarray(0, length));
  }
}
