import {
  alignmentOf,
  type Cell,
  type CheckedProgram,
  type FunctionInstance,
  sizeOf,
  type Type,
  UNDEF,
  type Value,
  valueKey,
} from "../../typed-ast/index.ts";
import type { Data, HirModule, Relocation } from "../ir.ts";
import { abiOf } from "./abi.ts";
import { imageOf } from "./constants.ts";
import type { Linker } from "./emitter.ts";
import { lowerFunction } from "./function.ts";

export type Definition = FunctionInstance | Cell;

/** Chooses the symbol of a definition, once. No two may get the same. */
export type Naming = (definition: Definition, lowering: Lowering) => string;

/** Turns a checked program into HIR, on demand: each call gives what its roots reach that no earlier call gave. */
export class Lowering {
  readonly #program: CheckedProgram;
  readonly #rootNames: ReadonlySet<string>;
  readonly #symbols = new Map<Definition, string>();
  readonly #definitions = new Map<string, Definition>();
  /** How many definitions have asked for each name. */
  readonly #claims = new Map<string, number>();
  /** Cells made for constants that need an address, by type and value. */
  readonly #constants = new Map<string, Cell>();
  readonly #produced = new Set<string>();
  readonly #isElsewhere: (definition: Definition) => boolean;
  readonly #naming: Naming | undefined;

  /** A function that `isElsewhere` becomes an import, and such a cell gets a symbol and no data. */
  constructor(
    program: CheckedProgram,
    isElsewhere: (definition: Definition) => boolean = () => false,
    naming?: Naming,
  ) {
    this.#isElsewhere = isElsewhere;
    this.#naming = naming;
    this.#program = program;
    this.#rootNames = new Set(program.functionNames);
  }

  /** May throw a `CompileError`, and then nothing counts as produced. */
  lower(roots: readonly Definition[]): HirModule {
    const wanted = new Set<Definition>();
    const use = (definition: Definition): string => {
      const symbol = this.symbolOf(definition);
      if (!this.#produced.has(symbol)) wanted.add(definition);
      return symbol;
    };
    const linker: Linker = {
      use,
      useConstant: (type, value) => use(this.#constantCell(type, value)),
      support: (name) => this.#program.support(name),
    };
    for (const root of roots) use(root);

    // The set is the worklist too: iterating it reaches what is added on the way.
    const module: HirModule = { functions: [], imports: [], data: [] };
    for (const definition of wanted) {
      const isHere = !this.#isElsewhere(definition);
      if (definition.kind === "cell") {
        if (isHere) module.data.push(dataOf(definition, linker));
      } else if (isHere && !definition.external) module.functions.push(lowerFunction(definition, linker));
      else module.imports.push({ symbol: use(definition), signature: abiOf(definition.type).signature });
    }

    for (const definition of wanted) this.#produced.add(this.symbolOf(definition));
    return module;
  }

  /** Takes back a result of `lower` that could not be linked, so that its parts are produced again when needed. */
  forget({ functions, imports, data }: HirModule): void {
    for (const { symbol } of [...functions, ...imports, ...data]) this.#produced.delete(symbol);
  }

  /** What has been produced, by symbol, in the order of first use. */
  produced(): [symbol: string, definition: Definition][] {
    return [...this.#definitions].filter(([symbol]) => this.#produced.has(symbol));
  }

  symbolOf(definition: Definition): string {
    let symbol = this.#symbols.get(definition);
    if (symbol === undefined) {
      symbol = this.#naming?.(definition, this) ?? this.#newSymbol(definition);
      this.#symbols.set(definition, symbol);
      this.#definitions.set(symbol, definition);
    }
    return symbol;
  }

  /** The function behind a symbol, which for an import says its library, name and source type. */
  instanceOf(symbol: string): FunctionInstance | undefined {
    const definition = this.#definitions.get(symbol);
    return definition?.kind === "instance" ? definition : undefined;
  }

  /** The name, with a number after it if it is taken. A function of the root file has first call on its own. */
  #newSymbol(definition: Definition): string {
    const external = definition.kind === "instance" ? definition.external : null;
    const name = external?.library ? `${external.library}.${external.name}` : definition.name || "constant";
    const isRoot = definition.kind === "instance" && definition.source === this.#program.source;

    let symbol = name;
    while (this.#definitions.has(symbol) || (!isRoot && this.#rootNames.has(symbol))) {
      const claims = (this.#claims.get(name) ?? 1) + 1;
      this.#claims.set(name, claims);
      symbol = `${name}.${claims}`;
    }
    return symbol;
  }

  #constantCell(type: Type, value: Value): Cell {
    const key = `${type.id}:${valueKey(value)}`;
    let cell = this.#constants.get(key);
    if (!cell) {
      cell = { kind: "cell", id: 0, name: "constant", type, alignment: null, storage: "constant", value };
      this.#constants.set(key, cell);
    }
    return cell;
  }
}

function dataOf(cell: Cell, linker: Linker): Data {
  const { type, value } = cell;
  const { bytes, pointers } = value === UNDEF ? { bytes: new Uint8Array(0), pointers: [] } : imageOf(type, value);

  const relocations = pointers.map(({ at, target }): Relocation => {
    const base = target.base as Definition;
    return { at, kind: base.kind === "cell" ? "data" : "function", symbol: linker.use(base), offset: target.offset };
  });

  const end = relocations.reduce((most, { at }) => Math.max(most, at + 4), bytes.findLastIndex(Boolean) + 1);
  return {
    symbol: linker.use(cell),
    size: sizeOf(type),
    alignment: Math.max(alignmentOf(type), cell.alignment ?? 1),
    isMutable: cell.storage === "global",
    bytes: bytes.slice(0, end),
    relocations,
  };
}
