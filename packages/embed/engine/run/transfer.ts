/** Moves a running call to a higher tier, by rewriting its saved frame as the arguments of a continuation. */
import type { Value } from "../../../hir/index.ts";
import { CodeField, FrameField, frameLayout, type ResumePoint, VALUE_BYTES } from "../../../wasm-backend/index.ts";
import type { GuestMemory } from "../link/memory.ts";
import type { Version } from "../version.ts";
import type { Fiber } from "./fiber.ts";

export interface Transfer {
  from: Version;
  point: ResumePoint;
  to: Version;
}

const RELEASE_FRAME_BYTES = FrameField.values + VALUE_BYTES.i64;

/**
 * The old frame is the fiber's top one. Its slots stay where they are, and a frame under the continuation's gives them
 * back: `releaseResumer` is the address that holds that frame's resumer.
 */
export function transferFrame(memory: GuestMemory, fiber: Fiber, transfer: Transfer, releaseResumer: number): void {
  const { from, point, to } = transfer;
  const { types, slotArea } = from.plan;
  const layout = frameLayout(types, point.saved);
  const old = memory.range(fiber.frames.start, layout.size).slice();
  const offsets = new Map(point.saved.map((value, index) => [value, layout.offsets[index]]));
  const bytesOf = (value: Value): Uint8Array => {
    const offset = offsets.get(value) ?? 0;
    return old.subarray(offset, offset + VALUE_BYTES[types[value]]);
  };

  const live = point.saved.filter((value) => value < from.plan.fn.types.length).sort((a, b) => a - b);
  const args = live.map(bytesOf);

  fiber.pop(layout.size);
  if (slotArea !== null) {
    const base = new DataView(old.buffer).getUint32(offsets.get(slotArea.base) ?? 0, true);
    for (const offset of slotArea.offsets) args.push(new Uint8Array(Uint32Array.of(base + offset).buffer));

    const release = pushFrame(memory, fiber, releaseResumer, RELEASE_FRAME_BYTES);
    memory.bytes.set(bytesOf(slotArea.callerStack), release + FrameField.values);
  }

  const { params } = to.plan.fn.blocks[0];
  const { saved } = to.plan.entry;
  const entry = frameLayout(to.plan.types, saved);
  const frame = pushFrame(memory, fiber, to.code + CodeField.loopResumer, entry.size);
  const argOf = new Map(params.map((param, index) => [param, args[index]]));
  for (const [index, value] of saved.entries()) memory.bytes.set(argOf.get(value) ?? [], frame + entry.offsets[index]);
}

/** Writes a frame's header, and returns its address. */
export function pushFrame(memory: GuestMemory, fiber: Fiber, resumer: number, size: number, point = 0): number {
  const frame = fiber.push(size, 1);
  if (frame === 0) throw memory.exhausted();

  memory.bytes.fill(0, frame, frame + FrameField.values);
  memory.view.setUint32(frame + FrameField.resumer, resumer, true);
  memory.view.setUint32(frame + FrameField.point, point, true);
  memory.view.setUint32(frame + FrameField.size, size, true);
  return frame;
}
