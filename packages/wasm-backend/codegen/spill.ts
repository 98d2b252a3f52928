/**
 * Moves the long-lived values of a very large function into its slots. Each would take one of WebAssembly's 50,000
 * locals, and be saved at every call that it outlives, so that the code grew with the square of their number.
 */
import { type Block, type HirFunction, type Instruction, isRematerializable, type Value } from "../../hir/index.ts";
import { VALUE_BYTES } from "../abi.ts";

/** In instructions, from a value's definition to a use. It bounds how many values are left in locals at once. */
const LONG_LIFE = 200;
/** Fewer than this stay where they are, so that nothing which people write pays for it. */
const MIN_SPILLED = 1000;

/** Gives `fn` itself, or a copy. A dynamic function is left alone, since the collector does not look into slots. */
export function spillLongLived(fn: HirFunction): HirFunction {
  if (fn.types.length < MIN_SPILLED || fn.linkage !== undefined) return fn;

  const values = findLongLived(fn);
  return values.size < MIN_SPILLED ? fn : spill(fn, values);
}

function findLongLived({ types, blocks }: HirFunction): Set<Value> {
  const FREE = -1;
  const definedAt = new Int32Array(types.length).fill(FREE);
  let now = 0;
  for (const { params, instructions } of blocks) {
    for (const param of params) definedAt[param] = now;
    for (const instruction of instructions) {
      if (!isRematerializable(instruction)) for (const result of instruction.results) definedAt[result] = now;
      now++;
    }
  }

  const found = new Set<Value>();
  const use = (args: Value[]): void => {
    for (const arg of args) if (definedAt[arg] !== FREE && Math.abs(now - definedAt[arg]) > LONG_LIFE) found.add(arg);
  };
  now = 0;
  for (const { instructions, terminator } of blocks) {
    for (const { args } of instructions) {
      use(args);
      now++;
    }
    use(terminator.args);
    for (const { args } of terminator.edges) use(args);
  }
  return found;
}

function spill(fn: HirFunction, values: Set<Value>): HirFunction {
  const types = [...fn.types];
  const offsets = new Map<Value, number>();
  let size = 0;
  for (const value of values) {
    offsets.set(value, size);
    size += Math.max(VALUE_BYTES[types[value]], VALUE_BYTES.i64);
  }

  const area = types.push("i32") - 1;
  const blocks = fn.blocks.map((block): Block => ({ ...block, instructions: [] }));
  blocks[0].instructions.push({ op: "slot", slot: fn.slots.length, args: [], results: [area] });

  for (const { id, params, instructions, terminator } of fn.blocks) {
    const out = blocks[id].instructions;
    const store = (defined: Value[]): void => {
      for (const value of defined) {
        const offset = offsets.get(value);
        if (offset === undefined) continue;
        out.push({ op: "store", operator: `${types[value]}.store`, offset, args: [area, value], results: [] });
      }
    };
    const reload = (value: Value): Value => {
      const offset = offsets.get(value);
      if (offset === undefined) return value;

      const copy = types.push(types[value]) - 1;
      out.push({ op: "load", operator: `${types[value]}.load`, offset, args: [area], results: [copy] });
      return copy;
    };

    // The header of a loop has to begin with its poll.
    const first = instructions.findIndex((instruction) => !isRematerializable(instruction));
    const start = instructions[first]?.op === "poll" ? first + 1 : 0;
    for (const instruction of instructions.slice(0, start)) out.push(instruction);
    store(params);
    for (const instruction of instructions.slice(start)) {
      const copy: Instruction = { ...instruction, args: instruction.args.map(reload) };
      out.push(copy);
      store(copy.results);
    }

    const edges = terminator.edges.map(({ block, args }) => ({ block: blocks[block.id], args: args.map(reload) }));
    blocks[id].terminator = { ...terminator, args: terminator.args.map(reload), edges };
  }
  return { ...fn, types, blocks, slots: [...fn.slots, { size, alignment: VALUE_BYTES.i64 }] };
}
