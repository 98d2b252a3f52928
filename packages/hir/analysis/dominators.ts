import type { Block, HirFunction } from "../ir.ts";
import { predecessors, reversePostorder } from "./cfg.ts";

/**
 * The dominator tree of the reachable blocks. Arrays are indexed by block id.
 *
 * In a reducible graph back edges do not change dominance, so one sweep over the forward edges finds it.
 */
export class Dominators {
  /** Reverse postorder. */
  readonly order: Block[];
  /** A block's index in `order`, or -1 when it is unreachable. */
  readonly position: Int32Array;
  /** One entry for each edge, in reverse postorder. */
  readonly predecessors: Block[][];
  readonly parent: (Block | null)[];
  /** In reverse postorder. */
  readonly children: Block[][];
  /** A subtree is the `#size` blocks from `#first` on, in a preorder of the tree. */
  readonly #first: Int32Array;
  readonly #size: Int32Array;

  constructor(fn: HirFunction) {
    const count = fn.blocks.length;
    const order = reversePostorder(fn);
    this.order = order;
    this.position = new Int32Array(count).fill(-1);
    this.predecessors = predecessors(fn, order);
    this.parent = fn.blocks.map(() => null);
    this.children = fn.blocks.map(() => []);
    this.#first = new Int32Array(count);
    this.#size = new Int32Array(count).fill(1);

    for (let at = 0; at < order.length; at++) this.position[order[at].id] = at;
    for (let at = 1; at < order.length; at++) this.#attach(order[at]);

    for (let at = order.length - 1; at >= 0; at--) {
      for (const child of this.children[order[at].id]) this.#size[order[at].id] += this.#size[child.id];
    }
    for (const block of order) {
      let next = this.#first[block.id] + 1;
      for (const child of this.children[block.id]) {
        this.#first[child.id] = next;
        next += this.#size[child.id];
      }
    }
  }

  /** A block dominates itself. */
  dominates(dominator: Block, block: Block): boolean {
    const distance = this.#first[block.id] - this.#first[dominator.id];
    return distance >= 0 && distance < this.#size[dominator.id];
  }

  isBackEdge(from: Block, to: Block): boolean {
    return this.position[to.id] <= this.position[from.id];
  }

  /** When the graph is not reducible, the tree ignores the extra ways into its loops, and is wrong. */
  isReducible(): boolean {
    return this.order.every((block) =>
      block.terminator.edges.every((edge) => !this.isBackEdge(block, edge.block) || this.dominates(edge.block, block)),
    );
  }

  /** Calls `enter` on each block after its dominators, and `leave` once the blocks that it dominates are done. */
  walk(enter: (block: Block) => void, leave?: (block: Block) => void): void {
    const path = [this.order[0]];
    const nextChild = [0];
    enter(path[0]);

    while (path.length > 0) {
      const top = path.length - 1;
      const child: Block | undefined = this.children[path[top].id][nextChild[top]++];
      if (child === undefined) {
        leave?.(path[top]);
        path.pop();
        nextChild.pop();
      } else {
        enter(child);
        path.push(child);
        nextChild.push(0);
      }
    }
  }

  #attach(block: Block): void {
    const sources = this.predecessors[block.id];
    let parent: Block | null = null;

    // Latest first, so that a long chain of blocks which all lead here is climbed once.
    for (let at = sources.length - 1; at >= 0; at--) {
      if (this.isBackEdge(sources[at], block)) continue;
      parent = parent === null ? sources[at] : this.#commonDominator(parent, sources[at]);
    }

    this.parent[block.id] = parent;
    this.children[(parent as Block).id].push(block);
  }

  #commonDominator(left: Block, right: Block): Block {
    while (left !== right) {
      if (this.position[left.id] > this.position[right.id]) left = this.parent[left.id] as Block;
      else right = this.parent[right.id] as Block;
    }
    return left;
  }
}
