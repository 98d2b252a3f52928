/** A module that the host has loaded: some chunks, and the table that is their `_ENV`. */
import { CompileError, diagnose, LimitError, Source } from "../../../packages/diagnostics/index.ts";
import {
  type CompiledChunk,
  ExitError,
  identityOf,
  invoking,
  type Kept,
  kindOf,
  type ModuleRequest,
  type Realm,
  type Revision,
  type SourceRequest,
  type SupportedModule,
  type Value,
  type Work,
} from "../../../packages/embed/dynamic/toolkit.ts";
import { Kind, NIL } from "../../../packages/hir/index.ts";
import { compileChunk, mainFunction } from "./chunks.ts";
import { compileEvaluated, environmentFor } from "./evaluation.ts";
import type { Required } from "./packages.ts";
import { Reloading } from "./reloading.ts";
import { LuaSource, withoutHeader } from "./source.ts";
import type { LuaSupport } from "./support.ts";

/** The globals that no module defines, unless it puts a function of its own there. */
const STANDARD_GLOBALS = new Set([
  ...["_G", "_VERSION", "arg", "assert", "collectgarbage", "coroutine", "debug", "dofile", "error", "getmetatable"],
  ...["io", "ipairs", "load", "loadfile", "math", "next", "os", "package", "pairs", "pcall", "print", "rawequal"],
  ...["rawget", "rawlen", "rawset", "require", "select", "setmetatable", "string", "table", "tonumber", "tostring"],
  ...["type", "utf8", "warn", "xpcall"],
]);

/** Names joined by dots. With a colon before the last, the function gets its table as `self`. */
const PATH = /^\w+(?:\.\w+)*(?::\w+)?$/;

const BINARY_SIGNATURE = "\x1bLua";

function sourceFor(request: SourceRequest, code: string): LuaSource {
  const { file, text } = request.source;
  if (text.startsWith(BINARY_SIGNATURE)) {
    throw new CompileError([diagnose(new Source(file, ""), 0, "parse", "binary chunks are not supported")]);
  }
  return new LuaSource(file, code, (request.isFile ? "@" : "=") + file, request);
}

export class LuaModule implements SupportedModule {
  readonly name: string;
  /** As `identityOf` gives it, once a named module has run. */
  file: string | undefined;
  readonly #realm: Realm;
  readonly #support: LuaSupport;
  /** Set if `require` has run it, in the shared globals, and the host has come to know of it afterwards. */
  readonly #required: Required | undefined;
  readonly #kind: ModuleRequest["kind"];
  readonly #env: Kept;
  /** The table that a named module returned. */
  #returned: Kept | undefined;
  /** The number of each load. */
  readonly #sources = new WeakMap<Source, number>();
  #loadCount = 0;
  #reloading: Reloading | undefined;
  /** Since the last reload. */
  #hasNewLoads = true;
  #lastLoad: LuaSource | undefined;

  constructor(realm: Realm, support: LuaSupport, { name, kind }: ModuleRequest, required?: Required) {
    this.#realm = realm;
    this.#support = support;
    this.name = name;
    this.#required = required;
    this.#kind = kind;
    this.#env = realm.heap.keep(realm.call(kind === "named" && !required ? "newEnvironment" : "sharedEnvironment"));
  }

