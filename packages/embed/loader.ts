/** Takes source to a module that is linked, initialised and known by name, or else changes nothing. */
import { FunctionNotFoundError, nearMisses, Source } from "../diagnostics/index.ts";
import { baseName, extensionOf, readText } from "../platform/index.ts";
import type { Context } from "./context.ts";
import type { Imports } from "./imports.ts";
import type { Language } from "./languages.ts";
import type { LoadedFunction, LoadedModule, ModuleSet } from "./modules.ts";
import { isSameType } from "./typed/compatibility.ts";
import { type Compilation, compile, type Purpose } from "./typed/compile.ts";
import { TypedModule } from "./typed/typed-module.ts";
import { expectString } from "./values/describe.ts";

/** A module before it is compiled. */
export interface Unit {
  name: string;
  language: Language;
  source: Source;
  isFile: boolean;
}

/** The functions to export: by name, or all the public ones. */
export type Exports = readonly string[] | "public";

export function fileUnit(language: Language, path: string): Unit {
  const file = baseName(path);
  const name = file.slice(0, file.length - extensionOf(file).length);
  return { name, language, source: new Source(path, readText(path)), isFile: true };
}

export class Loader {
  readonly #context: Context;
  readonly #modules: ModuleSet;
  readonly #imports: Imports;

  constructor(context: Context, modules: ModuleSet, imports: Imports) {
    this.#context = context;
    this.#modules = modules;
    this.#imports = imports;
  }

  textUnit(language: Language, text: string, name = this.#modules.freshName(language.name)): Unit {
    const source = new Source(expectString("the name of a module", name), expectString("the source", text));
    return { name, language, source, isFile: false };
  }

  compile({ language, source, isFile }: Unit, purpose: Purpose): Compilation {
    const { engine } = this.#context;
    const resolve = this.#imports.resolverFor(source, isFile);
    const poll = () => engine.checkDeadline();
    return engine.withinLimits(() => compile(language, language.grammar.parse(source), { purpose, resolve, poll }));
  }

  /** Compiling and the top level count against the limits together. */
  load(unit: Unit, exports: Exports = []): LoadedModule {
    return this.withinLimits(() => this.install(this.link(unit, "library"), exports).module);
  }

  link(unit: Unit, purpose: Purpose): TypedModule {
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
  install<M extends LoadedModule>(module: M, exports: Exports = []): { module: M; value: unknown } {
    const { linker } = this.#context;
    let exported: LoadedFunction[];
    let value: unknown;

    try {
      exported = (exports === "public" ? module.publicNames : exports).map((name) => functionOf(module, name));
      for (const fn of exported) linker.checkExport(fn);
      value = module.initialize();
    } catch (error) {
      module.unload();
      throw error;
    }

    const old = this.#modules.find(module.name);
    const inherited = old ? this.#inherit(old, module) : [];
    if (old) this.unload(old);

    this.#modules.add(module);
    for (const fn of new Set([...inherited, ...exported])) linker.export(fn);
    return { module, value };
  }

  unload(module: LoadedModule): void {
    this.#modules.remove(module.name);
    this.#context.linker.withdraw(module);
    module.unload();
  }

  /** What the old module exported stays exported, where the new one defines it with the same type. */
  #inherit(old: LoadedModule, module: LoadedModule): LoadedFunction[] {
    const names = this.#context.linker.exportsOf(old).filter((name) => module.functionNames.includes(name));
    const functions = names.map((name) => functionOf(module, name));
    return functions.filter((fn) => isSameType(fn.type, functionOf(old, fn.name).type));
  }
}

function functionOf(module: LoadedModule, name: string): LoadedFunction {
  const found = module.function(expectString("the name of an export", name));
  if (!found) throw new FunctionNotFoundError(name, nearMisses(name, module.functionNames));
  return found;
}
