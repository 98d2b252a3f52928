/** How specialised code says where baseline code is to take over. */
import { FLOAT_OFFSET } from "../dynamic/layout.ts";
import type { Exit, Instruction, Signature, Value } from "../ir.ts";
import type { Graph } from "./graph.ts";
import type { Guess } from "./guesses.ts";
import type { Code } from "./surroundings.ts";

/** A value's bits are `bias`, plus those of one of the exit's arguments unless `index` is -1. So the host boxes. */
export interface Recipe {
  index: number;
  bias: bigint;
}

/** A function that waits at one of its calls, or at the poll of a loop. */
export interface Stopped<Item> {
  code: Code;
  point: Instruction;
  /** For the values that are live across `point`, in ascending order. */
  values: Item[];
}

export interface PendingCall<Item> {
  slot: number;
  signature: Signature;
  args: Item[];
}

/** Frames to rebuild, outermost first, and the call that the innermost of them has yet to make. */
export interface Resumption {
  frames: Stopped<Recipe>[];
  call: PendingCall<Recipe> | null;
}

/** The message of a check or a failure in specialised code. */
export interface Fallback extends Exit {
  state: Resumption;
  guess: Guess;
}

/** The callers of an inlined function, innermost first. */
export interface Callers extends Stopped<Value> {
  next: Callers | null;
}

/**
 * A state of the baseline code since which nothing has had an effect. Any guard can fall back to it, and the work
 * between is simply done again. So a run of guards shares one, and keeps few values alive.
 */
export class Checkpoint {
  /** The first value that was made after it. Objects from there on may be filled in, and would just be garbage. */
  readonly firstValue: Value;
  readonly #callers: Callers | null;
  readonly #call: PendingCall<Value> | null;
  #exit: { state: Resumption; args: Value[] } | undefined;

  constructor(graph: Graph, callers: Callers | null, call: PendingCall<Value> | null) {
    this.firstValue = graph.fn.types.length;
    this.#callers = callers;
    this.#call = call;
  }

  /** Going on from a loop's poll takes a resumer that baseline code may not have yet, so one at a call is better. */
  get isAtCall(): boolean {
    return this.#call !== null;
  }

  exit(graph: Graph, guess: Guess): { message: Fallback; args: Value[] } {
    this.#exit ??= this.#describe(graph);
    const { state, args } = this.#exit;
    const reason = typeof guess.kind === "number" ? "type" : guess.kind;
    return { message: { reason, state, guess }, args };
  }

  #describe(graph: Graph): { state: Resumption; args: Value[] } {
    const args: Value[] = [];
    const passed = (value: Value, bias: bigint): Recipe => {
      const index = args.indexOf(value);
      return { index: index < 0 ? args.push(value) - 1 : index, bias };
    };

    const recipeOf = (value: Value): Recipe => {
      const definition = graph.definition(value);
      const type = graph.fn.types[value];
      if (definition?.op === "const" && (type === "i32" || type === "i64")) {
        return { index: -1, bias: BigInt(definition.value) };
      }
      if (definition?.op !== "compute") return passed(value, 0n);
      if (definition.operator === "any.from_float") return passed(definition.args[0], FLOAT_OFFSET);

      const tag = definition.operator === "any.make" ? graph.constantOf(definition.args[0]) : undefined;
      return typeof tag === "bigint" ? passed(definition.args[1], tag) : passed(value, 0n);
    };

    const frames: Stopped<Recipe>[] = [];
    for (let caller = this.#callers; caller !== null; caller = caller.next) {
      frames.unshift({ code: caller.code, point: caller.point, values: caller.values.map(recipeOf) });
    }
    const call = this.#call && { ...this.#call, args: this.#call.args.map(recipeOf) };
    return { state: { frames, call }, args };
  }
}
