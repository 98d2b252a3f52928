/**
 * The file of an image: a word that gives the length of the JSON at its end, the sections, each aligned to 4 bytes, and
 * that JSON, which says where they are. An image is read only by the build that wrote it, so nothing is checked.
 */

/** Where a section starts, and its length in bytes. */
export type Section = [start: number, length: number];

const WORD = 4;

export class SectionWriter {
  readonly #parts: [start: number, bytes: Uint8Array][] = [];
  #length = WORD;

  bytes(bytes: Uint8Array): Section {
    const start = this.#length;
    this.#parts.push([start, bytes]);
    this.#length += Math.ceil(bytes.length / WORD) * WORD;
    return [start, bytes.length];
  }

  words(words: readonly number[]): Section {
    return this.bytes(new Uint8Array(Int32Array.from(words).buffer));
  }

  json(value: unknown): Section {
    return this.bytes(new TextEncoder().encode(JSON.stringify(value)));
  }

  finish(contents: unknown): Uint8Array {
    const [start, length] = this.json(contents);
    const file = new Uint8Array(this.#length);
    for (const [at, bytes] of this.#parts) file.set(bytes, at);
    new DataView(file.buffer).setUint32(0, length, true);
    return file.subarray(0, start + length);
  }
}

export class SectionReader {
  readonly #file: Uint8Array;
  readonly #decoder = new TextDecoder();

  constructor(file: Uint8Array) {
    this.#file = file.byteOffset % WORD === 0 ? file : file.slice();
  }

  contents<Contents>(): Contents {
    const [length] = this.words([0, WORD]);
    return this.json([this.#file.length - length, length]);
  }

  bytes([start, length]: Section): Uint8Array<ArrayBuffer> {
    return this.#file.subarray(start, start + length) as Uint8Array<ArrayBuffer>;
  }

  words([start, length]: Section): Int32Array {
    return new Int32Array(this.#file.buffer, this.#file.byteOffset + start, length / WORD);
  }

  json<Value>(section: Section): Value {
    return JSON.parse(this.#decoder.decode(this.bytes(section))) as Value;
  }
}
