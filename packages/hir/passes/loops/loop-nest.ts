import { Aliasing, type Location } from "../../analysis/aliasing.ts";
import { constantIn, type Definitions, findDefinitions } from "../../analysis/definitions.ts";
import { Dominators } from "../../analysis/dominators.ts";
import { findLoops, isInLoop, type Loop, type LoopForest } from "../../analysis/loops.ts";
import { foldOperator } from "../../constants.ts";
import type { Block, Edge, HirFunction, Instruction, Value } from "../../ir.ts";
import { edgeTaken } from "../../ssa/edit.ts";

/** Counting means running the loop's test, and no decision depends on a larger count. */
export const MAX_COUNTED_TRIPS = 64;

/** How deep an expression of the loop's parameters is followed. */
const MAX_EXPRESSION_DEPTH = 4;

type Constant = number | bigint | undefined;

/** A function's loops, and what the loop passes ask about them. */
export class LoopNest {
  readonly dominators: Dominators;
  readonly forest: LoopForest;
  readonly definitions: Definitions;
  readonly #fn: HirFunction;
  #aliasing: Aliasing | undefined;

  constructor(fn: HirFunction) {
    this.#fn = fn;
    this.dominators = new Dominators(fn);
    this.forest = findLoops(fn, this.dominators);
    this.definitions = findDefinitions(fn);
  }

  get aliasing(): Aliasing {
    this.#aliasing ??= new Aliasing(this.#fn, this.definitions);
    return this.#aliasing;
  }

  innermost(): Loop[] {
    return this.forest.loops.filter((loop) => loop.children.length === 0);
  }

  contains(loop: Loop, block: Block): boolean {
    return isInLoop(this.forest, loop, block);
  }

  entryEdges(loop: Loop): Edge[] {
    const sources = this.dominators.predecessors[loop.header.id].filter((source) => !this.contains(loop, source));
    return edgesTo(loop.header, [...new Set(sources)]);
  }

  /** The loop's own blocks that run in every complete iteration. */
  spine(loop: Loop): Block[] {
    return loop.blocks.filter(
      (block) =>
        this.forest.loopOf[block.id] === loop && loop.latches.every((latch) => this.dominators.dominates(block, latch)),
    );
  }

  valuesDefinedIn(loop: Loop): Set<Value> {
    const values = new Set<Value>();
    for (const block of loop.blocks) {
      for (const param of block.params) values.add(param);
      for (const { results } of block.instructions) for (const result of results) values.add(result);
    }
    return values;
  }

  writesIn(loop: Loop): Location[] {
    return loop.blocks.flatMap((block) => block.instructions.flatMap((each) => this.aliasing.written(each) ?? []));
  }

  mayChange(load: Extract<Instruction, { op: "load" }>, writes: Location[]): boolean {
    const location = this.aliasing.accessed(load);
    return !load.isFixed && writes.some((written) => this.aliasing.mayOverlap(written, location));
  }

  /** The most times that the loop goes back to its header, when constants decide that and it is small. */
  tripCount(loop: Loop): number | undefined {
    const entries = this.entryEdges(loop);
    const backEdges = edgesTo(loop.header, loop.latches);
    const exits = this.spine(loop).filter(({ terminator }) =>
      terminator.edges.some(({ block }) => !this.contains(loop, block)),
    );
    const { params } = loop.header;

    let state = new Map<Value, Constant>();
    const advance = (edges: Edge[]): void => {
      const passed = (at: number): Constant =>
        edges.every(({ args }) => args[at] === edges[0].args[at])
          ? this.#evaluate(edges[0].args[at], state, 0)
          : undefined;
      state = new Map(params.map((param, at) => [param, passed(at)]));
    };

    advance(entries);
    for (let trips = 0; trips <= MAX_COUNTED_TRIPS; trips++) {
      let isDecided = false;
      for (const { terminator } of exits) {
        const value = this.#evaluate(terminator.args[0], state, 0);
        if (value === undefined) continue;
        if (!this.contains(loop, edgeTaken(terminator, Number(value)).block)) return trips;
        isDecided = true;
      }
      if (!isDecided) return undefined;
      advance(backEdges);
    }
    return undefined;
  }

  #evaluate(value: Value, state: Map<Value, Constant>, depth: number): Constant {
    const definition = this.definitions[value];
    if (definition?.op !== "compute" || depth === MAX_EXPRESSION_DEPTH)
      return state.get(value) ?? constantIn(this.definitions, value);

    const operands = definition.args.map((operand) => this.#evaluate(operand, state, depth + 1));
    return operands.includes(undefined) ? undefined : foldOperator(definition.operator, operands[0] ?? 0, operands[1]);
  }
}

export function edgesTo(target: Block, sources: Block[]): Edge[] {
  return sources.flatMap(({ terminator }) => terminator.edges.filter(({ block }) => block === target));
}
