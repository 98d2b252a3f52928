/** A module that the host has loaded: some chunks, and the table that is their `_ENV`. */
import { CompileError, diagnose, LimitError, Source } from "../../../packages/diagnostics/index.ts";
import {
  type CompiledChunk,
  ExitError,
  type Kept,
  kindOf,
  type ModuleRequest,
  type Realm,
  type SourceRequest,
  type SupportedModule,
  type Value,
} from "../../../packages/embed/dynamic/toolkit.ts";
import { Kind, NIL } from "../../../packages/hir/index.ts";
import { compileChunk, mainFunction } from "./chunks.ts";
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

export class LuaModule implements SupportedModule {
  readonly #realm: Realm;
  readonly #support: LuaSupport;
  readonly #name: string;
  readonly #kind: ModuleRequest["kind"];
  readonly #env: Kept;
  /** The table that a named module returned. */
  #returned: Kept | undefined;
  /** The number of each load. */
  readonly #sources = new WeakMap<Source, number>();
  #loadCount = 0;

  constructor(realm: Realm, support: LuaSupport, { name, kind }: ModuleRequest) {
    this.#realm = realm;
    this.#support = support;
    this.#name = name;
    this.#kind = kind;
    this.#env = realm.heap.keep(realm.call(kind === "named" ? "newEnvironment" : "sharedEnvironment"));
  }

  /** What `require` gives for it. */
  get value(): Value {
    return (this.#returned ?? this.#env).value;
  }

  compile(request: SourceRequest): CompiledChunk {
    const { file, text } = request.source;
    const chunkName = (request.isFile ? "@" : "=") + file;
    const source = new LuaSource(file, withoutHeader(text), chunkName, request);
    if (text.startsWith(BINARY_SIGNATURE)) {
      throw new CompileError([diagnose(new Source(file, ""), 0, "parse", "binary chunks are not supported")]);
    }
    return compileChunk(this.#realm, source);
  }

  instantiate(chunk: CompiledChunk, request: SourceRequest): () => Value {
    const main = mainFunction(this.#realm, chunk, this.#env.value);
    this.#sources.set(chunk.source, this.#loadCount++);
    this.#support.loading.enter(request);
    return () => (this.#kind === "program" ? this.#runProgram(main, request) : this.#runModule(main));
  }

  functions(): Map<string, Value> {
    const { heap, managed, call } = this.#realm;
    const found: { path: string; fn: Value; load: number; start: number }[] = [];

    for (const table of this.#tables()) {
      const flat = heap.read.items(call("functionsIn", table));
      for (let at = 0; at < flat.length; at += 3) {
        const [owner, name, fn] = flat.slice(at, at + 3);
        const code = managed.units.functionAt(heap.read.code(fn));
        const load = code && this.#sources.get(code.chunk.source);
        if (!code || load === undefined) continue;

        const path = (owner === NIL ? "" : `${heap.read.text(owner)}.`) + heap.read.text(name);
        if (PATH.test(path)) found.push({ path, fn, load, start: code.declaration.start });
      }
    }

    found.sort((a, b) => a.load - b.load || a.start - b.start);
    return new Map(found.map(({ path, fn }) => [path, fn]));
  }

  callable(path: string): Value | undefined {
    const { heap, call } = this.#realm;
    if (!PATH.test(path)) return undefined;

    const names = path.split(/[.:]/);
    if (this.#isProvided(names[0]) && !this.functions().has(names.join("."))) return undefined;

    const keys = heap.collection("List");
    heap.addAll(
      keys,
      names.map((name) => heap.string(name)),
    );
    for (const table of this.#tables()) {
      const bound = call(path.includes(":") ? "bindMethodPath" : "bindPath", table, keys);
      if (bound !== NIL) return bound;
    }
    return undefined;
  }

  variableNames(): string[] {
    const { heap, call } = this.#realm;
    const functions = this.functions();
    const keys = this.#tables().flatMap((table) =>
      heap.read.items(call("tableEntries", table)).filter((_, at) => at % 2 === 0),
    );
    const names = keys.filter((key) => kindOf(key) === Kind.string).map((key) => heap.read.text(key));
    return [...new Set(names)].filter((name) => !this.#isProvided(name) || functions.has(name));
  }

  variable(name: string): Value {
    const { heap, call } = this.#realm;
    const values = this.#tables().map((table) => call("rawGet", table, heap.string(name)));
    return values.find((value) => value !== NIL) ?? NIL;
  }

  /** What `main` has defined goes with it, though it is in the shared globals. */
  release(): void {
    const { heap, call, context } = this.#realm;
    if (this.#kind === "shared" && !context.isDisposed) {
      heap.scope(() => {
        const names = this.variableNames().filter((name) => !STANDARD_GLOBALS.has(name));
        for (const name of names) call("rawSet", this.#env.value, heap.string(name), NIL);
      });
    }
    if (this.#support.modules.get(this.#name) === this) this.#support.modules.delete(this.#name);
    this.#env.release();
    this.#returned?.release();
  }

  #tables(): Value[] {
    return this.#returned ? [this.#returned.value, this.#env.value] : [this.#env.value];
  }

  /** Whether the library or the host has put that name among this module's globals. */
  #isProvided(name: string): boolean {
    return this.#kind !== "named" && (STANDARD_GLOBALS.has(name) || this.#support.hasSymbol(name));
  }

  #runModule(main: Value): Value {
    const { heap } = this.#realm;
    const [first = NIL] = heap.read.results(this.#realm.invoke(main, []));
    if (this.#kind === "named" && kindOf(first) === Kind.table) this.#returned = heap.keep(heap.hold(first));
    if (this.#kind === "named") this.#support.modules.set(this.#name, this);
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
