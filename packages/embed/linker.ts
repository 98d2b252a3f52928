/** The names that modules link to: host functions, and the exports of other modules. */
import { LinkError, nearMisses, RuntimeError, suggest } from "../diagnostics/index.ts";
import { type BuiltinType, type FunctionType, typeName } from "../typed-ast/index.ts";
import { throughHost } from "./async/guest-functions.ts";
import type { Callable, Engine, ExportSlot, HostFunction } from "./engine/index.ts";
import type { LoadedFunction, LoadedModule } from "./modules.ts";
import { carriesErrors, isSameType } from "./typed/compatibility.ts";
import { expectString, reject } from "./values/describe.ts";
import { type HostClass, type HostType, HostTypes, type TypeOptions } from "./values/host-types.ts";
import type { NativeSignature } from "./values/signature.ts";
import { snapshot } from "./values/snapshot.ts";

/** Any function. Its parameters are as the guest's declaration or its signature makes them. */
export type HostCallback = (...args: never[]) => unknown;

export interface HostSymbol {
  callback: HostCallback;
  readonly signature: NativeSignature | undefined;
  /** For a global or a type. Typed code sees only `callback`, which gives the global or makes an instance. */
  denotes?: { kind: "global"; value: unknown } | { kind: "type"; type: HostType } | undefined;
  /** For one that checks declarations itself, as a plugin's does: what a module that declares this type calls. */
  declaredAs?(type: FunctionType): HostSymbol;
  /** What a grammar's built-in name for it takes and gives. */
  readonly builtinType?: BuiltinType;
}

export interface Link {
  readonly callable: Callable;
  release(): void;
}

/** Makes a host function callable as the type that a module declares. */
type AdaptHost = (host: HostSymbol) => HostFunction;

/** A typed module's declaration of an export. */
interface Caller {
  readonly type: FunctionType;
  readonly adapt: AdaptHost;
  readonly slot: ExportSlot;
  /** What the slot leads to. */
  target: Link;
}

interface Export {
  /** Null from when its module is unloaded until the name is exported again. */
  current: { function: LoadedFunction; slot: ExportSlot } | null;
  readonly callers: Set<Caller>;
}

export class Linker {
  readonly types = new HostTypes();
  readonly #engine: Engine;
  readonly #warn: (message: string) => void;
  readonly #hostSymbols = new Map<string, HostSymbol>();
  readonly #exports = new Map<string, Export>();
  readonly #listeners: ((name: string) => void)[] = [];

  constructor(engine: Engine, warn: (message: string) => void) {
    this.#engine = engine;
    this.#warn = warn;
  }

  /** `listener` hears of each name that has come to stand for something else, or for nothing. */
  onChange(listener: (name: string) => void): void {
    this.#listeners.push(listener);
  }

  /** An export comes before a host function of the same name. */
  find(name: string): LoadedFunction | HostSymbol | undefined {
    return this.#exports.get(name)?.current?.function ?? this.#hostSymbols.get(name);
  }

