/**
 * Copies a function in one forward pass, running what is known and emitting the rest. A block that no path reaches is
 * never looked at.
 */
import { checkpoint } from "../../diagnostics/index.ts";
import type { Edge, Instruction, Site, Terminator, Value } from "../ir.ts";
import { edgeTaken } from "../ssa/edit.ts";
import { Calls } from "./calls.ts";
import type { Frame } from "./frame.ts";
import type { Graph } from "./graph.ts";
import { Loops } from "./loops.ts";
import type { BlockOutline } from "./outline.ts";
import type { Arrival, Path } from "./path.ts";
import type { Speculation } from "./speculation.ts";
import type { Step } from "./steps.ts";
import { isOpen } from "./surroundings.ts";

/** More paths than this meet at once, however little follows. */
const MAX_SPLIT_PATHS = 6;

export class Evaluator {
  readonly calls: Calls;
  readonly loops: Loops;
  /** The specialised function's own poll, which it needs only if it still calls. */
  entryPoll: Instruction | undefined;

  readonly #graph: Graph;
  readonly #path: Path;
  readonly #speculation: Speculation;

  constructor(path: Path, speculation: Speculation) {
    this.#graph = path.graph;
    this.#path = path;
    this.#speculation = speculation;
    this.calls = new Calls(this, path, speculation);
    this.loops = new Loops(this, path, speculation);
  }

  runFunction(frame: Frame, args: Value[]): void {
    const { members } = frame.outline;
    frame.bind(members[0].inputs, args);
    this.runBlock(frame, members[0], 0, false);
    if (frame.waiting.length > 0) this.runMembers(frame, members, 1, members.length);
  }

  /** Runs those of the blocks that paths have reached. */
  runMembers(frame: Frame, members: BlockOutline[], from: number, to: number): void {
    const { loop } = members[0];
    for (let at = from; at < to; at++) {
      const member = members[at];
      if (frame.waiting[member.block.id] === undefined) continue;

      if (member.loop !== null && member.loop !== loop) this.loops.run(frame, member.loop);
      else this.#goOn(frame, member, 0, member.inputs, this.take(frame, member));
    }
  }

  take(frame: Frame, { block }: BlockOutline): Arrival[] {
    const arrivals = frame.waiting[block.id] ?? [];
    frame.waiting[block.id] = undefined;
    return arrivals;
  }

