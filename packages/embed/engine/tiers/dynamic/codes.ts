/** Shows the specialiser the functions of one engine, and finds the versions in which their frames can go on. */
import { Source } from "../../../../diagnostics/index.ts";
import { type Code, FunctionBuilder, type HirFunction, type Signature, withoutRare } from "../../../../hir/index.ts";
import { signatureKey } from "../../../../wasm-backend/index.ts";
import type { GuestFunction, Scope } from "../../guest-function.ts";
import type { Machine } from "../../run/machine.ts";
import type { Version } from "../../version.ts";
import type { Compiler } from "../compiler.ts";

const HIDDEN_SITE = { function: "", source: new Source("", "", true), offset: 0, caller: null };

export class Codes {
  readonly #machine: Machine;
  readonly #compiler: Compiler;
  readonly #makeOwner: (hir: HirFunction, scope: Scope) => GuestFunction;
  readonly #imageScope: Scope;
  readonly #guests = new Map<number, { code: Code; fn: GuestFunction }>();
  readonly #templates = new Map<number, Code | undefined>();
  readonly #shortcuts = new WeakMap<HirFunction, Code>();
  readonly #versions = new WeakMap<Code, Version>();
  readonly #callers = new Map<string, Version>();

  constructor(machine: Machine, compiler: Compiler, makeOwner: (hir: HirFunction, scope: Scope) => GuestFunction) {
    const { images } = machine;
    this.#machine = machine;
    this.#compiler = compiler;
    this.#makeOwner = makeOwner;
    this.#imageScope = {
      function: () => undefined,
      data: () => undefined,
      anchor: () => 0,
      address: (symbol) => images.address(symbol) ?? unknownSymbol(symbol),
      callable: (symbol) => images.callable(symbol) ?? unknownSymbol(symbol),
    };
  }

  /** `baseline` is the version that has just been loaded. */
  add(baseline: Version): Code {
    const fn = baseline.owner;
    const code = codeOf(fn.hir, fn.scope);
    this.#guests.set(fn.slot, { code, fn });
    this.#versions.set(code, baseline);
    return code;
  }

  remove(fn: GuestFunction): void {
    this.#guests.delete(fn.slot);
  }

  at(slot: number): Code | undefined {
    const guest = this.#guests.get(slot);
    if (guest !== undefined) return guest.fn.isLoaded ? guest.code : undefined;

    const shortcut = this.#machine.shortcuts.get(slot)?.();
    if (shortcut !== undefined) return this.#codeOfShortcut(shortcut);

    if (!this.#templates.has(slot) && this.#machine.images.isFixed(slot)) {
      const template = this.#machine.images.template(slot);
      this.#templates.set(slot, template && codeOf(template, this.#imageScope));
    }
    return this.#templates.get(slot);
  }

  /** A template gets one only if guest code that it called falls back. The image's own code has other frames. */
  versionOf(code: Code): Version {
    let version = this.#versions.get(code);
    if (version === undefined) {
      version = this.#newVersion(withoutRare(code.fn));
      this.#versions.set(code, version);
    }
    return version;
  }

  /** A function that is entered from a frame, which holds a table slot and then the arguments to call it with. */
  callerOf(signature: Signature): Version {
    const key = signatureKey(signature);
    let version = this.#callers.get(key);
    if (version !== undefined) return version;

    const builder = new FunctionBuilder(key, { ...signature, params: ["i32", ...signature.params] }, HIDDEN_SITE);
    const [slot, ...args] = builder.params;
    builder.tailCallIndirect(signature, slot, args, HIDDEN_SITE);
    version = this.#newVersion(builder.finish());
    this.#compiler.install(this.#compiler.single(version, "continuation", "firstCall"));
    this.#callers.set(key, version);
    return version;
  }

  #codeOfShortcut(fn: HirFunction): Code {
    const code = this.#shortcuts.get(fn) ?? codeOf(fn, this.#imageScope);
    this.#shortcuts.set(fn, code);
    return code;
  }

  #newVersion(fn: HirFunction): Version {
    const owner = this.#makeOwner(fn, this.#imageScope);
    return this.#machine.versions.create(fn, { owner, tier: "optimized", inlined: new Set(), coldCallees: new Set() });
  }
}

function codeOf(fn: HirFunction, scope: Scope): Code {
  return {
    fn,
    linkage: fn.linkage === undefined ? null : scope.address(fn.linkage),
    address: (symbol) => scope.address(symbol),
    slot: (symbol) => scope.callable(symbol).slot,
  };
}

function unknownSymbol(symbol: string): never {
  throw new Error(`no image has '${symbol}'`);
}
