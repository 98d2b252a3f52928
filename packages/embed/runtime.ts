import { nearMisses, suggest, ZyntaxError } from "../diagnostics/index.ts";
import { type HirModule, printModule } from "../hir/index.ts";
import { LanguageGrammar } from "../peg/index.ts";
import { Coroutine } from "./async/coroutine.ts";
import { calling, callingOf, markGuestFunction } from "./async/guest-functions.ts";
import { type AsyncOptions, promiseOf, type ZyntaxPromise } from "./async/promise.ts";
import type { Work } from "./async/work.ts";
import { originOf } from "./compile-to-hir.ts";
import { Context } from "./context.ts";
import type { Profile, Tier } from "./engine/index.ts";
import { ExitError } from "./host/environment.ts";
import { type ImportResolver, Imports } from "./imports.ts";
import { atTier, toWasm } from "./inspect.ts";
import { type GrammarOptions, LanguageRegistry, languageOf } from "./languages.ts";
import type { HostCallback } from "./linker.ts";
import { loadPluginLoader, loadPluginWriter } from "./load-plugins.ts";
import { loadTyped } from "./load-typed.ts";
import { Loader } from "./loader.ts";
import { type LoadedFunction, ModuleSet, type PlainFunction } from "./modules.ts";
import { checkGrammarOptions, checkOptions, type RuntimeOptions } from "./options.ts";
import { Reloader } from "./reload/reloader.ts";
import type { LoadedTest, RunResult } from "./typed/programs.ts";
import { fileUnit, type Unit } from "./unit.ts";
import { expectString, reject } from "./values/describe.ts";
import type { HostClass, TypeOptions } from "./values/host-types.ts";
import { type ElementArrays, type ElementType, readArray, readBytes, readString } from "./values/pointers.ts";
import { ZyntaxArray, ZyntaxString } from "./values/resident.ts";
import { type NativeSignature, toSignature } from "./values/signature.ts";
import type { ZyntaxValue } from "./values/zyntax-value.ts";

export interface LoadOptions {
  /** Loading a name again replaces that module. Default: a fresh name. */
  name?: string;
}

export interface FileOptions {
  /** Default: the language that claims the file's extension. */
  language?: string;
}

export interface LoadFileOptions extends FileOptions {
  /** Export all its public functions. */
  export?: boolean;
}

export interface MemoryUsage {
  /** Objects of the managed heap that survived the last collection, or were made since. Typed code has none. */
  heapBytes: number;
  /** The whole linear memory. */
  memoryBytes: number;
}

interface State {
  readonly context: Context;
  readonly languages: LanguageRegistry;
  readonly imports: Imports;
  readonly modules: ModuleSet;
  readonly loader: Loader;
  reloader?: Reloader;
}

/** For `TieredRuntime`, which sees inside a runtime. */
export let modulesOf: (runtime: ZyntaxRuntime) => ModuleSet;

/** For a language's own interface, which works with its support before any module is loaded. */
export let startLanguage: (runtime: ZyntaxRuntime, name: string) => void;

/** One memory, one function table and the modules that share them. It promotes hot code by itself. */
export class ZyntaxRuntime {
  #live: State | undefined;
  readonly #tier: Tier | undefined;

  static {
    modulesOf = (runtime) => runtime.#state.modules;
    startLanguage = (runtime, name) => runtime.#state.loader.start(runtime.#state.languages.get(name));
  }

  constructor(options: RuntimeOptions = {}) {
    checkOptions(options);

    const languages = new LanguageRegistry(options.languages);
    const context = new Context(options);
    const imports = new Imports(options.rootDir, context.parseOptions.maxSourceBytes);
    const modules = new ModuleSet();
    this.#live = { context, languages, imports, modules, loader: new Loader(context, modules, imports, languages) };
    this.#tier = options.tier;

    this.registerFunctions(options.symbols ?? {});
  }

  get #state(): State {
    if (!this.#live) throw new ZyntaxError("the runtime has been disposed");
    return this.#live;
  }

  // Languages

  registerGrammar(name: string, grammar: LanguageGrammar, options: GrammarOptions = {}): void {
    checkGrammarOptions(options);
    this.#state.languages.register(languageOf(expectString("the name of a language", name), grammar, options));
  }

  registerGrammarFile(name: string, path: string): void {
    this.registerGrammar(name, LanguageGrammar.compileZynFile(path));
  }

  registerGrammarZpeg(name: string, path: string): void {
    this.registerGrammar(name, LanguageGrammar.load(path));
  }

  languages(): string[] {
    return this.#state.languages.names();
  }

  hasLanguage(name: string): boolean {
    return this.#state.languages.has(name);
  }

