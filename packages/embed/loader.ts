/** Takes source to a module that is linked, initialised and known by name, or else changes nothing. */
import { Source, ZyntaxError } from "../diagnostics/index.ts";
import type { HirModule } from "../hir/index.ts";
import { complete, type Work } from "./async/work.ts";
import type { Context } from "./context.ts";
import type { DynamicModule } from "./dynamic/dynamic-module.ts";
import type { ManagedHeap } from "./dynamic/heap.ts";
import type { SourceRequest } from "./dynamic/language.ts";
import type { Managed } from "./dynamic/managed.ts";
import type { Realm } from "./dynamic/realm.ts";
import { type Exports, exportable, inheritedExports } from "./exporting.ts";
import type { Imports } from "./imports.ts";
import type { Language, LanguageRegistry } from "./languages.ts";
import { loadDynamic } from "./load-dynamic.ts";
import { loadTyped } from "./load-typed.ts";
import { ModuleFinder } from "./module-finder.ts";
import type { LoadedFunction, LoadedModule, ModuleSet } from "./modules.ts";
import type { Compilation, Purpose } from "./typed/compile.ts";
import type { RunResult } from "./typed/programs.ts";
import type { TypedModule } from "./typed/typed-module.ts";
import type { Unit } from "./unit.ts";
import { expectString } from "./values/describe.ts";

const SHARED_MODULE = "main";
const EVALUATED_FILE = "<eval>";

interface Initialized<T> {
  value: T;
  /** The functions that the load has added. */
  defined?: readonly string[];
  exports: readonly string[];
}

export class Loader {
  readonly #context: Context;
  readonly #modules: ModuleSet;
  readonly #imports: Imports;
  readonly #finder: ModuleFinder;
  readonly #shared = new Map<Realm, DynamicModule>();
  #managed: Managed | undefined;

