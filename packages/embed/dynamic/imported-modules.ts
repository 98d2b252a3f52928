/** Modules of other languages, as one dynamically typed language sees them: their public functions. */
import { RuntimeError } from "../../diagnostics/index.ts";
import { calleeFor, throughHost } from "../async/guest-functions.ts";
import type { LoadedFunction, LoadedModule } from "../modules.ts";
import type { Value } from "./bits.ts";
import { DynamicModule } from "./dynamic-module.ts";
import type { Kept } from "./heap.ts";
import type { SourceRequest } from "./language.ts";
import type { Realm } from "./realm.ts";

/** Its functions follow the module when that is replaced, and fail once it is unloaded. */
export class ImportedModule {
  readonly #realm: Realm;
  readonly #name: string;
  readonly #forwarders = new Map<string, Kept>();
  #module: LoadedModule | undefined;

  constructor(realm: Realm, module: LoadedModule) {
    this.#realm = realm;
    this.#name = module.name;
    this.#module = module;
  }

  get isLoaded(): boolean {
    return this.#module !== undefined;
  }

  /** In an import cycle its top level has not finished, and may have more to define. */
  get isLoading(): boolean {
    const module = this.#module;
    return module instanceof DynamicModule && (this.#realm.managed.finder.isLoading(module) || module.isLoading);
  }

  /** Each is a name, or a path such as `Game.update`. */
  get names(): readonly string[] {
    return this.#module?.publicNames ?? [];
  }

  /** While it is loading, any name gives a function, which is looked for when it is first called. */
  get(name: string): Value | undefined {
    if (this.names.includes(name)) return this.bind(name);
    return this.isLoading ? this.#forwarder(name, () => this.#lateBound(name)) : undefined;
  }

  /** For one of `names`. */
  bind(name: string): Value {
    return this.#forwarder(name, () => this.#target(this.#module?.function(name), name));
  }

  follow(successor: LoadedModule | undefined): void {
    this.#module = successor;
    const names = new Set(this.names);

    for (const [name, forwarder] of this.#forwarders) {
      this.#redirect(forwarder, names.has(name) ? successor?.function(name) : undefined, name);
      if (!successor) forwarder.release();
    }
    if (!successor) this.#forwarders.clear();
  }

  #forwarder(name: string, target: () => Value): Value {
    const { heap, call } = this.#realm;
    const forwarder = this.#forwarders.get(name) ?? heap.keep(call("newForwarder", target()));
    this.#forwarders.set(name, forwarder);
    return forwarder.value;
  }

  #redirect(forwarder: Kept, fn: LoadedFunction | undefined, name: string): void {
    const { heap, call } = this.#realm;
    heap.scope(() => call("redirect", forwarder.value, this.#target(fn, name)));
  }

  #target(fn: LoadedFunction | undefined, name: string): Value {
    const { heap, call, symbols } = this.#realm;
    return fn ? symbols.exported(fn) : call("newFailure", heap.string(`'${name}' of ${this.#name} has been unloaded`));
  }

  #lateBound(name: string): Value {
    const { context } = this.#realm;
    const callback = (...args: unknown[]): unknown => {
      const fn = this.names.includes(name) ? this.#module?.function(name) : undefined;
      if (!fn) throw new RuntimeError(`${this.#name} has not defined '${name}', which was imported from it in a cycle`);

      this.#redirect(this.#forwarders.get(name) as Kept, fn, name);
      return calleeFor(context, throughHost(context.engine, fn))(...args);
    };
    return this.#realm.convert.hostFunction(name, { callback, signature: undefined });
  }
}

export class ImportedModules {
  readonly #realm: Realm;
  readonly #views = new Map<LoadedModule, ImportedModule[]>();

  constructor(realm: Realm) {
    this.#realm = realm;
  }

  /** Loads the module if it has to, and so throws what a load does. `path` has "/" between folders. */
  find(path: string, from: SourceRequest | undefined): ImportedModule | undefined {
    const realm = this.#realm;
    const module = realm.managed.finder.find(path, realm.language, from);
    if (!module) return undefined;

    const views = this.#views.get(module) ?? [new ImportedModule(realm, module)];
    this.#views.set(module, views);
    return views[0];
  }

  /** Whether it has the extension of another language. */
  isForeignPath(path: string): boolean {
    return this.#realm.managed.finder.isForeignPath(path, this.#realm.language);
  }

  /** `module` is about to be unloaded. */
  replace(module: LoadedModule, successor: LoadedModule | undefined): void {
    const { heap, support } = this.#realm;
    const views = this.#views.get(module);
    if (!views) return;

    this.#views.delete(module);
    if (successor) this.#views.set(successor, [...views, ...(this.#views.get(successor) ?? [])]);
    for (const view of views) {
      view.follow(successor);
      heap.scope(() => support.importChanged?.(view));
    }
  }
}
