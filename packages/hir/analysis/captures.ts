import type { HirFunction, Instruction, Value } from "../ir.ts";

/** Sets of addresses are bits of one integer. */
export const MAX_FOLLOWED_ADDRESSES = 31;

/** Bounds the native stack, and the time spent on callees. */
const MAX_CALL_DEPTH = 6;

const EVERY_ADDRESS = -1;

export interface Flow {
  /** By value, the addresses that it may have been computed from. */
  origins: Int32Array;
  /** The addresses of which a copy may outlive the function's own values: in memory, in a result or in the host. */
  captured: number;
}

/** Follows addresses through a function and its callees, to find those that nothing keeps. */
export class Captures {
  readonly #callee: (symbol: string) => HirFunction | undefined;
  readonly #capturedParams = new Map<string, number>();
  #depth = 0;

  constructor(callee: (symbol: string) => HirFunction | undefined) {
    this.#callee = callee;
  }

  /** `origins` gives the bit of each value that is an address to follow, and is filled in. */
  follow(fn: HirFunction, origins: Int32Array): Flow {
    let captured = 0;

    for (let isChanged = true; isChanged; ) {
      isChanged = false;
      for (const { instructions, terminator } of fn.blocks) {
        for (const instruction of instructions) captured |= this.#step(instruction, origins);
        if (terminator.op === "return") captured |= originsOf(terminator.args, origins);

        for (const { block, args } of terminator.edges) {
          for (const [at, param] of block.params.entries()) {
            isChanged ||= (origins[args[at]] & ~origins[param]) !== 0;
            origins[param] |= origins[args[at]];
          }
        }
      }
    }
    return { origins, captured };
  }

  /** Returns the addresses that the instruction captures. */
  #step(instruction: Instruction, origins: Int32Array): number {
    const { op, args, results } = instruction;
    const used = originsOf(args, origins);
    if (used === 0 || op === "load" || op === "copy" || op === "check") return 0;
    if (op === "store" || op === "fill") return origins[args[1]];

    if (op === "compute" || op === "select") {
      origins[results[0]] |= used;
      return 0;
    }
    if (op !== "call") return used;

    const kept = this.#paramsKeptBy(instruction.symbol);
    return originsOf(
      args.filter((_, at) => at >= MAX_FOLLOWED_ADDRESSES || (kept >> at) & 1),
      origins,
    );
  }

  #paramsKeptBy(symbol: string): number {
    const known = this.#capturedParams.get(symbol);
    if (known !== undefined) return known;
    const fn = this.#depth < MAX_CALL_DEPTH ? this.#callee(symbol) : undefined;
    if (fn === undefined) return EVERY_ADDRESS;

    const origins = new Int32Array(fn.types.length);
    for (const [at, param] of fn.blocks[0].params.slice(0, MAX_FOLLOWED_ADDRESSES).entries()) origins[param] = 1 << at;

    // A recursive call finds this answer until the real one is known.
    this.#capturedParams.set(symbol, EVERY_ADDRESS);
    this.#depth++;
    const { captured } = this.follow(fn, origins);
    this.#depth--;
    this.#capturedParams.set(symbol, captured);
    return captured;
  }
}

export function originsOf(values: Value[], origins: Int32Array): number {
  let union = 0;
  for (const value of values) union |= origins[value];
  return union;
}
