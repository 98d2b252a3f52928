/**
 * Jumps that may leave the scope of a `Defer`.
 *
 * Deferred code is lowered once, when its scope ends. Each jump that leaves the scope sets a selector and goes there,
 * and a switch after it sends the jump on its way, perhaps to the next deferred code out.
 */
import type { Node } from "../../../typed-ast/index.ts";
import type { Block, Value } from "../../ir.ts";
import type { Variable } from "../../ssa/variables.ts";
import type { Emitter } from "./emitter.ts";
import { passResults, restoreResults, saveResults } from "./transfer.ts";

export interface Target {
  readonly block: Block;
  /** How many `Defer`s are in force there. */
  readonly depth: number;
}

export interface Deferred {
  readonly body: Node;
  /** The mark of the scopes, as they were at the `Defer`. */
  readonly mark: number;
  readonly block: Block;
  readonly selector: Variable;
  /** The selector's value for each. */
  readonly targets: Map<Target, number>;
}

/** Where `return`s go that have deferred code to run first. They leave their values in `variables`. */
interface Return extends Target {
  readonly variables: Variable[];
}

export class Exits {
  readonly #e: Emitter;
  readonly #deferred: Deferred[] = [];
  /** By the number of values. Under "all" they are a result that may be `several`, and its saved values. */
  readonly #returns = new Map<number | "all", Return>();

  constructor(e: Emitter) {
    this.#e = e;
  }

  get depth(): number {
    return this.#deferred.length;
  }

  newTarget(): Target {
    return { block: this.#e.newBlock(), depth: this.depth };
  }

  jump(target: Target): void {
    const e = this.#e;
    if (target.depth === this.depth || !e.isReachable) {
      e.jump(target.block);
      return;
    }

    const { block, selector, targets } = this.#deferred[this.depth - 1];
    if (!targets.has(target)) targets.set(target, targets.size);
    e.set(selector, e.i32(targets.get(target) as number));
    e.jump(block);
  }

  return(values: Value[], spread: Value | null, node: Node): void {
    const e = this.#e;
    if (this.depth === 0) {
      e.return([passResults(e, values, spread, node)]);
    } else if (spread === null) {
      this.#returnLater(values.length, values);
    } else {
      const result = passResults(e, values, spread, node);
      this.#returnLater("all", [result, saveResults(e, result, node)]);
    }
  }

  defer(body: Node, mark: number): void {
    const e = this.#e;
    this.#deferred.push({ body, mark, block: e.newBlock(), selector: e.declare("i32"), targets: new Map() });
  }

  /** Ends the scope of the latest `Defer`, with a jump to `next`. The caller lowers its body, and then calls `sendOn`. */
  startDeferred(next: Block): Deferred {
    this.jump({ block: next, depth: this.depth - 1 });
    const deferred = this.#deferred.pop() as Deferred;
    this.#e.enter(deferred.block);
    return deferred;
  }

  sendOn({ selector, targets }: Deferred): void {
    const e = this.#e;
    const ways = Array.from(targets.keys(), (target) => ({ target, block: e.newBlock() }));
    const blocks = ways.map(({ block }) => block);
    if (blocks.length === 0) e.unreachable();
    else if (blocks.length === 1) e.jump(blocks[0]);
    else if (blocks.length === 2) e.branch(e.get(selector), blocks[1], blocks[0]);
    else e.switch(e.get(selector), blocks);

    for (const { target, block } of ways) {
      e.enter(block);
      this.jump(target);
    }
  }

  finishReturns(node: Node): void {
    const e = this.#e;
    for (const [count, { block, variables }] of this.#returns) {
      e.enter(block);
      const values = variables.map((variable) => e.get(variable));
      if (count === "all") restoreResults(e, values[0], values[1], node);
      e.return([count === "all" ? values[0] : passResults(e, values, null, node)]);
    }
  }

  #returnLater(count: number | "all", values: Value[]): void {
    const e = this.#e;
    let target = this.#returns.get(count);
    if (target === undefined) {
      target = { block: e.newBlock(), depth: 0, variables: values.map(() => e.declare("i64")) };
      this.#returns.set(count, target);
    }

    for (const [at, variable] of target.variables.entries()) e.set(variable, values[at]);
    this.jump(target);
  }
}
