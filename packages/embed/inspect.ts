/** Shows a compilation without linking or running it. */
import { RuntimeError } from "../diagnostics/index.ts";
import { type HirModule, type Import, optimize } from "../hir/index.ts";
import type { Engine, HostFunction, Tier } from "./engine/index.ts";

/** Nothing has run, so every callee counts as hot. */
export function atTier(hir: HirModule, tier: Tier): HirModule {
  if (tier === "baseline") return hir;

  const functions = new Map(hir.functions.map((fn) => [fn.symbol, fn]));
  const data = new Map(hir.data.map((each) => [each.symbol, each]));
  const program = { callee: (symbol: string) => functions.get(symbol), data: (symbol: string) => data.get(symbol) };
  return { ...hir, functions: hir.functions.map((fn) => optimize(fn, { tier, ...program }).function) };
}

/** Imports are linked to stand-ins, so that a module can be shown without the host that it was written for. */
export function toWasm(engine: Engine, hir: HirModule, tier: Tier): Uint8Array {
  const module = engine.createModule();
  const standIns: HostFunction[] = [];

  const link = ({ symbol, signature }: Import): HostFunction => {
    const standIn = engine.hostFunction(signature, () => {
      throw new RuntimeError(`'${symbol}' is not linked`);
    });
    standIns.push(standIn);
    return standIn;
  };

  try {
    module.add(hir, link);
    return module.toWasm(tier);
  } finally {
    module.unload();
    for (const standIn of standIns) standIn.release();
  }
}
