/** What a runtime knows of a loaded module, whatever kind of language it is in, and how names find their way to one. */
import { FunctionNotFoundError, nearMisses, suggest, ZyntaxError } from "../diagnostics/index.ts";
import type { FunctionType } from "../typed-ast/index.ts";
import type { GuestFunction } from "./engine/index.ts";
import { expectString } from "./values/describe.ts";
import type { NativeSignature } from "./values/signature.ts";
import type { ZyntaxValue } from "./values/zyntax-value.ts";

export type PlainFunction = (...args: unknown[]) => unknown;

export interface LoadedFunction {
  readonly module: LoadedModule;
  /** Its name within the module. */
  readonly name: string;
  readonly code: GuestFunction;
  /** What another module's declaration of it has to match. */
  readonly type: FunctionType;

  call(args: readonly unknown[]): unknown;
  callRaw(args: readonly unknown[]): ZyntaxValue;
  callAs(signature: NativeSignature, args: readonly unknown[]): unknown;
  /** The quickest way to call it. Once its module is unloaded, calls go to `successor`. */
  bind(successor: PlainFunction): PlainFunction;
}

export interface LoadedModule {
  readonly name: string;
  /** In source order. */
  readonly functionNames: readonly string[];
  readonly publicNames: readonly string[];
  readonly variableNames: readonly string[];

  /** `path` is a name, or a path such as `Game.update`. */
  function(path: string): LoadedFunction | undefined;
  /** `name` is one of `variableNames`. */
  variable(name: string): unknown;
  /** Runs the top level, and gives its value. */
  initialize(): unknown;
  unload(): void;
}

const MODULE_SEPARATOR = "::";

export class ModuleSet {
  /** In the order of loading. */
  readonly #modules = new Map<string, LoadedModule>();
  /** What names have resolved to since the set last changed. */
  readonly #resolved = new Map<string, LoadedFunction>();
  #unnamed = 0;

  all(): LoadedModule[] {
    return [...this.#modules.values()];
  }

  freshName(language: string): string {
    return `<${language} ${++this.#unnamed}>`;
  }

  find(name: string): LoadedModule | undefined {
    return this.#modules.get(name);
  }

  get(name: string): LoadedModule {
    const module = this.#modules.get(expectString("the name of a module", name));
    if (module) return module;

    throw new ZyntaxError(`no module named '${name}' is loaded${suggest(nearMisses(name, this.#modules.keys()))}`);
  }

  add(module: LoadedModule): void {
    this.remove(module.name);
    this.#modules.set(module.name, module);
  }

  remove(name: string): void {
    this.#modules.delete(name);
    this.#resolved.clear();
  }

  function(name: string): LoadedFunction {
    return this.#resolved.get(name) ?? this.#resolve(expectString("the name of a function", name));
  }

  #resolve(name: string): LoadedFunction {
    const split = name.lastIndexOf(MODULE_SEPARATOR);
    const path = split < 0 ? name : name.slice(split + MODULE_SEPARATOR.length);
    const modules = split < 0 ? this.all().reverse() : [this.#modules.get(name.slice(0, split))];

    for (const module of modules) {
      const found = module?.function(path);
      if (!found) continue;

      this.#resolved.set(name, found);
      return found;
    }

    const candidates = this.all().flatMap((module) => {
      return module.functionNames.map((each) => (split < 0 ? each : module.name + MODULE_SEPARATOR + each));
    });
    throw new FunctionNotFoundError(name, nearMisses(name, candidates));
  }
}