  constructor(context: Context, modules: ModuleSet, imports: Imports, languages: LanguageRegistry) {
    this.#context = context;
    this.#modules = modules;
    this.#imports = imports;
    this.#finder = new ModuleFinder(modules, languages, (unit) => this.#import(unit));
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

  compile(unit: Unit, purpose: Purpose): Compilation {
    const { language, source, isFile } = unit;
    const { engine, linker, parseOptions } = this.#context;
    const resolve = unit.resolve ?? this.#imports.resolverFor(source, isFile);
    const poll = (steps: number) => engine.spend(steps);
    const builtinType = (symbol: string) => linker.builtinType(symbol);
    const { compile } = loadTyped();
    this.#context.makeRoomToParse(source);
    return engine.withinLimits(() =>
      compile(language, language.grammar.parse(source, parseOptions), {
        parseOptions,
        purpose,
        resolve,
        poll,
        builtinType,
        memoryBytes: engine.memory.limit,
      }),
    );
  }

  /** Gives the names of the functions that it defines. Compiling and the top level count against the limits together. */
  load(unit: Unit, exports: Exports = []): string[] {
    return this.complete(this.loading(unit, exports));
  }

  /** It starts the language at once, since that is no part of the work that the limits count. */
  loading(unit: Unit, exports: Exports = []): Work<string[]> {
    return this.#loading(this.#realmOf(unit), unit, exports);
  }

  /** The value of source that sees what is loaded in its language. What a dynamically typed one defines goes into `main`. */
  evaluating(language: Language, text: string): Work<unknown> {
    const source = new Source(EVALUATED_FILE, expectString("the source", text));
    const unit: Unit = { name: SHARED_MODULE, language, source, isFile: false, isShared: true };
    const realm = this.#realmOf(unit);
    if (realm) return this.#evaluate(realm, unit);

    const resolve = this.#imports.resolverFor(source, false);
    return loadTyped().evaluate(this.#context, { language, source, resolve }, this.#modules.all());
  }

  /** Does the work as one synchronous call. */
  complete<T>(work: Work<T>): T {
    return this.withinLimits(() => complete(work));
  }

  /** The latest first, and at least one. They may be modules that only their own language has known of so far. */
  modulesNamed(name: string): LoadedModule[] {
    if (!this.#modules.find(expectString("the name of a module", name))) {
      for (const realm of this.#managed?.realms ?? []) if (this.#adopt(realm, name)) break;
    }
    this.#modules.get(name);
    return this.#modules.named(name);
  }

  /** Runs a file as a program: its top level, and then its entry point. */
  run(unit: Unit): RunResult {
    const realm = this.#realmOf(unit);

    return this.withinLimits(() => {
      if (!realm) {
        const { module, value } = this.install(this.link(this.#besideOthers(unit), "program"));
        return loadTyped().runEntryPoint(module, value);
      }

      const module = this.#dynamic.create(realm, this.#besideOthers(unit).name, "program");
      this.#finder.begin(module, unit);
      complete(this.#publish(module, this.#runProgram(module, unit)));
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

  link(unit: Unit, purpose: Purpose, compilation = this.compile(unit, purpose)): TypedModule {
    const { TypedModule } = loadTyped();
    const module = new TypedModule(this.#context, unit.name, compilation);
    this.#finder.begin(module, unit);
    return module;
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
    return { module, value: complete(this.#publish(module, this.#initialize(module, exports))) };
  }

  /** Guests that have imported its functions get those of `successor`. */
  unload(module: LoadedModule, successor?: LoadedModule): void {
    for (const [realm, shared] of this.#shared) if (shared === module) this.#shared.delete(realm);
    this.#modules.remove(module);
    this.#finder.forget(module, successor);
    this.#context.linker.withdraw(module);
    if (!this.#context.isDisposed) {
      for (const realm of this.#managed?.realms ?? []) realm.imports.replace(module, successor);
    }
    module.unload();
  }

  /** Gives a module new source, which has the old one's file name and imports. */
  reload(module: LoadedModule, text: string, path?: string): void {
    const unit = this.#finder.unitOf(module) ?? (module.language && this.textUnit(module.language, text, module.name));
    if (!module.reload || !unit) throw new ZyntaxError(`${module.name} has no source, so it cannot be reloaded`);

    const { name, language, isFile, isShared, resolve } = unit;
    const source = new Source(unit.source.file, text);
    const realms = this.#managed?.realms ?? [];
    const before = module.publicNames.join();
    module.reload(this.#request({ name, language, source, isFile, isShared, resolve }), path);

    if (!this.#modules.all().includes(module) || module.publicNames.join() === before) return;
    for (const realm of realms) realm.imports.replace(module, module);
  }

  /** `main` is made once, and outlasts the loads into it that fail. */
  #dynamicModule(realm: Realm, unit: Unit): DynamicModule {
    const known = unit.isShared ? this.#shared.get(realm) : undefined;
    const module = known ?? this.#dynamic.create(realm, unit.name, unit.isShared ? "shared" : "named");
    if (unit.isShared) this.#shared.set(realm, module);
    else this.#finder.begin(module, unit);
    return module;
  }

  *#loading(realm: Realm | undefined, unit: Unit, exports: Exports): Work<string[]> {
    if (realm) {
      const module = this.#dynamicModule(realm, unit);
      return yield* this.#publish(module, this.#define(module, unit, exports));
    }

    const module = this.link(unit, "library");
    yield* this.#publish(module, this.#initialize(module, exports));
    return [...module.functionNames];
  }

  *#initialize(module: TypedModule, exports: Exports): Work<Initialized<unknown>> {
    const names = exports === "public" ? module.publicNames : exports;
    exportable(this.#context.linker, module, names);
    return { value: yield* module.initialize(), exports: names };
  }

  *#define(module: DynamicModule, unit: Unit, exports: Exports): Work<Initialized<string[]>> {
    const request = this.#request(unit);
    const chunk = module.compile(request);
    if (module.isShared) this.#modules.add(module);

    const defined = yield* module.define(chunk, request);
    return { value: defined, defined, exports: exports === "public" ? module.publicNames : exports };
  }

  *#runProgram(module: DynamicModule, unit: Unit): Work<Initialized<void>> {
    return { value: yield* module.runProgram(this.#request(unit)), exports: [] };
  }

  *#evaluate(realm: Realm, unit: Unit): Work<unknown> {
    const module = this.#dynamicModule(realm, unit);
    const request = { ...this.#request(unit), isEvaluated: true };
    const chunk = module.compile(request);
    this.#modules.add(module);
    try {
      return yield* module.evaluate(chunk, request);
    } finally {
      if (module.isLoaded) this.#modules.add(module, module.definedBy(chunk));
    }
  }

  #import(unit: Unit): LoadedModule {
    const realm = this.#realmOf(unit);
    const adopted = realm && this.#adopt(realm, unit.source.file, unit);
    if (adopted) return adopted;

    const module = realm ? this.#dynamicModule(realm, unit) : this.link(unit, "library");
    if (realm) complete(this.#publish(module, this.#define(module as DynamicModule, unit, [])));
    else this.install(module as TypedModule);
    this.#modules.addImported(module);
    return module;
  }

  /** Makes a module of one that a language's own import has loaded, given its name there or its file. */
  #adopt(realm: Realm, key: string, unit?: Unit): DynamicModule | undefined {
    const found = realm.heap.scope(() => realm.support.findImported?.(key));
    if (!found) return undefined;

    const module = this.#dynamic.create(realm, unit?.name ?? key, "named", found.module);
    const { language } = realm;
    const source = new Source(found.file, "");
    this.#finder.begin(module, unit ?? { name: key, language, source, isFile: true, isShared: false });
    this.#finder.finish(module);
    this.#modules.addImported(module);
    return module;
  }

  /** A program does not replace a library that happens to have its name. */
  #besideOthers(unit: Unit): Unit {
    const other = this.#modules.find(unit.name);
    const isTaken = other !== undefined && !this.#finder.isFrom(other, unit.source.file);
    return isTaken ? { ...unit, name: unit.source.file } : unit;
  }

  *#publish<T>(module: LoadedModule, initializing: Work<Initialized<T>>): Work<T> {
    let exported: LoadedFunction[];
    let initialized: Initialized<T>;

    try {
      initialized = yield* initializing;
      exported = exportable(this.#context.linker, module, initialized.exports);
    } catch (error) {
      if (!module.isShared) this.unload(module);
      throw error;
    }

    // A host function may have unloaded `main` while its top level ran.
    if (module.isShared && ![...this.#shared.values()].some((each) => each === module)) return initialized.value;

    const old = module.isShared ? undefined : this.#predecessor(module);
    const inherited = old ? inheritedExports(this.#context.linker, old, module) : [];
    this.#finder.finish(module);
    if (old) this.unload(old, module);

    this.#modules.add(module, module.isShared ? initialized.defined : []);
    for (const fn of new Set([...inherited, ...exported])) this.#context.linker.export(fn);
    return initialized.value;
  }

  /** A file that is called `main` leaves alone the modules of that name in other languages. */
  #predecessor(module: LoadedModule): LoadedModule | undefined {
    const dynamic = this.#finder.languageOf(module)?.dynamic;
    const isOwn = (shared: LoadedModule) => (shared as DynamicModule).realm.dynamic === dynamic;
    const others = this.#modules.all().filter((other) => other.name === module.name);
    return others.find((other) => !other.isShared) ?? others.find(isOwn);
  }

  get #dynamic(): ReturnType<typeof loadDynamic> {
    return loadDynamic();
  }

  #realmOf({ language }: Pick<Unit, "language">): Realm | undefined {
    if (!language.dynamic) return undefined;

    this.#managed ??= new this.#dynamic.Managed(this.#context, this.#finder);
    return this.#managed.realm(language, language.dynamic);
  }

  #request({ language, source, isFile, resolve, tree }: Unit): SourceRequest {
    resolve ??= this.#imports.resolverFor(source, isFile, "each time");
    return { source, isFile, resolve, grammar: language.grammar, tree };
  }
}
