import type { Signature, ValueType } from "../../hir/index.ts";
import { signatureKey } from "../abi.ts";
import { Assembler, FIRST_CALLEE, Op, TYPE_CODES } from "./assembler.ts";
import { ByteWriter } from "./byte-writer.ts";

/** Everything is imported from one namespace. */
export const IMPORT_NAMESPACE = "engine";

export const PREAMBLE = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
export const Section = {
  custom: 0,
  type: 1,
  import: 2,
  function: 3,
  table: 4,
  memory: 5,
  global: 6,
  export: 7,
  element: 9,
  code: 10,
  data: 11,
} as const;
export const Kind = { function: 0, table: 1, memory: 2, global: 3 } as const;
export const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const NO_LIMITS = [0, 0];

/** The entries of a section, which begins with their count. */
class Entries extends ByteWriter {
  count = 0;
}

/** What a module defines when it does not use a runtime's memory and table. The memory is exported as "memory". */
export interface OwnState {
  pages: number;
  slots: number;
  data: { address: number; bytes: Uint8Array }[];
}

/** Builds a module. Functions are imported before any is declared, and defined in the order of their declaration. */
export class ModuleWriter {
  readonly code = new Assembler();
  /** Of the bytes that `finish` gave. */
  relocations: number[] = [];
  /** The names of the functions that the table `callees` has to hold, in order. */
  readonly callees: string[] = [];
  readonly #hasCalleeTable: boolean;
  readonly #types = new Entries();
  readonly #imports = new Entries();
  readonly #functions = new Entries();
  readonly #globals = new Assembler();
  #globalCount = 0;
  readonly #exports = new Entries();
  readonly #elements = new Entries();
  readonly #typeIndices = new Map<string, number>();
  #importedFunctions = 0;
  #importedGlobals = 0;

  /**
   * V8 runs its optimising compiler on a wrapper for each signature of function that a module imports, which takes
   * longer than all else about a small module. One that `hasCalleeTable` imports a table of those functions instead.
   */
  constructor(hasCalleeTable = false) {
    this.#hasCalleeTable = hasCalleeTable;
  }

  type(signature: Signature): number {
    const key = signatureKey(signature);
    const known = this.#typeIndices.get(key);
    if (known !== undefined) return known;

    this.#types.byte(FUNCTION_TYPE);
    for (const list of [signature.params, signature.results]) {
      this.#types.unsigned(list.length);
      for (const type of list) this.#types.byte(TYPE_CODES[type]);
    }
    this.#typeIndices.set(key, this.#types.count);
    return this.#types.count++;
  }

  importMemory(): void {
    this.#import("memory", Kind.memory).bytes(NO_LIMITS);
  }

  importTable(): void {
    this.#import("table", Kind.table).bytes([FUNCTION_REFERENCE, ...NO_LIMITS]);
    this.code.callees.table++;
  }

  /** The budget, while the host runs. It comes before other globals, so its index is 0. */
  importBudget(): void {
    this.importGlobal("budget");
  }

  /** A mutable `i32`. */
  importGlobal(name: string): number {
    this.#import(name, Kind.global).bytes([TYPE_CODES.i32, 1]);
    return this.#importedGlobals++;
  }

  importFunction(name: string, signature: Signature, namespace?: string): number {
    if (this.#hasCalleeTable) {
      this.code.callees.types.push(this.type(signature));
      return FIRST_CALLEE + this.callees.push(name) - 1;
    }

    this.#import(name, Kind.function, namespace).unsigned(this.type(signature));
    return this.#importedFunctions++;
  }

  /** A variable that starts as zero, for a module that imports no global. */
  global(type: ValueType): number {
    this.#globals.bytes([TYPE_CODES[type], 1]);
    this.#globals.constant(type, 0);
    this.#globals.byte(Op.end);
    return this.#globalCount++;
  }

  declare(signature: Signature): number {
    this.#functions.unsigned(this.type(signature));
    return this.#importedFunctions + this.#functions.count++;
  }

  /** Writes the body of the next declared function, and returns its size. `locals` follow the parameters. */
  define(locals: ValueType[], writeBody: (code: Assembler) => void): number {
    const { code } = this;
    const start = code.beginSized();

    code.unsigned(locals.length);
    for (const type of locals) {
      code.byte(1);
      code.byte(TYPE_CODES[type]);
    }
    writeBody(code);
    code.byte(Op.end);

    code.endSized(start);
    return code.length - start;
  }

  export(name: string, index: number, kind: number = Kind.function): void {
    this.#exports.count++;
    this.#exports.name(name);
    this.#exports.byte(kind);
    this.#exports.unsigned(index);
  }

  /** Has instantiation put a function into the table. */
  element(slot: number, index: number): void {
    this.#elements.count++;
    this.#elements.bytes([0, Op.i32Const]);
    this.#elements.signed(slot);
    this.#elements.bytes([Op.end, 1]);
    this.#elements.unsigned(index);
  }

  finish(own?: OwnState): Uint8Array<ArrayBuffer> {
    const out = new ByteWriter();
    const section = (id: number, entries: ByteWriter, count: number): void => {
      if (count === 0) return;
      out.byte(id);
      const start = out.beginSized();
      out.unsigned(count);
      out.append(entries);
      out.endSized(start);
    };

    if (this.#hasCalleeTable) this.#import("callees", Kind.table).bytes([FUNCTION_REFERENCE, ...NO_LIMITS]);

    out.bytes(PREAMBLE);
    section(Section.type, this.#types, this.#types.count);
    section(Section.import, this.#imports, this.#imports.count);
    section(Section.function, this.#functions, this.#functions.count);
    if (own) {
      if (own.slots > 0) section(Section.table, limits([FUNCTION_REFERENCE], own.slots), 1);
      section(Section.memory, limits([], own.pages), 1);
      this.export("memory", 0, Kind.memory);
    }
    section(Section.global, this.#globals, this.#globalCount);
    section(Section.export, this.#exports, this.#exports.count);
    section(Section.element, this.#elements, this.#elements.count);
    section(Section.code, this.code, this.#functions.count);
    if (own) section(Section.data, segments(own.data), own.data.length);
    this.relocations = out.relocations;
    return out.written().slice();
  }

  #import(name: string, kind: number, namespace = IMPORT_NAMESPACE): ByteWriter {
    this.#imports.count++;
    this.#imports.name(namespace);
    this.#imports.name(name);
    this.#imports.byte(kind);
    return this.#imports;
  }
}

/** A minimum and no maximum. */
function limits(prefix: number[], minimum: number): ByteWriter {
  const out = new ByteWriter();
  out.bytes([...prefix, 0]);
  out.unsigned(minimum);
  return out;
}

function segments(data: OwnState["data"]): ByteWriter {
  const out = new ByteWriter();
  for (const { address, bytes } of data) {
    out.bytes([0, Op.i32Const]);
    out.signed(address);
    out.byte(Op.end);
    out.unsigned(bytes.length);
    out.bytes(bytes);
  }
  return out;
}
