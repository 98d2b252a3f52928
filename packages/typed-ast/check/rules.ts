import type { Source } from "../../diagnostics/index.ts";
import type { Operand } from "../model/checked.ts";
import type { Type } from "../model/types.ts";
import type { Node, TypedProgram } from "../syntax/nodes.ts";
import type { Checker } from "./checker.ts";
import type { Place } from "./places.ts";

export interface IntrinsicCall {
  name: string;
  args: Node[];
  /** The type that the context wants, if it says. */
  expected: Type | null;
  at: number;
}

/** It checks its own arguments. One that gives a `Place` can be assigned to and have its address taken. */
export type Intrinsic = (c: Checker, call: IntrinsicCall) => Operand | Place;

/** What a grammar cannot say about its language. */
export interface LanguageRules {
  intrinsics?: Record<string, Intrinsic>;
  /** Rules that hold for a whole file, used or not. It throws a `CompileError`. Library files are not given to it. */
  validate?(program: TypedProgram, builtins: readonly string[]): void;
  /** A file that comes with the language. `from` is the importer if that is one too. One file is always one object. */
  library?(path: string, from: Source | null): Source | undefined;
  /** The library file that has the functions of `CheckedProgram.support`. */
  support?: string;
}

/** The types of a symbol that is called without a declaration. */
export interface BuiltinType {
  /** A number converts to these. Any other argument keeps its own type. */
  params: (Type | null)[];
  result: Type | { sliceOf: Type };
}

export interface CheckOptions {
  rules?: LanguageRules;
  language: {
    /** `numericConversion`, `defaultNumber` and `script`, from the grammar's `@language`. */
    options: Record<string, unknown>;
    /** Names that need no declaration, and the external symbol behind each. */
    builtins: Record<string, string>;
  };
  builtinType?(symbol: string): BuiltinType | undefined;
  parse(source: Source): TypedProgram;
  /** Finds a user's file. Two sources with one `file` are the same module. One on disk also gives its bytes. */
  resolve?(path: string, from: Source): (Source & { bytes?(): Uint8Array }) | undefined;
  isTest?: boolean;
  /** How much of the host's memory compile-time values may take. */
  memoryBytes?: number;
  /** Counts steps of compile-time evaluation. It throws to stop that. */
  poll?(steps: number): void;
}