  /** What `require` gives for it. */
  get value(): Value {
    return (this.#returned ?? this.#env).value;
  }

  /** For a `require` of its file, which would have put what it defines among the shared globals. */
  share(): Value {
    const { heap, call } = this.#realm;
    if (!this.#returned) heap.addAll(call("sharedEnvironment"), heap.read.items(call("tableEntries", this.#env.value)));
    return this.value;
  }

  isLoading(): boolean {
    return this.#required !== undefined && this.#support.packages.loaded(this.name) === NIL;
  }

  compile(request: SourceRequest): CompiledChunk {
    const { source, tree } = request;
    const compile = (code: string) => compileChunk(this.#realm, sourceFor(request, code), { tree });
    return request.isEvaluated ? compileEvaluated(source, compile) : compile(withoutHeader(source.text));
  }

  revise(request: SourceRequest, path: string | undefined): Revision {
    const source = sourceFor(request, withoutHeader(request.source.text));
    const reloading = this.#prepareReload();
    return path === undefined ? reloading.whole(source) : reloading.one(source, path);
  }

  defines(path: string): boolean {
    return this.#prepareReload().definedFunction(path) !== undefined;
  }

  #prepareReload(): Reloading {
    this.#reloading ??= new Reloading(this.#realm, {
      env: this.#env.value,
      result: () => this.#tables().at(-2),
      setResult: (table) => this.#setResult(table),
      functions: () => this.functions(),
      loadOf: (loaded) => this.#loadOf(loaded),
      enter: (loaded) => this.#enter(loaded, loaded.origin as SourceRequest),
    });
    if (this.#hasNewLoads) this.#reloading.lineages.discover(this.#lastLoad);
    this.#hasNewLoads = false;
    this.#lastLoad = undefined;
    return this.#reloading;
  }

  instantiate(chunk: CompiledChunk, request: SourceRequest): Work<Value> {
    const env = request.isEvaluated ? environmentFor(this.#realm, chunk.source, this.#lenders()) : this.#env.value;
    const main = mainFunction(this.#realm, chunk, env);
    if (this.#kind === "named") this.file = identityOf(request.source.file);
    this.#enter(chunk.source, request);
    this.#hasNewLoads = true;
    if (!request.isEvaluated) this.#lastLoad = chunk.source as LuaSource;
    return this.#run(main, request);
  }

  functions(among?: readonly string[]): Map<string, Value> {
    // Source that mentions the globals as a table may define any name.
    const isWhole = among === undefined || among.includes("_G") || among.includes("_ENV");
    return this.#functionsIn(this.#tables(), isWhole ? NIL : this.#listOf(among));
  }

  /** Those of the table that it returns, or else the globals that it defines. */
  publicNames(): string[] {
    return [...this.#functionsIn(this.#tables().slice(0, 1), NIL).keys()];
  }

  #functionsIn(tables: readonly Value[], names: Value): Map<string, Value> {
    const { heap, managed, call } = this.#realm;
    const found: { path: string; fn: Value; load: number; start: number }[] = [];

    for (const table of tables) {
      const flat = heap.read.items(call("functionsIn", table, names));
      for (let at = 0; at < flat.length; at += 3) {
        const [owner, name, fn] = flat.slice(at, at + 3);
        const code = managed.units.functionAt(heap.read.code(fn));
        const load = code && this.#loadOf(code.chunk.source);
        if (!code || load === undefined) continue;

        const path = (owner === NIL ? "" : `${heap.read.text(owner)}.`) + heap.read.text(name);
        if (PATH.test(path)) found.push({ path, fn, load, start: code.declaration.start });
      }
    }

    found.sort((a, b) => a.load - b.load || a.start - b.start);
    return new Map(found.map(({ path, fn }) => [path, fn]));
  }

  callable(path: string): Value | undefined {
    const { call } = this.#realm;
    if (!PATH.test(path)) return undefined;

    const names = path.split(/[.:]/);
    const mayBeAnothers = this.#required !== undefined || this.#isProvided(names[0]);
    if (mayBeAnothers && !this.functions([names[0]]).has(names.join("."))) return undefined;

    const keys = this.#listOf(names);
    for (const table of this.#tables()) {
      const bound = call(path.includes(":") ? "bindMethodPath" : "bindPath", table, keys);
      if (bound !== NIL) return bound;
    }
    return undefined;
  }

  variableNames(): string[] {
    const { heap, call } = this.#realm;
    const tables = this.#required ? this.#tables().slice(0, -1) : this.#tables();
    const keys = tables.flatMap((table) =>
      heap.read.items(call("tableEntries", table)).filter((_, at) => at % 2 === 0),
    );
    const names = keys.filter((key) => kindOf(key) === Kind.string).map((key) => heap.read.text(key));
    const functions = this.functions(
      this.#required ? undefined : names.filter((name) => this.#isProvided(name) && name !== "_G"),
    );
    if (this.#required) names.push(...[...functions.keys()].map((path) => path.split(".")[0]));
    return [...new Set(names)].filter((name) => !this.#isProvided(name) || functions.has(name));
  }

  variable(name: string): Value {
    const { heap, call } = this.#realm;
    const values = this.#tables().map((table) => call("rawGet", table, heap.string(name)));
    return values.find((value) => value !== NIL) ?? NIL;
  }

  release(): void {
    const { heap, context } = this.#realm;
    if (!context.isDisposed) heap.scope(() => this.#withdraw());
    this.#support.packages.named.delete(this);
    this.#env.release();
    this.#returned?.release();
    this.#reloading?.lineages.release();
  }

  #enter(source: Source, request: SourceRequest): void {
    this.#sources.set(source, this.#loadCount++);
    this.#support.loading.enter(request);
  }

  /** Importers have the table that it returned first, so that one stays. */
  #setResult(table: Value): void {
    const { heap, call } = this.#realm;
    const old = this.#tables().at(-2);
    if (old === undefined && this.#kind === "named" && !this.#required) this.#returned = heap.keep(table);
    if (old !== undefined && old !== table) heap.addAll(old, heap.read.items(call("tableEntries", table)));
  }

  /** What `main` has defined goes with it, though it is in the shared globals, and so does what `require` has put there. */
  #withdraw(): void {
    const { heap, call } = this.#realm;
    const { packages } = this.#support;

    if (this.#required) packages.forgetRequired([this.#required]);
    else if (packages.named.has(this)) packages.forget(this.value);
    if (this.#kind !== "shared") return;

    const names = this.variableNames().filter((name) => !STANDARD_GLOBALS.has(name));
    for (const name of names) call("rawSet", this.#env.value, heap.string(name), NIL);
    packages.forgetRequired();
  }

  /** The table that it has returned, if any, and then its globals. */
  #tables(): Value[] {
    const returned = this.#required ? this.#support.packages.loaded(this.name) : (this.#returned?.value ?? NIL);
    return kindOf(returned) === Kind.table ? [returned, this.#env.value] : [this.#env.value];
  }

  #lenders(): Value[] {
    return [...this.#support.packages.named].reverse().flatMap((module) => module.#tables());
  }

  #loadOf(source: Source): number | undefined {
    const isRequired = source instanceof LuaSource && source.chunkName === this.#required?.chunkName;
    return isRequired ? 0 : this.#sources.get(source);
  }

  #listOf(names: readonly string[]): Value {
    const { heap } = this.#realm;
    const list = heap.collection("List");
    heap.addAll(
      list,
      names.map((name) => heap.string(name)),
    );
    return list;
  }

  /** Whether the library or the host has put that name among this module's globals. */
  #isProvided(name: string): boolean {
    return this.#kind !== "named" && (STANDARD_GLOBALS.has(name) || this.#support.hasSymbol(name));
  }

  *#run(main: Value, request: SourceRequest): Work<Value> {
    const { heap } = this.#realm;
    if (this.#kind === "program") return heap.scope(() => this.#runProgram(heap.hold(main), request));

    const result = yield* invoking(this.#realm, () => [main, []]);
    if (this.#kind !== "named") return result;

    const [first = NIL] = heap.read.results(result);
    if (kindOf(first) === Kind.table) this.#returned = heap.scope(() => heap.keep(heap.hold(first)));
    this.#support.packages.add(this);
    return first;
  }

  /** As `lua` does, it runs the finalisers at the end, unless the program has called `os.exit`. */
  #runProgram(main: Value, { source }: SourceRequest): Value {
    const realm = this.#realm;
    const { heap, call, context } = realm;
    const [script = source.file, ...rest] = context.environment.args;
    const args = rest.map((arg) => heap.string(arg));

    const table = heap.collection("Table");
    heap.addAll(table, [...args.flatMap((arg, at) => [BigInt(at + 1), arg]), 0n, heap.string(script)]);
    call("rawSet", this.#env.value, heap.string("arg"), table);

    try {
      realm.invoke(main, args);
    } catch (error) {
      if (!(error instanceof ExitError || error instanceof LimitError)) call("finish");
      throw error;
    }
    return call("finish");
  }
}
