/** The part of a language's library that is written in the language itself, compiled at build time. */
import { Source, ZyntaxError } from "../../diagnostics/index.ts";
import type { Chunk, ChunkFunction, Data, HirModule, Import } from "../../hir/index.ts";
import { packagePath, readBytes } from "../../platform/index.ts";
import { Image } from "./image.ts";
import { type Section, SectionReader } from "./sections.ts";
import { restoreFunction, type StoredFunction } from "./stored-hir.ts";

export interface LoweredChunk extends Chunk {
  readonly moduleVariables: readonly string[];
}

/** Its `data` is empty, because its image holds that. */
export interface PreludeChunk extends LoweredChunk {
  /** The code of the top level. Its symbols are the anchor and the prototypes, of which only the first has its `code`. */
  readonly image: Image;
}

export interface StoredBody {
  functions: StoredFunction[];
  imports: Import[];
  data: (Omit<Data, "bytes"> & { bytes: Section })[];
}

/** The file's contents give the section of each one, by name. */
export interface StoredChunk {
  file: string;
  anchor: string;
  moduleVariables: readonly string[];
  image: Section;
  /** `body` is a `StoredBody`. */
  functions: (Omit<ChunkFunction, "lower"> & { body: Section })[];
}

export function isPreludeChunk(chunk: Chunk): chunk is PreludeChunk {
  return "image" in chunk;
}

/** A chunk is decoded when it is asked for, and the body of a function at its first call. */
export class Prelude {
  readonly #sections: SectionReader;
  readonly #stored: Record<string, Section>;
  readonly #chunks = new Map<string, PreludeChunk>();

  constructor(file: Uint8Array) {
    this.#sections = new SectionReader(file);
    this.#stored = this.#sections.contents();
  }

  /** `name` is that of a file, without its extension. */
  chunk(name: string): PreludeChunk {
    if (!Object.hasOwn(this.#stored, name)) throw new ZyntaxError(`the prelude has no '${name}'`);

    const chunk = this.#chunks.get(name) ?? this.#restoreChunk(this.#sections.json(this.#stored[name]));
    this.#chunks.set(name, chunk);
    return chunk;
  }

  #restoreChunk({ file, anchor, moduleVariables, image, functions }: StoredChunk): PreludeChunk {
    const sections = this.#sections;
    const source = new Source(file, "", true);

    const lower = (name: string, section: Section): HirModule => {
      const body = sections.json<StoredBody>(section);
      const site = { function: name, source, offset: 0, caller: null };
      return {
        functions: body.functions.map((fn) => restoreFunction(fn, site, (symbol) => symbol)),
        imports: body.imports,
        data: body.data.map((data) => ({ ...data, bytes: sections.bytes(data.bytes) })),
      };
    };

    return {
      source,
      anchor,
      moduleVariables,
      data: [],
      image: new Image(sections.bytes(image)),
      functions: functions.map((fn) => Object.assign(fn, { lower: () => lower(fn.name, fn.body) })),
    };
  }
}

const bundledPreludes = new Map<string, Prelude>();

/** What was built from the files in `languages/NAME/prelude/`. */
export function bundledPrelude(language: string): Prelude {
  const prelude = bundledPreludes.get(language) ?? new Prelude(readBytes(packagePath(`generated/${language}.prelude`)));
  bundledPreludes.set(language, prelude);
  return prelude;
}
