import type { HirFunction, StackSlot, Value, ValueType } from "../ir.ts";
import { forEachUse } from "./edit.ts";

/** Numbers values and slots again without the gaps that removed code has left, since passes keep tables by number. */
export function compact(fn: HirFunction): void {
  const numbers = new Int32Array(fn.types.length);
  const slotNumbers = new Int32Array(fn.slots.length).fill(-1);
  const types: ValueType[] = [];
  const slots: StackSlot[] = [];

  const define = (values: Value[]): void => {
    for (let at = 0; at < values.length; at++) {
      numbers[values[at]] = types.length;
      values[at] = types.push(fn.types[values[at]]) - 1;
    }
  };
  const use = (values: Value[]): void => {
    for (let at = 0; at < values.length; at++) values[at] = numbers[values[at]];
  };

  for (const block of fn.blocks) {
    define(block.params);
    for (const instruction of block.instructions) {
      define(instruction.results);
      if (instruction.op !== "slot") continue;
      if (slotNumbers[instruction.slot] < 0) slotNumbers[instruction.slot] = slots.push(fn.slots[instruction.slot]) - 1;
      instruction.slot = slotNumbers[instruction.slot];
    }
  }
  for (const block of fn.blocks) forEachUse(block, use);

  fn.types = types;
  fn.slots = slots;
}
