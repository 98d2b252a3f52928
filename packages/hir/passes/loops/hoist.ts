import type { Location } from "../../analysis/aliasing.ts";
import type { Loop } from "../../analysis/loops.ts";
import { hasCall } from "../../analysis/size.ts";
import { isSpeculatable } from "../../effects.ts";
import type { Block, HirFunction, Instruction } from "../../ir.ts";
import type { Program } from "../program.ts";
import { LoopNest } from "./loop-nest.ts";

/**
 * Moves out of each loop what every iteration computes alike and what cannot fail. It goes to the end of the header's
 * dominator. A loop that calls is left alone, since whatever is live across a call is spilled.
 */
export function hoistInvariants(fn: HirFunction, program: Program): void {
  const nest = new LoopNest(fn);

  for (const loop of nest.forest.loops.toReversed()) {
    const target = nest.dominators.parent[loop.header.id] as Block;
    if (nest.forest.loopOf[target.id] !== loop.parent || loop.blocks.some(hasCall)) continue;

    // With more ways in, a store could lie between the dominator and the loop.
    const canMoveLoads = nest.entryEdges(loop).length === 1;

    const isReadable = ({ region, base, offset, size }: Location): boolean => {
      const extent = typeof region === "number" ? fn.slots[region] : region === null ? undefined : program.data(region);
      return canMoveLoads && base === null && extent !== undefined && offset >= 0 && offset + size <= extent.size;
    };
    hoistFrom(nest, loop, target, isReadable);
  }
}

function hoistFrom(nest: LoopNest, loop: Loop, target: Block, isReadable: (location: Location) => boolean): void {
  const { aliasing } = nest;
  const varying = nest.valuesDefinedIn(loop);
  const writes = nest.writesIn(loop);

  const canMove = (instruction: Instruction): boolean => {
    if (instruction.args.some((value) => varying.has(value))) return false;
    if (instruction.op !== "load") return isSpeculatable(instruction);
    const location = aliasing.accessed(instruction);
    return isReadable(location) && !nest.mayChange(instruction, writes);
  };

  for (const block of nest.spine(loop)) {
    const kept: Instruction[] = [];
    for (const instruction of block.instructions) {
      const moves = canMove(instruction);
      if (moves) varying.delete(instruction.results[0]);
      (moves ? target.instructions : kept).push(instruction);
    }
    block.instructions = kept;
  }
}
