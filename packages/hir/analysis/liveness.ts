/**
 * Which values a later instruction may still need. Rematerializable values (`const`, `slot`, `data` and `function`)
 * never count: whoever needs one makes it again. Every list is in ascending order.
 */
import { effectsOf, isRematerializable } from "../effects.ts";
import type { Block, HirFunction, Instruction, Value } from "../ir.ts";
import { predecessors } from "./cfg.ts";
import { definingBlocks } from "./definitions.ts";

/** By block id, the values that are live on entry to the block, without its own parameters. */
export function liveIn(fn: HirFunction): Value[][] {
  return findLiveIn(fn, rematerializableValues(fn));
}

/** For each instruction that can suspend, the values that are live after it, without its own results. */
export function liveAcross(fn: HirFunction): Map<Instruction, Value[]> {
  const across = new Map<Instruction, Value[]>();
  const isIgnored = rematerializableValues(fn);
  const entries = findLiveIn(fn, isIgnored);
  for (const block of fn.blocks) findLiveAcross(block, entries, isIgnored, across);
  return across;
}

/** Both answers, for a function that no longer changes. A block is gone through when one of its points is asked about. */
export class Liveness {
  readonly entries: Value[][];
  readonly #isIgnored: Uint8Array;
  readonly #homes = new Map<Instruction, Block>();
  readonly #across = new Map<Instruction, Value[]>();
  readonly #fn: HirFunction;

  constructor(fn: HirFunction) {
    this.#fn = fn;
    this.#isIgnored = rematerializableValues(fn);
    this.entries = fn.blocks.length === 1 ? [[]] : findLiveIn(fn, this.#isIgnored);
  }

  across(point: Instruction): Value[] {
    if (this.#homes.size === 0) {
      for (const block of this.#fn.blocks) {
        for (const each of block.instructions) if (effectsOf(each).canSuspend) this.#homes.set(each, block);
      }
    }
    if (!this.#across.has(point)) {
      findLiveAcross(this.#homes.get(point) as Block, this.entries, this.#isIgnored, this.#across);
    }
    return this.#across.get(point) as Value[];
  }
}

function findLiveAcross(
  block: Block,
  entries: Value[][],
  isIgnored: Uint8Array,
  across: Map<Instruction, Value[]>,
): void {
  const first = block.instructions.findIndex((instruction) => effectsOf(instruction).canSuspend);
  if (first < 0) return;

  const live = new Set<Value>();
  const addAll = (values: Value[]): void => {
    for (const value of values) if (!isIgnored[value]) live.add(value);
  };

  addAll(block.terminator.args);
  for (const edge of block.terminator.edges) {
    addAll(edge.args);
    addAll(entries[edge.block.id]);
  }

  for (let at = block.instructions.length - 1; at >= first; at--) {
    const instruction = block.instructions[at];
    for (const result of instruction.results) live.delete(result);
    if (effectsOf(instruction).canSuspend) across.set(instruction, [...live].sort(ascending));
    addAll(instruction.args);
  }
}

function ascending(left: Value, right: Value): number {
  return left - right;
}

function rematerializableValues(fn: HirFunction): Uint8Array {
  const flags = new Uint8Array(fn.types.length);
  for (const block of fn.blocks) {
    for (const instruction of block.instructions) {
      if (isRematerializable(instruction)) flags[instruction.results[0]] = 1;
    }
  }
  return flags;
}

/** Walks back from each value's uses to its definition, so the work is the size of the answer. */
function findLiveIn(fn: HirFunction, isIgnored: Uint8Array): Value[][] {
  const home = definingBlocks(fn);
  const sources = predecessors(fn);
  const users: (Block[] | undefined)[] = new Array(fn.types.length).fill(undefined);

  const noteUses = (values: Value[], block: Block): void => {
    for (const value of values) {
      if (home[value] === block.id || isIgnored[value]) continue;
      users[value] ??= [];
      users[value].push(block);
    }
  };
  for (const block of fn.blocks) {
    for (const instruction of block.instructions) noteUses(instruction.args, block);
    noteUses(block.terminator.args, block);
    for (const edge of block.terminator.edges) noteUses(edge.args, block);
  }

  const entries = fn.blocks.map((): Value[] => []);
  const lastAdded = new Int32Array(fn.blocks.length).fill(-1);
  for (let value = 0; value < users.length; value++) {
    const pending = users[value];
    if (pending === undefined) continue;

    for (let block = pending.pop(); block !== undefined; block = pending.pop()) {
      if (lastAdded[block.id] === value || home[value] === block.id) continue;
      lastAdded[block.id] = value;
      entries[block.id].push(value);
      for (const source of sources[block.id]) pending.push(source);
    }
  }
  return entries;
}
