/** Compiles a dynamic function again, for what its sites have seen. docs/hir.md explains how. */
import { Types, typesOfConstant } from "../dynamic/type-sets.ts";
import type { HirFunction, Instruction } from "../ir.ts";
import { simplifyCfg } from "../passes/simplify-cfg.ts";
import { Evaluator } from "./evaluator.ts";
import { Checkpoint } from "./fallback.ts";
import { Frame } from "./frame.ts";
import { Graph } from "./graph.ts";
import type { Failures } from "./guesses.ts";
import { outlineOf } from "./outline.ts";
import { Path } from "./path.ts";
import { type Daring, Speculation } from "./speculation.ts";
import { type Code, isLinked, type Surroundings } from "./surroundings.ts";
import { removeUnusedObjects } from "./unused-objects.ts";

/** A call that is stopped at the poll of a loop, and the bits of the values that are live there, in ascending order. */
export interface RunningLoop {
  poll: Instruction;
  values: bigint[];
}

export interface SpecializeOptions {
  surroundings: Surroundings;
  failures: Failures;
  daring: Daring;
  /** Asks for the rest of that call: a function whose parameters are the live values. */
  from?: RunningLoop;
}

/** A wrong guess about one variable of a loop can hide one about the next. After this many passes, none is made. */
const MAX_PASSES = 4;

export function canSpecialize(code: Code, memory: DataView): boolean {
  return isLinked(memory, code) && outlineOf(code.fn).isCopyable;
}

/** Addresses in the result are constants, and its checks and failures may have a `Fallback` as their message. */
export function specialize(code: Code, { surroundings, failures, daring, from }: SpecializeOptions): HirFunction {
  for (let pass = 1; ; pass++) {
    const speculation = new Speculation(surroundings, failures, pass > MAX_PASSES ? "safe" : daring);
    const { liveness } = outlineOf(code.fn);
    const { signature, types } = code.fn;
    const params = from === undefined ? signature.params : liveness.across(from.poll).map((value) => types[value]);

    const graph = new Graph(code.fn, { params, results: signature.results });
    const path = new Path(graph, surroundings.memory);
    const evaluator = new Evaluator(path, speculation);
    const frame = new Frame(graph, code, null);
    if (from === undefined) evaluator.runFunction(frame, graph.block.params);
    else runRest(evaluator, path, speculation, frame, from);
    if (speculation.isRefuted) continue;

    const fn = graph.finish();
    const { entryPoll, calls } = evaluator;
    if (entryPoll !== undefined && !calls.hasEmitted) {
      for (const block of fn.blocks) block.instructions = block.instructions.filter((each) => each !== entryPoll);
    }
    removeUnusedObjects(fn, path);
    simplifyCfg(fn);
    return fn;
  }
}

/** A variable that holds a number now is guessed to hold that kind whenever a call moves to this code. */
function runRest(evaluator: Evaluator, path: Path, speculation: Speculation, frame: Frame, from: RunningLoop): void {
  const { graph } = path;
  const { params } = graph.block;
  const { poll } = from;
  const loop = frame.outline.blocks.find((each) => each.loop?.poll === poll)?.loop;
  if (!loop) throw new Error(`'${frame.code.fn.symbol}' has no loop that begins with that poll`);

  const live = frame.outline.liveness.across(poll);
  frame.bind(live, params);
  path.checkpoint = new Checkpoint(graph, frame.stoppedAt(poll), null);

  for (const [at, param] of params.entries()) {
    const types = graph.fn.types[param] === "i64" ? typesOfConstant(from.values[at]) : Types.any;
    const guess = types === Types.float || types === Types.int ? speculation.guess(live[at], poll) : undefined;
    if (guess !== undefined) evaluator.loops.guardNumber(frame, param, types, guess);
  }

  const [header] = loop.members;
  frame.waiting[header.block.id] = [path.leave(header.inputs.map((input) => frame.plain(input)))];
  evaluator.loops.runFromInside(frame, loop);
}
