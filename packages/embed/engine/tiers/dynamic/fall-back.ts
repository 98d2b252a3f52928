/** Turns the call that has guessed wrong into saved frames of baseline code, one for each function that it inlined. */
import type { Recipe, Resumption, Value, ValueType } from "../../../../hir/index.ts";
import {
  Address,
  CodeField,
  frameLayout,
  type ResumePoint,
  TRANSFER_STRIDE,
  VALUE_BYTES,
} from "../../../../wasm-backend/index.ts";
import type { GuestMemory } from "../../link/memory.ts";
import type { Fiber } from "../../run/fiber.ts";
import { pushFrame } from "../../run/transfer.ts";
import type { Version } from "../../version.ts";
import type { Codes } from "./codes.ts";

/** The bits of an exit's arguments. They must be read before anything else runs. */
export function readExit({ view }: GuestMemory, types: ValueType[]): bigint[] {
  return types.map((type, index) => readBits(view, Address.transfer + index * TRANSFER_STRIDE, type));
}

/** The values of the fiber's top frame, in ascending order. */
export function readFrame({ view }: GuestMemory, fiber: Fiber, { plan }: Version, { saved }: ResumePoint): bigint[] {
  const { offsets } = frameLayout(plan.types, saved);
  const { start } = fiber.frames;
  return ascending(saved).map((value) => readBits(view, start + offsets[saved.indexOf(value)], plan.types[value]));
}

export function pushFrames(memory: GuestMemory, fiber: Fiber, codes: Codes, state: Resumption, args: bigint[]): void {
  const bitsOf = ({ index, bias }: Recipe): bigint => (index < 0 ? bias : args[index] + bias);

  const push = ({ code, plan }: Version, point: ResumePoint, order: Value[], values: bigint[]): void => {
    const { offsets, size } = frameLayout(plan.types, point.saved);
    const field = point.kind === "call" ? CodeField.callResumer : CodeField.loopResumer;
    const frame = pushFrame(memory, fiber, code + field, size, point.id);

    for (const [at, value] of point.saved.entries()) {
      const bits = values[order.indexOf(value)];
      if (VALUE_BYTES[plan.types[value]] === 8) memory.view.setBigInt64(frame + offsets[at], bits, true);
      else memory.view.setInt32(frame + offsets[at], Number(BigInt.asIntN(32, bits)), true);
    }
  };

  for (const { code, point: instruction, values } of state.frames) {
    const version = codes.versionOf(code);
    const point = version.plan.pointAt.get(instruction) as ResumePoint;
    push(version, point, ascending(point.saved), values.map(bitsOf));
  }

  if (state.call === null) return;
  const caller = codes.callerOf(state.call.signature);
  const { entry, fn } = caller.plan;
  push(caller, entry, fn.blocks[0].params, [BigInt(state.call.slot), ...state.call.args.map(bitsOf)]);
}

function readBits(view: DataView, address: number, type: ValueType): bigint {
  return VALUE_BYTES[type] === 8 ? view.getBigInt64(address, true) : BigInt(view.getUint32(address, true));
}

function ascending(values: Value[]): Value[] {
  return values.toSorted((a, b) => a - b);
}
