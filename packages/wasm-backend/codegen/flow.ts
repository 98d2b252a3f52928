/**
 * Orders blocks so that every loop is contiguous and only its back edges point backwards. It takes any graph: a loop
 * with several entries is headed by the one that the search reached first (Havlak's loop forest).
 */
import type { Block, HirFunction } from "../../hir/index.ts";

export interface Loop {
  header: Block;
  parent: Loop | null;
  /** Its blocks are `order[first]` to `order[last]`. */
  first: number;
  last: number;
}

export interface Flow {
  /** The reachable blocks. */
  order: Block[];
  /** By block id, as is `loopOf`: the index in `order`. */
  position: Int32Array;
  /** The innermost loop. */
  loopOf: (Loop | null)[];
}

interface Search {
  preorder: Block[];
  postorder: Block[];
  /** A block's descendants are those whose `number` is from its own up to, but not including, its `end`. */
  number: Int32Array;
  end: Int32Array;
  predecessors: Block[][];
}

export function analyzeFlow(fn: HirFunction): Flow {
  const search = depthFirst(fn);
  const loopOf = findLoops(search);

  const members = new Map<Loop | null, Block[]>([[null, []]]);
  for (const block of search.postorder.reverse()) {
    const loop = loopOf[block.id];
    const isHeader = loop?.header === block;
    members.get(isHeader ? loop.parent : loop)?.push(block);
    if (isHeader) members.set(loop, [block]);
  }

  const order: Block[] = [];
  const position = new Int32Array(fn.blocks.length);
  const place = (scope: Loop | null): void => {
    for (const block of members.get(scope) ?? []) {
      const loop = loopOf[block.id];
      if (loop === scope || loop === null) {
        position[block.id] = order.push(block) - 1;
        continue;
      }
      loop.first = order.length;
      place(loop);
      loop.last = order.length - 1;
    }
  };
  place(null);

  return { order, position, loopOf };
}

function depthFirst(fn: HirFunction): Search {
  const number = new Int32Array(fn.blocks.length).fill(-1);
  const end = new Int32Array(fn.blocks.length);
  const edgesTaken = new Int32Array(fn.blocks.length);
  const predecessors: Block[][] = fn.blocks.map(() => []);
  const preorder = [fn.blocks[0]];
  const postorder: Block[] = [];
  const path = [fn.blocks[0]];
  number[0] = 0;

  while (path.length > 0) {
    const block = path[path.length - 1];
    const { edges } = block.terminator;
    if (edgesTaken[block.id] === edges.length) {
      end[block.id] = preorder.length;
      postorder.push(block);
      path.pop();
      continue;
    }

    // The edge that is searched last comes first in the order.
    const next = edges[edges.length - ++edgesTaken[block.id]].block;
    predecessors[next.id].push(block);
    if (number[next.id] >= 0) continue;
    number[next.id] = preorder.push(next) - 1;
    path.push(next);
  }

  return { preorder, postorder, number, end, predecessors };
}

/** Inner loops come first, and each is then collapsed into its header. */
function findLoops({ preorder, number, end, predecessors }: Search): (Loop | null)[] {
  const loopOf = new Array<Loop | null>(number.length).fill(null);
  const isUnder = (block: Block, header: Block): boolean =>
    number[block.id] >= number[header.id] && number[block.id] < end[header.id];

  for (let index = preorder.length - 1; index >= 0; index--) {
    const header = preorder[index];
    const pending = predecessors[header.id].filter((block) => isUnder(block, header));
    if (pending.length === 0) continue;

    const loop: Loop = { header, parent: null, first: 0, last: 0 };
    const entries = predecessors[header.id].filter((block) => !isUnder(block, header));
    loopOf[header.id] = loop;

    for (let block = pending.pop(); block !== undefined; block = pending.pop()) {
      let inner = loopOf[block.id];
      while (inner?.parent) inner = inner.parent;
      if (inner === loop) continue;

      if (inner === null) loopOf[block.id] = loop;
      else inner.parent = loop;

      for (const predecessor of predecessors[(inner?.header ?? block).id]) {
        (isUnder(predecessor, header) ? pending : entries).push(predecessor);
      }
    }
    predecessors[header.id] = entries;
  }
  return loopOf;
}
