/** Takes source to a module that is linked, initialised and known by name, or else changes nothing. */
import { FunctionNotFoundError, nearMisses, Source } from "../diagnostics/index.ts";
import type { HirModule } from "../hir/index.ts";
import { baseName, extensionOf, onFirstUse, readText } from "../platform/index.ts";
import type { Context } from "./context.ts";
import type { DynamicModule } from "./dynamic/dynamic-module.ts";
import type { ManagedHeap } from "./dynamic/heap.ts";
import * as dynamic from "./dynamic/index.ts";
import type { SourceRequest } from "./dynamic/language.ts";
import type { Managed } from "./dynamic/managed.ts";
import type { Realm } from "./dynamic/realm.ts";
import type { Imports } from "./imports.ts";
import type { Language } from "./languages.ts";
import { loadTyped } from "./load-typed.ts";
import type { LoadedFunction, LoadedModule, ModuleSet } from "./modules.ts";
import { isSameType } from "./typed/compatibility.ts";
import type { Compilation, Purpose } from "./typed/compile.ts";
import type { RunResult } from "./typed/programs.ts";
import type { TypedModule } from "./typed/typed-module.ts";
import { expectString } from "./values/describe.ts";

/** A module before it is compiled. */
export interface Unit {
  name: string;
  language: Language;
  source: Source;
  isFile: boolean;
  /** Whether it goes into its language's module `main`. */
  isShared: boolean;
}

const SHARED_MODULE = "main";

const loadDynamic = onFirstUse(() => dynamic);

/** The functions to export: by name, or all the public ones. */
export type Exports = readonly string[] | "public";

export function fileUnit(language: Language, path: string): Unit {
  const file = baseName(path);
  const name = file.slice(0, file.length - extensionOf(file).length);
  return { name, language, source: new Source(path, readText(path)), isFile: true, isShared: false };
}

export class Loader {
  readonly #context: Context;
  readonly #modules: ModuleSet;
  readonly #imports: Imports;
  readonly #shared = new Map<Realm, DynamicModule>();
  #managed: Managed | undefined;

  constructor(context: Context, modules: ModuleSet, imports: Imports) {
    this.#context = context;
    this.#modules = modules;
    this.#imports = imports;
  }

  /** The managed heap, once a dynamically typed language has been used. */
  get heap(): ManagedHeap | undefined {
    return this.#managed?.heap;
  }

  /** Does now what the first load in that language would. */
  start(language: Language): void {
    this.#realmOf({ language });
  }

  textUnit(language: Language, text: string, chosenName?: string): Unit {
    const isShared = chosenName === undefined && language.dynamic !== undefined;
    const name = chosenName ?? (isShared ? SHARED_MODULE : this.#modules.freshName(language.name));
    const source = new Source(expectString("the name of a module", name), expectString("the source", text));
    return { name, language, source, isFile: false, isShared };
  }

  compile({ language, source, isFile }: Unit, purpose: Purpose): Compilation {
    const { engine } = this.#context;
    const resolve = this.#imports.resolverFor(source, isFile);
    const poll = () => engine.checkDeadline();
    const { compile } = loadTyped();
    return engine.withinLimits(() => compile(language, language.grammar.parse(source), { purpose, resolve, poll }));
  }

  /** Gives the names of the functions that it defines. Compiling and the top level count against the limits together. */
  load(unit: Unit, exports: Exports = []): string[] {
    const realm = this.#realmOf(unit);

    return this.withinLimits(() => {
      if (!realm) return [...this.install(this.link(unit, "library"), exports).module.functionNames];

      const shared = unit.isShared ? this.#shared.get(realm) : undefined;
      const module = shared ?? this.#dynamic.create(realm, unit.name, unit.isShared ? "shared" : "named");
      const names = this.#publish(module, shared === undefined, () => {
        const defined = module.define(this.#request(unit));
        return { value: defined, exports: exports === "public" ? defined : exports };
      });
      if (unit.isShared) this.#shared.set(realm, module);
      return names;
    });
  }

