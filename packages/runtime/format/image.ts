/**
 * A language's native code, compiled. Loading gives it one block of memory and one run of table slots:
 *
 *     memory   a record for each function, then the data that has contents, then the data that starts as zeros
 *     slots    each function, then the binder, then each resumer
 *
 * The first functions stand in for the externs. Each calls the binder with its index, which puts the real function
 * into its slot, and then calls that. So an extern that a program never calls costs it nothing.
 */
import type { Import, Message, Signature, ValueType } from "../../hir/index.ts";
import { fileParts, type Parts, packagePath } from "../../platform/index.ts";
import { type Section, SectionReader } from "./sections.ts";
import type { StoredFunction } from "./stored-hir.ts";

/** Its result means nothing. Every start also asks the host for pages, and one signature lets the two share their glue. */
export const BINDER: Import = { symbol: "image.bind", signature: { params: ["i32"], results: ["i32"] } };

/** A WebAssembly module with placeholders, which puts its functions into their slots when it is instantiated. */
export interface StoredModule {
  bytes: Section;
  relocations: Section;
}

/** Functions by their index, and data by its offset in the block. */
export interface SymbolTable {
  functions: Record<string, number>;
  data: Record<string, number>;
}

export interface StoredTemplate {
  fn: StoredFunction;
  symbols: SymbolTable;
}

export type StoredFailure = [message: Message, argumentTypes: ValueType[]];

export interface ImageContents {
  name: string;
  memory: { size: number; alignment: number };
  functionCount: number;
  slotCount: number;
  exports: SymbolTable;
  /** The symbols of the externs, such as `host.write`. */
  externs: string[];
  signatures: Signature[];
  /** Words: for each function, its index in `signatures`, and the section of its `StoredTemplate` or two zeros. */
  functions: Section;

  code: StoredModule;
  /** `pointers` as in `data`: they are the fields of the records. */
  resumers: StoredModule & { pointers: Section };
  /** `addresses` and `pointers` are pairs of words: a place in the block, and the offset or slot that goes there. */
  data: { at: number; bytes: Section; addresses: Section; pointers: Section };
  /** JSON: a `StoredFailure` under `FUNCTION:POINT`. */
  failures: Section;
}

export const WORDS_PER_FUNCTION = 3;

/** It belongs to no runtime, and can be loaded into many. */
export class Image {
  readonly sections: SectionReader;
  readonly contents: ImageContents;

  constructor(file: Uint8Array | Parts) {
    this.sections = new SectionReader(file);
    this.contents = this.sections.contents();
  }
}

const bundledImages = new Map<string, Image>();

/** The image that was built from `languages/NAME/native/root.zig`. A start reads a quarter of its file. */
export function bundledImage(language: string): Image {
  const image = bundledImages.get(language) ?? new Image(fileParts(packagePath(`generated/${language}.image`)));
  bundledImages.set(language, image);
  return image;
}