  /** `isCopy` says that other paths run these steps too, so that what follows must wait for them all. */
  runBlock(frame: Frame, start: BlockOutline, from: number, isCopy: boolean): void {
    for (let member: BlockOutline | undefined = start; member !== undefined; from = 0) {
      const { steps } = member;
      for (let at = from; at < steps.length; at++) {
        const step = steps[at];
        if (step.call === undefined) {
          this.#run(frame, step, member);
          continue;
        }

        const returns = this.calls.run(frame, step, step.call);
        if (returns.length === 0) return;
        if (returns.length > 1 && splits(member, at + 1, returns)) {
          this.#goOn(frame, member, at + 1, step.results, returns);
          return;
        }
        frame.bind(step.results, this.#path.merge(returns));
      }

      const edge = this.#terminate(frame, member);
      if (edge === undefined) return;

      member = frame.outline.blocks[edge.block.id];
      if (isCopy || !member.followsOn) {
        this.#arrive(frame, edge);
        return;
      }
      for (let at = 0; at < edge.args.length; at++) frame.values[edge.block.params[at]] = frame.plain(edge.args[at]);
    }
  }

  poll(site: Site): Instruction {
    const poll: Instruction = { op: "poll", args: [], results: [], site };
    this.#graph.add(poll);
    if (this.#speculation.surroundings.isTimeSliced) this.#path.clobber();
    return poll;
  }

  /** Paths stay apart through a little code, so that each takes the branch that its own values decide. */
  #goOn(frame: Frame, member: BlockOutline, from: number, names: Value[], arrivals: Arrival[]): void {
    if (!splits(member, from, arrivals)) {
      frame.bind(names, this.#path.merge(arrivals));
      this.runBlock(frame, member, from, false);
      return;
    }

    for (const arrival of arrivals) {
      frame.bind(names, this.#path.resume(arrival));
      this.runBlock(frame, member, from, true);
    }
  }

  #run(frame: Frame, step: Step, member: BlockOutline): void {
    checkpoint();
    const graph = this.#graph;
    const path = this.#path;
    const { args, results, operator, access } = step;

    if (operator !== undefined) {
      const first = frame.operand(args[0]);
      const result = graph.apply(operator, args.length === 1 ? [first] : [first, frame.operand(args[1])]);
      if (operator === "i32.add" && graph.constantOf(result) !== undefined) path.pointers.interior.add(result);
      frame.values[results[0]] = result;
    } else if (access === undefined) {
      this.#runOther(frame, step.instruction, member);
    } else if (step.op === "load") {
      frame.values[results[0]] = path.load(access, frame.operand(args[0]), frame.isGuest);
    } else {
      path.store(access, frame.operand(args[0]), frame.operand(args[1]), frame.isGuest);
    }
  }

  #runOther(frame: Frame, instruction: Instruction, { loop }: BlockOutline): void {
    const graph = this.#graph;
    const args = frame.operands(instruction.args);

    switch (instruction.op) {
      case "select":
        frame.values[instruction.results[0]] = this.#path.select(args[0], args[1], args[2]);
        break;
      case "check":
        if (graph.truthOf(args[0]) === false) break;
        graph.add({ ...instruction, args, results: [], site: frame.siteOf(instruction.site) });
        break;
      case "poll":
        // A loop's poll is written with its header, and an inlined function is covered by its caller's.
        if (instruction === loop?.poll) break;
        if (!frame.isGuest || loop !== null) this.poll(frame.siteOf(instruction.site));
        else if (frame.parent === null) this.entryPoll = this.poll(instruction.site);
        break;
      default: {
        const results = instruction.results.map((result) => graph.newValue(frame.code.fn.types[result]));
        graph.add({ ...instruction, args, results });
        frame.bind(instruction.results, results);
        if (instruction.op !== "compute") this.#path.clobber();
      }
    }
  }

  /** Returns the edge that the path goes on along, if it is just one. */
  #terminate(frame: Frame, { block: { terminator } }: BlockOutline): Edge | undefined {
    const graph = this.#graph;
    const { edges } = terminator;

    switch (terminator.op) {
      case "jump":
        return edges[0];
      case "branch": {
        const condition = frame.operand(terminator.args[0]);
        const truth = graph.truthOf(condition) ?? this.#guard(frame, condition, terminator);
        if (truth !== undefined) return edges[truth ? 0 : 1];
        this.#fork(frame, "branch", condition, edges);
        return undefined;
      }
      case "switch": {
        const index = frame.operand(terminator.args[0]);
        const known = graph.constantOf(index);
        if (known !== undefined) return edgeTaken(terminator, Number(known));
        this.#fork(frame, "switch", index, edges);
        return undefined;
      }
      case "return": {
        const args = frame.plains(terminator.args);
        if (frame.continuation === null) graph.block.terminator = { op: "return", args, edges: [] };
        else frame.continuation.returns.push(this.#path.leave(args));
        return undefined;
      }
      case "fail": {
        const args = frame.operands(terminator.args);
        graph.block.terminator = { ...terminator, args, edges: [], site: frame.siteOf(terminator.site) };
        return undefined;
      }
      case "unreachable":
        return undefined;
    }
  }

  /** If one way gives up, guesses the other. Returns the truth of the condition from then on. */
  #guard(frame: Frame, condition: Value, { args, edges }: Terminator): boolean | undefined {
    const { origin, outline } = frame;
    if (origin === null || this.#path.checkpoint === null) return undefined;

    const isLast = frame.nextCase === origin.site || (frame.isRestAlike && !outline.dependsOnCase[args[0]]);
    const mayMiss = isLast && origin.site !== 0 && !isOpen(this.#speculation.surroundings.memory, origin.site);
    for (let index = 0; index < 2; index++) {
      const { givesUp } = outline.blocks[edges[index].block.id];
      if (givesUp === null || (givesUp === "miss" && !mayMiss)) continue;

      const guess = this.#speculation.guess(givesUp === "rare" ? "common" : "cases", origin.point, origin.first);
      if (guess === undefined) continue;
      this.#path.guard(condition, index === 1, guess, frame.caller ?? frame.code.fn.site);
      return index === 1;
    }
    return undefined;
  }

  #fork(frame: Frame, op: "branch" | "switch", subject: Value, edges: Edge[]): void {
    const graph = this.#graph;
    const source = graph.block;
    const ways = edges.map((): Edge => ({ block: graph.newBlock(source), args: [] }));
    source.terminator = { op, args: [subject], edges: ways };

    for (let index = 0; index < edges.length; index++) {
      graph.enter(ways[index].block);
      if (op === "branch") graph.assume(subject, index === 0);
      else if (index < edges.length - 1) graph.assumeEqual(subject, graph.constant("i32", index));
      this.#arrive(frame, edges[index]);
    }
  }

  #arrive(frame: Frame, { block, args }: Edge): void {
    const { inputs } = frame.outline.blocks[block.id];
    const values = inputs.slice();
    for (let at = 0; at < inputs.length; at++) values[at] = frame.plain(at < args.length ? args[at] : inputs[at]);

    frame.waiting[block.id] ??= [];
    frame.waiting[block.id]?.push(this.#path.leave(values));
  }
}

function splits({ lightFrom }: BlockOutline, from: number, { length }: Arrival[]): boolean {
  return length > 1 && length <= MAX_SPLIT_PATHS && from >= lightFrom;
}
