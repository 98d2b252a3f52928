import { isRematerializable } from "../effects.ts";
import type { Block, Instruction } from "../ir.ts";

/** Whether a call gives up its caller's frame. Passes merge returns, so this follows jumps through idle blocks. */
export function isTailCall(home: Block, call: Extract<Instruction, { op: "call" | "call_indirect" }>): boolean {
  if (!call.isTail || home.instructions.findLast((instruction) => !isRematerializable(instruction)) !== call)
    return false;

  const seen = new Set<Block>();
  let { terminator } = home;
  let { results } = call;
  while (terminator.op === "jump") {
    const { block, args } = terminator.edges[0];
    if (seen.has(block) || !block.instructions.every(isRematerializable)) return false;

    seen.add(block);
    results = results.map((result) => block.params[args.indexOf(result)] ?? result);
    terminator = block.terminator;
  }
  return terminator.op === "return" && terminator.args.join() === results.join();
}