  /** With or without the dot. */
  languageForExtension(extension: string): string | undefined {
    return this.#state.languages.nameForExtension(expectString("the extension", extension));
  }

  // Loading

  /** Runs the top level once, and returns the names of the module's functions in source order. */
  loadModule(language: string, source: string, options?: LoadOptions): string[] {
    return this.loadModuleWithExports(language, source, [], options);
  }

  loadModuleWithExports(language: string, source: string, names: readonly string[], options?: LoadOptions): string[] {
    if (!Array.isArray(names)) reject("the names to export", "an array", names);

    const { loader, languages } = this.#state;
    return loader.load(loader.textUnit(languages.get(language), source, options?.name), names);
  }

  /** The module's name is the file's, without its extension. */
  loadModuleFile(path: string, options?: LoadFileOptions): string[] {
    return this.#state.loader.load(this.#fileUnit(path, options), options?.export ? "public" : []);
  }

  /** `loadModule` without registering the grammar. */
  compileWithGrammar(grammar: LanguageGrammar, source: string, options?: LoadOptions): string[] {
    const { loader } = this.#state;
    const language = languageOf(grammar?.name?.toLowerCase(), grammar);
    return loader.load(loader.textUnit(language, source, options?.name));
  }

  /** Loads what `compileToHir` returned. */
  compileModule(hir: HirModule, options?: LoadOptions): string[] {
    const { loader } = this.#state;
    const { language, source, tree, compilation } = originOf(hir);
    const unit = { ...loader.textUnit(language, source.text, options?.name), tree };
    if (!compilation) return loader.load(unit);

    return loader.withinLimits(() => [
      ...loader.install(loader.link(unit, "library", compilation())).module.functionNames,
    ]);
  }

  /** The value of an expression, which sees what is loaded in that language. A dynamically typed one takes statements too. */
  eval<Value = unknown>(language: string, source: string): Value {
    const { loader, languages } = this.#state;
    return loader.complete(loader.evaluating(languages.get(language), source)) as Value;
  }

