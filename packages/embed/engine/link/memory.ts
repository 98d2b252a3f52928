import { LimitError, RuntimeError } from "../../../diagnostics/index.ts";
import { Address, alignUp, PAGE_BYTES } from "../../../wasm-backend/index.ts";
import { Patience } from "./patience.ts";
import { Quota } from "./quota.ts";

const GRANULE = 16;
/** Up to this size a freed block waits for another of its size, which keeps the list of free ranges short. */
const MAX_SMALL_BYTES = 256;
/** One page short of 4 GiB, so that the end of any block is an address too. */
const MAX_PAGES = 65_535;
const MIN_PAGES = Math.floor(Address.heap / PAGE_BYTES) + 1;
/** Growing replaces the buffer and visits every instance, so each step is a fraction of the whole. */
const GROWTH_DIVISOR = 4;
/** Pages cost nothing until they are touched, and this many let a dynamic language start after one step. */
const MIN_GROWTH_PAGES = 24;
const MAX_ROOM_WORD = 2 ** 31 - 1;

/** The linear memory and its allocator, whose books are kept on the host's side, where a guest cannot damage them. */
export class GuestMemory {
  readonly wasm: WebAssembly.Memory;
  /** Read these two again after anything that may allocate or run guest code. */
  bytes: Uint8Array;
  view: DataView;
  readonly maxPages: number;
  readonly patience = new Patience();
  /** Set once there is a collector. Only `makeRoom` calls it. */
  collect: (() => void) | undefined;

  readonly #quota: Quota;
  readonly #sizes = new Map<number, number>();
  readonly #small: (number[] | undefined)[] = [];
  /** In address order, and never adjacent. */
  readonly #ranges: { start: number; end: number }[] = [];
  /** From here up, memory has never been handed out and is still zero. */
  #untouched: number = Address.heap;

  constructor(maxBytes: number) {
    this.maxPages = Math.min(Math.floor(maxBytes / PAGE_BYTES), MAX_PAGES);
    if (this.maxPages < MIN_PAGES) {
      throw new LimitError("memory", `a runtime needs a memory limit of at least ${MIN_PAGES * PAGE_BYTES} bytes`);
    }

    this.wasm = new WebAssembly.Memory({ initial: MIN_PAGES, maximum: this.maxPages });
    this.bytes = new Uint8Array(this.wasm.buffer);
    this.view = new DataView(this.wasm.buffer);
    this.#ranges.push({ start: Address.heap, end: this.bytes.length });
    this.#quota = new Quota(this.limit);
    this.charge(Address.heap);
  }

  get limit(): number {
    return this.maxPages * PAGE_BYTES;
  }

  /** How many more bytes a guest may have. */
  get room(): number {
    return this.#quota.room;
  }

  /**
   * Counts bytes against the limit, such as those that the host holds for the guest. It never fails: what is over the
   * limit is noticed at the guest's next allocation, where it can collect.
   */
  charge(bytes: number): void {
    this.#quota.add(bytes);
    this.view.setInt32(Address.room, Math.max(Math.min(this.room, MAX_ROOM_WORD), -1), true);
  }

  refund(bytes: number): void {
    this.charge(-bytes);
  }

  /** Collects if that many bytes do not fit, and throws if they still do not. Only where a guest could be called. */
  makeRoom(bytes: number): void {
    if (bytes <= this.room) return;

    this.collect?.();
    if (bytes > this.room) throw this.exhausted();
  }

  /** A bounds-checked window. Both arguments are taken as unsigned. */
  range(address: number, length: number): Uint8Array {
    const start = address >>> 0;
    const end = start + (length >>> 0);
    if (end > this.bytes.length) {
      throw new RuntimeError(`${length >>> 0} bytes at address ${start} are outside the guest's memory`);
    }
    return this.bytes.subarray(start, end);
  }

  /** Zeroed and aligned to at least 16. Throws a `LimitError` at the cap. */
  allocate(size: number, alignment = GRANULE): number {
    const address = this.#allocateZeroed(size, alignment);
    if (address === 0) throw this.exhausted();
    return address;
  }

  /** Zeroed 64 KiB pages for a guest's allocator, given back by `free`. Returns 0 at the cap. */
  allocatePages(count: number): number {
    const size = (count >>> 0) * PAGE_BYTES;
    return size > this.room ? 0 : this.#allocateZeroed(size, PAGE_BYTES);
  }

