import type { HirModule } from "../../hir/index.ts";
import { generateModule } from "../../hir/test/generate.ts";

/** A generated program that can be linked: its calls of `log` go to one import for each signature. */
export function generateLinkable(seed: number): HirModule {
  const hir = generateModule(seed);
  for (const fn of hir.functions) {
    for (const instruction of fn.blocks.flatMap((block) => block.instructions)) {
      if (instruction.op !== "call" || instruction.symbol !== "log") continue;

      const params = instruction.args.map((arg) => fn.types[arg]);
      instruction.symbol = `log ${params}`;
      hir.imports.push({ symbol: instruction.symbol, signature: { params, results: [] } });
    }
  }
  return hir;
}
