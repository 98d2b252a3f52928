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
  const { instructions, terminator } = block;
  let first = 0;
  while (first < instructions.length && !effectsOf(instructions[first]).canSuspend) first++;
  if (first === instructions.length) return;

  const live: Value[] = [];
  addAll(live, terminator.args, isIgnored);
  for (const edge of terminator.edges) {
    addAll(live, entries[edge.block.id], isIgnored);
    addAll(live, edge.args, isIgnored);
  }

  for (let at = instructions.length - 1; at >= first; at--) {
    const instruction = instructions[at];
    const { args, results } = instruction;
    if (results.length === 1 && isIgnored[results[0]]) continue;

    for (let index = 0; index < results.length; index++) {
      const place = placeOf(live, results[index]);
      if (live[place] !== results[index]) continue;
      if (place === live.length - 1) live.pop();
      else live.splice(place, 1);
    }
    if (effectsOf(instruction).canSuspend) across.set(instruction, live.slice());
    addAll(live, args, isIgnored);
  }
}

/** `live` is kept sorted, since it is read about as often as it changes. */
function addAll(live: Value[], values: Value[], isIgnored: Uint8Array): void {
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (isIgnored[value]) continue;

    const place = placeOf(live, value);
    if (place === live.length) live.push(value);
    else if (live[place] !== value) live.splice(place, 0, value);
  }
}

/** The index of the first value in a sorted list that is not less. */
function placeOf(sorted: Value[], value: Value): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

function rematerializableValues(fn: HirFunction): Uint8Array {
  const flags = new Uint8Array(fn.types.length);
  for (const { instructions } of fn.blocks) {
    for (let at = 0; at < instructions.length; at++) {
      if (isRematerializable(instructions[at])) flags[instructions[at].results[0]] = 1;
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
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (home[value] === block.id || isIgnored[value]) continue;
      users[value] ??= [];
      users[value].push(block);
    }
  };
  for (const block of fn.blocks) {
    const { instructions } = block;
    for (let at = 0; at < instructions.length; at++) noteUses(instructions[at].args, block);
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