  /** Not zeroed. Returns 0 at the cap. */
  reserve(size: number, alignment = GRANULE): number {
    const rounded = alignUp(Math.max(size, 1), GRANULE);
    if (rounded > MAX_SMALL_BYTES && rounded > this.#quota.left) return 0;

    const reused =
      rounded <= MAX_SMALL_BYTES && alignment <= GRANULE ? this.#small[rounded / GRANULE]?.pop() : undefined;
    const address = reused ?? this.#carve(rounded, Math.max(alignment, GRANULE));
    if (address === 0) return 0;

    this.#sizes.set(address, rounded);
    this.charge(rounded);
    this.#untouched = Math.max(this.#untouched, address + rounded);
    return address;
  }

  /** Returns false, and does nothing, for an address that is not allocated. */
  free(address: number): boolean {
    const start = address >>> 0;
    const size = this.#sizes.get(start);
    if (size === undefined) return false;

    this.#sizes.delete(start);
    this.refund(size);
    if (size > MAX_SMALL_BYTES) {
      this.#addRange(start, start + size);
    } else {
      this.#small[size / GRANULE] ??= [];
      this.#small[size / GRANULE]?.push(start);
    }
    return true;
  }

  /** After growth, which empties the old views. Pages that a plugin has added are its own, and are never handed out. */
  refresh(): void {
    if (this.bytes.length !== 0) return;

    this.bytes = new Uint8Array(this.wasm.buffer);
    this.view = new DataView(this.wasm.buffer);
    this.patience.fit(this.bytes.length);
  }

  growTo(pages: number): void {
    this.wasm.grow(Math.max(pages - this.bytes.length / PAGE_BYTES, 0));
    this.refresh();
  }

  /** The error for a failure, after which the next call has a little more room. */
  exhausted(): LimitError {
    this.#quota.noteFailure();
    this.charge(0);
    return new LimitError("memory", `out of memory: the limit is ${this.limit} bytes`);
  }

  #allocateZeroed(size: number, alignment: number): number {
    const untouched = this.#untouched;
    const address = this.reserve(size, alignment);
    if (address !== 0) this.bytes.fill(0, address, Math.min(address + size, untouched));
    return address;
  }

  /** First fit. */
  #carve(size: number, alignment: number): number {
    const ranges = this.#ranges;
    let index = ranges.findIndex(({ start, end }) => alignUp(start, alignment) + size <= end);
    if (index < 0) {
      if (!this.#growFor(size, alignment)) return 0;
      index = ranges.length - 1;
    }

    const range = ranges[index];
    const { start } = range;
    const address = alignUp(start, alignment);
    range.start = address + size;
    if (range.start === range.end) ranges.splice(index, 1);
    if (address > start) ranges.splice(index, 0, { start, end: address });
    return address;
  }

  #growFor(size: number, alignment: number): boolean {
    const end = this.bytes.length;
    const last = this.#ranges.at(-1);
    const needed = Math.ceil((alignUp(last?.end === end ? last.start : end, alignment) + size) / PAGE_BYTES);
    if (!(needed <= this.maxPages)) return false;

    const pages = end / PAGE_BYTES;
    const step = Math.max(Math.ceil(pages / GROWTH_DIVISOR), MIN_GROWTH_PAGES);
    try {
      this.wasm.grow(Math.min(Math.max(needed, pages + step), this.maxPages) - pages);
    } catch (error) {
      if (error instanceof RangeError) return false;
      throw error;
    }

    this.refresh();
    this.#addRange(end, this.bytes.length);
    return true;
  }

  #addRange(start: number, end: number): void {
    const ranges = this.#ranges;
    let low = 0;
    for (let high = ranges.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (ranges[middle].start < start) low = middle + 1;
      else high = middle;
    }

    const joinsPrevious = low > 0 && ranges[low - 1].end === start;
    const joinsNext = low < ranges.length && ranges[low].start === end;
    const merged = { start: joinsPrevious ? ranges[low - 1].start : start, end: joinsNext ? ranges[low].end : end };
    ranges.splice(joinsPrevious ? low - 1 : low, Number(joinsPrevious) + Number(joinsNext), merged);
  }
}
