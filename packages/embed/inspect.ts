/** Shows a compilation without linking or running it. */
import { RuntimeError } from "../diagnostics/index.ts";
import type { HirModule, Import } from "../hir/index.ts";
import type { Engine, HostFunction, Tier } from "./engine/index.ts";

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
