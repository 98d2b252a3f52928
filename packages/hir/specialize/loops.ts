/**
 * Copies a loop with its test at the bottom: once before the loop, and once after the body. What the test gives, such as
 * an iterator's next state, then has one type in the body, though it is nil before the first turn and false after the last.
 */
import { type TypeSet, Types } from "../dynamic/type-sets.ts";
import type { Block, Value } from "../ir.ts";
import { jumpAlong } from "../ssa/edit.ts";
import type { Evaluator } from "./evaluator.ts";
import { Checkpoint } from "./fallback.ts";
import type { Frame } from "./frame.ts";
import type { Graph } from "./graph.ts";
import type { Guess } from "./guesses.ts";
import { hoistInvariants } from "./hoist.ts";
import type { LoopOutline } from "./outline.ts";
import type { Arrival, Path } from "./path.ts";
import { NOTHING_KNOWN } from "./places.ts";
import type { Speculation } from "./speculation.ts";

/** A parameter of the new loop's header. One that starts as a number is guessed to keep its type. */
interface Carried {
  /** Its place among the inputs of the loop's first block. */
  at: number;
  types: TypeSet;
  guess: Guess | undefined;
}

export class Loops {
  /** How many loops are around the present path. */
  depth = 0;

  readonly #evaluator: Evaluator;
  readonly #graph: Graph;
  readonly #path: Path;
  readonly #speculation: Speculation;

  constructor(evaluator: Evaluator, path: Path, speculation: Speculation) {
    this.#evaluator = evaluator;
    this.#graph = path.graph;
    this.#path = path;
    this.#speculation = speculation;
  }

  /** Runs the loop for the paths that wait at its header. */
  run(frame: Frame, loop: LoopOutline): void {
    const graph = this.#graph;
    const path = this.#path;
    const evaluator = this.#evaluator;
    const { members, testLength, poll } = loop;
    const entries = this.#runTest(frame, loop);
    if (entries.length === 0) return;

    const values = path.merge(entries).slice();
    const carried = this.#carried(frame, loop, values);
    const args = carried.map(({ at, types }) => path.unbox(values[at], types));
    const before = path.leave([]);
    const start = { value: graph.fn.types.length, write: path.writes.length };

    const header = graph.newBlock(before.block);
    before.block.terminator = jumpAlong({ block: header, args });
    header.params = args.map((arg, index) => graph.newValue(graph.fn.types[arg], carried[index].types));
    graph.enter(header);
    if (loop.hasEffects) {
      path.contents = NOTHING_KNOWN;
      path.checkpoint = null;
    }
    if (poll?.op === "poll") evaluator.poll(frame.siteOf(poll.site));
    for (const [index, { at, types }] of carried.entries()) values[at] = path.box(header.params[index], types);

    this.depth++;
    frame.bind(members[testLength].inputs, values);
    evaluator.runBlock(frame, members[testLength], 0, false);
    evaluator.runMembers(frame, members, testLength + 1, members.length);
    const latches = this.#runTest(frame, loop);
    this.depth--;

    for (const latch of latches) this.#close(frame, latch, header, carried);
    if (latches.length === 0) return;

    const last = latches.map(({ block }) => block).reduce((a, b) => graph.commonDominator(a, b));
    hoistInvariants(path, this.#speculation, { before, header, last, ...start });
  }

  /** For a call that is already in `loop`. Each loop around it is entered at its header when its turn is over. */
  runFromInside(frame: Frame, loop: LoopOutline): void {
    this.run(frame, loop);
    for (let outer = loop.parent; outer !== null; outer = outer.parent) {
      this.#evaluator.runMembers(frame, outer.members, 1, outer.members.length);
      this.run(frame, outer);
    }
    this.#evaluator.runMembers(frame, frame.outline.members, 1, frame.outline.members.length);
  }

  /** Guards that a value is the kind of number that `types` says. */
  guardNumber(frame: Frame, value: Value, types: TypeSet, guess: Guess): void {
    const test = this.#graph.apply(types === Types.float ? "any.is_float" : "any.is_int", [value]);
    this.#path.guard(test, true, guess, frame.caller ?? frame.code.fn.site);
  }

  /** Takes the paths that wait at the header, and returns those that go on to the body. */
  #runTest(frame: Frame, { members, testLength, poll }: LoopOutline): Arrival[] {
    const path = this.#path;
    const evaluator = this.#evaluator;
    const [header] = members;
    const arrivals = evaluator.take(frame, header);
    if (arrivals.length === 0) return arrivals;

    const values = path.merge(arrivals);
    frame.bind(header.inputs, values);
    if (frame.isGuest && poll !== undefined)
      path.checkpoint ??= new Checkpoint(this.#graph, frame.stoppedAt(poll), null);
    if (testLength === 0) return [path.leave(values)];

    evaluator.runBlock(frame, header, 0, false);
    evaluator.runMembers(frame, members, 1, testLength);
    return evaluator.take(frame, members[testLength]);
  }

  #carried(frame: Frame, { members, testLength, varying, poll }: LoopOutline, values: Value[]): Carried[] {
    const carried: Carried[] = [];
    for (const [at, input] of members[testLength].inputs.entries()) {
      if (!varying.has(input)) continue;

      const types = this.#graph.typesOf(values[at]);
      const isNumber = types === Types.float || types === Types.int;
      const guess = isNumber && frame.isGuest && poll !== undefined ? this.#speculation.guess(input, poll) : undefined;
      carried.push({ at, types: guess === undefined ? types | Types.single : types, guess });
    }
    return carried;
  }

  #close(frame: Frame, latch: Arrival, header: Block, carried: Carried[]): void {
    const path = this.#path;
    const values = path.resume(latch);

    const args = carried.map(({ at, types, guess }) => {
      const found = this.#graph.typesOf(values[at]);
      if (guess !== undefined && found !== types) {
        const isUnknown = (found & Types.single) === Types.single;
        if (isUnknown && path.checkpoint !== null) this.guardNumber(frame, values[at], types, guess);
        else this.#speculation.refute(guess);
      }
      return path.unbox(values[at], types);
    });
    latch.block.terminator = jumpAlong({ block: header, args });
  }
}
