/**
 * Labels and gotos, as a reducible graph.
 *
 * A label that is jumped back to starts a loop, which reaches to its last goto, and on to the end of any loop that starts
 * inside it. Usually every loop is entered at its start. If one is entered in the middle, the outermost loop around it
 * gets a dispatcher: a header that switches on a selector. Jumps into that loop, and all jumps back, go through it.
 */
import type { Node, ResolvedLabel } from "../../../typed-ast/index.ts";
import type { Block } from "../../ir.ts";
import type { Variable } from "../../ssa/variables.ts";
import type { Emitter } from "./emitter.ts";
import type { Exits, Target } from "./exits.ts";

interface Dispatcher {
  readonly header: Block;
  readonly selector: Variable;
  /** By the selector's value. The first is the label that starts the loop. */
  readonly blocks: Block[];
  isPlaced: boolean;
}

interface Label extends Target {
  readonly isJumpedBackTo: boolean;
  /** The way to it through a dispatcher. */
  readonly detour: (Target & { dispatcher: Dispatcher; index: number }) | null;
  isPlaced: boolean;
}

export class Labels {
  readonly #e: Emitter;
  readonly #exits: Exits;
  readonly #labels = new Map<Node, Label>();

  constructor(e: Emitter, exits: Exits) {
    this.#e = e;
    this.#exits = exits;
  }

  /** Call it at the start of `statements`. Gives whether they need a dispatcher. */
  prepare(statements: readonly Node[], labels: readonly ResolvedLabel[]): boolean {
    const e = this.#e;
    const starts = findDispatched(labels);
    const dispatchers = new Map<ResolvedLabel, Dispatcher>();
    let deferCount = 0;
    let scanned = 0;

    for (const label of labels) {
      for (; scanned < label.index; scanned++) if (statements[scanned].kind === "Defer") deferCount++;
      const depth = this.#exits.depth + (label.isTrailing ? 0 : deferCount);
      const block = e.newBlock();
      const isJumpedBackTo = label.lastGoto > label.index;

      const start = starts.get(label);
      if (start === label) {
        dispatchers.set(start, { header: e.newBlock(), selector: e.declare("i32"), blocks: [], isPlaced: false });
      }
      const isDispatched = start !== undefined && (isJumpedBackTo || label.firstGoto < start.index);
      const dispatcher = isDispatched ? dispatchers.get(start) : undefined;
      const detour = dispatcher
        ? { block: dispatcher.header, depth, dispatcher, index: dispatcher.blocks.length }
        : null;
      dispatcher?.blocks.push(block);

      this.#labels.set(label.node, { block, depth, isJumpedBackTo, detour, isPlaced: false });
    }
    return dispatchers.size > 0;
  }

  place(node: Node): void {
    const e = this.#e;
    const label = this.#labels.get(node) as Label;
    label.isPlaced = true;

    if (label.detour?.index === 0) {
      const { dispatcher } = label.detour;
      dispatcher.isPlaced = true;
      e.set(dispatcher.selector, e.i32(0));
      this.#startLoop(dispatcher.header, node);
      e.switch(e.get(dispatcher.selector), dispatcher.blocks);
      e.enter(label.block);
    } else if (label.isJumpedBackTo && label.detour === null) {
      this.#startLoop(label.block, node);
    } else {
      e.jump(label.block);
      e.enter(label.block);
    }
  }

  goto(node: Node): void {
    const label = this.#labels.get(node) as Label;
    const { detour } = label;
    if (detour === null || (detour.dispatcher.isPlaced && !label.isPlaced)) {
      this.#exits.jump(label);
    } else {
      this.#e.set(detour.dispatcher.selector, this.#e.i32(detour.index));
      this.#exits.jump(detour);
    }
  }

  #startLoop(header: Block, node: Node): void {
    this.#e.jump(header);
    this.#e.switchTo(header);
    this.#e.poll(this.#e.at(node));
  }
}

interface Loop {
  start: ResolvedLabel;
  end: number;
  /** The first statement that jumps to any of its labels. */
  firstEntry: number;
  isEnteredInside: boolean;
}

/** For each label in a loop that needs a dispatcher, the label that starts that loop. */
function findDispatched(labels: readonly ResolvedLabel[]): Map<ResolvedLabel, ResolvedLabel> {
  // Going backwards, each label takes in the loops that start within its reach. One that is not jumped back to reaches
  // only itself. What is left are the outermost loops, the first on top.
  const loops: Loop[] = [];
  for (const label of labels.toReversed()) {
    const loop = { start: label, end: label.lastGoto, isEnteredInside: false, firstEntry: label.firstGoto };
    for (let inner = loops.at(-1); inner !== undefined && inner.start.index <= loop.end; inner = loops.at(-1)) {
      loops.pop();
      loop.end = Math.max(loop.end, inner.end);
      loop.isEnteredInside ||= inner.isEnteredInside || inner.firstEntry < label.index;
      loop.firstEntry = Math.min(loop.firstEntry, inner.firstEntry);
    }
    loops.push(loop);
  }

  const starts = new Map<ResolvedLabel, ResolvedLabel>();
  for (const label of labels) {
    if (label.index > loops[loops.length - 1].end) loops.pop();
    const { start, isEnteredInside } = loops[loops.length - 1];
    if (isEnteredInside) starts.set(label, start);
  }
  return starts;
}
