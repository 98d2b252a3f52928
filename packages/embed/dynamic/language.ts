/** What a dynamically typed language supplies besides its grammar. */

import type { Source } from "../../diagnostics/index.ts";
import type { LanguageGrammar } from "../../peg/index.ts";
import type { Image } from "../../runtime/index.ts";
import type { DynamicRules, Program } from "../../typed-ast/index.ts";
import type { Work } from "../async/work.ts";
import type { Service } from "../host/services.ts";
import type { Resolve } from "../imports.ts";
import type { Revision } from "../reload/dynamic.ts";
import type { Value } from "./bits.ts";
import type { CompiledChunk } from "./compile.ts";
import type { ImportedModule } from "./imported-modules.ts";
import type { Realm } from "./realm.ts";

/**
 * Its image has these in the namespace `host`, besides the runtime's own. Each takes three values and gives one.
 *
 * - `invoke(callee, count, _)` calls a value with the first `count` of the transfer values.
 * - `describeError(error, _, _)` gives the message for an error that nothing caught.
 * - `defineHostType(description, _, _)` makes the language's view of a registered type, as in the runtime's
 *   host_types.zig, and gives what the type's name stands for. Without it, instances have no members.
 */
export interface DynamicLanguage {
  readonly rules: DynamicRules;
  /** Whether whole numbers from the host become integers. Otherwise every number is a float. */
  readonly hasIntegers: boolean;
  /** What arrays and objects from the host become. */
  readonly collections: "lists and maps" | "tables";

  image(): Image;
  /** Called once in each runtime that uses the language, after the heap has been started. */
  createSupport(realm: Realm): Support;
}

export interface ModuleRequest {
  readonly name: string;
  /**
   * - `shared` is the module `main`, which takes all unnamed source, one load after another.
   * - `named` is one that the host has loaded under a name, or from a file.
   * - `program` is a file that is run as the command runs it.
   * - `scratch` only has source compiled for it, and no guest may come to know of it.
   */
  readonly kind: "shared" | "named" | "program" | "scratch";
}

export interface SourceRequest {
  readonly source: Source;
  readonly isFile: boolean;
  /** Finds what this source imports, and what those import. */
  readonly resolve: Resolve;
  /** Of this source and of what it imports in its own language. It may be a user's variant of the language's. */
  readonly grammar?: LanguageGrammar;
  /** In place of parsing the source. */
  readonly tree?: () => Program;
  /**
   * For `eval`, in the module `main`. The source may be an expression, whose value the top level gives. A name that
   * `main` lacks is that of the latest named module that has it.
   */
  readonly isEvaluated?: boolean;
}

/** A language in one runtime. Any method may run guest code, and is called inside a scope of the heap. */
export interface Support {
  /** The library `extern "language"`. */
  readonly services: Readonly<Record<string, Service>>;

  /** Sets up the library. The services already work. */
  start(): void;
  createModule(request: ModuleRequest): SupportedModule;
  /** For a `Handle`. */
  getMember(object: Value, name: string): Value;
  setMember(object: Value, name: string, value: Value): void;
  callMethod(object: Value, name: string, args: readonly Value[]): Value;

  /** A host function or an export has been given this name, or has lost it. `realm.symbols` has the value. */
  symbolChanged?(name: string): void;
  /** A module that the language's own import has loaded, by its name there or by its file. */
  findImported?(key: string): { module: SupportedModule; file: string } | undefined;
  /** A module of another language, which came from `realm.imports`, has been replaced or unloaded. */
  importChanged?(module: ImportedModule): void;
  /** A program has ended, by an error too. */
  finishProgram?(): void;
}

/** It keeps its own values alive, through `heap.keep`, until it is released. */
export interface SupportedModule {
  /** What the language calls it, if that is not its name. */
  readonly ownName?: string;
  /** It changes nothing. */
  compile(request: SourceRequest): CompiledChunk;
  /** Gives what runs the chunk's top level in this module, through `invoking`. That is done outside the scope. */
  instantiate(chunk: CompiledChunk, request: SourceRequest): Work<Value>;
  /**
   * In source order: the path of each function, such as `update` or `Game.update`, and its guest function.
   * With `among`, it need look only under those top-level names.
   */
  functions(among?: readonly string[]): Map<string, Value>;
  /** The paths that other languages may import. Default: all. */
  publicNames?(): string[];
  /** For one from `findImported`: whether its top level may have more to define. */
  isLoading?(): boolean;
  /** What `invoke` calls for that path, with any number of arguments. It follows later assignments. */
  callable(path: string): Value | undefined;
  /** Compiles new source for the module, or with `path` for that function of it. Without it there are no reloads. */
  revise?(request: SourceRequest, path: string | undefined): Revision;
  /** Whether the path is that of a function which can be replaced, though `callable` may not give it. */
  defines?(path: string): boolean;
  variableNames(): string[];
  variable(name: string): Value;
  release(): void;
}
