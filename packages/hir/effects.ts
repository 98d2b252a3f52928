/** What passes and the backend need to know about each kind of instruction. */
import type { Instruction } from "./ir.ts";
import { operatorInfo } from "./operators.ts";

export interface Effects {
  readsMemory: boolean;
  writesMemory: boolean;
  /** It can end the function without a return, so it stays even when its results are unused. */
  canLeave: boolean;
  /** The function can be suspended here, and what is live goes into its frame. */
  canSuspend: boolean;
}

const PURE: Effects = {
  readsMemory: false,
  writesMemory: false,
  canLeave: false,
  canSuspend: false,
};
const CALL: Effects = { ...PURE, readsMemory: true, writesMemory: true, canLeave: true, canSuspend: true };

const EFFECTS: Record<Instruction["op"], Effects> = {
  const: PURE,
  slot: PURE,
  data: PURE,
  function: PURE,
  compute: PURE,
  select: PURE,
  load: { ...PURE, readsMemory: true },
  store: { ...PURE, writesMemory: true },
  copy: { ...PURE, readsMemory: true, writesMemory: true },
  fill: { ...PURE, writesMemory: true },
  call: CALL,
  call_indirect: CALL,
  check: { ...PURE, canLeave: true },
  poll: { ...PURE, canLeave: true, canSuspend: true },
};

export function effectsOf(instruction: Instruction): Effects {
  return instruction.op === "poll" && instruction.letsOthersRun ? CALL : EFFECTS[instruction.op];
}

/** Whether it has no arguments, and is cheaper to make again than to keep. */
export function isRematerializable(instruction: Instruction): boolean {
  const { op } = instruction;
  return op === "const" || op === "data" || op === "slot" || op === "function";
}

/** Whether it can go when nothing uses its results. */
export function isRemovable(instruction: Instruction): boolean {
  const effects = EFFECTS[instruction.op];
  return !effects.writesMemory && !effects.canLeave;
}

/** Whether it can run on a path that did not ask for it. */
export function isSpeculatable(instruction: Instruction): boolean {
  if (instruction.op === "compute") return !operatorInfo(instruction.operator).canTrap;
  return isRemovable(instruction) && !EFFECTS[instruction.op].readsMemory;
}
