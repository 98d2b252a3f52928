/** Dispatch on an integer: jump tables where the cases are dense, and a binary search between them. */
import type { CaseRange, IntType } from "../../typed-ast/index.ts";
import type { Block } from "../ir.ts";
import { isOutside } from "./arithmetic/overflow.ts";
import * as words from "./arithmetic/words.ts";
import type { Emitter } from "./emitter.ts";

export interface Target extends CaseRange {
  block: Block;
}

/** Up to this many comparisons in a row are as fast as one indirect jump. */
const MAX_COMPARISONS = 3;
/** A table is worth it with up to this many entries for each range that it replaces. */
const MAX_ENTRIES_PER_RANGE = 16;
/** Engines refuse tables of more than 65,520 entries. */
const MAX_TABLE_ENTRIES = 16_384;

export function dispatch(e: Emitter, type: IntType, value: words.Word, targets: Target[], otherwise: Block): void {
  const search = (ranges: Target[]): void => {
    if (ranges.length <= MAX_COMPARISONS) {
      compareEach(e, type, value, ranges, otherwise);
      return;
    }

    const span = ranges[ranges.length - 1].to - ranges[0].from + 1n;
    if (span <= Math.min(MAX_TABLE_ENTRIES, MAX_ENTRIES_PER_RANGE * ranges.length)) {
      jumpByTable(e, type, value, ranges, otherwise);
      return;
    }

    const middle = ranges.length >> 1;
    const lower = e.newBlock();
    const upper = e.newBlock();
    e.branch(words.compareWith(e, "lt", type.signed, value, ranges[middle].from), lower, upper);
    e.enter(lower);
    search(ranges.slice(0, middle));
    e.enter(upper);
    search(ranges.slice(middle));
  };
  search(merged(targets));
}

function merged(targets: Target[]): Target[] {
  const ranges: Target[] = [];
  for (const target of targets.toSorted((a, b) => (a.from < b.from ? -1 : 1))) {
    const last = ranges.at(-1);
    if (last?.block === target.block && last.to + 1n === target.from) last.to = target.to;
    else if (target.from <= target.to) ranges.push({ ...target });
  }
  return ranges;
}

function compareEach(e: Emitter, type: IntType, value: words.Word, ranges: Target[], otherwise: Block): void {
  for (const { from, to, block } of ranges) {
    const next = e.newBlock();
    if (from === to) e.branch(words.compareWith(e, "eq", false, value, from), block, next);
    else e.branch(isOutside(e, type, value, from, to), next, block);
    e.enter(next);
  }
  e.jump(otherwise);
}

function jumpByTable(e: Emitter, type: IntType, value: words.Word, ranges: Target[], otherwise: Block): void {
  const last = ranges[ranges.length - 1].to;
  // A few entries more save the subtraction.
  const first = ranges[0].from > 0n && ranges[0].from < MAX_ENTRIES_PER_RANGE ? 0n : ranges[0].from;

  if (type.bits > 32) {
    const inside = e.newBlock();
    e.branch(isOutside(e, type, value, first, last), otherwise, inside);
    e.enter(inside);
  }

  const table = new Array<Block>(Number(last - first) + 2).fill(otherwise);
  for (const { from, to, block } of ranges) table.fill(block, Number(from - first), Number(to - first) + 1);
  e.switch(e.opWith("sub", words.resize(e, value, false, 32)[0], first), table);
}
