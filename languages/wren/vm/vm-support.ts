/** Wren as the VM interface has it: the configuration names and loads every module, and binds what is foreign. */
import { CompileError, RuntimeError, Source } from "../../../packages/diagnostics/index.ts";
import {
  type CompiledChunk,
  expectString,
  type Realm,
  type Value,
  valueService,
} from "../../../packages/embed/dynamic/toolkit.ts";
import { NIL } from "../../../packages/hir/index.ts";
import { WrenModule } from "../host/module.ts";
import { BUILT_IN_MODULES } from "../host/modules.ts";
import { WrenSupport } from "../host/support.ts";
import type { WrenConfiguration, WrenLoadModuleResult } from "./configuration.ts";
import { report } from "./reports.ts";
import type { WrenVM } from "./wren-vm.ts";

export class VmSupport extends WrenSupport {
  readonly realm: Realm;
  readonly #vm: WrenVM;
  readonly #configuration: WrenConfiguration;
  /** By importer and import. Each variable of an import looks for its module again, and the host need not know. */
  readonly #resolved = new Map<string, string>();

  constructor(realm: Realm, vm: WrenVM, configuration: WrenConfiguration) {
    super(realm);
    this.realm = realm;
    this.#vm = vm;
    this.#configuration = configuration;

    const text = (string: Value): string => realm.heap.read.text(string);
    this.services.openModule = valueService((importer, path) => this.#open(this.#resolve(text(importer), text(path))));
    this.services.moduleVariable = valueService((importer, path, name) =>
      this.#imported(this.#resolve(text(importer), text(path)), text(name)),
    );
  }

  module(name: string): WrenModule | undefined {
    return this.modules.named(name);
  }

  /** Compiles source into a module, which is made if it is new. Gives the top level. */
  compileInto(name: string, text: string): Value {
    return this.#install(name, (module) => module.compile(new Source(name, text)));
  }

  /** There are no files, and a source is named after its module. */
  protected override moduleOfFile(file: string): WrenModule | undefined {
    return this.module(file);
  }

  protected override tryCompile(isQuiet: boolean, compile: () => CompiledChunk): CompiledChunk | undefined {
    return this.#reporting(isQuiet, compile);
  }

  #reporting<Result>(isQuiet: boolean, compile: () => Result): Result | undefined {
    try {
      return compile();
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      if (!isQuiet) report(this.#vm, this.#configuration, error);
      return undefined;
    }
  }

  #install(name: string, compile: (module: WrenModule) => CompiledChunk): Value {
    const known = this.module(name);
    const module = known ?? new WrenModule(this.realm, name);
    try {
      const topLevel = module.instantiate(compile(module));
      this.modules.add(name, module);
      return topLevel;
    } catch (error) {
      if (!known) module.release();
      throw error;
    }
  }

  #resolve(importer: string, path: string): string {
    const { resolveModuleFn } = this.#configuration;
    if (!resolveModuleFn) return path;

    const key = JSON.stringify([importer, path]);
    const name = this.#resolved.get(key) ?? resolveModuleFn(this.#vm, importer, path);
    if (name === undefined || name === null) {
      throw new RuntimeError(`Could not resolve module '${path}' imported from '${importer}'.`);
    }
    this.#resolved.set(key, expectString(`the resolved name of '${path}'`, name));
    return name;
  }

  /** Gives the top level of a module that has just been loaded, or else nil. The host may replace a built-in module. */
  #open(name: string): Value {
    if (this.module(name)) return NIL;

    const loaded = this.#configuration.loadModuleFn?.(this.#vm, name);
    const result: WrenLoadModuleResult = typeof loaded === "object" && loaded !== null ? loaded : { source: loaded };
    try {
      return this.#load(name, result.source ?? undefined);
    } finally {
      result.onComplete?.(this.#vm, name, result);
    }
  }

  #load(name: string, source: string | undefined): Value {
    if (source === undefined) {
      if (!BUILT_IN_MODULES.includes(name)) throw new RuntimeError(`Could not load module '${name}'.`);
      return this.#install(name, () => this.realm.library(name));
    }

    const text = expectString(`the source of the module '${name}'`, source);
    const topLevel = this.#reporting(false, () => this.compileInto(name, text));
    if (topLevel === undefined) throw new RuntimeError(`Could not compile module '${name}'.`);
    return topLevel;
  }

  #imported(name: string, variable: string): Value {
    const module = this.module(name);
    if (module?.has(variable)) return module.variable(variable);
    throw new RuntimeError(`Could not find a variable named '${variable}' in module '${name}'.`);
  }
}
