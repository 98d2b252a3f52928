/** Gives each function of an image its index and each piece of data its offset. */
import type { Data, HirFunction, Import } from "../../hir/index.ts";
import { ADDRESS_ORIGIN, alignUp, CodeField, SLOT_ORIGIN, type Symbols } from "../../wasm-backend/index.ts";
import { BINDER, type ImageContents, type SymbolTable } from "../format/image.ts";
import type { SectionWriter } from "../format/sections.ts";

export class Placement implements Symbols {
  readonly memory: ImageContents["memory"];
  /** By index. */
  readonly callables: readonly Import[];
  readonly #indices: Map<string, number>;
  readonly #offsets = new Map<string, number>();
  readonly #data: Data[];
  readonly #dataStart: number;

  constructor(functions: HirFunction[], data: Data[]) {
    this.callables = [...functions, BINDER];
    this.#indices = new Map(this.callables.map(({ symbol }, index) => [symbol, index]));
    this.#data = data.filter(({ bytes }) => bytes.length > 0);
    this.#dataStart = functions.length * CodeField.size;

    let size = this.#dataStart;
    let alignment: number = CodeField.size;
    for (const each of [...this.#data, ...data.filter(({ bytes }) => bytes.length === 0)]) {
      const offset = alignUp(size, each.alignment);
      this.#offsets.set(each.symbol, offset);
      size = offset + Math.max(each.size, 1);
      alignment = Math.max(alignment, each.alignment);
    }
    this.memory = { size, alignment };
  }

  address(symbol: string): number {
    return ADDRESS_ORIGIN + this.#offsetOf(symbol);
  }

  callable(symbol: string): ReturnType<Symbols["callable"]> {
    const index = this.#indexOf(symbol);
    return { slot: SLOT_ORIGIN + index, signature: this.callables[index].signature };
  }

  /** Each pair is a name in the table, and the symbol that it stands for. */
  symbolTable(names: Iterable<[string, string]>): SymbolTable {
    const table: SymbolTable = { functions: {}, data: {} };
    for (const [name, symbol] of names) {
      if (this.#offsets.has(symbol)) table.data[name] = this.#offsetOf(symbol);
      else table.functions[name] = this.#indexOf(symbol);
    }
    return table;
  }

  writeData(sections: SectionWriter): ImageContents["data"] {
    const at = this.#dataStart;
    const last = this.#data.at(-1);
    const contents = new Uint8Array(last ? this.#offsetOf(last.symbol) + last.bytes.length - at : 0);
    const addresses: number[] = [];
    const pointers: number[] = [];

    for (const { symbol, bytes, relocations } of this.#data) {
      const start = this.#offsetOf(symbol);
      contents.set(bytes, start - at);
      for (const each of relocations) {
        if (each.kind === "data") addresses.push(start + each.at, this.#offsetOf(each.symbol) + each.offset);
        else pointers.push(start + each.at, this.#indexOf(each.symbol));
      }
    }

    const bytes = sections.bytes(contents);
    return { at, bytes, addresses: sections.words(addresses), pointers: sections.words(pointers) };
  }

  #indexOf(symbol: string): number {
    return this.#indices.get(symbol) ?? missing(symbol);
  }

  #offsetOf(symbol: string): number {
    return this.#offsets.get(symbol) ?? missing(symbol);
  }
}

function missing(symbol: string): never {
  throw new Error(`'${symbol}' is not in the image`);
}
