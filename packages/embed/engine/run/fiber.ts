import { RuntimeError } from "../../../diagnostics/index.ts";
import { Address, alignUp, FiberField, FrameField, SLOT_STACK_ALIGNMENT } from "../../../wasm-backend/index.ts";
import type { GuestMemory } from "../link/memory.ts";
import { abandonGuest } from "./guest-fibers.ts";

/** A run of saved frames, innermost first. */
export interface FrameRange {
  start: number;
  end: number;
}

const MIN_FRAME_BYTES = 128;
/** Segments grow fourfold from the first size to the last. A larger slot area gets one of its own size. */
const MIN_SEGMENT_BYTES = 1024;
const MAX_SEGMENT_BYTES = 1 << 20;
/** The stack word that follows a segment, and leads to the next. */
const LINK_BYTES = 8;

export function damagedStack(): RuntimeError {
  return new RuntimeError("the guest has overwritten its own call stack");
}

/** The first frame that passes a test. The search ends at one whose size cannot be true. */
export function findFrame(
  view: DataView,
  { start, end }: FrameRange,
  test: (frame: number) => boolean,
): number | undefined {
  for (let frame = start; frame + FrameField.values <= end; ) {
    const size = view.getUint32(frame + FrameField.size, true);
    if (size < FrameField.values || frame + size > end) break;
    if (test(frame)) return frame;
    frame += size;
  }
  return undefined;
}

export function countFrames(view: DataView, range: FrameRange): number {
  let count = 0;
  findFrame(view, range, () => {
    count++;
    return false;
  });
  return count;
}

export function resumerOf(view: DataView, frame: number): number {
  return view.getUint32(frame + FrameField.resumer, true);
}

/** A record in guest memory, with a stack of saved frames that may move and a stack for slots that never does. */
export class Fiber {
  readonly record: number;
  /** The size of all its segments. */
  slotBytes = 0;
  /** The guest fiber that was running when its task was suspended, or 0. */
  guest = 0;

  readonly #memory: GuestMemory;
  readonly #living: Set<Fiber>;
  #segments: number[] = [];
  #base = 0;
  #end = 0;

  /** It is in `living` until it is freed. */
  constructor(memory: GuestMemory, living: Set<Fiber>) {
    this.#memory = memory;
    this.record = memory.allocate(FiberField.size);
    this.#living = living.add(this);
    this.dropSegments();
  }

  get frames(): FrameRange {
    const top = this.#field(FiberField.top);
    return { start: top >= this.#base && top <= this.#end ? top : this.#end, end: this.#end };
  }

  get frameCount(): number {
    return this.#field(FiberField.frameCount);
  }

  /** Makes room for frames on top, and returns their address, or 0 if there is no memory. */
  push(bytes: number, count: number): number {
    if (this.frames.start - this.#base < bytes && !this.#grow(bytes)) return 0;

    const top = this.frames.start - bytes;
    this.#setField(FiberField.top, top);
    this.#setField(FiberField.end, this.#end);
    this.#setField(FiberField.frameCount, this.frameCount + count);
    return top;
  }

  /** Copies frames to its top. Returns false if there is no memory. */
  pushAll(range: FrameRange, count = countFrames(this.#memory.view, range)): boolean {
    if (range.start === range.end) return true;

    const top = this.push(range.end - range.start, count);
    if (top !== 0) this.#memory.bytes.copyWithin(top, range.start, range.end);
    return top !== 0;
  }

  /** Makes `frame` the top one. Those above it stay in memory until the next push. */
  dropAbove(frame: number): void {
    const count = countFrames(this.#memory.view, { start: this.frames.start, end: frame });
    this.#setField(FiberField.top, frame);
    this.#setField(FiberField.frameCount, Math.max(this.frameCount - count, 0));
  }

  dropAll(): void {
    this.#setField(FiberField.top, this.#end);
    this.#setField(FiberField.frameCount, 0);
  }

  /** Gives back the memory that its frames do not need. It frees first, so that it works when memory is full. */
  shrink(): void {
    const { start, end } = this.frames;
    const kept = this.#memory.bytes.slice(start, end);
    this.#memory.free(this.#base);
    this.#base = 0;
    this.#end = 0;

    const top = this.push(kept.length, 0);
    this.#memory.bytes.set(kept, top);
  }

  pop(bytes: number): void {
    this.#setField(FiberField.top, this.frames.start + bytes);
    this.#setField(FiberField.frameCount, this.frameCount - 1);
  }

  /** Makes this the fiber whose slot stack compiled code uses. */
  enterStack(): void {
    const word = this.record + FiberField.stack;
    this.#memory.bytes.copyWithin(Address.stack, word, word + LINK_BYTES);
  }

  leaveStack(): void {
    this.#memory.bytes.copyWithin(this.record + FiberField.stack, Address.stack, Address.stack + LINK_BYTES);
  }

  /** Puts a segment with room for `bytes` into the chain, after the one that ends at `link`. */
  addSegment(link: number, bytes: number): boolean {
    const memory = this.#memory;
    if (link + LINK_BYTES > memory.bytes.length) return false;

    const usual = Math.min(MIN_SEGMENT_BYTES * 4 ** this.#segments.length, MAX_SEGMENT_BYTES);
    const size = alignUp(Math.max(bytes, usual), SLOT_STACK_ALIGNMENT);
    const segment = memory.reserve(size + LINK_BYTES, SLOT_STACK_ALIGNMENT);
    if (segment === 0) return false;

    this.#segments.push(segment);
    this.slotBytes += size;
    memory.bytes.copyWithin(segment + size, link, link + LINK_BYTES);
    memory.view.setUint32(link, segment, true);
    memory.view.setUint32(link + 4, size, true);
    return true;
  }

  /** An empty stack is a segment of no bytes, whose link is in the record. */
  dropSegments(): void {
    for (const segment of this.#segments) this.#memory.free(segment);
    this.#segments = [];
    this.slotBytes = 0;

    this.#memory.bytes.fill(0, this.record + FiberField.stack, this.record + FiberField.size);
    this.#setField(FiberField.stack, this.record + FiberField.firstSegment);
  }

  free(): void {
    this.#living.delete(this);
    abandonGuest(this.#memory.view, this.guest);
    for (const address of [...this.#segments, this.#base, this.record]) this.#memory.free(address);
  }

  #grow(extra: number): boolean {
    const { start, end } = this.frames;
    const needed = end - start + extra;
    let capacity = alignUp(Math.max(2 * (end - this.#base), needed, MIN_FRAME_BYTES), 8);
    let base = this.#memory.reserve(capacity);
    if (base === 0) {
      capacity = alignUp(needed + needed / 8, 8);
      base = this.#memory.reserve(capacity);
    }
    if (base === 0) return false;

    const top = base + capacity - (end - start);
    this.#memory.bytes.copyWithin(top, start, end);
    this.#memory.free(this.#base);
    this.#base = base;
    this.#end = base + capacity;
    this.#setField(FiberField.base, base);
    this.#setField(FiberField.top, top);
    return true;
  }

  #field(offset: number): number {
    return this.#memory.view.getUint32(this.record + offset, true);
  }

  #setField(offset: number, value: number): void {
    this.#memory.view.setUint32(this.record + offset, value, true);
  }
}
