import { LinkError, Source } from "../../../diagnostics/index.ts";
import { type HirFunction, type Import, RARE_SYMBOL, type Site } from "../../../hir/index.ts";
import {
  BINDER,
  type Image,
  restoreFunction,
  type StoredFailure,
  type StoredModule,
  type StoredTemplate,
  WORDS_PER_FUNCTION,
} from "../../../runtime/index.ts";
import { CodeField, type FailurePoint, relocate, signatureKey } from "../../../wasm-backend/index.ts";
import type { Callable } from "../link/table.ts";
import { makeHostFunction } from "../run/crossings.ts";
import type { Machine } from "../run/machine.ts";

/** Gives the function for an extern, whose symbol is such as `host.write`. It is asked at the extern's first call. */
export type LinkExtern = (wanted: Import) => Callable;

export interface ImageCallable extends Callable {
  /** Whether its slot always holds the same code. Only that of an extern does not. */
  readonly isFixed: boolean;
}

/** Runtimes that are set up alike put an image in one place, and then share its machine code. */
const lastCompiled = new WeakMap<StoredModule, { address: number; slot: number; module: WebAssembly.Module }>();

/** An image in one engine, where it stays for as long as the engine does. */
export class LoadedImage {
  readonly image: Image;
  /** The symbols that the templates decoded so far mention. Each starts with the image's name and a colon. */
  readonly mentioned = { callables: new Map<string, ImageCallable>(), addresses: new Map<string, number>() };

  readonly #machine: Machine;
  readonly #address: number;
  readonly #firstSlot: number;
  readonly #functions: Int32Array;
  readonly #source: Source;
  readonly #templates = new Map<number, HirFunction>();
  #failures: Record<string, StoredFailure | undefined> | undefined;
  #hasResumers = false;

