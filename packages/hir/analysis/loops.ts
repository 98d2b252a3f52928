import type { Block, HirFunction } from "../ir.ts";
import { Dominators } from "./dominators.ts";

export interface Loop {
  header: Block;
  parent: Loop | null;
  children: Loop[];
  /** 1 for an outermost loop. */
  depth: number;
  /** In reverse postorder, with the blocks of inner loops. */
  blocks: Block[];
  /** The blocks with an edge back to the header. */
  latches: Block[];
}

export interface LoopForest {
  /** An outer loop comes before its inner ones. */
  loops: Loop[];
  /** By block id, the innermost loop around the block. */
  loopOf: (Loop | null)[];
}

export function findLoops(fn: HirFunction, dominators: Dominators = new Dominators(fn)): LoopForest {
  const { order, predecessors } = dominators;
  const loopOf = fn.blocks.map((): Loop | null => null);
  const loops: Loop[] = [];

  for (let at = order.length - 1; at >= 0; at--) {
    const header = order[at];
    const sources = predecessors[header.id];
    if (sources.length === 0 || !dominators.isBackEdge(sources[sources.length - 1], header)) continue;

    const latches = [...new Set(sources.filter((source) => dominators.isBackEdge(source, header)))];
    const loop: Loop = { header, parent: null, children: [], depth: 1, blocks: [], latches };
    claimBlocks(loop, loopOf, predecessors);
    loops.push(loop);
  }

  loops.reverse();
  for (const loop of loops) {
    if (loop.parent === null) continue;
    loop.depth = loop.parent.depth + 1;
    loop.parent.children.push(loop);
  }
  for (const block of order) {
    for (let loop = loopOf[block.id]; loop !== null; loop = loop.parent) loop.blocks.push(block);
  }
  return { loops, loopOf };
}

/** A block that was added after the forest was found is in no loop. */
export function isInLoop(forest: LoopForest, loop: Loop, block: Block): boolean {
  let around: Loop | null = forest.loopOf[block.id] ?? null;
  while (around !== null && around.depth > loop.depth) around = around.parent;
  return around === loop;
}

/** Walks back from the latches to the header. Inner loops are already known, and are stepped over whole. */
function claimBlocks(loop: Loop, loopOf: (Loop | null)[], predecessors: Block[][]): void {
  const pending = [...loop.latches];
  loopOf[loop.header.id] = loop;

  for (let block = pending.pop(); block !== undefined; block = pending.pop()) {
    let inner = loopOf[block.id];
    if (inner === null) {
      loopOf[block.id] = loop;
    } else {
      while (inner.parent !== null) inner = inner.parent;
      if (inner === loop) continue;
      inner.parent = loop;
      block = inner.header;
    }
    for (const source of predecessors[block.id]) pending.push(source);
  }
}
