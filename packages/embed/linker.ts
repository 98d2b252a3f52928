/** The names that modules link to: host functions, and the exports of other modules. */
import { LinkError, nearMisses, RuntimeError, suggest } from "../diagnostics/index.ts";
import { type FunctionType, typeName } from "../typed-ast/index.ts";
import type { Callable, Engine, ExportSlot, HostFunction } from "./engine/index.ts";
import type { LoadedFunction, LoadedModule } from "./modules.ts";
import { carriesErrors, isSameType } from "./typed/compatibility.ts";
import { expectString, reject } from "./values/describe.ts";
import type { NativeSignature } from "./values/signature.ts";

/** Any function. Its parameters are as the guest's declaration or its signature makes them. */
export type HostCallback = (...args: never[]) => unknown;

export interface HostSymbol {
  callback: HostCallback;
  readonly signature: NativeSignature | undefined;
}

export interface Link {
  readonly callable: Callable;
  release(): void;
}

interface Export {
  readonly slot: ExportSlot;
  readonly type: FunctionType;
  /** Null from when its module is unloaded until the name is exported again. */
  function: LoadedFunction | null;
  /** What callers reach in the meantime. */
  stub: HostFunction | null;
  links: number;
}

export class Linker {
  readonly #engine: Engine;
  readonly #warn: (message: string) => void;
  readonly #hostSymbols = new Map<string, HostSymbol>();
  readonly #exports = new Map<string, Export>();

  constructor(engine: Engine, warn: (message: string) => void) {
    this.#engine = engine;
    this.#warn = warn;
  }

  /** With the same signature as before, modules that are already linked call the new function too. */
  register(name: string, signature: NativeSignature | undefined, callback: HostCallback): void {
    expectString("the name of a host function", name);
    if (typeof callback !== "function") reject(`the host function ${name}`, "a function", callback);

    const old = this.#hostSymbols.get(name);
    if (old && String(old.signature) === String(signature)) old.callback = callback;
    else this.#hostSymbols.set(name, { callback, signature });
  }

  /** An export comes before a host function of the same name. `adapt` makes the latter callable as `type`. */
  link(name: string, type: FunctionType, adapt: (host: HostSymbol) => HostFunction): Link {
    const exported = this.#exports.get(name);
    if (exported?.function) return this.#linkExport(name, type, exported);

    const host = this.#hostSymbols.get(name);
    if (!host) {
      const hint = suggest(nearMisses(name, [...this.#hostSymbols.keys(), ...this.slots().keys()]));
      throw new LinkError(name, `'${name}' is neither a host function nor an export${hint}`);
    }

    const callable = adapt(host);
    return { callable, release: () => callable.release() };
  }

  #linkExport(name: string, type: FunctionType, exported: Export): Link {
    if (carriesErrors(type)) {
      throw new LinkError(name, `'${name}' cannot pass errors between modules, since each numbers its own`);
    }
    if (!isSameType(type, exported.type)) {
      throw new LinkError(
        name,
        `'${name}' is declared as ${typeName(type)} and exported as ${typeName(exported.type)}`,
      );
    }

    exported.links++;
    return {
      callable: exported.slot,
      release: () => {
        if (--exported.links === 0 && !exported.function) this.#drop(name, exported);
      },
    };
  }

  /** Throws what `export` would. */
  checkExport({ name, type }: LoadedFunction): void {
    const old = this.#exports.get(name);
    if (!old || old.links === 0 || isSameType(old.type, type)) return;

    throw new LinkError(name, `cannot export '${name}' as ${typeName(type)}: modules call it as ${typeName(old.type)}`);
  }

  export(fn: LoadedFunction): void {
    this.checkExport(fn);

    const old = this.#exports.get(fn.name);
    const replaced = old?.function;
    if (old && isSameType(old.type, fn.type)) {
      old.slot.redirect(fn.code);
      old.stub?.release();
      old.stub = null;
      old.function = fn;
    } else {
      const slot = this.#engine.exportSlot(fn.code);
      if (old) this.#drop(fn.name, old);
      this.#exports.set(fn.name, { slot, type: fn.type, function: fn, stub: null, links: 0 });
    }

    if (replaced) this.#warn(`the export '${fn.name}' of ${replaced.module.name} is replaced by ${fn.module.name}`);
  }

  /** The names that a module exports. */
  exportsOf(module: LoadedModule): string[] {
    return [...this.#exports].filter(([, exported]) => exported.function?.module === module).map(([name]) => name);
  }

  /** Callers that are linked to the module's exports fail, until those names are exported again. */
  withdraw(module: LoadedModule): void {
    for (const [name, exported] of this.#exports) {
      if (exported.function?.module !== module) continue;

      exported.function = null;
      if (exported.links === 0) {
        this.#drop(name, exported);
        continue;
      }

      exported.stub = this.#engine.hostFunction(exported.slot.signature, failWith(`'${name}' has been unloaded`));
      exported.slot.redirect(exported.stub);
    }
  }

  slots(): Map<string, number> {
    const live = [...this.#exports].filter(([, exported]) => exported.function);
    return new Map(live.map(([name, { slot }]) => [name, slot.slot]));
  }

  #drop(name: string, exported: Export): void {
    this.#exports.delete(name);
    exported.slot.release();
    exported.stub?.release();
  }
}

function failWith(message: string): () => never {
  return () => {
    throw new RuntimeError(message);
  };
}
