import type { Data, HirFunction, Signature } from "../../hir/index.ts";
import type { Symbols } from "../../wasm-backend/index.ts";
import type { Callable } from "./link/table.ts";
import type { Tiering } from "./tiers/tiering.ts";
import type { Tier, Version } from "./version.ts";

/** A guest module, as the compiler sees it. */
export interface Scope extends Symbols {
  function(symbol: string): GuestFunction | undefined;
  data(symbol: string): Data | undefined;
  /** What goes into `CodeField.anchor`. */
  anchor(): number;
}

/** What a function's slot holds. */
export interface Installed {
  version: Version;
  /** The functions that this code has inlined or calls directly. Replacing one of them undoes it. */
  assumes: Set<string>;
  /** Whether Binaryen has been over it. */
  isPolished: boolean;
}

export class GuestFunction implements Callable {
  readonly scope: Scope;
  readonly slot: number;
  readonly signature: Signature;
  /** The address of its counters. */
  readonly counters: number;
  /** As lowered. Every tier starts from this. */
  hir: HirFunction;
  /** Null only while its module is being added to. */
  installed: Installed | null = null;
  /** Those that frames may still name. */
  versions: Version[] = [];
  /** The tier that its counters have earned it, which it is compiled at when that first matters. */
  earned: Tier = "baseline";
  /** False once its module is unloaded, after which the slot may belong to something else. */
  isLoaded = true;

  readonly #tiering: Tiering;

  constructor(hir: HirFunction, scope: Scope, tiering: Tiering, slot: number, counters: number) {
    this.hir = hir;
    this.signature = hir.signature;
    this.scope = scope;
    this.slot = slot;
    this.counters = counters;
    this.#tiering = tiering;
  }

  /** The tier of the code that the next call runs. */
  get tier(): Tier {
    this.#tiering.catchUp(this);
    return this.isDynamic ? this.earned : this.installedTier;
  }

  /** Such a function is specialised from what it has done, so it may have earned a tier before it can be compiled at it. */
  get isDynamic(): boolean {
    return this.hir.linkage !== undefined;
  }

  get installedTier(): Tier {
    return this.installed?.version.tier ?? "baseline";
  }

  /** Returns once that tier's code is installed. */
  optimize(tier: Tier): void {
    this.#tiering.force(this, tier);
  }

  optimizeAsync(tier: Tier): Promise<void> {
    return this.#tiering.forceAsync(this, tier);
  }
}