  /** Runs a file as a program: its top level, and then its entry point. */
  run(unit: Unit): RunResult {
    const realm = this.#realmOf(unit);

    return this.withinLimits(() => {
      if (!realm) {
        const { module, value } = this.install(this.link(unit, "program"));
        return loadTyped().runEntryPoint(module, value);
      }

      const module = this.#dynamic.create(realm, unit.name, "program");
      this.#publish(module, true, () => ({ value: module.runProgram(this.#request(unit)), exports: [] }));
      return { exitStatus: 0 };
    });
  }

  /** Throws the `CompileError` that loading would. */
  check(unit: Unit): void {
    const realm = this.#realmOf(unit);
    if (realm) this.withinLimits(() => this.#dynamic.check(realm, unit.name, this.#request(unit)));
    else this.compile(unit, "library");
  }

  lower(unit: Unit): HirModule {
    const realm = this.#realmOf(unit);
    if (!realm) return this.compile(unit, "library").hir;
    return this.withinLimits(() => this.#dynamic.lower(realm, unit.name, this.#request(unit)));
  }

  link(unit: Unit, purpose: Purpose): TypedModule {
    const { TypedModule } = loadTyped();
    return new TypedModule(this.#context, unit.name, this.compile(unit, purpose));
  }

  withinLimits<T>(work: () => T): T {
    try {
      return this.#context.engine.withinLimits(work);
    } finally {
      this.#context.settle();
    }
  }

  /** Runs the top level, whose value it gives, and then puts the module in place of any other of its name. */
  install(module: TypedModule, exports: Exports = []): { module: TypedModule; value: unknown } {
    const value = this.#publish(module, true, () => {
      const names = exports === "public" ? module.publicNames : exports;
      this.#exportable(module, names);
      return { value: module.initialize(), exports: names };
    });
    return { module, value };
  }

  unload(module: LoadedModule): void {
    for (const [realm, shared] of this.#shared) if (shared === module) this.#shared.delete(realm);
    this.#modules.remove(module);
    this.#context.linker.withdraw(module);
    module.unload();
  }

  #publish<T>(module: LoadedModule, isNew: boolean, initialize: () => { value: T; exports: readonly string[] }): T {
    let exported: LoadedFunction[];
    let value: T;

    try {
      const initialized = initialize();
      value = initialized.value;
      exported = this.#exportable(module, initialized.exports);
    } catch (error) {
      if (isNew) module.unload();
      throw error;
    }

    const old = module.isShared ? undefined : this.#modules.find(module.name);
    const inherited = old ? this.#inherit(old, module) : [];
    if (old) this.unload(old);

    this.#modules.add(module);
    for (const fn of new Set([...inherited, ...exported])) this.#context.linker.export(fn);
    return value;
  }

  #exportable(module: LoadedModule, names: readonly string[]): LoadedFunction[] {
    const functions = names.map((name) => functionOf(module, name));
    for (const fn of functions) this.#context.linker.checkExport(fn);
    return functions;
  }

  /** What the old module exported stays exported, where the new one defines it with the same type. */
  #inherit(old: LoadedModule, module: LoadedModule): LoadedFunction[] {
    const names = this.#context.linker.exportsOf(old).filter((name) => module.functionNames.includes(name));
    return names
      .map((name) => functionOf(module, name))
      .filter(({ name, type }) => {
        const before = functionOf(old, name).type;
        return type === null || (before !== null && isSameType(type, before));
      });
  }

  get #dynamic(): typeof dynamic {
    return loadDynamic();
  }

  #realmOf({ language }: Pick<Unit, "language">): Realm | undefined {
    if (!language.dynamic) return undefined;

    this.#managed ??= new this.#dynamic.Managed(this.#context);
    return this.#managed.realm(language, language.dynamic);
  }

  #request({ source, isFile }: Unit): SourceRequest {
    return { source, isFile, resolve: this.#imports.resolverFor(source, isFile) };
  }
}

function functionOf(module: LoadedModule, name: string): LoadedFunction {
  const found = module.function(expectString("the name of an export", name));
  if (!found) throw new FunctionNotFoundError(name, nearMisses(name, module.functionNames));
  return found;
}
