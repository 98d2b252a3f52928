import { ZyntaxError } from "../diagnostics/index.ts";
import type { GuestFunction, Tier } from "./engine/index.ts";
import { expectTier, type TieredOptions } from "./options.ts";
import { modulesOf, ZyntaxRuntime } from "./runtime.ts";

/** How many of the user's functions are at each tier. */
export interface TierStatistics extends Record<Tier, number> {
  format(): string;
}

/** A runtime whose promotion can be tuned, watched and forced. */
export class TieredRuntime extends ZyntaxRuntime {
  constructor(options: TieredOptions = {}) {
    super(options);
  }

  /** Does no work in the background. */
  static development(options?: TieredOptions): TieredRuntime {
    return new TieredRuntime({ backgroundOptimization: false, ...options });
  }

  static production(options?: TieredOptions): TieredRuntime {
    return new TieredRuntime({ backgroundOptimization: true, ...options });
  }

  /** The tier of the code that is installed now. */
  getFunctionTier(name: string): Tier {
    return this.#code(name).tier;
  }

  /** Returns once that tier's code is installed. */
  optimizeFunction(name: string, tier: Tier): void {
    this.#code(name).optimize(expectTier("the tier", tier));
  }

  async optimizeFunctionAsync(name: string, tier: Tier): Promise<void> {
    await this.#code(name).optimizeAsync(expectTier("the tier", tier));
  }

  /** Counts the functions whose names the loads returned. */
  statistics(): TierStatistics {
    const counts = { baseline: 0, standard: 0, optimized: 0 };
    for (const module of modulesOf(this).all()) {
      for (const name of module.functionNames) counts[module.function(name)?.code?.tier ?? "baseline"]++;
    }

    const format = () =>
      [
        "TieredStatistics:",
        `  Baseline (Tier 0): ${counts.baseline} functions`,
        `  Standard (Tier 1): ${counts.standard} functions`,
        `  Optimized (Tier 2): ${counts.optimized} functions`,
      ].join("\n");
    return { ...counts, format };
  }

  #code(name: string): GuestFunction {
    const { code } = modulesOf(this).function(name);
    if (code === undefined) throw new ZyntaxError(`'${name}' is not a guest's own code, and so has no tier`);
    return code;
  }
}
