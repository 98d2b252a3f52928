import { LinkError } from "../../diagnostics/index.ts";
import {
  CALL_SIGNATURE,
  type Data,
  type HirFunction,
  type HirModule,
  type Import,
  type Signature,
} from "../../hir/index.ts";
import { Address, CounterField, signatureKey } from "../../wasm-backend/index.ts";
import { GuestFunction, type Scope } from "./guest-function.ts";
import type { LoadedImage } from "./image/loaded-image.ts";
import type { Callable } from "./link/table.ts";
import type { Machine } from "./run/machine.ts";
import type { Tiering } from "./tiers/tiering.ts";
import type { Tier } from "./version.ts";

type Undo = (() => void)[];
type Link = (wanted: Import) => Callable;

/** Data that a module uses and does not own. */
export type OutsideData = Pick<LoadedImage, "addressOf">;

/** A scope of symbols, filled by one or more HIR modules. */
export class GuestModule {
  readonly #machine: Machine;
  readonly #tiering: Tiering;
  readonly #functions = new Map<string, GuestFunction>();
  /** Functions that have a slot, but no code yet. */
  readonly #declared = new Map<string, Callable>();
  readonly #anchor: string | undefined;
  readonly #image: OutsideData | undefined;
  readonly #imports = new Map<string, Callable>();
  readonly #data = new Map<string, { data: Data; address: number }>();

  readonly #scope: Scope = {
    function: (symbol) => this.#functions.get(symbol),
    data: (symbol) => this.#data.get(symbol)?.data,
    address: (symbol) => this.address(symbol) ?? this.#machine.images.address(symbol) ?? undefinedSymbol(symbol),
    callable: (symbol) =>
      this.callable(symbol) ??
      this.#imports.get(symbol) ??
      this.#machine.images.callable(symbol) ??
      undefinedSymbol(symbol),
    anchor: () => (this.#anchor === undefined ? 0 : this.#scope.address(this.#anchor)),
  };

  constructor(machine: Machine, tiering: Tiering, anchor?: string, image?: OutsideData) {
    this.#image = image;
    this.#anchor = anchor;
    this.#machine = machine;
    this.#tiering = tiering;
  }

