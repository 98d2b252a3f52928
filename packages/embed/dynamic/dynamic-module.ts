import { ZyntaxError } from "../../diagnostics/index.ts";
import type { Work } from "../async/work.ts";
import type { Language } from "../languages.ts";
import type { LoadedModule } from "../modules.ts";
import { reloadDynamic } from "../reload/dynamic.ts";
import type { Value } from "./bits.ts";
import { type CompiledChunk, wordsIn } from "./compile.ts";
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
  readonly #callables = new Map<string, { fn: DynamicFunction; kept: Kept; isGone?: boolean }>();

  constructor(realm: Realm, request: ModuleRequest, existing?: SupportedModule) {
    this.name = request.name;
    this.realm = realm;
    this.kind = request.kind;
    this.isShared = request.kind === "shared";
    this.#supported = existing ?? realm.heap.scope(() => realm.support.createModule(request));
  }

  get language(): Language {
    return this.realm.language;
  }

  get functionNames(): readonly string[] {
    return [...this.functions().keys()];
  }

  get publicNames(): readonly string[] {
    return this.realm.heap.scope(() => this.#supported.publicNames?.()) ?? this.functionNames;
  }

  get ownName(): string | undefined {
    return this.#supported.ownName;
  }

  get isLoading(): boolean {
    return this.realm.heap.scope(() => this.#supported.isLoading?.() ?? false);
  }

  get variableNames(): readonly string[] {
    return this.realm.heap.scope(() => this.#supported.variableNames());
  }

  *runProgram(request: SourceRequest): Work<void> {
    const { heap, support } = this.realm;
    const topLevel = heap.scope(() => this.#supported.instantiate(this.compile(request), request));

    try {
      yield* topLevel;
    } finally {
      heap.scope(() => support.finishProgram?.());
    }
  }

  compile(request: SourceRequest): CompiledChunk {
    return this.realm.heap.scope(() => this.#supported.compile(request));
  }

  /** Runs the chunk's top level, and gives the names of the functions that it has defined. */
  *define(chunk: CompiledChunk, request: SourceRequest): Work<string[]> {
    yield* this.realm.heap.scope(() => this.#supported.instantiate(chunk, request));
    return this.isShared ? this.definedBy(chunk) : [...this.functionNames];
  }

  /** Runs the chunk's top level, and gives its value to the host. */
  *evaluate(chunk: CompiledChunk, request: SourceRequest): Work<unknown> {
    const { heap, convert } = this.realm;
    const result = yield* heap.scope(() => this.#supported.instantiate(chunk, request));
    return heap.scope(() => convert.result(result, "eval"));
  }

  /** It looks only under the names that the chunk mentions, so what else the module holds costs nothing. */
  definedBy({ source }: CompiledChunk): string[] {
    if (!this.isLoaded) return [];

    const { heap, managed } = this.realm;
    const isOfChunk = (fn: Value) => managed.units.functionAt(heap.read.code(fn))?.chunk.source === source;
    return [...this.functions(wordsIn(source))].filter(([, fn]) => isOfChunk(fn)).map(([path]) => path);
  }

  functions(among?: readonly string[]): Map<string, Value> {
    return this.realm.heap.scope(() => this.#supported.functions(among));
  }

  function(path: string): DynamicFunction | undefined {
    const known = this.#callables.get(path);
    if (known && !known.isGone) return known.fn;

    const { heap } = this.realm;
    return heap.scope(() => {
      const value = this.#supported.callable(path);
      if (value === undefined) return undefined;
      if (known) return known.fn;

      const fn = new DynamicFunction(this, path, value);
      this.#callables.set(path, { fn, kept: heap.keep(value) });
      return fn;
    });
  }

  variable(name: string): unknown {
    const { convert } = this.realm;
    return convert.enter(() => convert.toHost([this.#supported.variable(name)], `the variable ${name}`)[0]);
  }

  defines(path: string): boolean {
    return this.realm.heap.scope(() => this.#supported.defines?.(path) ?? false);
  }

  reload(request: SourceRequest, path: string | undefined): void {
    const { heap, context } = this.realm;
    const supported = this.#supported;
    const revise = supported.revise?.bind(supported);
    if (!revise) throw new ZyntaxError(`${this.language.name} cannot reload its modules`);

    reloadDynamic(this.realm, () => revise(request, path));
    context.engine.outsideLimits(() => {
      for (const [name, known] of this.#callables) known.isGone = heap.scope(() => !supported.callable(name));
    });
  }

  unload(): void {
    this.isLoaded = false;
    for (const { kept } of this.#callables.values()) kept.release();
    this.#callables.clear();
    this.#supported.release();
  }
}
