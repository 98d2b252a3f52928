/** The public interface of the package. */
export {
  CompileError,
  ConversionError,
  type Diagnostic,
  FormatError,
  type Frame,
  FunctionNotFoundError,
  GrammarError,
  type Limit,
  LimitError,
  LinkError,
  RuntimeError,
  ZyntaxError,
} from "../diagnostics/index.ts";
export type { HirModule } from "../hir/index.ts";
export { type GrammarLimits, LanguageGrammar, type ParseOptions, type TreeBuilder, type Zpeg } from "../peg/index.ts";
export { FileError } from "../platform/index.ts";
export type { LanguageRules, TypedProgram } from "../typed-ast/index.ts";
export type { Coroutine, Step } from "./async/coroutine.ts";
export type { AsyncOptions, PromiseState, ZyntaxPromise } from "./async/promise.ts";
export { compileToHir } from "./compile-to-hir.ts";
export { Handle } from "./dynamic/handle.ts";
export type { FallBackProfile, FunctionProfile, Limits, LineProfile, Profile, Tier } from "./engine/index.ts";
export { ExitError } from "./host/environment.ts";
export type { Output } from "./host/output.ts";
export type { ImportResolver } from "./imports.ts";
export type { GrammarOptions, Language, LazyLanguage } from "./languages.ts";
export type { HostCallback } from "./linker.ts";
export type { HeapOptions, InputLimits, RuntimeOptions, TieredOptions } from "./options.ts";
export {
  type FileOptions,
  type LoadFileOptions,
  type LoadOptions,
  type MemoryUsage,
  ZyntaxRuntime,
} from "./runtime.ts";
export { TieredRuntime, type TierStatistics } from "./tiered-runtime.ts";
export type { LoadedTest, RunResult } from "./typed/programs.ts";
export type { HostClass, TypeOptions } from "./values/host-types.ts";
export type { ElementType } from "./values/pointers.ts";
export { ZyntaxArray, ZyntaxString } from "./values/resident.ts";
export { NativeSignature, NativeType } from "./values/signature.ts";
export type { ZyntaxValue } from "./values/zyntax-value.ts";
