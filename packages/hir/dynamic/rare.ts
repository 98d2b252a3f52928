/** `rare()` in runtime code marks a path that specialised code leaves out. Only templates keep the mark. */
import type { Block, HirFunction, Instruction } from "../ir.ts";
import { cloneTerminator } from "../ssa/clone.ts";

export const RARE_SYMBOL = "hir.rare";

export function isRare(instruction: Instruction): boolean {
  return instruction.op === "call" && instruction.symbol === RARE_SYMBOL;
}

/** A function that can be compiled. It shares the other instructions with `fn`. */
export function withoutRare(fn: HirFunction): HirFunction {
  const copies = new Map<Block, Block>();
  for (const block of fn.blocks) {
    copies.set(block, { ...block, instructions: block.instructions.filter((each) => !isRare(each)) });
  }
  for (const copy of copies.values()) copy.terminator = cloneTerminator(copy.terminator, copies);
  return { ...fn, blocks: [...copies.values()] };
}
