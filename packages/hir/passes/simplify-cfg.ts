import { predecessors, sortBlocks } from "../analysis/cfg.ts";
import type { Block, Edge, HirFunction } from "../ir.ts";
import { addValue, jumpAlong } from "../ssa/edit.ts";
import { tidy } from "../ssa/tidy.ts";

/** Skips empty blocks, turns a branch to a failure into a `check`, and joins straight runs of blocks. */
export function simplifyCfg(fn: HirFunction): void {
  // Latest first, so that each edge skips a whole run of empty blocks in one step.
  for (const block of fn.blocks.toReversed()) {
    for (const edge of block.terminator.edges) skipEmptyTarget(block, edge);
    simplifyBranch(fn, block);
  }
  tidy(fn);
  joinBlocks(fn);
  sortBlocks(fn);
}

function skipEmptyTarget(source: Block, edge: Edge): void {
  const { id, params, instructions, terminator } = edge.block;
  if (id <= source.id || params.length > 0 || instructions.length > 0 || terminator.op !== "jump") return;
  edge.block = terminator.edges[0].block;
  edge.args = terminator.edges[0].args.slice();
}

function simplifyBranch(fn: HirFunction, block: Block): void {
  const { op, args, edges } = block.terminator;
  if (op !== "branch" && op !== "switch") return;

  const taken = edges.filter(
    (edge) => edge.block.terminator.op !== "unreachable" || edge.block.instructions.length > 0,
  );
  if (taken.length > 0 && taken.every((edge) => isSameEdge(edge, taken[0]))) {
    block.terminator = jumpAlong(taken[0]);
    return;
  }

  const failing = op === "branch" ? edges.findIndex((edge) => isBareFailure(edge.block)) : -1;
  const failure = edges[failing]?.block.terminator;
  if (failure?.op !== "fail") return;

  let condition = args[0];
  if (failing === 1) {
    condition = addValue(fn, "i32");
    block.instructions.push({ op: "compute", args: [args[0]], results: [condition], operator: "i32.eqz" });
  }
  const { message, site } = failure;
  block.instructions.push({ op: "check", args: [condition, ...failure.args], results: [], message, site });
  block.terminator = jumpAlong(edges[1 - failing]);
}

function isSameEdge(a: Edge, b: Edge): boolean {
  return a.block === b.block && a.args.every((value, at) => value === b.args[at]);
}

function isBareFailure({ params, instructions, terminator }: Block): boolean {
  return terminator.op === "fail" && params.length === 0 && instructions.length === 0;
}

function joinBlocks(fn: HirFunction): void {
  const sources = predecessors(fn);

  for (const block of fn.blocks) {
    // After `tidy`, a block with one way in has no parameters.
    while (block.terminator.op === "jump" && sources[block.terminator.edges[0].block.id].length === 1) {
      const next = block.terminator.edges[0].block;
      for (const instruction of next.instructions) block.instructions.push(instruction);
      block.terminator = next.terminator;
      next.terminator = { op: "unreachable", args: [], edges: [] };
    }
  }
}
