import { isRematerializable } from "../effects.ts";
import type { Block, HirFunction, Instruction } from "../ir.ts";

/** A call brings a test for unwinding, and code that saves and restores the frame. */
const CALL_SIZE = 5;

export function isCall(instruction: Instruction): boolean {
  return instruction.op === "call" || instruction.op === "call_indirect";
}

export function hasCall(block: Block): boolean {
  return block.instructions.some(isCall);
}

export function callsItself({ blocks, symbol }: HirFunction): boolean {
  return blocks.some((block) => block.instructions.some((each) => each.op === "call" && each.symbol === symbol));
}

/** About how many machine instructions the blocks become. Every limit on growth is in these units. */
export function sizeOf(blocks: Block[]): number {
  let size = 0;
  for (const block of blocks) {
    if (block.terminator.op !== "jump") size += block.terminator.edges.length >> 1;
    for (const instruction of block.instructions) {
      if (isCall(instruction)) size += CALL_SIZE;
      else if (!isRematerializable(instruction) && instruction.op !== "poll") size++;
    }
  }
  return size;
}