  names(): string[] {
    return [...new Set([...this.#hostSymbols.keys(), ...this.slots().keys()])];
  }

  /** With the same signature as before, typed modules that are already linked call the new function too. */
  register(name: string, signature: NativeSignature | undefined, callback: HostCallback): void {
    expectString("the name of a host function", name);
    if (typeof callback !== "function") reject(`the host function ${name}`, "a function", callback);

    this.define(name, { callback, signature, denotes: undefined });
  }

  registerGlobal(name: string, given: unknown): void {
    expectString("the name of a global", name);

    if (typeof given === "function") {
      const type = this.types.ofClass(given);
      if (type) this.#defineType(name, type);
      else this.register(name, undefined, given as HostCallback);
    } else {
      const value = snapshot(given, `the global ${name}`, this.types);
      this.define(name, { callback: () => value, signature: undefined, denotes: { kind: "global", value } });
    }
  }

  registerType(name: string, hostClass: HostClass, options: TypeOptions): void {
    this.#defineType(name, this.types.register(name, hostClass, options));
  }

  #defineType(name: string, type: HostType): void {
    this.define(name, { callback: type.construct, signature: undefined, denotes: { kind: "type", type } });
  }

  define(name: string, symbol: HostSymbol): void {
    const old = this.#hostSymbols.get(name);
    const isPlain = !old?.declaredAs && !symbol.declaredAs;
    if (old && isPlain && String(old.signature) === String(symbol.signature)) Object.assign(old, symbol);
    else this.#hostSymbols.set(name, symbol);
    this.#announce(name);
  }

  builtinType(name: string): BuiltinType | undefined {
    return this.#hostSymbols.get(name)?.builtinType;
  }

  link(name: string, type: FunctionType, adapt: AdaptHost): Link {
    const exported = this.#exports.get(name);
    if (exported?.current) return this.#linkExport(name, exported, exported.current.function, { type, adapt });

    const host = this.#hostSymbols.get(name);
    if (host) return linkTo(adapt(host.declaredAs?.(type) ?? host));

    const member = this.types.flatMember(name);
    if (member) return linkTo(adapt({ callback: member, signature: undefined }));

    const hint = suggest(nearMisses(name, this.names()));
    throw new LinkError(name, `'${name}' is neither a host function nor an export${hint}`);
  }

  #linkExport(name: string, exported: Export, fn: LoadedFunction, declared: Pick<Caller, "type" | "adapt">): Link {
    const { type } = declared;
    if (carriesErrors(type)) {
      throw new LinkError(name, `'${name}' cannot pass errors between modules, since each numbers its own`);
    }
    if (fn.type !== null && !isSameType(type, fn.type)) {
      throw new LinkError(name, `'${name}' is declared as ${typeName(type)} and exported as ${typeName(fn.type)}`);
    }

    const target = targetFor(this.#engine, fn, declared);
    const caller: Caller = { ...declared, target, slot: this.#engine.exportSlot(target.callable) };
    exported.callers.add(caller);

    const release = (): void => {
      caller.slot.release();
      caller.target.release();
      exported.callers.delete(caller);
      if (exported.callers.size === 0 && !exported.current) this.#exports.delete(name);
    };
    return { callable: caller.slot, release };
  }

  /** Throws what `export` would. */
  checkExport({ name, type }: LoadedFunction): void {
    for (const caller of this.#exports.get(name)?.callers ?? []) {
      if (type === null || isSameType(caller.type, type)) continue;

      const message = `cannot export '${name}' as ${typeName(type)}: modules call it as ${typeName(caller.type)}`;
      throw new LinkError(name, message);
    }
  }

  export(fn: LoadedFunction): void {
    this.checkExport(fn);

    const exported = this.#exports.get(fn.name) ?? { current: null, callers: new Set() };
    const old = exported.current;
    const keepsSlot = old?.function.type && fn.type && isSameType(old.function.type, fn.type);
    if (keepsSlot) old.slot.redirect(fn.exported);
    else old?.slot.release();

    exported.current = { function: fn, slot: keepsSlot ? old.slot : this.#engine.exportSlot(fn.exported) };
    this.#exports.set(fn.name, exported);
    for (const caller of exported.callers) redirect(caller, targetFor(this.#engine, fn, caller));
    this.#announce(fn.name);

    if (old) this.#warn(`the export '${fn.name}' of ${old.function.module.name} is replaced by ${fn.module.name}`);
  }

  /** The names that a module exports. */
  exportsOf(module: LoadedModule): string[] {
    return [...this.#exports].filter(([, { current }]) => current?.function.module === module).map(([name]) => name);
  }

  /** Callers that are linked to the module's exports fail, until those names are exported again. */
  withdraw(module: LoadedModule): void {
    for (const [name, exported] of this.#exports) {
      if (exported.current?.function.module !== module) continue;

      exported.current.slot.release();
      exported.current = null;
      if (exported.callers.size === 0) this.#exports.delete(name);

      const fail = (): never => {
        throw new RuntimeError(`'${name}' has been unloaded`);
      };
      for (const caller of exported.callers) {
        redirect(caller, linkTo(this.#engine.hostFunction(caller.slot.signature, fail)));
      }
      this.#announce(name);
    }
  }

  slots(): Map<string, number> {
    return new Map([...this.#exports].flatMap(([name, { current }]) => (current ? [[name, current.slot.slot]] : [])));
  }

  #announce(name: string): void {
    for (const listener of this.#listeners) listener(name);
  }
}

function linkTo(callable: HostFunction): Link {
  return { callable, release: () => callable.release() };
}

/** A dynamic function is called through the host when no adapter can convert the declared types. */
function targetFor(engine: Engine, fn: LoadedFunction, { type, adapt }: Pick<Caller, "type" | "adapt">): Link {
  if (fn.type !== null) return { callable: fn.exported, release: () => {} };
  return fn.adaptTo?.(type) ?? linkTo(adapt({ callback: throughHost(engine, fn), signature: undefined }));
}

function redirect(caller: Caller, target: Link): void {
  caller.slot.redirect(target.callable);
  caller.target.release();
  caller.target = target;
}
