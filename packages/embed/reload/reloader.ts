/** `hotReload` and `reloadModule`: finds the module, and has its kind of language replace the code or change nothing. */
import { CompileError, ZyntaxError } from "../../diagnostics/index.ts";
import type { Loader } from "../loader.ts";
import type { LoadedModule, ModuleSet } from "../modules.ts";
import { expectString } from "../values/describe.ts";

export class Reloader {
  readonly #modules: ModuleSet;
  readonly #loader: Loader;
  readonly #underWay = new Set<LoadedModule>();

  constructor(modules: ModuleSet, loader: Loader) {
    this.#modules = modules;
    this.#loader = loader;
  }

  module(name: string, source: string): string[] {
    // Each dynamically typed language has a `main`, and the source says which is meant.
    const named = this.#loader.modulesNamed(name);
    const module = (named.length > 1 && named.find((each) => isInItsLanguage(each, source))) || named[0];
    this.#apply(module, source);
    return [...module.functionNames];
  }

  function(name: string, source: string): void {
    const { module, path } = this.#find(expectString("the name of a function", name));
    this.#apply(module, source, path);
  }

  /** A module may define what the host cannot call by name, such as a method of instances. */
  #find(name: string): { module: LoadedModule; path: string } {
    const { modules, path } = this.#modules.candidates(name);
    const module = modules.find((each) => each.function(path)) ?? modules.find((each) => each.defines?.(path));
    if (module) return { module, path };

    // This throws, with the near misses.
    return { module: this.#modules.function(name).module, path };
  }

  #apply(module: LoadedModule, source: string, path?: string): void {
    expectString("the source", source);
    if (this.#underWay.has(module)) throw new ZyntaxError(`${module.name} is being reloaded already`);

    this.#underWay.add(module);
    try {
      this.#loader.reload(module, source, path);
    } finally {
      this.#underWay.delete(module);
      this.#modules.forgetResolved();
    }
  }
}

function isInItsLanguage({ language }: LoadedModule, source: string): boolean {
  try {
    return language?.grammar.parse(expectString("the source", source)) !== undefined;
  } catch (error) {
    if (error instanceof CompileError) return false;
    throw error;
  }
}
