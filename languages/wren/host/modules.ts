/** The modules of one runtime, by Wren's names for them, and what an import finds. */
import { CompileError, RuntimeError } from "../../../packages/diagnostics/index.ts";
import {
  type CompiledChunk,
  type ImportedModule,
  identityOf,
  type Realm,
  type SourceRequest,
  type Value,
} from "../../../packages/embed/dynamic/toolkit.ts";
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
    report(realm, error, isQuiet);
    return undefined;
  }
}

function report(realm: Realm, error: unknown, isQuiet: boolean): void {
  if (!(error instanceof CompileError)) throw error;
  if (!isQuiet) realm.context.environment.write(STANDARD_ERROR, new TextEncoder().encode(`${error.message}\n`));
}

export class Modules {
  /** Those that the host has loaded under a name, oldest first. */
  readonly ofHost = new Set<WrenModule>();
  readonly #realm: Realm;
  /** A module that is loading stands in front of the one that it will replace, which comes back if the load fails. */
  readonly #byName = new Map<string, WrenModule[]>();
  /** Those of other languages. */
  readonly #foreign = new Map<string, ImportedModule>();

  constructor(realm: Realm) {
    this.#realm = realm;
  }

  named(name: string): WrenModule | undefined {
    return this.#byName.get(name)?.at(-1);
  }

  ofFile(file: string): WrenModule | undefined {
    const identity = identityOf(file);
    for (const modules of this.#byName.values()) {
      if (modules.at(-1)?.files.has(identity)) return modules.at(-1);
    }
    return undefined;
  }

  add(name: string, module: WrenModule): void {
    const modules = this.#byName.get(name) ?? [];
    if (!modules.includes(module)) this.#byName.set(name, [...modules, module]);
  }

  forgetForeign(module: ImportedModule): void {
    for (const [name, each] of this.#foreign) if (each === module) this.#foreign.delete(name);
  }

  remove(module: WrenModule): void {
    this.ofHost.delete(module);
    for (const [name, modules] of this.#byName) {
      const others = modules.filter((other) => other !== module);
      if (others.length > 0) this.#byName.set(name, others);
      else this.#byName.delete(name);
    }
  }

  /** Gives the top level of a module that has just been loaded, for the importing fiber to run, or else nil. */
  open(importer: string, path: string): Value {
    const name = nameOfImport(importer, path);
    if (name === HOST_MODULE || this.named(name) || this.#foreign.has(name)) return NIL;
    if (BUILT_IN_MODULES.includes(name))
      return this.#install(new WrenModule(this.#realm, name), this.#realm.library(name));

    const from = this.named(importer)?.origin;
    const found = this.#find(from, path, name);
    if (!found) return this.#openOther(from, path, name);

    const known = this.ofFile(found.source.file);
    if (known) {
      this.add(name, known);
      return NIL;
    }

    const module = new WrenModule(this.#realm, name);
    module.origin = found;
    module.files.add(identityOf(found.source.file));
    const chunk = tryCompile(this.#realm, false, () => module.compile(found.source));
    if (chunk) return this.#install(module, chunk);

    module.release();
    throw new RuntimeError(`Could not compile module '${name}'.`);
  }

  /** Of a module that has been opened. */
  variable(importer: string, path: string, variable: string): Value {
    const name = nameOfImport(importer, path);
    const module = this.named(name);
    const own = module?.has(variable) ? module.variable(variable) : this.#foreign.get(name)?.get(variable);
    const value = name === HOST_MODULE ? this.#realm.symbols.get(variable) : own;
    if (value === undefined)
      throw new RuntimeError(`Could not find a variable named '${variable}' in module '${name}'.`);
    return value;
  }

  /** One that the host has loaded under the name without "./", or one of another language. */
  #openOther(from: SourceRequest | undefined, path: string, name: string): Value {
    const loaded = this.named(path.replace(/^\.\//, ""));
    if (loaded && this.ofHost.has(loaded)) {
      this.add(name, loaded);
      return NIL;
    }

    let foreign: ImportedModule | undefined;
    try {
      foreign = this.#realm.imports.find(from?.isFile ? path : name, from);
    } catch (error) {
      report(this.#realm, error, false);
      throw new RuntimeError(`Could not compile module '${name}'.`);
    }
    if (!foreign) throw new RuntimeError(`Could not load module '${name}'.`);

    this.#foreign.set(name, foreign);
    return NIL;
  }

  #install(module: WrenModule, chunk: CompiledChunk): Value {
    const topLevel = module.instantiate(chunk);
    this.add(module.name, module);
    return topLevel;
  }

  /** A resolver is asked for the module as a script names it. A file has to have the extension. */
  #find(importer: SourceRequest | undefined, path: string, name: string): SourceRequest | undefined {
    if (!importer) return undefined;

    const { resolve, grammar, source: from } = importer;
    const wanted = importer.isFile ? path : name;
    const spellings = [...new Set([wanted, wanted.replace(/^\.\//, "")])];

    for (const asked of spellings.flatMap((each) => [each, each + EXTENSION])) {
      const source = resolve(asked, from);
      const isFile = source?.file !== asked;
      const isWren = isFile
        ? source?.file.toLowerCase().endsWith(EXTENSION)
        : !this.#realm.imports.isForeignPath(asked);
      if (source && isWren) return { source, resolve, grammar, isFile };
    }
    return undefined;
  }
}
