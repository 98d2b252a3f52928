/** Instantiates modules against one memory and one table, and rations which of them may import that table. */
import type { Signature } from "../../../hir/index.ts";
import {
  type ControlExport,
  type CoreExports,
  type Encoded,
  encodeControl,
  encodeCore,
  encodeEntry,
  encodeFirstCall,
  encodeHostThunk,
  encodeStubs,
  fixedImportName,
  IMPORT_NAMESPACE,
  signatureKey,
} from "../../../wasm-backend/index.ts";
import type { RawFunction } from "../raw-values.ts";
import type { GuestMemory } from "./memory.ts";
import type { FunctionTable } from "./table.ts";

export type RequestHandler = (request: number, a: number, b: number, c: number, d: number) => number;

/**
 * On Node 20 an instance that imports the table is never freed, holds a copy of it and slows each `table.set`. So each
 * use has a ration, after which its modules call through stubs. Loads get few: the first are the long-lived ones.
 * What is compiled at its first call comes one function at a time, and gets none.
 */
const TABLE_RATIONS = { load: 8, entry: 16, hot: 64, firstCall: 0 };

export type TableUse = keyof typeof TABLE_RATIONS;

/** Glue depends only on a signature, so engines share it. A host uses a few dozen; the bound is for generated ones. */
const MAX_SHARED_MODULES = 1024;

const sharedModules = new Map<string, WebAssembly.Module>();

export class Linker {
  readonly core: CoreExports;
  /** The memory, the table, the budget, the core's services, and every stub so far. */
  readonly #imports: WebAssembly.ModuleImports;
  readonly #table: FunctionTable;
  readonly #rations = { ...TABLE_RATIONS };
  readonly #entries = new Map<string, RawFunction>();

  constructor(memory: GuestMemory, table: FunctionTable, request: RequestHandler) {
    const budget = new WebAssembly.Global({ value: "i32", mutable: true }, 0);
    const { left: patience, full: fullPatience } = memory.patience;
    this.#table = table;
    this.#imports = { memory: memory.wasm, table: table.wasm, budget, patience, fullPatience, request };

    const exports = this.instantiate(shared("core", encodeCore));
    this.core = exports as unknown as CoreExports;
    Object.assign(this.#imports, exports);
  }

  /** Whether the next module for this use may import the table. */
  mayImportTable(use: TableUse): boolean {
    return this.#rations[use] > 0;
  }

  /** `bytes` may be Binaryen's version of the module. */
  link(encoded: Encoded, use: TableUse, bytes = encoded.bytes): WebAssembly.Exports {
    this.#makeStubs(encoded.stubs);
    const exports = this.instantiate(new WebAssembly.Module(bytes), this.#importsOf(encoded));
    if (encoded.importsTable) this.#rations[use]--;
    return exports;
  }

  /** Takes a slot, and then the arguments of the function in it. */
  entry(signature: Signature): RawFunction {
    const key = signatureKey(signature);
    let entry = this.#entries.get(key);
    if (entry !== undefined) return entry;

    const importsTable = this.mayImportTable("entry");
    if (importsTable) this.#rations.entry--;
    else this.#makeStubs([signature]);

    const module = shared(`entry ${importsTable} ${key}`, () => encodeEntry(signature, importsTable));
    entry = this.instantiate(module).enter as RawFunction;
    this.#entries.set(key, entry);
    return entry;
  }

  /** A function for the table that calls `host`. */
  thunk(signature: Signature, host: RawFunction): unknown {
    const module = shared(`thunk ${signatureKey(signature)}`, () => encodeHostThunk(signature));
    return this.instantiate(module, { budget: this.#imports.budget, host }).thunk;
  }

  control(): Record<ControlExport, unknown> {
    return this.instantiate(shared("control", encodeControl)) as Record<ControlExport, unknown>;
  }

  firstCallStub(): unknown {
    return this.instantiate(shared("first call", encodeFirstCall)).stub;
  }

  #importsOf({ fixed, callees }: Encoded): WebAssembly.ModuleImports {
    const own = new Map(fixed.map(({ slot }, index) => [fixedImportName(index), this.#table.wasm.get(slot)]));
    if (callees.length === 0) return { ...this.#imports, ...Object.fromEntries(own) };

    const { memory, table, patience } = this.#imports;
    return { memory, table, patience, callees: tableOf(callees.map((name) => own.get(name) ?? this.#imports[name])) };
  }

  #makeStubs(signatures: Signature[]): void {
    const missing = signatures.filter((signature) => !(signatureKey(signature) in this.#imports));
    if (missing.length === 0) return;
    Object.assign(this.#imports, this.instantiate(new WebAssembly.Module(encodeStubs(missing))));
  }

  instantiate(module: WebAssembly.Module, imports = this.#imports): WebAssembly.Exports {
    return new WebAssembly.Instance(module, { [IMPORT_NAMESPACE]: imports }).exports;
  }
}

function tableOf(functions: unknown[]): WebAssembly.Table {
  const table = new WebAssembly.Table({ element: "anyfunc", initial: functions.length });
  for (const [place, code] of functions.entries()) table.set(place, code);
  return table;
}

function shared(key: string, encode: () => Uint8Array<ArrayBuffer>): WebAssembly.Module {
  let module = sharedModules.get(key);
  if (module === undefined) {
    module = new WebAssembly.Module(encode());
    if (sharedModules.size < MAX_SHARED_MODULES) sharedModules.set(key, module);
  }
  return module;
}
