/** A poll pays for the code that runs until the next, so that a step is a bounded amount of work in any function. */
import { MAX_POLL_COST } from "../abi.ts";
import type { Flow, Loop } from "./flow.ts";
import type { PollInstruction } from "./frames.ts";

/** Few loops or functions that people write have a longer path, so most polls cost one step. */
const INSTRUCTIONS_PER_STEP = 256;

export class PollCosts {
  readonly #surcharges = new Map<PollInstruction, number>();

  constructor(flow: Flow) {
    const size = flow.order.reduce((sum, block) => sum + block.instructions.length, 0);
    if (size < INSTRUCTIONS_PER_STEP) return;

    const paidFor = new Set<Loop | null>();
    for (const block of flow.order) {
      const scope = flow.loopOf[block.id];
      const poll = paidFor.has(scope) ? undefined : block.instructions.find((each) => each.op === "poll");
      if (poll === undefined) continue;

      paidFor.add(scope);
      this.#surcharges.set(poll, Math.floor(longestPath(flow, scope) / INSTRUCTIONS_PER_STEP));
    }
  }

  /** In steps. */
  of(poll: PollInstruction): number {
    return Math.min((poll.cost ?? 1) + (this.#surcharges.get(poll) ?? 0), MAX_POLL_COST);
  }
}

/** In instructions, once through a loop or else the function. The loops inside it pay for themselves. */
function longestPath({ order, position, loopOf }: Flow, scope: Loop | null): number {
  const first = scope?.first ?? 0;
  const last = scope?.last ?? order.length - 1;
  const ahead = new Int32Array(last - first + 1);

  for (let at = last; at >= first; at--) {
    const { id, instructions, terminator } = order[at];
    let longest = 0;
    for (const { block } of terminator.edges) {
      // A turn of an inner loop may end anywhere in it, so its back edge leads on to whatever follows.
      const next = position[block.id] > at ? position[block.id] : loopOf[id] === scope ? -1 : at + 1;
      if (next > at && next <= last) longest = Math.max(longest, ahead[next - first]);
    }
    ahead[at - first] = longest + (loopOf[id] === scope ? instructions.length : 0);
  }
  return ahead[0];
}
