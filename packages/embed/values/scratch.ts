import type { GuestMemory } from "../engine/index.ts";

/** Holds the arguments of nearly every call, and of the calls nested in it. */
const SCRATCH_BYTES = 16 * 1024;
export const SCRATCH_ALIGNMENT = 16;

/** A stack in guest memory for the values of synchronous calls, which end in the reverse order of their starts. */
export class Scratch {
  /** The bytes in use. Setting it back to an earlier value frees what was taken since. */
  used = 0;
  readonly #memory: GuestMemory;
  #base = 0;

  constructor(memory: GuestMemory) {
    this.#memory = memory;
  }

  /** Zeroed memory, or 0 when there is no room. */
  take(size: number): number {
    const rounded = Math.ceil(size / SCRATCH_ALIGNMENT) * SCRATCH_ALIGNMENT;
    if (rounded > SCRATCH_BYTES - this.used) return 0;

    this.#base ||= this.#memory.allocate(SCRATCH_BYTES);
    const address = this.#base + this.used;
    this.used += rounded;

    // For the few words of a usual value, a loop is several times quicker than `fill`.
    const { view } = this.#memory;
    for (let at = address; at < address + rounded; at += 8) view.setFloat64(at, 0, true);
    return address;
  }
}
