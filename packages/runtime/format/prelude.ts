/** The part of a language's library that is written in the language itself, parsed and lowered at build time. */
import { Source, ZyntaxError } from "../../diagnostics/index.ts";
import type { Chunk, ChunkFunction, Data, HirModule, Import } from "../../hir/index.ts";
import { packagePath, readBytes } from "../../platform/index.ts";
import { type Section, SectionReader, SectionWriter } from "./sections.ts";
import { restoreFunction, type StoredFunction, storeFunction } from "./stored-hir.ts";

export interface PreludeChunk extends Chunk {
  readonly moduleVariables: readonly string[];
}

type StoredData = Omit<Data, "bytes"> & { bytes: Section };

interface StoredBody {
  functions: StoredFunction[];
  imports: Import[];
  data: StoredData[];
}

interface StoredChunk {
  file: string;
  anchor: string;
  moduleVariables: readonly string[];
  data: StoredData[];
  /** `body` is a `StoredBody`. */
  functions: (Omit<ChunkFunction, "lower"> & { body: Section })[];
}

/** The file's contents give the section of each `StoredChunk`, by name. */
export function storePrelude(chunks: ReadonlyMap<string, PreludeChunk>): Uint8Array {
  const sections = new SectionWriter();
  const storeData = (data: Data): StoredData => ({ ...data, bytes: sections.bytes(data.bytes) });

  const storeBody = ({ functions, imports, data }: HirModule): Section =>
    sections.json({ functions: functions.map(storeFunction), imports, data: data.map(storeData) } satisfies StoredBody);

  const storeChunk = ({ source, anchor, moduleVariables, data, functions }: PreludeChunk): Section =>
    sections.json({
      file: source.file,
      anchor,
      moduleVariables,
      data: data.map(storeData),
      functions: functions.map((fn) => ({ ...fn, body: storeBody(fn.lower()) })),
    } satisfies StoredChunk);

  return sections.finish(Object.fromEntries(Array.from(chunks, ([name, chunk]) => [name, storeChunk(chunk)])));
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

  #restoreChunk({ file, anchor, moduleVariables, data, functions }: StoredChunk): PreludeChunk {
    const source = new Source(file, "", true);

    const lower = (name: string, section: Section): HirModule => {
      const body = this.#sections.json<StoredBody>(section);
      const site = { function: name, source, offset: 0, caller: null };
      const restored = body.functions.map((fn) => restoreFunction(fn, site, (symbol) => symbol));
      return { functions: restored, imports: body.imports, data: this.#restoreData(body.data) };
    };

    return {
      source,
      anchor,
      moduleVariables,
      data: this.#restoreData(data),
      functions: functions.map((fn) => Object.assign(fn, { lower: () => lower(fn.name, fn.body) })),
    };
  }

  #restoreData(stored: StoredData[]): Data[] {
    return stored.map((data) => Object.assign(data, { bytes: this.#sections.bytes(data.bytes) }));
  }
}

const bundledPreludes = new Map<string, Prelude>();

/** What was built from the files in `languages/NAME/prelude/`. */
export function bundledPrelude(language: string): Prelude {
  const prelude = bundledPreludes.get(language) ?? new Prelude(readBytes(packagePath(`generated/${language}.prelude`)));
  bundledPreludes.set(language, prelude);
  return prelude;
}
