/** WebAssembly's binary framing: enough to take a module apart and put it together again. */
import { FormatError } from "../../diagnostics/index.ts";
import { ByteWriter, PREAMBLE, Section } from "../../wasm-backend/index.ts";
import { decodeLossy, encodeText } from "../values/text.ts";

const MAGIC_BYTES = 4;

export interface RawSection {
  id: number;
  body: Uint8Array;
  /** In the file that it was read from. */
  end?: number;
}

export class ByteReader {
  position = 0;
  readonly #bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get remaining(): number {
    return this.#bytes.length - this.position;
  }

  take(length: number): Uint8Array {
    if (length > this.remaining) throw new FormatError(`it is cut short, by at least ${length - this.remaining} bytes`);

    this.position += length;
    return this.#bytes.subarray(this.position - length, this.position);
  }

  byte(): number {
    return this.take(1)[0];
  }

  unsigned(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 35; scale *= 0x80) {
      const byte = this.byte();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new FormatError("it is damaged: a number is too long");
  }

  name(): string {
    return decodeLossy(this.take(this.unsigned()));
  }

  list<T>(read: () => T): T[] {
    return Array.from({ length: this.unsigned() }, read);
  }
}

export function splitSections(bytes: Uint8Array): RawSection[] {
  if (bytes.length === 0) throw new FormatError("it is empty");

  const wrong = bytes.subarray(0, PREAMBLE.length).findIndex((byte, index) => byte !== PREAMBLE[index]);
  if (wrong >= MAGIC_BYTES) throw new FormatError("it is not a module of WebAssembly's version 1");
  if (wrong >= 0) throw new FormatError("it is not a WebAssembly module in the binary format");

  const reader = new ByteReader(bytes);
  const sections: RawSection[] = [];
  reader.take(PREAMBLE.length);
  while (reader.remaining > 0) {
    sections.push({ id: reader.byte(), body: reader.take(reader.unsigned()), end: reader.position });
  }
  return sections;
}

export function joinSections(sections: RawSection[]): Uint8Array<ArrayBuffer> {
  const out = new ByteWriter();
  out.bytes(PREAMBLE);

  for (const { id, body } of sections) {
    out.byte(id);
    out.unsigned(body.length);
    out.bytes(body);
  }
  return out.written().slice();
}

export function customSection(name: string, contents: string | Uint8Array): RawSection {
  const out = new ByteWriter();
  out.name(name);
  out.bytes(typeof contents === "string" ? encodeText(contents) : contents);
  return { id: Section.custom, body: out.written() };
}

/** Its `body` is what follows the name. */
export function findCustom(sections: RawSection[], name: string): RawSection | undefined {
  for (const section of sections.filter(({ id }) => id === Section.custom)) {
    const reader = new ByteReader(section.body);
    if (reader.name() === name) return { ...section, body: reader.take(reader.remaining) };
  }
  return undefined;
}
