import type { Source } from "../../diagnostics/index.ts";
import type { Data, HirModule } from "../ir.ts";

/** One function of a chunk. Nothing of its body is lowered until `lower` is called. */
export interface ChunkFunction {
  readonly symbol: string;
  /** The symbols of its `Prototype`, which is in the chunk's `data`, and of its `Linkage`, which `lower` gives. */
  readonly prototype: string;
  readonly linkage: string;
  readonly name: string;
  /** Offsets in the source. */
  readonly start: number;
  readonly end: number;
  readonly captureNames: readonly string[];
  /** The function, its own data, and every import that it uses. */
  lower(): HirModule;
}

/** A piece of dynamic source, compiled: a file, or the text given to an `eval`. */
export interface Chunk {
  readonly source: Source;
  /** The symbol of the word that holds the chunk's `Unit`. */
  readonly anchor: string;
  /** The anchor and the prototypes. */
  readonly data: readonly Data[];
  /** The first is the top level, which captures nothing. */
  readonly functions: readonly ChunkFunction[];
}
