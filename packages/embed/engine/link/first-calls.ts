import { RuntimeError } from "../../../diagnostics/index.ts";
import type { Linker } from "./linker.ts";
import type { FunctionTable } from "./table.ts";

/** The table slots whose functions are compiled when they are first called. */
export class FirstCalls {
  readonly #table: FunctionTable;
  readonly #linker: Linker;
  readonly #compilers = new Map<number, () => void>();
  #stub: unknown;

  constructor(table: FunctionTable, linker: Linker) {
    this.#table = table;
    this.#linker = linker;
  }

  /** `compile` must fill the slot and `remove` it, or throw. */
  add(slot: number, compile: () => void): void {
    this.#stub ??= this.#linker.firstCallStub();
    this.#compilers.set(slot, compile);
    this.#table.set(slot, this.#stub);
  }

  remove(slot: number): void {
    this.#compilers.delete(slot);
  }

  compile(slot: number): void {
    const compile = this.#compilers.get(slot);
    if (compile === undefined) throw new RuntimeError("called a function whose code is gone");
    compile();
  }
}
