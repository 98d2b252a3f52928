import { Captures, MAX_FOLLOWED_ADDRESSES, originsOf } from "./analysis/captures.ts";
import { findDefinitions } from "./analysis/definitions.ts";
import { liveAcross } from "./analysis/liveness.ts";
import { findLoops, type Loop } from "./analysis/loops.ts";
import { isRematerializable } from "./effects.ts";
import type { Block, HirFunction, Instruction, Value } from "./ir.ts";
import { cloneBlocks, cloneFunction } from "./ssa/clone.ts";
import { Aliases, addBlock, addValue, jumpAlong } from "./ssa/edit.ts";
import { Emitter } from "./ssa/emitter.ts";
import { repairSsa } from "./ssa/repair.ts";

/** Moving a slot copies it, and takes as much stack again. */
const MAX_MOVED_SLOT_SIZE = 1024;

/**
 * A function that runs the rest of `fn`, from just after `point`, a poll or a call. Its parameters are:
 *
 * 1. the values that `liveAcross` gives for `point`, in that order;
 * 2. the results of `point`;
 * 3. the address of each of `fn`'s slots, whose memory stays where it is.
 *
 * A small slot that nothing else points to is copied to a slot of the new function, where passes can still split it.
 * `callee` gives the bodies that show whether a call keeps an address.
 */
export function continueAt(
  fn: HirFunction,
  point: Instruction,
  callee: (symbol: string) => HirFunction | undefined = () => undefined,
): HirFunction {
  const live = liveAcross(fn).get(point);
  if (live === undefined)
    throw new Error(`${fn.symbol} cannot be continued at a ${point.op} that is not its poll or call`);

  const home = fn.blocks.find((block) => block.instructions.includes(point)) as Block;
  const result = cloneFunction(fn);
  const rest = splitAfter(result, result.blocks[home.id], home.instructions.indexOf(point));
  const innermost = findLoops(result).loopOf[rest.id];

  const slotAddresses = fn.slots.map(() => addValue(result, "i32"));
  const entry = addBlock(result, [...live, ...point.results, ...slotAddresses]);
  const movable = movableSlots(fn, live, callee);
  moveConstants(result, entry, moveSlots(result, entry, slotAddresses, movable));
  entry.terminator = jumpAlong({ block: peelLoops(result, rest, innermost), args: [] });

  const oldEntry = result.blocks[0];
  result.blocks[entry.id] = oldEntry;
  result.blocks[0] = entry;
  oldEntry.id = entry.id;
  entry.id = 0;

  result.signature = { params: entry.params.map((param) => result.types[param]), results: fn.signature.results };
  repairSsa(result);
  return result;
}

function splitAfter(fn: HirFunction, block: Block, index: number): Block {
  const rest = addBlock(fn);
  rest.instructions = block.instructions.splice(index + 1);
  rest.terminator = block.terminator;
  block.terminator = jumpAlong({ block: rest, args: [] });
  return rest;
}

function movableSlots(fn: HirFunction, live: Value[], callee: (symbol: string) => HirFunction | undefined): number[] {
  const small = [...fn.slots.keys()]
    .filter((slot) => fn.slots[slot].size <= MAX_MOVED_SLOT_SIZE)
    .slice(0, MAX_FOLLOWED_ADDRESSES);
  if (small.length === 0) return [];

  const addresses = Int32Array.from(findDefinitions(fn), (definition) =>
    definition?.op === "slot" && small.includes(definition.slot) ? 1 << small.indexOf(definition.slot) : 0,
  );
  const { origins, captured } = new Captures(callee).follow(fn, addresses);
  const pinned = captured | originsOf(live, origins);
  return small.filter((_, bit) => ((pinned >> bit) & 1) === 0);
}

/** Returns the address that each of the old slots has from now on. */
function moveSlots(fn: HirFunction, entry: Block, oldAddresses: Value[], movable: number[]): Value[] {
  const out = new Emitter(fn);
  const addresses = oldAddresses.slice();

  for (const [slot, old] of movable.entries()) {
    addresses[old] = out.add({ op: "slot", args: [], results: [addValue(fn, "i32")], slot });
    out.add({
      op: "copy",
      args: [addresses[old], oldAddresses[old], out.constant("i32", fn.slots[old].size)],
      results: [],
    });
  }

  fn.slots = movable.map((old) => fn.slots[old]);
  entry.instructions = out.instructions;
  return addresses;
}

/** Constants are not among the live values, so the new entry defines them all. */
function moveConstants(fn: HirFunction, entry: Block, slotAddresses: Value[]): void {
  const aliases = new Aliases();

  for (const block of fn.blocks.filter((each) => each !== entry)) {
    for (const instruction of block.instructions.filter(isRematerializable)) {
      if (instruction.op === "slot") aliases.set(instruction.results[0], slotAddresses[instruction.slot]);
      else entry.instructions.push(instruction);
    }
    block.instructions = block.instructions.filter((instruction) => !isRematerializable(instruction));
  }
  aliases.apply(fn);
}

/**
 * A jump into the middle of a loop would give it a second entry. So the outermost loop is copied, and control starts in
 * the copy, whose back edges lead to the original. Only the rest of one iteration can be reached in that copy, and the
 * same is then done to the next loop inside it. Returns the block to start at.
 */
function peelLoops(fn: HirFunction, start: Block, innermost: Loop | null): Block {
  const nest: Loop[] = [];
  for (let loop = innermost; loop !== null; loop = loop.parent) nest.unshift(loop);

  let latest = (block: Block): Block => block;
  for (const loop of nest) {
    const header = latest(loop.header);
    const copies = cloneBlocks(
      fn,
      loop.blocks.map(latest).filter((block) => block !== header),
    );
    const previous = latest;
    latest = (block) => copies.get(previous(block)) as Block;
  }
  return latest(start);
}
