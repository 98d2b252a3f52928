/** The passes that copy the body of an innermost loop. Each returns whether it changed the function. */
import type { Loop } from "../../analysis/loops.ts";
import { hasCall, sizeOf } from "../../analysis/size.ts";
import { isSpeculatable } from "../../effects.ts";
import type { Block, Edge, HirFunction } from "../../ir.ts";
import { cloneBlocks } from "../../ssa/clone.ts";
import { repairSsa } from "../../ssa/repair.ts";
import { edgesTo, LoopNest } from "./loop-nest.ts";

/** The largest that a loop may be once every iteration is written out. */
const MAX_FLATTENED_SIZE = 240;
const MAX_FLATTENED_TRIPS = 16;

/** In a larger loop, the few instructions that peeling saves are lost in the rest. */
const MAX_PEELED_SIZE = 150;

/** A poll is two instructions, so it is worth sharing only among iterations that are this small together. */
const MAX_UNROLLED_SIZE = 32;
const MAX_UNROLL_FACTOR = 4;

/** What one pass may add to a function, whatever the number of its loops. */
const MAX_GROWTH = 2000;

/** Writes out every iteration of a loop with a small constant trip count. Folding then removes the loop. */
export function flattenLoops(fn: HirFunction): boolean {
  return duplicate(fn, "before", (nest, loop, size) => {
    const trips = nest.tripCount(loop);
    const isSmall = trips !== undefined && trips <= MAX_FLATTENED_TRIPS && trips * size <= MAX_FLATTENED_SIZE;
    return isSmall && !loop.blocks.some(hasCall) ? trips + 1 : 0;
  });
}

/**
 * Puts the first iteration before a loop that repeats a load, a check or a division. These cannot be moved, since they
 * can fail, but value numbering removes them from the loop once a copy dominates it.
 */
export function peelLoops(fn: HirFunction): boolean {
  return duplicate(fn, "before", (nest, loop, size) => (size <= MAX_PEELED_SIZE && repeatsWork(nest, loop) ? 1 : 0));
}

/** Puts several iterations of a small loop in its body, each with its own test, so that they share one poll. */
export function unrollLoops(fn: HirFunction): boolean {
  return duplicate(fn, "inside", (nest, loop, size) => {
    if (loop.blocks.some(hasCall) || nest.tripCount(loop) !== undefined) return 0;
    return Math.min(MAX_UNROLL_FACTOR, Math.floor(MAX_UNROLLED_SIZE / Math.max(size, 1))) - 1;
  });
}

function duplicate(
  fn: HirFunction,
  where: "before" | "inside",
  copiesOf: (nest: LoopNest, loop: Loop, size: number) => number,
): boolean {
  const nest = new LoopNest(fn);
  const plans: [Loop, number][] = [];
  let growth = 0;

  for (const loop of nest.innermost().sort((a, b) => b.depth - a.depth)) {
    const size = sizeOf(loop.blocks);
    const count = copiesOf(nest, loop, size);
    if (count <= 0 || growth + count * size > MAX_GROWTH) continue;
    growth += count * size;
    plans.push([loop, count]);
  }
  if (plans.length === 0) return false;

  // A loop can leave straight into the next one's header. Later loops go first, so that copies inherit the moved edge.
  plans.sort(([a], [b]) => b.header.id - a.header.id);
  for (const [loop, count] of plans) {
    const copies = Array.from({ length: count }, () => cloneBlocks(fn, loop.blocks));
    chain(where === "before" ? nest.entryEdges(loop) : edgesTo(loop.header, loop.latches), loop, copies);
  }
  repairSsa(fn);
  return true;
}

/** Sends `edges` through each copy in turn, and then to the loop's header. */
function chain(edges: Edge[], loop: Loop, copies: Map<Block, Block>[]): void {
  for (const copy of copies) {
    const header = copy.get(loop.header) as Block;
    const backEdges = edgesTo(header, [...copy.values()]);
    for (const edge of edges) edge.block = header;
    edges = backEdges;
  }
  for (const edge of edges) edge.block = loop.header;
}

function repeatsWork(nest: LoopNest, loop: Loop): boolean {
  const varying = nest.valuesDefinedIn(loop);
  const writes = nest.writesIn(loop);

  for (const instruction of nest.spine(loop).flatMap((block) => block.instructions)) {
    const { op, args, results } = instruction;
    if ((op === "check" ? args.slice(0, 1) : args).some((value) => varying.has(value))) continue;

    if (isSpeculatable(instruction)) varying.delete(results[0]);
    else if (op === "check" || op === "compute") return true;
    else if (op === "load" && !nest.mayChange(instruction, writes)) return true;
  }
  return false;
}
