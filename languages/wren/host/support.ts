/** Wren in one runtime, from the host's side. native/modules.zig, meta.zig and host_calls.zig have the entry points and the externs. */
import { RuntimeError, Source } from "../../../packages/diagnostics/index.ts";
import {
  type CompiledChunk,
  type ImportedModule,
  identityOf,
  invoking,
  type ModuleRequest,
  type Realm,
  type Service,
  type SourceRequest,
  type Support,
  type SupportedModule,
  type Value,
  valueService,
} from "../../../packages/embed/dynamic/toolkit.ts";
import { NIL } from "../../../packages/hir/index.ts";
import { CORE_NAMES, WrenModule } from "./module.ts";
import { nameOfFile } from "./module-names.ts";
import { Modules, tryCompile } from "./modules.ts";
import { revise } from "./reloading.ts";

/** As `Purpose` in native/meta.zig. */
const Purpose = { eval: 0n, statements: 1n, expression: 2n };

export class WrenSupport implements Support {
  readonly services: Record<string, Service>;
  readonly #realm: Realm;
  readonly #modules: Modules;

  constructor(realm: Realm) {
    this.#realm = realm;
    this.#modules = new Modules(realm);

    const text = (string: Value): string => realm.heap.read.text(string);
    this.services = {
      openModule: valueService((importer, path) => this.#modules.open(text(importer), text(path))),
      moduleVariable: valueService((importer, path, name) =>
        this.#modules.variable(text(importer), text(path), text(name)),
      ),
      variableNames: valueService((name) => this.#variableNames(text(name))),
      compile: valueService((file, source, purpose) => this.#compile(text(file), text(source), purpose)),
      // Only the VM interface has anything to bind.
      bindForeignMethod: valueService(() => NIL),
      bindForeignClass: valueService(() => NIL),
    };
  }

  protected get modules(): Modules {
    return this.#modules;
  }

  protected moduleOfFile(file: string): WrenModule | undefined {
    return this.#modules.ofFile(file);
  }

  /** For source that a script compiles. */
  protected tryCompile(isQuiet: boolean, compile: () => CompiledChunk): CompiledChunk | undefined {
    return tryCompile(this.#realm, isQuiet, compile);
  }

  start(): void {
    const realm = this.#realm;
    realm.invoke(realm.instantiate(realm.library("core"), realm.call("start")), []);
  }

  /** Wren names a file's module by its path, so the module is made when its source is known. */
  createModule({ name, kind }: ModuleRequest): SupportedModule {
    return this.#supported(name, kind, undefined);
  }

  findImported(key: string): { module: SupportedModule; file: string } | undefined {
    const module = this.#modules.named(key) ?? this.#modules.ofFile(key);
    if (!module?.origin || this.#modules.ofHost.has(module)) return undefined;
    return { module: this.#supported(module.name, "named", module), file: module.origin.source.file };
  }

  importChanged(module: ImportedModule): void {
    if (!module.isLoaded) this.#modules.forgetForeign(module);
  }

  #supported(name: string, kind: ModuleRequest["kind"], existing: WrenModule | undefined): SupportedModule {
    let module = existing;
    const moduleFor = ({ source, isFile }: SourceRequest): WrenModule => {
      module ??= new WrenModule(this.#realm, isFile ? nameOfFile(source.file) : name);
      return module;
    };
    const lendersFor = ({ isEvaluated }: SourceRequest) => (isEvaluated ? [...this.#modules.ofHost].reverse() : []);

    return {
      get ownName() {
        return module?.name;
      },
      compile: (request) => moduleFor(request).compileRequest(request, lendersFor(request)),
      instantiate: (chunk, request) => {
        const target = moduleFor(request);
        const topLevel = target.instantiate(chunk, lendersFor(request));
        target.origin = request;
        target.files.add(identityOf(request.source.file));
        this.#modules.add(target.name, target);
        if (kind === "named") this.#modules.add(name, target);
        if (kind === "named") this.#modules.ofHost.add(target);
        return invoking(this.#realm, () => [topLevel, []]);
      },
      functions: (among) => module?.functions(among) ?? new Map(),
      isLoading: () => existing?.hasUnsetVariables ?? false,
      callable: (path) => module?.callable(path),
      revise: (request, path) => revise(this.#realm, moduleFor(request), request, path),
      defines: (path) => module?.hasMethod(path) ?? false,
      variableNames: () => module?.declaredNames ?? [],
      variable: (variable) => module?.variable(variable) ?? NIL,
      release: () => {
        if (module) this.#modules.remove(module);
        module?.release();
      },
    };
  }

  getMember(object: Value, name: string): Value {
    return this.#send("bindSignature", object, name, []);
  }

  setMember(object: Value, name: string, value: Value): void {
    this.#send("bindSignature", object, `${name}=(_)`, [value]);
  }

  callMethod(object: Value, name: string, args: readonly Value[]): Value {
    return this.#send("bindMethod", object, name, args);
  }

  #send(binder: string, object: Value, name: string, args: readonly Value[]): Value {
    const realm = this.#realm;
    return realm.invoke(realm.call(binder, object, realm.heap.string(name)), args);
  }

  #variableNames(name: string): Value {
    const { heap } = this.#realm;
    const module = this.#modules.named(name);
    if (!module) return NIL;

    const list = heap.collection("List");
    const names = [...CORE_NAMES, ...module.declaredNames].map((each) => heap.string(each));
    heap.addAll(list, names);
    return list;
  }

  /** Into the module that was loaded from `file`. Gives the top level, or nil. */
  #compile(file: string, text: string, purpose: Value): Value {
    const module = this.moduleOfFile(file);
    if (!module) throw new RuntimeError("Cannot compile into a module that has been unloaded.");

    // Only after `return` does a brace start a map, and not a block.
    const isExpression = purpose === Purpose.expression;
    const source = new Source(file, isExpression ? `return ${text.trimStart()}` : text);
    const form = isExpression ? "expression" : "statements";
    const chunk = this.tryCompile(purpose === Purpose.eval, () => module.compile(source, form));
    return chunk ? module.instantiate(chunk) : NIL;
  }
}
