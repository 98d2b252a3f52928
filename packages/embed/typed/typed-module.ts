import { ConversionError, LinkError } from "../../diagnostics/index.ts";
import type { HirModule, Import } from "../../hir/index.ts";
import { type Cell, type FunctionInstance, typeName } from "../../typed-ast/index.ts";
import type { Work } from "../async/work.ts";
import type { Context } from "../context.ts";
import type { SourceRequest } from "../dynamic/language.ts";
import { type Callable, costOfFunction, type GuestFunction, type GuestModule } from "../engine/index.ts";
import { SYSTEM_LIBRARY, SystemLibrary } from "../host/system.ts";
import type { Language } from "../languages.ts";
import type { Link } from "../linker.ts";
import type { LoadedModule } from "../modules.ts";
import { Leftovers } from "../reload/leftovers.ts";
import { reviseTyped, type TypedReload } from "../reload/typed.ts";
import { Boundary } from "./boundary.ts";
import { fitsSignature, nativeSignatureOf } from "./compatibility.ts";
import { type Compilation, functionAt, hasCode, isCompileTimeOnly } from "./compile.ts";
import { constantValue } from "./constants.ts";
import { adaptHostFunction } from "./host-calls.ts";
import { readValue } from "./read-value.ts";
import { Transfer } from "./transfer.ts";
import { TypedFunction } from "./typed-function.ts";

/** A module of a statically typed language, linked into a runtime. More of it is compiled as the host asks for it. */
export class TypedModule implements LoadedModule {
  readonly name: string;
  /** Its present version. */
  compilation: Compilation;
  readonly #context: Context;
  readonly #code: GuestModule;
  readonly #boundary: Boundary;
  readonly #system: SystemLibrary;
  /** By the symbol of each import. */
  readonly #links = new Map<string, Link>();
  readonly #functions = new Map<string, TypedFunction>();
  #leftovers: Leftovers | undefined;
  #reloadCount = 0;

