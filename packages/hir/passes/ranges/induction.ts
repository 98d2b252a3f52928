import { incomingEdges } from "../../analysis/cfg.ts";
import type { LoopForest } from "../../analysis/loops.ts";
import type { Block, HirFunction, Value } from "../../ir.ts";
import type { Facts } from "./facts.ts";

/** An order that holds between a loop's parameter and its value in the next iteration. */
export interface Trend {
  isRising: boolean;
  isSigned: boolean;
}

const ALL_TRENDS: Trend[] = [
  { isRising: true, isSigned: false },
  { isRising: true, isSigned: true },
  { isRising: false, isSigned: false },
  { isRising: false, isSigned: true },
];

/**
 * Finds the parameters of loops that only rise or only fall, and so are bounded by the value that they start from.
 * Each starts with every trend, and loses those that some way round the loop cannot be shown to keep.
 */
export class Inductions {
  readonly #trends = new Map<Value, Trend[]>();
  /** For a parameter of a merge inside a loop, the loop's parameter whose next value it is. */
  readonly #feeds = new Map<Value, Value>();

  constructor(fn: HirFunction, forest: LoopForest) {
    const incoming = incomingEdges(fn);
    const merges = new Map<Value, [Block, number]>();
    for (const block of fn.blocks) {
      for (const [index, param] of block.params.entries()) merges.set(param, [block, index]);
    }

    for (const loop of forest.loops) {
      const backEdges = loop.latches.flatMap(({ terminator }) =>
        terminator.edges.filter(({ block }) => block === loop.header),
      );
      for (const [index, param] of loop.header.params.entries()) {
        this.#trends.set(param, ALL_TRENDS);

        const pending = backEdges.map(({ args }) => args[index]);
        for (const value of pending) {
          const [block, at] = merges.get(value) ?? [loop.header, 0];
          if (this.#feeds.has(value) || forest.loopOf[block.id] !== loop || block === loop.header) continue;
          this.#feeds.set(value, param);
          for (const edge of incoming[block.id]) pending.push(edge.args[at]);
        }
      }
    }
  }

  /** Call it for each integer that an edge passes, with the facts that hold on the edge. */
  observe(facts: Facts, argument: Value, param: Value, isBackEdge: boolean): void {
    const variable = isBackEdge ? param : this.#feeds.get(param);
    if (variable === undefined || this.#feeds.get(argument) === variable) return;

    const holds = ({ isRising, isSigned }: Trend): boolean =>
      isRising ? facts.proves(variable, argument, 0n, isSigned) : facts.proves(argument, variable, 0n, isSigned);
    this.#trends.set(variable, this.trendsOf(variable).filter(holds));
  }

  /** Valid once every edge has been observed. */
  trendsOf(param: Value): Trend[] {
    return this.#trends.get(param) ?? [];
  }
}
