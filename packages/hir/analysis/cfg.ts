import type { Block, Edge, HirFunction } from "../ir.ts";

/** The reachable blocks, each before its successors except along back edges. A first edge's target comes first. */
export function reversePostorder(fn: HirFunction): Block[] {
  const postorder: Block[] = [];
  const isSeen = new Uint8Array(fn.blocks.length);
  const path = [fn.blocks[0]];
  const edgesLeft = [fn.blocks[0].terminator.edges.length];
  isSeen[0] = 1;

  while (path.length > 0) {
    const top = path.length - 1;
    if (edgesLeft[top] === 0) {
      postorder.push(path[top]);
      path.pop();
      edgesLeft.pop();
      continue;
    }

    const next = path[top].terminator.edges[--edgesLeft[top]].block;
    if (isSeen[next.id]) continue;
    isSeen[next.id] = 1;
    path.push(next);
    edgesLeft.push(next.terminator.edges.length);
  }
  return postorder.reverse();
}

/** By block id, with one entry for each edge that leaves one of `from`, in that order. */
export function predecessors(fn: HirFunction, from: Block[] = fn.blocks): Block[][] {
  const result = fn.blocks.map((): Block[] => []);
  for (const block of from) {
    for (const edge of block.terminator.edges) result[edge.block.id].push(block);
  }
  return result;
}

/** By block id, in the same order as `predecessors`. */
export function incomingEdges(fn: HirFunction, from: Block[] = fn.blocks): Edge[][] {
  const result = fn.blocks.map((): Edge[] => []);
  for (const block of from) {
    for (const edge of block.terminator.edges) result[edge.block.id].push(edge);
  }
  return result;
}

/** Drops the unreachable blocks, and numbers the rest in reverse postorder. */
export function sortBlocks(fn: HirFunction): void {
  const blocks = reversePostorder(fn);
  for (let id = 0; id < blocks.length; id++) blocks[id].id = id;
  fn.blocks = blocks;
}
