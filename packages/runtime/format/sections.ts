/**
 * The file of an image: a word that gives the length of the JSON at its end, the sections, each aligned to 4 bytes, and
 * that JSON, which says where they are. An image is read only by the build that wrote it, so nothing is checked.
 */
import type { Parts } from "../../platform/index.ts";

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
  readonly #file: Parts;
  readonly #decoder = new TextDecoder();
  /** By start and length. Every runtime asks for the same few. */
  readonly #kept = new Map<string, Uint8Array<ArrayBuffer>>();

  constructor(file: Uint8Array | Parts) {
    this.#file = "read" in file ? file : partsOf(file);
  }

  contents<Contents>(): Contents {
    const [length] = this.words([0, WORD]);
    return this.json([this.#file.length - length, length]);
  }

  bytes([start, length]: Section): Uint8Array<ArrayBuffer> {
    const key = `${start} ${length}`;
    const bytes = this.#kept.get(key) ?? this.#file.read(start, length);
    this.#kept.set(key, bytes);
    return bytes;
  }

  words(section: Section): Int32Array {
    const { buffer, byteOffset, length } = this.bytes(section);
    return new Int32Array(buffer, byteOffset, length / WORD);
  }

  json<Value>(section: Section): Value {
    return JSON.parse(this.#decoder.decode(this.bytes(section))) as Value;
  }
}

function partsOf(file: Uint8Array): Parts {
  const aligned = (file.byteOffset % WORD === 0 ? file : file.slice()) as Uint8Array<ArrayBuffer>;
  return { length: file.length, read: (start, length) => aligned.subarray(start, start + length) };
}
