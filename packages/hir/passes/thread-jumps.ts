import { constantIn, type Definitions, findDefinitions } from "../analysis/definitions.ts";
import { Dominators } from "../analysis/dominators.ts";
import { sizeOf } from "../analysis/size.ts";
import { foldOperator } from "../constants.ts";
import type { Block, Edge, HirFunction, Instruction, Value } from "../ir.ts";
import { cloneInstruction } from "../ssa/clone.ts";
import { addBlock, edgeTaken, jumpAlong } from "../ssa/edit.ts";
import { repairSsa } from "../ssa/repair.ts";

/** How much is copied to save one edge a branch. Unwrapping an optional or an error union needs far less. */
const MAX_COPIED_SIZE = 10;
const MAX_COPIED_BLOCKS = 6;

/** How far up from an edge to look for branches that say something about its arguments. */
const MAX_CONDITIONS = 3;

/** A constant, or only that the value is not zero. */
type Known = number | bigint | "not zero";

interface Step {
  block: Block;
  /** The edge that leaves `block` on this path. */
  edge: Edge;
}

/**
 * When an edge into a merge decides a branch that follows, sends it along a copy of the path without that branch. A
 * loop's header is never copied, so the graph stays reducible. Returns whether anything changed.
 */
export function threadJumps(fn: HirFunction): boolean {
  const dominators = new Dominators(fn);
  const { order, predecessors } = dominators;
  const definitions = findDefinitions(fn);
  const canCopy = fn.blocks.map((block) =>
    predecessors[block.id].every((source) => !dominators.isBackEdge(source, block)),
  );

  // All paths are found before any edge moves, since what is known on an edge depends on the ways into its source.
  const threads: [Edge, Step[]][] = [];
  for (const source of order) {
    for (const edge of source.terminator.edges) {
      if (predecessors[edge.block.id].length < 2 || !canCopy[edge.block.id]) continue;
      const path = new Path(definitions);
      path.assumeTaken(source, edge, predecessors);
      const steps = path.follow(edge, canCopy);
      if (steps.length > 0) threads.push([edge, steps]);
    }
  }
  if (threads.length === 0) return false;

  const copies = threads.map(([, steps]) => copyPath(fn, steps));
  for (const [at, [edge]] of threads.entries()) edge.block = copies[at];
  repairSsa(fn);
  return true;
}

function copyPath(fn: HirFunction, steps: Step[]): Block {
  const copies = steps.map(({ block }) => addBlock(fn, block.params.slice()));
  for (const [at, { block, edge }] of steps.entries()) {
    copies[at].instructions = block.instructions.map(cloneInstruction);
    copies[at].terminator = jumpAlong({ block: copies[at + 1] ?? edge.block, args: edge.args.slice() });
  }
  return copies[0];
}

/** Runs blocks on what is known along one path. */
class Path {
  readonly #definitions: Definitions;
  readonly #known = new Map<Value, Known | undefined>();

  constructor(definitions: Definitions) {
    this.#definitions = definitions;
  }

  assumeTaken(source: Block, edge: Edge, predecessors: Block[][]): void {
    for (let count = 0; count < MAX_CONDITIONS; count++) {
      const { op, args, edges } = source.terminator;
      if (op === "branch") this.#known.set(args[0], edge === edges[0] ? "not zero" : 0);
      if (predecessors[source.id].length !== 1) return;

      const target = source;
      source = predecessors[target.id][0];
      edge = source.terminator.edges.find(({ block }) => block === target) as Edge;
    }
  }

  /** The steps up to the last branch that is decided. */
  follow(edge: Edge, canCopy: boolean[]): Step[] {
    const steps: Step[] = [];
    let decided = 0;
    let size = 0;

    while (steps.length < MAX_COPIED_BLOCKS && canCopy[edge.block.id]) {
      const { block } = edge;
      const { terminator } = block;
      if (terminator.edges.length === 0 || block.instructions.length > MAX_COPIED_SIZE) break;
      size += sizeOf([block]) - (terminator.edges.length >> 1);
      if (size > MAX_COPIED_SIZE) break;

      for (const [at, param] of block.params.entries()) this.#known.set(param, this.#valueOf(edge.args[at]));
      for (const instruction of block.instructions) this.#run(instruction);

      const known = terminator.op === "jump" ? 0 : this.#valueOf(terminator.args[0]);
      if (known === undefined || (known === "not zero" && terminator.op === "switch")) break;
      edge = edgeTaken(terminator, known === "not zero" ? 1 : Number(known));
      steps.push({ block, edge });
      if (terminator.op !== "jump") decided = steps.length;
    }
    return steps.slice(0, decided);
  }

  #valueOf(value: Value): Known | undefined {
    return constantIn(this.#definitions, value) ?? this.#known.get(value);
  }

  #run(instruction: Instruction): void {
    if (instruction.op !== "compute") return;
    const { operator, args, results } = instruction;
    const first = this.#valueOf(args[0]);
    const last = this.#valueOf(args[args.length - 1]);
    if (first === undefined || last === undefined || first === "not zero" || last === "not zero") return;
    this.#known.set(results[0], foldOperator(operator, first, last));
  }
}