  constructor(context: Context, name: string, compilation: Compilation) {
    const errors = {
      errorName: (code: number) => this.compilation.program.errorName(code),
      errorCode: (error: string) => this.compilation.program.errorCode(error),
    };

    this.name = name;
    this.compilation = compilation;
    this.#context = context;
    this.#code = context.engine.createModule(undefined, {
      addressOf: (symbol) => compilation.borrowed?.data.get(symbol),
    });
    this.#boundary = new Boundary(context, errors);
    this.#system = new SystemLibrary(context.engine, context.environment, errors.errorName);

    try {
      this.#add(compilation.hir);
    } catch (error) {
      this.#reclaim();
      throw error;
    }
  }

  get language(): Language {
    return this.compilation.language;
  }

  get functionNames(): readonly string[] {
    return this.compilation.functionNames;
  }

  get publicNames(): readonly string[] {
    const callable = new Set(this.functionNames);
    return this.compilation.program.publicNames.filter((each) => callable.has(each));
  }

  get variableNames(): readonly string[] {
    return this.compilation.program.variableNames;
  }

  function(path: string): TypedFunction | undefined {
    const known = this.#functions.get(path);
    if (known) return known;

    const instance = functionAt(this.compilation, path);
    if (!instance || instance.external) return undefined;

    if (!hasCode(instance)) {
      const expected = "a function that is not generic and takes and gives run-time values";
      throw new ConversionError(`the call of ${path}`, expected, typeName(instance.type));
    }

    const fn = this.callable(instance, path);
    this.#functions.set(path, fn);
    return fn;
  }

  callable(instance: FunctionInstance, name = instance.name): TypedFunction {
    const symbol = this.compilation.lowering.symbolOf(instance);
    if (!this.#code.function(symbol)) this.#compile(instance);

    return new TypedFunction(this, this.#boundary, name, instance, this.#code.function(symbol) as GuestFunction);
  }

  variable(name: string): unknown {
    const cell = this.compilation.program.variable(name);
    if (!cell) throw new ConversionError(`the variable ${name}`, "a value", "a name for something else");
    if (isCompileTimeOnly(cell.type) || cell.type.kind === "function") return constantValue(name, cell);

    const transfer = new Transfer(this.#boundary);
    transfer.place = `the variable ${name}`;
    return readValue(transfer, cell.type, this.addressOf(cell));
  }

  addressOf(cell: Cell): number {
    const symbol = this.compilation.lowering.symbolOf(cell);
    if (this.#code.address(symbol) === undefined) this.#compile(cell);
    return this.#code.address(symbol) as number;
  }

  /** What its own code calls for that function, which may be an external one. */
  calleeOf(instance: FunctionInstance): Callable {
    const symbol = this.compilation.lowering.symbolOf(instance);
    if (!this.#code.callable(symbol) && !this.#code.imported(symbol)) this.#compile(instance);
    return (this.#code.callable(symbol) ?? this.#code.imported(symbol)) as Callable;
  }

  /** Runs the top level, and gives its value. */
  *initialize(): Work<unknown> {
    const topLevel = this.compilation.program.topLevel();
    return topLevel && (yield* this.callable(topLevel).calling([]));
  }

  /** The new code goes into the same slots and uses the same variables, so nothing outside has to be linked again. */
  reload(request: SourceRequest, path: string | undefined): void {
    const { engine } = this.#context;
    const old = this.compilation;
    const generation = ++this.#reloadCount;
    const options = compileOptionsFor(this.#context);
    const { compilation, hir, outdated, leftOver } = engine.withinLimits(() =>
      reviseTyped({ old, generation, request, path, functions: this.#functions, options }),
    );

    this.#leftovers ??= new Leftovers(engine, this.#code, (symbol) => this.#unlink(symbol));
    this.#leftovers.notePointers(old.lowering.produced().map(([symbol]) => this.#code.definition(symbol)));
    this.compilation = compilation;
    try {
      this.#add(hir);
    } catch (error) {
      this.compilation = old;
      throw error;
    }

    for (const name of outdated) this.#functions.delete(name);
    for (const [name, fn] of this.#functions) fn.instance = functionAt(compilation, name) as FunctionInstance;
    this.#leftovers.add(leftOver);
  }

  unload(): void {
    this.#boundary.isOpen = false;
    this.#context.whenIdle(() => this.#reclaim());
    this.#context.settle();
  }

  #compile(root: FunctionInstance | Cell): void {
    const { lowering } = this.compilation;
    const hir = this.#context.engine.withinLimits(() => lowering.lower([root]));

    try {
      this.#add(hir);
    } catch (error) {
      lowering.forget(hir);
      throw error;
    }
  }

  #add(hir: HirModule): void {
    const { memory } = this.#context.engine;
    const linkedBefore = this.#links.size;
    const dataBytes = hir.data.reduce((sum, { symbol, size }) => sum + (this.#code.address(symbol) ? 0 : size), 0);
    memory.makeRoom(hir.functions.reduce((sum, fn) => sum + costOfFunction(fn), dataBytes));
    memory.patience.beWary(memory.bytes.length);

    try {
      this.#code.add(hir, (wanted) => this.#link(wanted));
    } catch (error) {
      for (const symbol of [...this.#links.keys()].slice(linkedBefore)) this.#unlink(symbol);
      throw error;
    }
  }

  #link({ symbol }: Import): Callable {
    const borrowed = this.compilation.borrowed?.functions.get(symbol);
    if (borrowed) return borrowed;

    const { external, type } = this.compilation.lowering.instanceOf(symbol) as FunctionInstance;
    const name = external?.name ?? symbol;
    if (external?.library === SYSTEM_LIBRARY) return this.#system.link(name);

    const link = this.#context.linker.link(name, type, (host) => {
      if (host.signature && !fitsSignature(type, host.signature, true)) {
        const declared = `${typeName(type)}, which is ${nativeSignatureOf(type)}`;
        throw new LinkError(name, `'${name}' is declared as ${declared}, and registered as ${host.signature}`);
      }
      return adaptHostFunction(this.#boundary, name, type, host);
    });
    this.#links.set(symbol, link);
    return link.callable;
  }

  #unlink(symbol: string): void {
    this.#links.get(symbol)?.release();
    this.#links.delete(symbol);
  }

  #reclaim(): void {
    this.#code.unload();
    for (const link of this.#links.values()) link.release();
    this.#system.release();
    this.#boundary.release();
  }
}

/** A compilation keeps these closures. Made inside `reload`, they would keep the one before it, and so every version. */
function compileOptionsFor({ engine, linker, parseOptions }: Context): TypedReload["options"] {
  return {
    parseOptions,
    memoryBytes: engine.memory.limit,
    poll: (steps) => engine.spend(steps),
    builtinType: (symbol) => linker.builtinType(symbol),
  };
}
