/** From a parsed file of a typed language to the HIR that a load needs. */
import { refusingOverflow, type Source, unwatched } from "../../diagnostics/index.ts";
import { type HirModule, Lowering, type Naming } from "../../hir/index.ts";
import type { ParseOptions } from "../../peg/index.ts";
import {
  type CheckedProgram,
  type CheckOptions,
  check,
  type FunctionInstance,
  type TestCase,
  type Type,
  type TypedProgram,
} from "../../typed-ast/index.ts";
import type { Callable } from "../engine/index.ts";
import type { Resolve } from "../imports.ts";
import type { Language } from "../languages.ts";
import { reaches } from "./compatibility.ts";

/** What is analysed at once: every top-level function, only what the entry point uses, or only what the tests use. */
export type Purpose = "library" | "program" | "tests";

export interface CompileOptions {
  purpose: Purpose;
  resolve?: Resolve;
  /** For the files that it imports. */
  parseOptions?: ParseOptions;
  poll?: CheckOptions["poll"];
  memoryBytes?: number;
  builtinType?: CheckOptions["builtinType"];
  /** For a reload: what symbols its definitions get, and the errors that have their codes already, in order. */
  naming?: Naming;
  errorNames?: readonly string[];
}

export interface Compilation {
  readonly language: Language;
  readonly program: CheckedProgram;
  readonly lowering: Lowering;
  readonly hir: HirModule;
  /** The top-level functions in `hir`, in source order. */
  readonly functionNames: readonly string[];
  readonly tests: readonly TestCase[];
  /** For `eval`: the functions and data that belong to other modules, by its own symbols for them. */
  readonly borrowed?: { readonly functions: ReadonlyMap<string, Callable>; readonly data: ReadonlyMap<string, number> };
}

const COMPILE_TIME_KINDS: ReadonlySet<Type["kind"]> = new Set([
  "type",
  "comptime_int",
  "comptime_float",
  "null",
  "undefined",
  "enum_literal",
]);

export function isCompileTimeOnly(type: Type): boolean {
  return reaches(type, ({ kind }) => COMPILE_TIME_KINDS.has(kind));
}

/** Whether there is one body of code for it, which the host could call. */
export function hasCode({ type, external }: FunctionInstance): boolean {
  return !external && !type.isGeneric && type.result.kind !== "function" && !isCompileTimeOnly(type);
}

/** The entry point of a script is its top level. */
export function functionAt({ program, language }: Compilation, path: string): FunctionInstance | undefined {
  const { entryPoint, options } = language.grammar;
  return program.function(path) ?? (options.script && path === entryPoint ? program.topLevel() : undefined);
}

export function checkOptions(language: Language, options: CompileOptions): CheckOptions {
  const { grammar, rules, libraryGrammar = grammar } = language;
  const { purpose, poll, builtinType, memoryBytes } = options;
  const userFiles = new Set<Source | undefined>();

  const resolve: Resolve = (path, from) => {
    const source = options.resolve?.(path, from);
    userFiles.add(source);
    return source;
  };
  const parse = (source: Source) =>
    userFiles.has(source) ? grammar.parse(source, options.parseOptions) : unwatched(() => libraryGrammar.parse(source));
  return { rules, language: grammar, parse, resolve, poll, builtinType, memoryBytes, isTest: purpose === "tests" };
}

export function compile(language: Language, tree: TypedProgram, options: CompileOptions): Compilation {
  return refusingOverflow(tree.source, () => checkAndLower(language, tree, options));
}

function checkAndLower(language: Language, tree: TypedProgram, options: CompileOptions): Compilation {
  const program = check(tree, checkOptions(language, options));
  for (const name of options.errorNames ?? []) program.errorCode(name);
  const { entryPoint } = language.grammar;

  const wanted = {
    library: program.functionNames,
    program: program.functionNames.filter((name) => name === entryPoint),
    tests: [],
  }[options.purpose];
  const functions = wanted.flatMap((name) => {
    const instance = program.function(name);
    return instance && hasCode(instance) ? { name, instance } : [];
  });

  const roots = [...functions.map(({ instance }) => instance), program.topLevel()];
  const tests = options.purpose === "tests" ? program.tests() : [];
  if (tests.length > 0) roots.push(...tests.map((test) => test.function), program.support("finishTest"));

  const lowering = new Lowering(program, undefined, options.naming);
  const hir = lowering.lower(roots.filter((root) => root !== undefined));
  return { language, program, lowering, hir, tests, functionNames: functions.map(({ name }) => name) };
}
