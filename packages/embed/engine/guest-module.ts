import { LinkError } from "../../diagnostics/index.ts";
import type { Data, HirFunction, HirModule, Import, Signature } from "../../hir/index.ts";
import { CounterField, signatureKey } from "../../wasm-backend/index.ts";
import { GuestFunction, type Scope } from "./guest-function.ts";
import type { Callable } from "./link/table.ts";
import type { Machine } from "./run/machine.ts";
import type { Tiering } from "./tiers/tiering.ts";
import type { Tier } from "./version.ts";

type Undo = (() => void)[];

/** A scope of symbols, filled by one or more HIR modules. */
export class GuestModule {
  readonly #machine: Machine;
  readonly #tiering: Tiering;
  readonly #functions = new Map<string, GuestFunction>();
  readonly #imports = new Map<string, Callable>();
  readonly #data = new Map<string, { data: Data; address: number }>();

  readonly #scope: Scope = {
    function: (symbol) => this.#functions.get(symbol),
    data: (symbol) => this.#data.get(symbol)?.data,
    address: (symbol) =>
      this.#data.get(symbol)?.address ?? this.#machine.images.address(symbol) ?? undefinedSymbol(symbol),
    callable: (symbol) =>
      this.#functions.get(symbol) ??
      this.#imports.get(symbol) ??
      this.#machine.images.callable(symbol) ??
      undefinedSymbol(symbol),
  };

  constructor(machine: Machine, tiering: Tiering) {
    this.#machine = machine;
    this.#tiering = tiering;
  }

  /**
   * All or nothing. `link` is asked once for each new import and may throw; another signature is a `LinkError`.
   * A function whose symbol exists replaces it and keeps its slot. Data whose symbol exists keeps its contents.
   */
  add(hir: HirModule, link: (wanted: Import) => Callable): void {
    const undo: Undo = [];
    try {
      for (const wanted of hir.imports) this.#addImport(wanted, link, undo);
      const data = hir.data.filter(({ symbol }) => !this.#data.has(symbol));
      for (const each of data) this.#addData(each, undo);

      const replaced = hir.functions.map(({ symbol }) => symbol).filter((symbol) => this.#functions.has(symbol));
      const functions = hir.functions.map((fn) => this.#addFunction(fn, undo));
      for (const each of data) this.#initialize(each);

      this.#compile(functions, new Set(replaced));
    } catch (error) {
      for (const step of undo.reverse()) step();
      throw error;
    }
  }

  function(symbol: string): GuestFunction | undefined {
    return this.#functions.get(symbol);
  }

  /** The address of a `Data`. */
  address(symbol: string): number | undefined {
    return this.#data.get(symbol)?.address;
  }

  /** All its functions as one WebAssembly module, for inspection. */
  toWasm(tier: Tier): Uint8Array {
    return this.#tiering.inspect([...this.#functions.values()], this.#scope, tier);
  }

  /** Reclaims its slots, data and code, after the calls under way. What `link` returned is the caller's to release. */
  unload(): void {
    for (const fn of this.#functions.values()) fn.isLoaded = false;

    this.#machine.retire(() => {
      for (const fn of this.#functions.values()) this.#free(fn);
      for (const { address } of this.#data.values()) this.#machine.memory.free(address);
      this.#functions.clear();
      this.#imports.clear();
      this.#data.clear();
    });
  }

  #addImport(wanted: Import, link: (wanted: Import) => Callable, undo: Undo): void {
    const { symbol, signature } = wanted;
    if (this.#imports.has(symbol)) return;

    const { slot, signature: found } = link(wanted);
    expectSignature(symbol, signature, found);
    this.#imports.set(symbol, { slot, signature });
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
    const counters = memory.allocate(CounterField.size);
    const fn = new GuestFunction(hir, this.#scope, this.#tiering, table.allocate(), counters);
    this.#functions.set(hir.symbol, fn);
    undo.push(() => {
      this.#functions.delete(hir.symbol);
      this.#free(fn);
    });
    return fn;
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
  #compile(added: GuestFunction[], stale: Set<string>): void {
    if (stale.size === 0) {
      this.#tiering.load(added, this.#scope);
      return;
    }

    const all = [...this.#functions.values()];
    for (const symbol of stale) {
      for (const fn of all) if (fn.installed?.assumes.has(symbol)) stale.add(fn.hir.symbol);
    }
    const outdated = all.filter((fn) => stale.has(fn.hir.symbol));
    const old = outdated.flatMap((fn) => fn.versions);

    this.#tiering.load([...new Set([...added, ...outdated])], this.#scope);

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
