/** Moves before a loop the guards, loads and operators that every turn repeats alike. */
import { isSpeculatable } from "../effects.ts";
import type { Block, Instruction, Value } from "../ir.ts";
import type { Fallback } from "./fallback.ts";
import type { Graph } from "./graph.ts";
import type { Arrival, Path } from "./path.ts";
import { mayOverlap, type Place } from "./places.ts";
import type { Speculation } from "./speculation.ts";

/** An address that takes more operators than this to compute is not looked into, and its load stays. */
const MAX_ADDRESS_DEPTH = 6;

/** A loop that has just been made. */
export interface ClosedLoop {
  /** The path that enters it. */
  before: Arrival;
  header: Block;
  /** The last block that every complete turn passes. */
  last: Block;
  /** The first of its values, and of its entries in `Path.writes`. */
  value: Value;
  write: number;
}

export function hoistInvariants(path: Path, speculation: Speculation, loop: ClosedLoop): void {
  const spine = [loop.last];
  while (spine[0] !== loop.header) spine.unshift(path.graph.dominatorOf(spine[0]) as Block);

  const hoister = new Hoister(path, speculation, loop);
  for (const [at, block] of spine.entries()) hoister.visit(block, spine[at + 1]);
}

class Hoister {
  readonly #path: Path;
  readonly #graph: Graph;
  readonly #speculation: Speculation;
  readonly #loop: ClosedLoop;
  readonly #writes: (Place | null)[];
  readonly #moved = new Set<Value>();
  /** The values that a test which stays in the loop looks at. It may be what makes a load through them safe. */
  readonly #tested = new Set<Value>();

  constructor(path: Path, speculation: Speculation, loop: ClosedLoop) {
    this.#path = path;
    this.#graph = path.graph;
    this.#speculation = speculation;
    this.#loop = loop;
    this.#writes = path.writes.slice(loop.write);
  }

  visit(block: Block, next: Block | undefined): void {
    const target = this.#loop.before.block;
    block.instructions = block.instructions.filter((instruction) => {
      const moved = this.#movedForm(instruction);
      if (moved === undefined) {
        if (instruction.op === "check") this.#noteTest(instruction.args[0]);
        return true;
      }

      target.instructions.push(moved);
      if (moved.results.length > 0) this.#moved.add(moved.results[0]);
      return false;
    });

    const { args, edges } = block.terminator;
    if (args.length > 0 && edges.length > 0 && next !== undefined && !this.#isJoin(next, block))
      this.#noteTest(args[0]);
  }

  /** Whether every way out of `block` plainly leads to `next`, which then depends on none of them. */
  #isJoin(next: Block, block: Block): boolean {
    return block.terminator.edges.every(({ block: way }) => {
      while (way !== next && way.terminator.op === "jump" && way.terminator.edges[0].block.id > way.id) {
        way = way.terminator.edges[0].block;
      }
      return way === next;
    });
  }

  #movedForm(instruction: Instruction): Instruction | undefined {
    switch (instruction.op) {
      case "compute":
      case "select":
        return instruction.args.every(this.#isInvariant) && isSpeculatable(instruction) ? instruction : undefined;
      case "load": {
        const [base] = instruction.args;
        if (!this.#isInvariant(base) || this.#dependsOnTest(base)) return undefined;
        return instruction.isFixed || this.#isUnchanged(this.#path.reads.get(instruction)) ? instruction : undefined;
      }
      case "check":
        return this.#isInvariant(instruction.args[0]) ? this.#guardBefore(instruction) : undefined;
      default:
        return undefined;
    }
  }

  #guardBefore(check: Extract<Instruction, { op: "check" }>): Instruction | undefined {
    const { checkpoint } = this.#loop.before;
    if (checkpoint === null || typeof check.message === "string") return undefined;

    const { point, evidence } = (check.message as Fallback).guess;
    const guess = this.#speculation.guess("invariant", point, evidence);
    if (guess === undefined) return undefined;

    const { message, args } = checkpoint.exit(this.#graph, guess);
    return { ...check, args: [check.args[0], ...args], message };
  }

  readonly #isInvariant = (value: Value): boolean =>
    value < this.#loop.value || this.#moved.has(value) || this.#graph.constantOf(value) !== undefined;

  #isUnchanged(place: Place | undefined): boolean {
    return place !== undefined && this.#writes.every((written) => written !== null && !mayOverlap(written, place));
  }

  #noteTest(value: Value): void {
    if (this.#tested.has(value) || this.#graph.constantOf(value) !== undefined) return;
    this.#tested.add(value);

    const definition = this.#graph.definition(value);
    const isFollowed = definition?.op === "load" ? !this.#isInvariant(value) : isOperator(definition);
    if (definition !== undefined && isFollowed) for (const arg of definition.args) this.#noteTest(arg);
  }

  #dependsOnTest(value: Value, depth = 0): boolean {
    if (this.#tested.size === 0) return false;
    if (this.#tested.has(value)) return true;

    const definition = this.#graph.definition(value);
    if (definition === undefined || !isOperator(definition)) return false;
    return depth === MAX_ADDRESS_DEPTH || definition.args.some((arg) => this.#dependsOnTest(arg, depth + 1));
  }
}

function isOperator(instruction: Instruction | undefined): boolean {
  return instruction?.op === "compute" || instruction?.op === "select";
}
