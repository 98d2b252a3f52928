import type { Block, HirFunction, Instruction, Terminator } from "../ir.ts";
import { addBlock } from "./edit.ts";

export function cloneInstruction(instruction: Instruction): Instruction {
  return { ...instruction, args: instruction.args.slice(), results: instruction.results.slice() };
}

export function cloneTerminator(terminator: Terminator, copies?: Map<Block, Block>): Terminator {
  const edges = terminator.edges.map(({ block, args }) => ({ block: copies?.get(block) ?? block, args: args.slice() }));
  return { ...terminator, args: terminator.args.slice(), edges };
}

/**
 * Adds copies of `blocks` to `fn`, and maps each to its copy. An edge between two of them leads to the copy. The copies
 * define the same values as the originals: within one function, `repairSsa` gives them their own.
 */
export function cloneBlocks(fn: HirFunction, blocks: Block[]): Map<Block, Block> {
  const copies = new Map<Block, Block>();
  for (const block of blocks) copies.set(block, addBlock(fn, block.params.slice()));

  for (const [block, copy] of copies) {
    copy.instructions = block.instructions.map(cloneInstruction);
    copy.terminator = cloneTerminator(block.terminator, copies);
  }
  return copies;
}

export function cloneFunction(fn: HirFunction): HirFunction {
  const copy: HirFunction = { ...fn, types: fn.types.slice(), slots: fn.slots.slice(), blocks: [] };
  cloneBlocks(copy, fn.blocks);
  return copy;
}
