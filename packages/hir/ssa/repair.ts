import { incomingEdges, predecessors, sortBlocks } from "../analysis/cfg.ts";
import { isRematerializable } from "../effects.ts";
import type { Block, HirFunction, Instruction, Value } from "../ir.ts";
import { cloneInstruction } from "./clone.ts";
import { addValue } from "./edit.ts";
import { tidy } from "./tidy.ts";
import { Variables } from "./variables.ts";

/**
 * Restores SSA after code has been duplicated. A value with several definitions is treated as a variable: each
 * definition gets a value of its own, and each use gets the one that reaches it.
 */
export function repairSsa(fn: HirFunction): void {
  sortBlocks(fn);
  const { counts, constants } = countDefinitions(fn);
  const sources = predecessors(fn);
  const variables = new Variables(fn);
  let block = fn.blocks[0];

  const define = (values: Value[]): void => {
    for (let at = 0; at < values.length; at++) {
      const variable = values[at];
      if (counts[variable] < 2) continue;
      values[at] = addValue(fn, fn.types[variable]);
      variables.write(block, variable, values[at]);
    }
  };

  // A constant is made again at each use, so that it never turns into a block parameter.
  const use = (values: Value[]): void => {
    for (let at = 0; at < values.length; at++) {
      const variable = values[at];
      if (counts[variable] < 2) continue;
      const constant = constants.get(variable);
      values[at] = constant ? remake(fn, block, constant) : variables.read(block, variable, fn.types[variable]);
    }
  };

  for (block of fn.blocks) {
    const { instructions, terminator } = block;
    if (sources[block.id].length === 1) variables.setSoleSource(block, sources[block.id][0]);
    define(block.params);

    block.instructions = [];
    for (const instruction of instructions) {
      if (constants.has(instruction.results[0])) continue;
      use(instruction.args);
      define(instruction.results);
      block.instructions.push(instruction);
    }

    use(terminator.args);
    for (const edge of terminator.edges) use(edge.args);
  }

  variables.finish(sources, incomingEdges(fn));
  tidy(fn);
}

function countDefinitions(fn: HirFunction): { counts: Int32Array; constants: Map<Value, Instruction> } {
  const counts = new Int32Array(fn.types.length);
  const constants = new Map<Value, Instruction>();

  for (const block of fn.blocks) {
    for (const param of block.params) counts[param]++;
    for (const instruction of block.instructions) {
      for (const result of instruction.results) {
        if (++counts[result] === 2 && isRematerializable(instruction)) constants.set(result, instruction);
      }
    }
  }
  return { counts, constants };
}

function remake(fn: HirFunction, block: Block, constant: Instruction): Value {
  const copy = cloneInstruction(constant);
  copy.results[0] = addValue(fn, fn.types[constant.results[0]]);
  block.instructions.push(copy);
  return copy.results[0];
}