  /**
   * All or nothing. `link` is asked once for each new import and may throw; another signature is a `LinkError`.
   * A function whose symbol exists replaces it and keeps its slot. Data whose symbol exists keeps its contents.
   */
  add(hir: HirModule, link: Link): void {
    const undo: Undo = [];
    try {
      for (const wanted of hir.imports) this.#addImport(wanted, link, undo);
      const data = hir.data.filter(({ symbol }) => !this.#data.has(symbol));
      for (const each of data) this.#addData(each, undo);

      const replaced = hir.functions.map(({ symbol }) => symbol).filter((symbol) => this.#functions.has(symbol));
      const declared = hir.functions.filter(({ symbol }) => this.#declared.has(symbol));
      const functions = hir.functions.map((fn) => this.#addFunction(fn, undo));
      for (const each of data) this.#initialize(each);

      if (replaced.length > 0) this.#replace(functions, new Set(replaced));
      else this.#tiering.load(functions, this.#scope, declared.length > 0);
      for (const { symbol } of declared) this.#undeclare(symbol);
    } catch (error) {
      for (const step of undo.reverse()) step();
      throw error;
    }
  }

  /**
   * Gives a dynamic function its slot, which data may then name. At its first call, whose first argument must be a
   * `Function` with that slot as its `code`, what `produce` returns is added. If that throws, the call fails.
   */
  declare(symbol: string, produce: () => HirModule, link: Link): Callable {
    if (this.callable(symbol) !== undefined) throw new LinkError(symbol, `'${symbol}' is defined twice`);

    const { table, firstCalls } = this.#machine;
    const declared = { slot: table.allocate(), signature: CALL_SIGNATURE };
    this.#declared.set(symbol, declared);
    firstCalls.add(declared.slot, () => {
      this.add(produce(), link);
      if (this.#declared.has(symbol)) undefinedSymbol(symbol);
    });
    return declared;
  }

  /** A function's slot, whether or not it is compiled. */
  callable(symbol: string): Callable | undefined {
    return this.#functions.get(symbol) ?? this.#declared.get(symbol);
  }

  /** What an import has been linked to. */
  imported(symbol: string): Callable | undefined {
    return this.#imports.get(symbol);
  }

  /** One that is only declared is compiled now. */
  function(symbol: string): GuestFunction | undefined {
    const declared = this.#declared.get(symbol);
    if (declared !== undefined) this.#machine.firstCalls.compile(declared.slot);
    return this.#functions.get(symbol);
  }

  /** The address of a `Data`. */
  address(symbol: string): number | undefined {
    return this.#data.get(symbol)?.address ?? this.#image?.addressOf(symbol);
  }

  /** All its functions as one WebAssembly module, for inspection. */
  toWasm(tier: Tier): Uint8Array {
    return this.#tiering.inspect([...this.#functions.values()], this.#scope, tier);
  }

  /** Reclaims its slots, data and code, after the calls under way. What `link` returned is the caller's to release. */
  unload(): void {
    for (const fn of this.#functions.values()) fn.isLoaded = false;

    this.#machine.retire(() => this.discard());
  }

  /** `unload` at once, for code that a collector has found nothing to be running or able to call. */
  discard(): void {
    for (const fn of this.#functions.values()) this.#free(fn);
    for (const [symbol, { slot }] of this.#declared) {
      this.#undeclare(symbol);
      this.#machine.table.free(slot);
    }
    for (const { address } of this.#data.values()) this.#machine.memory.free(address);
    this.#functions.clear();
    this.#imports.clear();
    this.#data.clear();
  }

  /** What a function or a datum is made of. Undefined for an import. */
  definition(symbol: string): HirFunction | Data | undefined {
    return this.#functions.get(symbol)?.hir ?? this.#data.get(symbol)?.data;
  }

  /** Frees a function or a datum that nothing refers to any more, or forgets an import. */
  remove(symbol: string): void {
    const fn = this.#functions.get(symbol);
    const data = this.#data.get(symbol);
    if (fn) this.#free(fn);
    if (data) this.#machine.memory.free(data.address);
    for (const symbols of [this.#functions, this.#data, this.#imports]) symbols.delete(symbol);
  }

  #addImport(wanted: Import, link: Link, undo: Undo): void {
    const { symbol, signature } = wanted;
    if (this.#imports.has(symbol)) return;

    const { slot, signature: found, isFixed } = link(wanted);
    expectSignature(symbol, signature, found);
    this.#imports.set(symbol, { slot, signature, isFixed });
    undo.push(() => this.#imports.delete(symbol));
  }

  #addData(data: Data, undo: Undo): void {
    const address = this.#machine.memory.allocate(data.size, data.alignment);
    this.#data.set(data.symbol, { data, address });
    undo.push(() => {
      this.#data.delete(data.symbol);
      this.#machine.memory.free(address);
    });
  }

  #addFunction(hir: HirFunction, undo: Undo): GuestFunction {
    const existing = this.#functions.get(hir.symbol);
    if (existing !== undefined) {
      const previous = existing.hir;
      expectSignature(hir.symbol, existing.signature, hir.signature);
      existing.hir = hir;
      undo.push(() => {
        existing.hir = previous;
      });
      return existing;
    }

    const { memory, table } = this.#machine;
    const declared = this.#declared.get(hir.symbol);
    if (declared !== undefined) expectSignature(hir.symbol, declared.signature, hir.signature);

    const counters = memory.allocate(CounterField.size);
    const fn = new GuestFunction(hir, this.#scope, this.#tiering, declared?.slot ?? table.allocate(), counters);
    this.#functions.set(hir.symbol, fn);
    undo.push(() => {
      this.#functions.delete(hir.symbol);
      if (declared === undefined) this.#free(fn);
      else memory.free(counters);
    });
    return fn;
  }

  #undeclare(symbol: string): void {
    this.#machine.firstCalls.remove(this.#scope.callable(symbol).slot);
    this.#declared.delete(symbol);
  }

  #initialize({ symbol, bytes, relocations }: Data): void {
    const { memory } = this.#machine;
    const address = this.#scope.address(symbol);
    memory.bytes.set(bytes, address);

    for (const { at, kind, symbol: target, offset } of relocations) {
      const value = kind === "data" ? this.#scope.address(target) + offset : this.#scope.callable(target).slot;
      memory.view.setUint32(address + at, value, true);
    }
  }

  /** Code that assumed a replaced function is compiled again with it, and so is code that assumed that code. */
  #replace(added: GuestFunction[], stale: Set<string>): void {
    const all = [...this.#functions.values()];
    for (const symbol of stale) {
      for (const fn of all) if (fn.installed?.assumes.has(symbol)) stale.add(fn.hir.symbol);
    }
    const outdated = all.filter((fn) => stale.has(fn.hir.symbol));
    const old = outdated.flatMap((fn) => fn.versions);

    this.#tiering.load([...new Set([...added, ...outdated])], this.#scope);
    const { view } = this.#machine.memory;
    view.setInt32(Address.replacements, view.getInt32(Address.replacements, true) + 1, true);

    for (const fn of outdated) fn.versions = fn.versions.filter((version) => version === fn.installed?.version);
    for (const { continuations } of all.flatMap((fn) => fn.versions)) {
      old.push(...continuations.values());
      continuations.clear();
    }
    this.#machine.retire(() => {
      for (const version of old) this.#machine.versions.free(version);
    });
  }

  #free(fn: GuestFunction): void {
    const { memory, table, versions } = this.#machine;
    for (const version of fn.versions) versions.free(version);
    this.#tiering.forget(fn);
    fn.isLoaded = false;
    fn.installed = null;
    fn.versions = [];
    table.free(fn.slot);
    memory.free(fn.counters);
  }
}

function undefinedSymbol(symbol: string): never {
  throw new LinkError(symbol, `'${symbol}' is used, but is neither defined nor imported`);
}

function expectSignature(symbol: string, expected: Signature, found: Signature): void {
  const [wanted, actual] = [signatureKey(expected), signatureKey(found)];
  if (wanted !== actual) throw new LinkError(symbol, `'${symbol}' is called as ${wanted}, but it is ${actual}`);
}
