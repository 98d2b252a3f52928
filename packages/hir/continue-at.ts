import { findDefinitions } from "./analysis/definitions.ts";
import { liveAcross } from "./analysis/liveness.ts";
import { findLoops, type Loop } from "./analysis/loops.ts";
import { isRematerializable } from "./effects.ts";
import type { Block, HirFunction, Instruction, Value } from "./ir.ts";
import { cloneBlocks, cloneFunction } from "./ssa/clone.ts";
import { Aliases, addBlock, addValue, jumpAlong } from "./ssa/edit.ts";
import { repairSsa } from "./ssa/repair.ts";

/**
 * A function that runs the rest of `fn`, from just after `point`, a poll or a call. Its parameters are:
 *
 * 1. the values that `liveAcross` gives for `point`, in that order;
 * 2. the results of `point`;
 * 3. the address of each of `fn`'s slots, whose memory stays where it is.
 */
export function continueAt(fn: HirFunction, point: Instruction): HirFunction {
  const live = liveAcross(fn).get(point);
  if (live === undefined)
    throw new Error(`${fn.symbol} cannot be continued at a ${point.op} that is not its poll or call`);

  const home = fn.blocks.find((block) => block.instructions.includes(point)) as Block;
  const result = cloneFunction(fn);
  const rest = splitAfter(result, result.blocks[home.id], home.instructions.indexOf(point));
  const innermost = findLoops(result).loopOf[rest.id];

  const slotAddresses = fn.slots.map(() => addValue(result, "i32"));
  const entry = addBlock(result, [...live, ...point.results, ...slotAddresses]);
  moveConstants(result, entry, slotAddresses);
  entry.terminator = jumpAlong({ block: peelLoops(result, rest, innermost), args: [] });

  const oldEntry = result.blocks[0];
  result.blocks[entry.id] = oldEntry;
  result.blocks[0] = entry;
  oldEntry.id = entry.id;
  entry.id = 0;

  result.slots = [];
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

/** Constants are not among the live values, so the new entry defines them all. */
function moveConstants(fn: HirFunction, entry: Block, slotAddresses: Value[]): void {
  const aliases = new Aliases();
  const definitions = findDefinitions(fn);
  for (const block of fn.blocks) block.instructions = block.instructions.filter((each) => !isRematerializable(each));

  for (const definition of definitions) {
    if (definition?.op === "slot") aliases.set(definition.results[0], slotAddresses[definition.slot]);
    else if (definition !== undefined && isRematerializable(definition)) entry.instructions.push(definition);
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
