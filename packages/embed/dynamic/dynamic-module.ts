import type { LoadedModule } from "../modules.ts";
import type { Value } from "./bits.ts";
import type { CompiledChunk } from "./compile.ts";
import { DynamicFunction } from "./dynamic-function.ts";
import type { Kept } from "./heap.ts";
import type { ModuleRequest, SourceRequest, SupportedModule } from "./language.ts";
import type { Realm } from "./realm.ts";

/** A module of a dynamically typed language. What its names mean is up to the language's support. */
export class DynamicModule implements LoadedModule {
  readonly name: string;
  readonly realm: Realm;
  readonly kind: ModuleRequest["kind"];
  readonly isShared: boolean;
  isLoaded = true;
  readonly #supported: SupportedModule;
  readonly #callables = new Map<string, { fn: DynamicFunction; kept: Kept }>();

  constructor(realm: Realm, request: ModuleRequest) {
    this.name = request.name;
    this.realm = realm;
    this.kind = request.kind;
    this.isShared = request.kind === "shared";
    this.#supported = realm.heap.scope(() => realm.support.createModule(request));
  }

  get functionNames(): readonly string[] {
    return [...this.functions().keys()];
  }

  get publicNames(): readonly string[] {
    return this.functionNames;
  }

  get variableNames(): readonly string[] {
    return this.realm.heap.scope(() => this.#supported.variableNames());
  }

  runProgram(request: SourceRequest): void {
    const { heap, support } = this.realm;

    heap.scope(() => {
      const run = this.#supported.instantiate(this.compile(request), request);
      try {
        run();
      } finally {
        support.finishProgram?.();
      }
    });
  }

  compile(request: SourceRequest): CompiledChunk {
    return this.realm.heap.scope(() => this.#supported.compile(request));
  }

  /** Runs the source's top level, and gives the names of the functions that it has defined. */
  define(request: SourceRequest): string[] {
    const { heap } = this.realm;

    return heap.scope(() => {
      // An old function that died could otherwise leave its address to a new one.
      const before = this.isShared ? this.functions() : new Map<string, Value>();
      if (before.size > 0) heap.addAll(heap.collection("List"), [...before.values()]);

      this.#supported.instantiate(this.compile(request), request)();
      return [...this.functions()].filter(([name, fn]) => before.get(name) !== fn).map(([name]) => name);
    });
  }

  functions(): Map<string, Value> {
    return this.realm.heap.scope(() => this.#supported.functions());
  }

  function(path: string): DynamicFunction | undefined {
    const known = this.#callables.get(path);
    if (known) return known.fn;

    const { heap } = this.realm;
    return heap.scope(() => {
      const value = this.#supported.callable(path);
      if (value === undefined) return undefined;

      const fn = new DynamicFunction(this, path, value);
      this.#callables.set(path, { fn, kept: heap.keep(value) });
      return fn;
    });
  }

  variable(name: string): unknown {
    const { convert } = this.realm;
    return convert.enter(() => convert.toHost([this.#supported.variable(name)], `the variable ${name}`)[0]);
  }

  unload(): void {
    this.isLoaded = false;
    for (const { kept } of this.#callables.values()) kept.release();
    this.#callables.clear();
    this.#supported.release();
  }
}
