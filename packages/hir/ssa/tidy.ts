import { incomingEdges, sortBlocks } from "../analysis/cfg.ts";
import { isRemovable } from "../effects.ts";
import type { Block, Edge, HirFunction, Instruction, Value } from "../ir.ts";
import { Aliases } from "./edit.ts";

/**
 * Removes unreachable blocks, parameters that always get the same value, and whatever no effect depends on. It leaves
 * the blocks in reverse postorder, which is how every pass takes and returns a function.
 */
export function tidy(fn: HirFunction): void {
  sortBlocks(fn);
  const incoming = incomingEdges(fn);
  bypassTrivialParameters(fn, incoming);
  sweep(fn, incoming, findUsed(fn, incoming));
}

function bypassTrivialParameters(fn: HirFunction, incoming: Edge[][]): void {
  const aliases = new Aliases();
  const merges = fn.blocks.filter((block) => block.id > 0 && block.params.length > 0);

  // A loop's parameter is seen to be trivial only after those inside the loop, so deeper nests take more rounds.
  for (let isChanged = true; isChanged; ) {
    isChanged = false;
    for (const block of merges) {
      for (let index = 0; index < block.params.length; index++) {
        const param = block.params[index];
        if (aliases.resolve(param) !== param) continue;

        const only = soleArgument(param, index, incoming[block.id], aliases);
        if (only === undefined) continue;
        aliases.set(param, only);
        isChanged = true;
      }
    }
  }
  aliases.apply(fn);
}

function soleArgument(param: Value, index: number, edges: Edge[], aliases: Aliases): Value | undefined {
  let only: Value | undefined;
  for (const edge of edges) {
    const argument = aliases.resolve(edge.args[index]);
    if (argument === param || argument === only) continue;
    if (only !== undefined) return undefined;
    only = argument;
  }
  return only;
}

function findUsed(fn: HirFunction, incoming: Edge[][]): Uint8Array {
  const count = fn.types.length;
  const isUsed = new Uint8Array(count);
  const inputs: (Value[] | undefined)[] = new Array(count).fill(undefined);
  const paramBlock = new Int32Array(count);
  const paramIndex = new Int32Array(count);
  const pending: Value[] = [];

  const use = (value: Value): void => {
    if (isUsed[value]) return;
    isUsed[value] = 1;
    pending.push(value);
  };

  const useAll = (values: Value[]): void => {
    for (let at = 0; at < values.length; at++) if (!isUsed[values[at]]) use(values[at]);
  };

  for (const block of fn.blocks) {
    for (let index = 0; index < block.params.length; index++) {
      paramBlock[block.params[index]] = block.id;
      paramIndex[block.params[index]] = index;
    }
    const { instructions } = block;
    for (let at = 0; at < instructions.length; at++) {
      const instruction = instructions[at];
      if (isRemovable(instruction)) inputs[instruction.results[0]] = instruction.args;
      else useAll(instruction.args);
    }
    useAll(block.terminator.args);
  }

  // What is neither removable nor a parameter looks like a parameter of the entry, which has no incoming edge.
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    const args = inputs[value];
    if (args !== undefined) useAll(args);
    else for (const edge of incoming[paramBlock[value]]) use(edge.args[paramIndex[value]]);
  }
  return isUsed;
}

function sweep(fn: HirFunction, incoming: Edge[][], isUsed: Uint8Array): void {
  const isKept = (instruction: Instruction): boolean =>
    (instruction.results.length > 0 && isUsed[instruction.results[0]] === 1) || !isRemovable(instruction);

  for (const block of fn.blocks) {
    block.instructions = block.instructions.filter(isKept);
    if (block.id > 0 && block.params.length > 0) sweepParameters(block, incoming[block.id], isUsed);
  }
}

function sweepParameters(block: Block, edges: Edge[], isUsed: Uint8Array): void {
  const { params } = block;
  const isKept = (_: Value, index: number): boolean => isUsed[params[index]] === 1;
  if (params.every(isKept)) return;

  for (const edge of edges) edge.args = edge.args.filter(isKept);
  block.params = params.filter(isKept);
}
