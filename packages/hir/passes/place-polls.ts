import type { Loop } from "../analysis/loops.ts";
import { hasCall, sizeOf } from "../analysis/size.ts";
import type { Block, HirFunction, Instruction } from "../ir.ts";
import { LoopNest } from "./loops/loop-nest.ts";

type Poll = Extract<Instruction, { op: "poll" }>;

/** The backend keeps the count of steps in a few bits. */
const MAX_COST = 1024;

/** In instructions. A larger function is too much work to be part of its caller's step. */
const MAX_FREE_SIZE = 1024;

/**
 * Leaves one poll first in each loop that can run for long, which counts for the polls that it replaces, and one
 * before the function's calls. Every unbounded run goes round a loop or through a call, so it still meets a poll.
 */
export function placePolls(fn: HirFunction): void {
  const nest = new LoopNest(fn);
  const { loops, loopOf } = nest.forest;
  const removed = fn.blocks.map((block) => block.instructions.filter((instruction) => instruction.op === "poll"));
  for (const block of fn.blocks) block.instructions = block.instructions.filter(({ op }) => op !== "poll");

  const entryPoll: Poll | undefined = removed[0][0];
  const beforeCalls = entryPoll && (sizeOf(fn.blocks) > MAX_FREE_SIZE ? fn.blocks[0] : lastBlockBeforeCalls(fn, nest));
  beforeCalls?.instructions.unshift({ ...entryPoll, cost: 1 });

  for (const loop of loops) {
    const poll = loop.blocks.flatMap(({ id }) => (loopOf[id] === loop ? removed[id] : [])).at(0);
    if (poll === undefined || isBrief(nest, loop)) continue;

    const cost = nest
      .spine(loop)
      .flatMap(({ id }) => removed[id])
      .reduce((sum, each) => sum + (each.cost ?? 1), 0);
    loop.header.instructions.unshift({ ...poll, cost: Math.min(Math.max(cost, 1), MAX_COST) });
  }
}

function isBrief(nest: LoopNest, loop: Loop): boolean {
  return loop.children.length === 0 && !loop.blocks.some(hasCall) && nest.tripCount(loop) !== undefined;
}

/** The deepest block outside every loop that dominates all calls. A path that makes no call need not pass it. */
function lastBlockBeforeCalls(fn: HirFunction, { dominators, forest }: LoopNest): Block | undefined {
  const callers = fn.blocks.filter(hasCall);
  let block = callers.at(0);
  if (block === undefined) return undefined;

  for (const caller of callers) {
    while (!dominators.dominates(block, caller)) block = dominators.parent[block.id] as Block;
  }
  while (forest.loopOf[block.id] !== null) block = dominators.parent[block.id] as Block;
  return block;
}
