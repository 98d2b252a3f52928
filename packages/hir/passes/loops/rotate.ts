import { hasCall, sizeOf } from "../../analysis/size.ts";
import type { HirFunction } from "../../ir.ts";
import { cloneInstruction, cloneTerminator } from "../../ssa/clone.ts";
import { addBlock, jumpAlong } from "../../ssa/edit.ts";
import { repairSsa } from "../../ssa/repair.ts";
import { LoopNest } from "./loop-nest.ts";

/** The header is copied, so it should be little more than the loop's test. */
const MAX_HEADER_SIZE = 8;

/** Moves the test of each innermost loop from its top to its bottom, which saves a jump in every iteration. */
export function rotateLoops(fn: HirFunction): boolean {
  const nest = new LoopNest(fn);
  const blockCount = fn.blocks.length;

  // A loop can leave straight into the next one's header. Later loops go first, so that copies inherit the moved edge.
  for (const loop of nest.innermost().reverse()) {
    const { header, latches } = loop;
    const inward = header.terminator.edges.filter(({ block }) => nest.contains(loop, block));
    if (header.terminator.op !== "branch" || inward.length !== 1 || sizeOf([header]) > MAX_HEADER_SIZE) continue;
    if (
      hasCall(header) ||
      latches.every(({ terminator }) => terminator.edges.some(({ block }) => !nest.contains(loop, block)))
    )
      continue;

    const top = addBlock(fn);
    top.instructions = header.instructions.filter(({ op }) => op === "poll");
    top.terminator = jumpAlong({ ...inward[0] });
    header.instructions = header.instructions.filter(({ op }) => op !== "poll");
    inward[0].block = top;
    inward[0].args = [];

    const guard = addBlock(fn, header.params.slice());
    guard.instructions = header.instructions.map(cloneInstruction);
    guard.terminator = cloneTerminator(header.terminator);
    for (const edge of nest.entryEdges(loop)) edge.block = guard;
  }

  if (fn.blocks.length === blockCount) return false;
  repairSsa(fn);
  return true;
}