  constructor(machine: Machine, image: Image, link: LinkExtern) {
    const { contents, sections } = image;
    const { data, memory } = contents;
    this.image = image;
    this.#machine = machine;
    this.#functions = sections.words(contents.functions);
    this.#source = new Source(contents.name, "", true);
    this.#address = machine.memory.allocate(memory.size, memory.alignment);
    this.#firstSlot = machine.table.allocateRange(contents.slotCount);

    machine.memory.bytes.set(sections.bytes(data.bytes), this.#address + data.at);
    this.#writeWords(sections.words(data.addresses), this.#address);
    this.#writeWords(sections.words(data.pointers), this.#firstSlot);
    this.#instantiate(contents.code);

    const binder = makeHostFunction(machine, BINDER.signature, (index) => void this.#bind(Number(index), link), {});
    this.#copyCode(binder, contents.functionCount);
  }

  /** Whether the image has a function with a symbol such as `operations.+`. */
  has(symbol: string): boolean {
    return this.slotOf(symbol) !== undefined;
  }

  slotOf(symbol: string): number | undefined {
    const { functions } = this.image.contents.exports;
    return Object.hasOwn(functions, symbol) ? this.#firstSlot + functions[symbol] : undefined;
  }

  /** Throws a `LinkError` if there is none. */
  callable(symbol: string): ImageCallable {
    return this.#callable((this.slotOf(symbol) ?? this.#missing(symbol)) - this.#firstSlot);
  }

  /** Of a `pub var` in one of the image's namespaces. Throws a `LinkError` if there is none. */
  address(symbol: string): number {
    return this.addressOf(symbol) ?? this.#missing(symbol);
  }

  addressOf(symbol: string): number | undefined {
    const { data } = this.image.contents.exports;
    return Object.hasOwn(data, symbol) ? this.#address + data[symbol] : undefined;
  }

  /** The function in a slot, if that is one of this image's. */
  callableAt(slot: number): ImageCallable | undefined {
    const index = slot - this.#firstSlot;
    return this.#isFunction(index) ? this.#callable(index) : undefined;
  }

  /** The optimised HIR of a small function. Callers share it, and must not change it. */
  template(slot: number): HirFunction | undefined {
    const index = slot - this.#firstSlot;
    if (!this.#isFunction(index)) return undefined;

    const at = index * WORDS_PER_FUNCTION;
    const [start, length] = [this.#functions[at + 1], this.#functions[at + 2]];
    if (length > 0 && !this.#templates.has(index)) {
      this.#templates.set(index, this.#restore(this.image.sections.json([start, length])));
    }
    return this.#templates.get(index);
  }

  /** `code` is the address of a function's record. */
  failure(code: number, id: number): FailurePoint | undefined {
    const index = this.#recordIndex(code);
    if (!this.#isFunction(index)) return undefined;

    this.#failures ??= this.image.sections.json(this.image.contents.failures);
    const failure = this.#failures?.[`${index}:${id}`];
    return failure && { kind: "failure", id, site: this.#site(""), message: failure[0], argumentTypes: failure[1] };
  }

  /** Puts all the resumers in place, if they are not yet and `address` is in the record of one of the functions. */
  linkResumers(address: number): boolean {
    if (this.#hasResumers || !this.#isFunction(this.#recordIndex(address))) return false;

    const { resumers } = this.image.contents;
    this.#instantiate(resumers);
    this.#writeWords(this.image.sections.words(resumers.pointers), this.#firstSlot);
    this.#hasResumers = true;
    return true;
  }

  #isFunction(index: number): boolean {
    return index >= 0 && index < this.image.contents.functionCount;
  }

  #recordIndex(address: number): number {
    return Math.floor(((address >>> 0) - this.#address) / CodeField.size);
  }

  #callable(index: number): ImageCallable {
    const { signatures, externs } = this.image.contents;
    const signature = signatures[this.#functions[index * WORDS_PER_FUNCTION]];
    return { slot: this.#firstSlot + index, signature, isFixed: index >= externs.length };
  }

  #bind(index: number, link: LinkExtern): void {
    const symbol = this.image.contents.externs[index];
    if (symbol === undefined) this.#missing(`extern ${index}`);

    const { signature } = this.#callable(index);
    const target = link({ symbol, signature });
    const [wanted, actual] = [signatureKey(signature), signatureKey(target.signature)];
    if (wanted !== actual) throw new LinkError(symbol, `'${symbol}' is called as ${wanted}, but it is ${actual}`);
    this.#copyCode(target, index);
  }

  #copyCode({ slot }: Callable, index: number): void {
    const { table } = this.#machine;
    table.set(this.#firstSlot + index, table.wasm.get(slot));
  }

  #writeWords(pairs: Int32Array, origin: number): void {
    const { view } = this.#machine.memory;
    for (let at = 0; at < pairs.length; at += 2)
      view.setUint32(this.#address + pairs[at], origin + pairs[at + 1], true);
  }

  #instantiate(stored: StoredModule): void {
    const { sections } = this.image;
    const [address, slot] = [this.#address, this.#firstSlot];
    let compiled = lastCompiled.get(stored);

    if (compiled?.address !== address || compiled.slot !== slot) {
      // Every placeholder is written anew each time, and V8 takes a copy, so the file's own bytes serve.
      const bytes = sections.bytes(stored.bytes);
      relocate(bytes, sections.words(stored.relocations), address, slot);
      compiled = { address, slot, module: new WebAssembly.Module(bytes) };
      lastCompiled.set(stored, compiled);
    }
    this.#machine.linker.instantiate(compiled.module);
  }

  #restore({ fn, symbols }: StoredTemplate): HirFunction {
    const { callables, addresses } = this.mentioned;
    const rename = (symbol: string): string =>
      symbol === RARE_SYMBOL ? symbol : `${this.image.contents.name}:${symbol}`;

    for (const [symbol, index] of Object.entries(symbols.functions))
      callables.set(rename(symbol), this.#callable(index));
    for (const [symbol, offset] of Object.entries(symbols.data)) addresses.set(rename(symbol), this.#address + offset);
    return restoreFunction(fn, this.#site(fn.symbol), rename);
  }

  #site(name: string): Site {
    return { function: name, source: this.#source, offset: 0, caller: null };
  }

  #missing(symbol: string): never {
    throw new LinkError(symbol, `the image of ${this.image.contents.name} has no '${symbol}'`);
  }
}
