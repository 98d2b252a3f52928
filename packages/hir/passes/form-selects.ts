import { predecessors } from "../analysis/cfg.ts";
import { isSpeculatable } from "../effects.ts";
import type { Block, Edge, HirFunction, Instruction } from "../ir.ts";
import { addValue, jumpAlong } from "../ssa/edit.ts";
import { tidy } from "../ssa/tidy.ts";

/** Both arms will always run, so together with the selects they must cost well under a mispredicted branch. */
const MAX_INSTRUCTIONS = 6;

/** Replaces a branch that only chooses between cheap integers with `select`. Returns whether there was one. */
export function formSelects(fn: HirFunction): boolean {
  const sources = predecessors(fn);
  let isChanged = false;

  const armOf = (edge: Edge): { instructions: Instruction[]; edge: Edge } => {
    const { id, instructions, terminator } = edge.block;
    const isArm = sources[id].length === 1 && terminator.op === "jump" && instructions.every(isCheap);
    return isArm ? { instructions, edge: terminator.edges[0] } : { instructions: [], edge };
  };

  for (const block of fn.blocks) {
    if (block.terminator.op !== "branch") continue;
    const [ifTrue, ifFalse] = block.terminator.edges.map(armOf);
    if (ifTrue.edge.block !== ifFalse.edge.block) continue;

    const chosen = ifTrue.edge.args.filter((value, at) => value !== ifFalse.edge.args[at]);
    const work = [...ifTrue.instructions, ...ifFalse.instructions];
    if (chosen.length + work.length > MAX_INSTRUCTIONS || chosen.some((value) => fn.types[value][0] !== "i")) continue;

    block.instructions.push(...work);
    selectBetween(fn, block, ifTrue.edge, ifFalse.edge);
    isChanged = true;
  }

  if (isChanged) tidy(fn);
  return isChanged;
}

function isCheap(instruction: Instruction): boolean {
  return isSpeculatable(instruction) && !(instruction.op === "compute" && /\.(div|sqrt)/.test(instruction.operator));
}

function selectBetween(fn: HirFunction, block: Block, ifTrue: Edge, ifFalse: Edge): void {
  const [condition] = block.terminator.args;
  const args = ifTrue.args.map((value, at) => {
    if (value === ifFalse.args[at]) return value;
    const result = addValue(fn, fn.types[value]);
    block.instructions.push({ op: "select", args: [condition, value, ifFalse.args[at]], results: [result] });
    return result;
  });
  block.terminator = jumpAlong({ block: ifTrue.block, args });
}
