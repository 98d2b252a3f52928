import type { Source } from "../../diagnostics/index.ts";
import type { FunctionInstance } from "../model/checked.ts";
import { type ErrorSetType, nextId, type StructType, type Type, U8 } from "../model/types.ts";
import { type Cell, type Value, valueKey } from "../model/values.ts";
import type { TypedProgram } from "../syntax/nodes.ts";
import { declareFile } from "./containers.ts";
import type { Namespace } from "./namespace.ts";
import { primitiveType } from "./primitives.ts";
import type { CheckOptions, LanguageRules } from "./rules.ts";
import { TypeTable } from "./type-table.ts";
import { ValueMemory } from "./value-memory.ts";

/** A library file never changes, so every program in the process shares its tree. */
const libraryTrees = new WeakMap<Source, TypedProgram>();

/** Larger constants are told apart by identity, since comparing them would cost more than a second copy. */
const MAX_INTERNED_LENGTH = 256;

const BYTES: readonly bigint[] = Array.from({ length: 256 }, (_, byte) => BigInt(byte));

/** A type is one object wherever it is used, and an evaluation uses those of other programs. */
const allNamespaces = new WeakMap<Type, Namespace>();

/** It finds the namespace of any program's type, and lists those of one. */
class Namespaces {
  readonly #own = new Set<Namespace>();

  get(type: Type): Namespace | undefined {
    return allNamespaces.get(type);
  }

  has(type: Type): boolean {
    return allNamespaces.has(type);
  }

  set(type: Type, namespace: Namespace): void {
    allNamespaces.set(type, namespace);
    this.#own.add(namespace);
  }

  values(): Iterable<Namespace> {
    return this.#own;
  }
}

/** What all the code of one program shares while it is checked. */
export class Compilation {
  readonly options: CheckOptions;
  readonly rules: LanguageRules;
  readonly types: TypeTable;
  readonly valueMemory: ValueMemory;
  readonly namespaces = new Namespaces();
  /** The functions and variables that its containers declare, once they are worked out. */
  readonly declared = new WeakSet<FunctionInstance | Cell>();
  /** For an evaluation, the programs whose names it uses. It shares the types, errors and library of the first. */
  readonly lenders: readonly Compilation[];
  /** Types and cells that are being worked out. To need one again is a dependency loop. */
  readonly pending = new Set<object>();
  /** Functions that run-time code calls, and those whose address is taken, in the order in which they were met. */
  readonly reached = new Set<FunctionInstance>();
  /** The type of number literals and of what has no written type, in a language that has such a default. */
  readonly defaultNumber: Type | null;
  readonly convertsNumbers: boolean;
  readonly root: StructType;
  /** The user's files, in the order in which they were first imported. */
  readonly userFiles: StructType[] = [];

  readonly #files = new Map<Source | string, StructType>();
  readonly #errorNames: string[] = [""];
  readonly #errorCodes = new Map<string, number>();
  readonly #constants = new Map<string, Cell>();
  readonly #largeConstants = new WeakMap<Value[], Cell>();

  constructor(program: TypedProgram, options: CheckOptions, lenders: readonly Compilation[] = []) {
    const { defaultNumber, numericConversion } = options.language.options;
    this.options = options;
    this.lenders = lenders;
    this.valueMemory = new ValueMemory(options.memoryBytes);
    this.types = lenders[0]?.types ?? new TypeTable();
    this.rules = options.rules ?? {};
    this.defaultNumber = typeof defaultNumber === "string" ? (primitiveType(defaultNumber) ?? null) : null;
    this.convertsNumbers = numericConversion === "implicit";
    this.root = this.#addUserFile(program);
  }

  /** The file that `path` names in `from`, as a struct. */
  import(path: string, from: Source): StructType | undefined {
    const library = this.rules.library?.(path, this.isLibrary(from) ? from : null);
    if (library) return this.#libraryFile(library);

    const source = this.options.resolve?.(path, from);
    return source && (this.#files.get(source.file) ?? this.#addUserFile(this.options.parse(source)));
  }

  library(path: string): StructType | undefined {
    const source = this.rules.library?.(path, null);
    return source && this.#libraryFile(source);
  }

  isLibrary(source: Source): boolean {
    return this.#files.has(source) || this.lenders.some((lender) => lender.isLibrary(source));
  }

  errorCode(name: string): number {
    if (this.lenders.length > 0) return this.lenders[0].errorCode(name);

    let code = this.#errorCodes.get(name);
    if (code === undefined) {
      code = this.#errorNames.push(name) - 1;
      this.#errorCodes.set(name, code);
    }
    return code;
  }

  errorName(code: number): string | undefined {
    if (this.lenders.length > 0) return this.lenders[0].errorName(code);
    return code > 0 ? this.#errorNames[code] : undefined;
  }

  mergeErrors(a: ErrorSetType, b: ErrorSetType): ErrorSetType {
    if (a === b) return a;
    const left = a.errors();
    const right = left && b.errors();
    if (!left || !right) return left ? b : a;
    return this.types.errorSet([...left, ...right]);
  }

  /** Equal constants share a cell, so that they have one address and pick one instance of a generic function. */
  constantCell(type: Type, value: Value): Cell {
    if (Array.isArray(value) && value.length > MAX_INTERNED_LENGTH) {
      const known = this.#largeConstants.get(value);
      const cell = known?.type === type ? known : newCell("constant", type, value, "constant");
      this.#largeConstants.set(value, cell);
      return cell;
    }
    return this.#intern(`${type.id} ${valueKey(value)}`, () => newCell("constant", type, value, "constant"));
  }

  /** `bytes` has one character for each byte. A zero follows them. */
  stringCell(bytes: string): Cell {
    return this.#intern(`"${bytes}`, () => {
      const elements: Value[] = [];
      for (let index = 0; index < bytes.length; index++) elements.push(BYTES[bytes.charCodeAt(index)]);
      return newCell("string", this.types.array(bytes.length, U8, { value: 0n }), elements, "constant");
    });
  }

  #intern(key: string, make: () => Cell): Cell {
    let cell = this.#constants.get(key);
    if (!cell) {
      cell = make();
      this.#constants.set(key, cell);
    }
    return cell;
  }

  #libraryFile(source: Source): StructType {
    if (this.lenders.length > 0) return this.lenders[0].#libraryFile(source);

    let type = this.#files.get(source);
    if (!type) {
      const tree = libraryTrees.get(source) ?? this.options.parse(source);
      libraryTrees.set(source, tree);
      type = declareFile(this, { source, root: tree.root });
      this.#files.set(source, type);
    }
    return type;
  }

  #addUserFile(program: TypedProgram): StructType {
    this.rules.validate?.(program, Object.keys(this.options.language.builtins));
    const type = declareFile(this, program);
    this.#files.set(program.source.file, type);
    this.userFiles.push(type);
    return type;
  }
}

export function newCell(
  name: string,
  type: Type,
  value: Value,
  storage: Cell["storage"],
  alignment: number | null = null,
): Cell {
  return { kind: "cell", id: nextId(), name, type, alignment, storage, value };
}
