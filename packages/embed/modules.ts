/** What a runtime knows of a loaded module, whatever kind of language it is in, and how names find their way to one. */
import { FunctionNotFoundError, nearMisses, suggest, ZyntaxError } from "../diagnostics/index.ts";
import type { FunctionType } from "../typed-ast/index.ts";
import type { Resumable } from "./async/coroutine.ts";
import type { Work } from "./async/work.ts";
import type { SourceRequest } from "./dynamic/language.ts";
import type { Callable, GuestFunction } from "./engine/index.ts";
import type { Language } from "./languages.ts";
import type { Link } from "./linker.ts";
import { expectString } from "./values/describe.ts";
import type { NativeSignature } from "./values/signature.ts";
import type { ZyntaxValue } from "./values/zyntax-value.ts";

export type PlainFunction = (...args: unknown[]) => unknown;

export interface LoadedFunction {
  readonly module: LoadedModule;
  /** Its name within the module. */
  readonly name: string;
  /** Undefined for a function that is not written in a guest language. */
  readonly code: GuestFunction | undefined;
  /** What another module's declaration of it has to match. Null in a dynamically typed language. */
  readonly type: FunctionType | null;
  /** What the table slot of its export holds. */
  readonly exported: Callable;

  call(args: readonly unknown[]): unknown;
  /** `call`, in a way that can be suspended. Without it, the function never is. */
  calling?(args: readonly unknown[]): Work<unknown>;
  /** Sets up a call that can yield to the host. Without it, the function never does. */
  start?(args: readonly unknown[]): Resumable;
  callRaw(args: readonly unknown[]): ZyntaxValue;
  callAs(signature: NativeSignature, args: readonly unknown[]): unknown;
  /** The quickest way to call it. Once its module is unloaded, calls go to `successor`. */
  bind(successor: PlainFunction): PlainFunction;
  /** Something outside its module is about to depend on its type. */
  noteCaller?(): void;
  /** For one without a type: code that calls it as that type without leaving WebAssembly, if there can be any. */
  adaptTo?(type: FunctionType): Link | undefined;
}

export interface LoadedModule {
  readonly name: string;
  readonly language?: Language;
  /** Whether it is its language's `main`. Each language has one of those, all with the one name. */
  readonly isShared?: boolean;
  /** What its language calls it, if that is something else. */
  readonly ownName?: string;
  /** In source order. */
  readonly functionNames: readonly string[];
  readonly publicNames: readonly string[];
  readonly variableNames: readonly string[];

  /** `path` is a name, or a path such as `Game.update`. */
  function(path: string): LoadedFunction | undefined;
  /** `name` is one of `variableNames`. */
  variable(name: string): unknown;
  /** Whether the path is that of a function which can be replaced, though `function` may not give it. */
  defines?(path: string): boolean;
  /** Replaces its code, or with `path` that one function, and keeps its state. If it throws, nothing has changed. */
  reload?(request: SourceRequest, path: string | undefined): void;
  unload(): void;
}

const MODULE_SEPARATOR = "::";

/** The rank of a module that only a guest has asked for. Its functions never hide those that the host has loaded. */
const IMPORTED = 0;

interface Entry {
  /** Higher for a later load. */
  readonly rank: number;
  /** Of each function that a later load has added to the module. */
  readonly functionRanks: Map<string, number>;
}

export class ModuleSet {
  /** In the order of loading. */
  readonly #modules = new Map<LoadedModule, Entry>();
  /** What names have resolved to since the set last changed. */
  readonly #resolved = new Map<string, LoadedFunction>();
  /** The exports of plugins, which belong to no module of the set. */
  readonly #plugged = new Map<string, LoadedFunction>();
  #unnamed = 0;
  #lastRank = IMPORTED;

  all(): LoadedModule[] {
    return [...this.#modules.keys()];
  }

  freshName(language: string): string {
    return `<${language} ${++this.#unnamed}>`;
  }

  /** The latest first. Only `main` can be more than one, since each dynamically typed language has its own. */
  named(name: string): LoadedModule[] {
    const all = this.all().reverse();
    const found = all.filter((module) => module.name === name);
    return found.length > 0 ? found : all.filter((module) => module.ownName === name);
  }

  /** The latest of that name. */
  find(name: string): LoadedModule | undefined {
    return this.named(name)[0];
  }

  get(name: string): LoadedModule {
    const module = this.find(expectString("the name of a module", name));
    if (module) return module;

    const names = this.all().map((each) => each.name);
    throw new ZyntaxError(`no module named '${name}' is loaded${suggest(nearMisses(name, names))}`);
  }

  /** If it is there already, only the functions named in `added` become the latest. */
  add(module: LoadedModule, added: readonly string[] = []): void {
    const entry = this.#modules.get(module) ?? { rank: ++this.#lastRank, functionRanks: new Map() };
    for (const name of added) entry.functionRanks.set(name, ++this.#lastRank);

    this.remove(module);
    this.#modules.set(module, entry);
  }

  addImported(module: LoadedModule): void {
    this.#modules.set(module, { rank: IMPORTED, functionRanks: new Map() });
  }

  isImported(module: LoadedModule): boolean {
    return this.#modules.get(module)?.rank === IMPORTED;
  }

  remove(module: LoadedModule): void {
    this.#modules.delete(module);
    this.#resolved.clear();
  }

  plug(fn: LoadedFunction): void {
    this.#plugged.set(fn.name, fn);
  }

  function(name: string): LoadedFunction {
    return this.#resolved.get(name) ?? this.#resolve(expectString("the name of a function", name));
  }

  /** The functions of a module have changed. */
  forgetResolved(): void {
    this.#resolved.clear();
  }

  /** The path that a name has within a module, and the modules to look for it in, in order. */
  candidates(name: string): { modules: LoadedModule[]; path: string } {
    const split = name.lastIndexOf(MODULE_SEPARATOR);
    const path = split < 0 ? name : name.slice(split + MODULE_SEPARATOR.length);
    const modules = split < 0 ? this.all() : this.named(name.slice(0, split));
    const rankOf = (module: LoadedModule): number => {
      const { rank, functionRanks } = this.#modules.get(module) as Entry;
      return functionRanks.get(path) ?? rank;
    };

    return { modules: modules.sort((a, b) => rankOf(b) - rankOf(a)), path };
  }

  #resolve(name: string): LoadedFunction {
    const { modules, path } = this.candidates(name);
    for (const module of modules) {
      const found = module.function(path);
      if (!found) continue;

      this.#resolved.set(name, found);
      return found;
    }

    const plugged = this.#plugged.get(name);
    if (plugged) return plugged;

    const candidates = this.all().flatMap((module) => {
      return module.functionNames.map((each) => (path === name ? each : module.name + MODULE_SEPARATOR + each));
    });
    throw new FunctionNotFoundError(name, nearMisses(name, candidates));
  }
}
