/**
 * The functions and data of a typed module that its present version does not have. Typed code does not say when it drops
 * a pointer, so they are freed conservatively: when enough have gathered and no old call is left, memory is scanned.
 */
import type { Data, HirFunction, HirModule } from "../../hir/index.ts";
import type { Engine, GuestModule } from "../engine/index.ts";

/** What is worth a scan of all memory. A function counts as this many bytes, and so does the smallest datum. */
const BYTES_PER_SCAN = 64 * 1024;
const MIN_BYTES = 512;

function referencesOf(definition: HirFunction | Data): { symbol: string; isPointer: boolean }[] {
  if ("relocations" in definition) {
    return definition.relocations.map(({ symbol, kind }) => ({ symbol, isPointer: kind === "function" }));
  }
  return definition.blocks
    .flatMap(({ instructions }) => instructions)
    .flatMap((each) => ("symbol" in each ? { symbol: each.symbol, isPointer: each.op === "function" } : []));
}

export class Leftovers {
  readonly #engine: Engine;
  readonly #code: GuestModule;
  readonly #onFree: (symbol: string) => void;
  readonly #symbols = new Set<string>();
  /** The functions that memory may have pointers to. */
  readonly #pointedTo = new Set<string>();
  #bytesSinceScan = 0;

  constructor(engine: Engine, code: GuestModule, onFree: (symbol: string) => void) {
    this.#engine = engine;
    this.#code = code;
    this.#onFree = onFree;
  }

  /** For the code of a version that is being replaced. */
  notePointers(definitions: readonly (HirModule["functions" | "data"][number] | undefined)[]): void {
    for (const definition of definitions) {
      for (const { symbol, isPointer } of definition ? referencesOf(definition) : []) {
        if (isPointer) this.#pointedTo.add(symbol);
      }
    }
  }

  add(symbols: readonly string[]): void {
    for (const symbol of symbols) {
      const definition = this.#code.definition(symbol);
      this.#symbols.add(symbol);
      this.#bytesSinceScan += Math.max(MIN_BYTES, definition && "size" in definition ? definition.size : 0);
    }
    if (this.#bytesSinceScan < BYTES_PER_SCAN) return;

    // One that is left over later may be in use by a call that begins later.
    const candidates = new Set(this.#symbols);
    this.#bytesSinceScan = 0;
    this.#engine.retire(() => this.#sweep(candidates));
  }

  #sweep(candidates: Set<string>): void {
    const kept = new Set([...this.#symbols].filter((symbol) => !candidates.has(symbol)));
    for (const symbol of this.#foundInMemory(candidates)) kept.add(symbol);
    for (const symbol of kept) {
      const definition = this.#code.definition(symbol);
      for (const used of definition ? referencesOf(definition) : []) {
        if (this.#symbols.has(used.symbol)) kept.add(used.symbol);
      }
    }

    for (const symbol of candidates) {
      if (kept.has(symbol) || !this.#symbols.delete(symbol)) continue;
      this.#pointedTo.delete(symbol);
      this.#code.remove(symbol);
      this.#onFree(symbol);
    }
  }

  /** Those whose slot, or an address in which, is some word of memory. */
  #foundInMemory(candidates: Set<string>): string[] {
    const ranges = [...candidates].flatMap((symbol) => {
      const definition = this.#code.definition(symbol);
      const slot = this.#pointedTo.has(symbol) ? this.#code.callable(symbol)?.slot : undefined;
      const start = this.#code.address(symbol) ?? slot;
      if (start === undefined) return [];
      return { symbol, start, end: start + (definition && "size" in definition ? Math.max(definition.size, 1) : 1) };
    });
    if (ranges.length === 0) return [];
    ranges.sort((a, b) => a.start - b.start);

    const found = new Set<string>();
    const words = new Uint32Array(this.#engine.memory.bytes.buffer);
    const [{ start: lowest }] = ranges;
    const { end: highest } = ranges[ranges.length - 1];
    for (let index = 0; index < words.length; index++) {
      const word = words[index];
      if (word < lowest || word >= highest) continue;

      let low = 0;
      for (let high = ranges.length - 1; low < high; ) {
        const middle = (low + high + 1) >> 1;
        if (ranges[middle].start <= word) low = middle;
        else high = middle - 1;
      }
      if (word < ranges[low].end) found.add(ranges[low].symbol);
    }
    return [...found];
  }
}
