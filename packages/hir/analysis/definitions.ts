import type { HirFunction, Instruction } from "../ir.ts";

/** By value, the instruction that defines it. A block parameter has none. */
export type Definitions = (Instruction | undefined)[];

export function findDefinitions(fn: HirFunction): Definitions {
  const definitions: Definitions = new Array(fn.types.length).fill(undefined);
  for (const block of fn.blocks) {
    for (const instruction of block.instructions) {
      for (const result of instruction.results) definitions[result] = instruction;
    }
  }
  return definitions;
}

/** By value, the id of the block that defines it, or -1. */
export function definingBlocks(fn: HirFunction): Int32Array {
  const blocks = new Int32Array(fn.types.length).fill(-1);
  for (const block of fn.blocks) {
    for (const param of block.params) blocks[param] = block.id;
    for (const instruction of block.instructions) {
      for (const result of instruction.results) blocks[result] = block.id;
    }
  }
  return blocks;
}

export function constantIn(definitions: Definitions, value: number): number | bigint | undefined {
  const definition = definitions[value];
  return definition?.op === "const" ? definition.value : undefined;
}
