/** Lua in one runtime, from the host's side. native/host_calls.zig has the entry points. */
import {
  DynamicFunction,
  type ImportedModule,
  type ModuleRequest,
  type Realm,
  type Service,
  type Support,
  type SupportedModule,
  type Value,
  valueService,
} from "../../../packages/embed/dynamic/toolkit.ts";
import { NIL } from "../../../packages/hir/index.ts";
import { Loading } from "./loading.ts";
import { LuaModule } from "./module.ts";
import { Packages } from "./packages.ts";
import { Reflection } from "./reflection.ts";

export class LuaSupport implements Support {
  readonly services: Readonly<Record<string, Service>>;
  readonly loading: Loading;
  readonly packages: Packages;
  readonly #realm: Realm;
  /** The host functions and exports that have been made globals. */
  readonly #symbols = new Map<string, Value>();

  constructor(realm: Realm) {
    const loading = new Loading(realm);
    const packages = new Packages(realm);
    const text = (string: Value): string => realm.heap.read.text(string);
    const reflection = new Reflection(realm);
    this.#realm = realm;
    this.loading = loading;
    this.packages = packages;
    this.services = {
      compile: valueService((text, name, env) => loading.compile(text, name, env)),
      readFile: valueService((path) => loading.readFile(path)),
      resolveImport: valueService((path) => loading.resolveImport(path)),
      hasSeveralOrigins: valueService(() => loading.hasSeveralOrigins()),
      otherModule: valueService((name) => packages.other(text(name), loading.origin)),
      claimFile: valueService((name, path) => packages.claimFile(text(name), text(path))),
      lateImport: valueService((table, key) => packages.lateImport(table, key)),
      noteImporter: valueService(() => loading.noteImporter()),
      upvalueName: valueService((fn, index) => reflection.upvalueName(fn, index)),
      codeOfFrame: valueService(() => reflection.codeOfFrame()),
      describeFunction: valueService((fn) => reflection.describeFunction(fn)),
    };
  }

  start(): void {
    this.#realm.call("start");
    for (const name of this.#realm.symbols.names()) this.symbolChanged(name);
  }

  createModule(request: ModuleRequest): SupportedModule {
    return new LuaModule(this.#realm, this, request);
  }

  findImported(key: string): { module: SupportedModule; file: string } | undefined {
    const required = this.packages.required(key);
    if (!required) return undefined;

    const module = new LuaModule(this.#realm, this, { name: required.name, kind: "named" }, required);
    return { module, file: required.file };
  }

  importChanged(module: ImportedModule): void {
    this.packages.importChanged(module);
  }

  getMember(object: Value, name: string): Value {
    return this.#realm.call("getMember", object, this.#realm.heap.string(name));
  }

  setMember(object: Value, name: string, value: Value): void {
    this.#realm.call("setMember", object, this.#realm.heap.string(name), value);
  }

  callMethod(object: Value, name: string, args: readonly Value[]): Value {
    const realm = this.#realm;
    return realm.invoke(realm.call("findMethod", object, realm.heap.string(name)), [object, ...args]);
  }

  hasSymbol(name: string): boolean {
    return this.#symbols.has(name);
  }

  symbolChanged(name: string): void {
    const { heap, call, symbols } = this.#realm;
    const globals = call("sharedEnvironment");
    const key = heap.string(name);
    const value = this.#isGlobalAlready(name) ? undefined : symbols.get(name);

    if (value !== undefined) {
      this.#symbols.set(name, value);
      call("rawSet", globals, key, value);
    } else {
      if (call("rawGet", globals, key) === this.#symbols.get(name)) call("rawSet", globals, key, NIL);
      this.#symbols.delete(name);
    }
  }

  /** An export of the shared globals calls whatever is in its global, which therefore must not be the export. */
  #isGlobalAlready(name: string): boolean {
    const realm = this.#realm;
    const found = realm.context.linker.find(name);
    return found instanceof DynamicFunction && found.module.realm === realm && found.module.kind !== "named";
  }
}