  /** `loadModule` for a top level that may wait on the host. */
  loadModuleAsync(language: string, source: string, options?: LoadOptions & AsyncOptions): ZyntaxPromise<string[]> {
    return this.#later(
      ({ loader, languages }) => loader.loading(loader.textUnit(languages.get(language), source, options?.name)),
      options,
    );
  }

  loadModuleFileAsync(path: string, options?: LoadFileOptions & AsyncOptions): ZyntaxPromise<string[]> {
    return this.#later(
      ({ loader }) => loader.loading(this.#fileUnit(path, options), options?.export ? "public" : []),
      options,
    );
  }

  evalAsync<Value = unknown>(language: string, source: string, options?: AsyncOptions): ZyntaxPromise<Value> {
    return this.#later(({ loader, languages }) => loader.evaluating(languages.get(language), source), options);
  }

  #later<Result>(prepare: (state: State) => Work<unknown>, options?: AsyncOptions): ZyntaxPromise<Result> {
    return promiseOf(() => ({ context: this.#state.context, work: prepare(this.#state) as Work<Result> }), options);
  }

  /** `main` is that of every language. */
  /** Replaces one function, which `source` defines again. If it throws, nothing has changed. */
  hotReload(functionName: string, source: string): void {
    this.#reloader.function(functionName, source);
  }

  /** Replaces a module's code and keeps its state. Returns the names of its functions, or throws and changes nothing. */
  reloadModule(name: string, source: string): string[] {
    return this.#reloader.module(name, source);
  }

  get #reloader(): Reloader {
    const state = this.#state;
    state.reloader ??= new Reloader(state.modules, state.loader);
    return state.reloader;
  }

  unloadModule(name: string): void {
    const { loader } = this.#state;
    for (const module of loader.modulesNamed(name)) loader.unload(module);
  }

  /** Gives the names of its `$Type$method` exports. */
  loadPlugin(path: string): string[] {
    return loadPluginLoader().loadPlugins(this.#state, [expectString("the path", path)]);
  }

  /** Loads each `.zrtl` of the folder, or none if one fails, and gives their number. */
  loadPluginsFromDirectory(folder: string): number {
    const { loadPlugins, pluginsIn } = loadPluginLoader();
    const paths = pluginsIn(expectString("the folder", folder));
    loadPlugins(this.#state, paths);
    return paths.length;
  }

  addImportResolver(resolver: ImportResolver): void {
    this.#state.imports.addResolver(resolver);
  }

  addFilesystemResolver(folder: string, extension: string): void {
    this.#state.imports.addFolder(folder, extension);
  }

  importResolverCount(): number {
    return this.#state.imports.count;
  }

  // Calling

  /** `name` is `"update"` (the latest loaded wins), `"physics::update"` or `"Game.update"`. */
  call<Result = unknown>(name: string, args: readonly unknown[] = []): Result {
    return this.#function(name, args).call(args) as Result;
  }

  callRaw(name: string, args: readonly unknown[] = []): ZyntaxValue {
    return this.#function(name, args).callRaw(args);
  }

  callFunction<Result = unknown>(name: string, args: readonly unknown[], signature: NativeSignature | string): Result {
    return this.#function(name, args).callAs(toSignature(signature), args) as Result;
  }

  /** A call that may wait for the promises of host functions, and that gives way to the event loop while it is busy. */
  callAsync<Result = unknown>(
    target: string | HostCallback,
    args: readonly unknown[] = [],
    options?: AsyncOptions,
  ): ZyntaxPromise<Result> {
    return this.#later(({ context }) => {
      if (typeof target !== "function") return calling(this.#function(target, args), args);

      const start =
        callingOf(context, target) ?? reject("the function to call", "one of this runtime's guests", target);
      return start(Array.isArray(args) ? args : reject("the arguments", "an array", args));
    }, options);
  }

  /** Sets up a call whose yields come out through `resume`. Nothing runs until the first of those. */
  start<Yielded = unknown, Result = unknown>(name: string, args: readonly unknown[] = []): Coroutine<Yielded, Result> {
    return new Coroutine(this.#state.context, this.#function(name, args), args);
  }

  /** The quickest way to call. When the function's module is replaced or unloaded, the name is looked up again. */
  getFunction<Fn extends (...args: never[]) => unknown = PlainFunction>(name: string): Fn {
    let current: { target: LoadedFunction; call: PlainFunction } | undefined;

    const successor: PlainFunction = (...args) => {
      const target = this.#state.modules.function(name);
      if (current?.target !== target) current = { target, call: target.bind(successor) };
      return current.call(...args);
    };

    const { context, modules } = this.#state;
    const fn = modules.function(name).bind(successor);
    return markGuestFunction(fn, context, (args) => calling(this.#function(name, args), args)) as unknown as Fn;
  }

  getModuleVariables(module: string): string[] {
    const modules = this.#state.loader.modulesNamed(module).reverse();
    return [...new Set(modules.flatMap((each) => each.variableNames))];
  }

  getVariable<Value = unknown>(module: string, name: string): Value {
    expectString("the name of a variable", name);
    const found = this.#state.loader.modulesNamed(module).find((each) => each.variableNames.includes(name));
    if (found) return found.variable(name) as Value;

    const hint = suggest(nearMisses(name, this.getModuleVariables(module)));
    throw new ZyntaxError(`${module} has no variable '${name}'${hint}`);
  }

  #function(name: string, args: readonly unknown[]): LoadedFunction {
    const found = this.#state.modules.function(name);
    return Array.isArray(args) ? found : reject(`the arguments of ${name}`, "an array", args);
  }

  /** The steps that the last outermost call, load or eval took. In a host function, those of the running one so far. */
  fuelUsed(): number {
    const used = this.#state.context.engine.fuelUsedByCall;
    if (used === undefined) throw new ZyntaxError("fuel is not being counted: set limits.fuel, which may be Infinity");
    return used;
  }

  /** Where the time of all calls and loads so far has gone. */
  profile(): Profile {
    const profile = this.#state.context.engine.profile();
    if (profile === undefined) throw new ZyntaxError("no profile is being taken: set the option profile");
    return profile;
  }

  // Exports and host functions

  /** Lets modules that are loaded later declare the function as external. */
  exportFunction(name: string): void {
    const { context, modules } = this.#state;
    context.linker.export(modules.function(name));
  }

  /** The table slot of the export that `name` would replace. */
  checkExportConflict(name: string): number | undefined {
    return this.exportedSymbols().get(name);
  }

  exportedSymbols(): Map<string, number> {
    return this.#state.context.linker.slots();
  }

  /** Without a signature, the function is typed by each guest's declaration of it. */
  registerFunction(name: string, callback: HostCallback): void;
  registerFunction(name: string, signature: NativeSignature | string, callback: HostCallback): void;
  registerFunction(name: string, second: NativeSignature | string | HostCallback, third?: HostCallback): void {
    const { linker } = this.#state.context;
    if (third === undefined) linker.register(name, undefined, second as HostCallback);
    else linker.register(name, toSignature(second as NativeSignature | string), third);
  }

  registerFunctions(functions: Record<string, HostCallback>): void {
    if (typeof functions !== "object" || functions === null) reject("the host functions", "an object", functions);
    for (const [name, callback] of Object.entries(functions)) this.registerFunction(name, callback);
  }

  /** Guests get a copy of the value as it is now. An instance of a registered type is shared. */
  registerGlobal(name: string, value: unknown): void {
    this.#state.context.linker.registerGlobal(name, value);
  }

  /** Instances then cross by reference, and a guest reaches only the members that are listed. */
  registerType<T extends object>(name: string, hostClass: HostClass<T>, options: TypeOptions<T> = {}): void {
    this.#state.context.linker.registerType(name, hostClass, options);
  }

  // Memory

  createString(text: string): ZyntaxString {
    return new ZyntaxString(this.#state.context, text);
  }

  createArray<T extends ElementType>(type: T, values: ArrayLike<number | bigint> = []): ZyntaxArray<T> {
    return new ZyntaxArray(this.#state.context, type, values);
  }

  /** Reads `[i32 length][UTF-8]`. */
  readString(pointer: number): string {
    return readString(this.#state.context.engine.memory, pointer);
  }

  /** Copies `[i32 capacity][i32 length][elements]`. */
  readArray<T extends ElementType>(type: T, pointer: number): ElementArrays[T] {
    return readArray(this.#state.context.engine.memory, type, pointer);
  }

  readBytes(pointer: number, length: number): Uint8Array {
    return readBytes(this.#state.context.engine.memory, pointer, length);
  }

  memoryUsage(): MemoryUsage {
    const { context, loader } = this.#state;
    return { heapBytes: loader.heap?.bytesInUse ?? 0, memoryBytes: context.engine.memory.bytes.length };
  }

  /** Frees what can be freed now. That happens by itself too. */
  collectGarbage(): void {
    const { context, loader } = this.#state;
    context.lent.collect();
    loader.withinLimits(() => loader.heap?.collect());
  }

  /** Lets go of memory and code at once. It is never required. */
  dispose(): void {
    if (!this.#live) return;

    const { context, loader, modules } = this.#live;
    this.#live = undefined;
    context.isDisposed = true;
    for (const job of context.jobs.unfinished) job.cancel(new ZyntaxError("the runtime has been disposed"));
    for (const module of modules.all()) loader.unload(module);
    context.whenIdle(() => context.engine.dispose());
    context.whenIdle(() => context.environment.files.closeAll());
    context.settle();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  // Files as programs

  /** Runs the top level, then the entry point. Only what they use is analysed. */
  runFile(path: string, options?: FileOptions): RunResult {
    const { loader } = this.#state;
    const unit = this.#fileUnit(path, options);

    try {
      return loader.run(unit);
    } catch (error) {
      if (error instanceof ExitError) return { exitStatus: error.status };
      throw error;
    }
  }

  /** The tests of a file, and of the files that it refers to. */
  loadTests(path: string, options?: FileOptions): LoadedTest[] {
    const { loader } = this.#state;
    const unit = this.#fileUnit(path, options);
    if (unit.language.dynamic) throw new ZyntaxError(`${unit.language.name} has no test blocks: run the file instead`);
    return loadTyped().testsOf(loader.withinLimits(() => loader.install(loader.link(unit, "tests")).module));
  }

  /** Throws the `CompileError` that loading would. Nothing is linked or run. */
  checkFile(path: string, options?: FileOptions): void {
    this.#state.loader.check(this.#fileUnit(path, options));
  }

  /** A file in a stored format. Nothing is loaded or run. */
  compileFile(path: string, format: "zrtl", options?: FileOptions): Uint8Array {
    if (format !== "zrtl") reject("the format", "zrtl", format);
    return loadPluginWriter().writePlugin(this.#state.loader, this.#fileUnit(path, options));
  }

  /** One stage of a file's compilation. The HIR and WebAssembly are those of the runtime's `tier`, or else the baseline's. */
  inspectFile(path: string, stage: "ast" | "hir", options?: FileOptions): string;
  inspectFile(path: string, stage: "wasm", options?: FileOptions): Uint8Array;
  inspectFile(path: string, stage: "ast" | "hir" | "wasm", options?: FileOptions): string | Uint8Array {
    const { context, loader } = this.#state;
    const unit = this.#fileUnit(path, options);

    switch (stage) {
      case "ast":
        return unit.language.grammar.parseToJson(unit.source, context.parseOptions);
      case "hir":
        return printModule(atTier(loader.lower(unit), this.#tier ?? "baseline"));
      case "wasm":
        return toWasm(context.engine, loader.lower(unit), this.#tier ?? "baseline");
      default:
        return reject("the stage", "one of ast, hir, wasm", stage);
    }
  }

  #fileUnit(path: string, { language }: FileOptions = {}): Unit {
    const { languages } = this.#state;
    expectString("the path", path);
    return fileUnit(
      language === undefined ? languages.forFile(path) : languages.get(language),
      path,
      this.#state.context.parseOptions.maxSourceBytes,
    );
  }
}
