/** The modules of one runtime, by Wren's names for them, and what an import finds. */
import { CompileError, RuntimeError, type Source } from "../../../packages/diagnostics/index.ts";
import type { CompiledChunk, Realm, SourceRequest, Value } from "../../../packages/embed/dynamic/toolkit.ts";
import { NIL } from "../../../packages/hir/index.ts";
import { WrenModule } from "./module.ts";
import { EXTENSION, nameOfImport } from "./module-names.ts";

export const BUILT_IN_MODULES = ["meta", "random"];

/** It has no variables of its own: its names are the host's functions, and what other modules export. */
const HOST_MODULE = "host";

const STANDARD_ERROR = 2;

/** Undefined if the source does not compile. Wren prints the reasons, and raises an error that does not hold them. */
export function tryCompile(realm: Realm, isQuiet: boolean, compile: () => CompiledChunk): CompiledChunk | undefined {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    if (!isQuiet) realm.context.environment.write(STANDARD_ERROR, new TextEncoder().encode(`${error.message}\n`));
    return undefined;
  }
}

export class Modules {
  readonly #realm: Realm;
  /** A module that is loading stands in front of the one that it will replace, which comes back if the load fails. */
  readonly #byName = new Map<string, WrenModule[]>();

  constructor(realm: Realm) {
    this.#realm = realm;
  }

  named(name: string): WrenModule | undefined {
    return this.#byName.get(name)?.at(-1);
  }

  ofFile(file: string): WrenModule | undefined {
    for (const modules of this.#byName.values()) {
      if (modules.at(-1)?.origin?.source.file === file) return modules.at(-1);
    }
    return undefined;
  }

  add(name: string, module: WrenModule): void {
    const modules = this.#byName.get(name) ?? [];
    if (!modules.includes(module)) this.#byName.set(name, [...modules, module]);
  }

  remove(module: WrenModule): void {
    for (const [name, modules] of this.#byName) {
      const others = modules.filter((other) => other !== module);
      if (others.length > 0) this.#byName.set(name, others);
      else this.#byName.delete(name);
    }
  }

  /** Gives the top level of a module that has just been loaded, for the importing fiber to run, or else nil. */
  open(importer: string, path: string): Value {
    const name = nameOfImport(importer, path);
    if (name === HOST_MODULE || this.named(name)) return NIL;
    if (BUILT_IN_MODULES.includes(name))
      return this.#install(new WrenModule(this.#realm, name), this.#realm.library(name));

    const found = this.#find(this.named(importer)?.origin, path, name);
    if (!found) throw new RuntimeError(`Could not load module '${name}'.`);

    const known = found.isFile ? this.ofFile(found.source.file) : undefined;
    if (known) {
      this.add(name, known);
      return NIL;
    }

    const module = new WrenModule(this.#realm, name);
    module.origin = found;
    const chunk = tryCompile(this.#realm, false, () => module.compile(found.source));
    if (chunk) return this.#install(module, chunk);

    module.release();
    throw new RuntimeError(`Could not compile module '${name}'.`);
  }

  /** Of a module that has been opened. */
  variable(importer: string, path: string, variable: string): Value {
    const name = nameOfImport(importer, path);
    const module = this.named(name);
    const own = module?.has(variable) ? module.variable(variable) : undefined;
    const value = name === HOST_MODULE ? this.#realm.symbols.get(variable) : own;
    if (value === undefined)
      throw new RuntimeError(`Could not find a variable named '${variable}' in module '${name}'.`);
    return value;
  }

  #install(module: WrenModule, chunk: CompiledChunk): Value {
    const topLevel = module.instantiate(chunk);
    this.add(module.name, module);
    return topLevel;
  }

  /** A resolver is asked for the module as a script names it. A file has to have the extension. */
  #find(importer: SourceRequest | undefined, path: string, name: string): SourceRequest | undefined {
    if (!importer) return undefined;

    const { resolve, source: from } = importer;
    const wanted = importer.isFile ? path : name;
    const isWren = (source: Source): boolean => source.file === wanted || source.file.endsWith(EXTENSION);
    const bare = resolve(wanted, from);
    const source = bare && isWren(bare) ? bare : resolve(wanted + EXTENSION, from);
    return source && { source, resolve, isFile: source.file !== wanted && source.file !== wanted + EXTENSION };
  }
}
