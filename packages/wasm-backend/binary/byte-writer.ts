import { isPlaceholder, moveRelocations, PADDED_BYTES, relocationAt } from "./relocation.ts";

/** The longest thing written without a second look at the capacity: a 64-bit LEB128. */
const HEADROOM = 10;

const SCRATCH = new DataView(new ArrayBuffer(8));

/** A growable buffer with WebAssembly's number formats. */
export class ByteWriter {
  length = 0;
  readonly relocations: number[] = [];
  #bytes = new Uint8Array(1024);

  byte(value: number): void {
    if (this.length === this.#bytes.length) this.#grow(1);
    this.#bytes[this.length++] = value;
  }

  bytes(values: ArrayLike<number>): void {
    if (this.length + values.length > this.#bytes.length) this.#grow(values.length);
    this.#bytes.set(values, this.length);
    this.length += values.length;
  }

  append(other: ByteWriter): void {
    for (const word of moveRelocations(other.relocations, this.length)) this.relocations.push(word);
    this.bytes(other.written());
  }

  unsigned(value: number): void {
    if (isPlaceholder(value)) {
      this.#placeholder(value, false);
      return;
    }
    if (this.length + HEADROOM > this.#bytes.length) this.#grow(HEADROOM);

    let rest = value >>> 0;
    while (rest > 0x7f) {
      this.#bytes[this.length++] = (rest & 0x7f) | 0x80;
      rest >>>= 7;
    }
    this.#bytes[this.length++] = rest;
  }

  signed(value: number): void {
    if (isPlaceholder(value)) {
      this.#placeholder(value, true);
      return;
    }
    if (this.length + HEADROOM > this.#bytes.length) this.#grow(HEADROOM);

    let rest = value | 0;
    while (rest < -0x40 || rest > 0x3f) {
      this.#bytes[this.length++] = (rest & 0x7f) | 0x80;
      rest >>= 7;
    }
    this.#bytes[this.length++] = rest & 0x7f;
  }

  signed64(value: bigint): void {
    if (this.length + HEADROOM > this.#bytes.length) this.#grow(HEADROOM);

    // Arithmetic on the two halves allocates nothing, where each step on a `bigint` would.
    SCRATCH.setBigInt64(0, value);
    let high = SCRATCH.getInt32(0);
    let low = SCRATCH.getInt32(4);
    while (high !== low >> 31) {
      this.#bytes[this.length++] = (low & 0x7f) | 0x80;
      low = (low >>> 7) | (high << 25);
      high >>= 7;
    }
    this.signed(low);
  }

  /** Two bytes for the price of one. */
  pair(first: number, second: number): void {
    if (this.length + 2 > this.#bytes.length) this.#grow(2);
    const bytes = this.#bytes;
    const at = this.length;
    bytes[at] = first;
    bytes[at + 1] = second;
    this.length = at + 2;
  }

  float32(value: number): void {
    this.#window(4).setFloat32(0, value, true);
  }

  float64(value: number): void {
    this.#window(8).setFloat64(0, value, true);
  }

  vector(value: bigint): void {
    const window = this.#window(16);
    window.setBigUint64(0, value, true);
    window.setBigUint64(8, value >> 64n, true);
  }

  /** The backend's own names are all ASCII. */
  name(text: string): void {
    this.unsigned(text.length);
    for (let index = 0; index < text.length; index++) this.byte(text.charCodeAt(index));
  }

  /** Leaves room for the length of what follows, for `endSized` to fill in without moving anything. */
  beginSized(): number {
    for (let index = 0; index < PADDED_BYTES; index++) this.byte(0);
    return this.length;
  }

  endSized(start: number): void {
    const size = this.length - start;
    for (let index = 0; index < PADDED_BYTES; index++) {
      const more = index < PADDED_BYTES - 1 ? 0x80 : 0;
      this.#bytes[start - PADDED_BYTES + index] = ((size >>> (7 * index)) & 0x7f) | more;
    }
  }

  written(): Uint8Array<ArrayBuffer> {
    return this.#bytes.subarray(0, this.length);
  }

  #placeholder(value: number, isSigned: boolean): void {
    this.relocations.push(...relocationAt(this.length, value, isSigned));
    this.endSized(this.beginSized());
  }

  #window(size: number): DataView {
    if (this.length + size > this.#bytes.length) this.#grow(size);
    this.length += size;
    return new DataView(this.#bytes.buffer, this.length - size, size);
  }

  #grow(needed: number): void {
    const larger = new Uint8Array(Math.max(this.#bytes.length * 2, this.length + needed));
    larger.set(this.#bytes);
    this.#bytes = larger;
  }
}
