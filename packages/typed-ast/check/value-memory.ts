import { LimitError } from "../../diagnostics/index.ts";
import type { Type } from "../model/types.ts";

/** What each element of a compile-time array takes in the host. */
const BYTES_PER_ELEMENT = 8;
/** Smaller values are mostly garbage at once, and the branch quota bounds their number. */
const MIN_COUNTED_BYTES = 64 * 1024;
/** Well within the smallest heap that Node gives itself. */
const MAX_BYTES = 2 ** 30;

/** Holds the large values that one compilation makes against the memory limit. */
export class ValueMemory {
  readonly #most: number;
  #used = 0;

  constructor(limit = MAX_BYTES) {
    this.#most = Math.min(limit, MAX_BYTES);
  }

  /** Before the elements of such an array are made. */
  take(type: Type): void {
    const bytes = elementsIn(type) * BYTES_PER_ELEMENT;
    if (bytes >= MIN_COUNTED_BYTES) this.#used += bytes;
    if (this.#used <= this.#most) return;

    throw new LimitError("memory", `out of memory: compile-time values would take more than ${this.#most} bytes`);
  }
}

function elementsIn(type: Type): number {
  return type.kind === "array" || type.kind === "vector" ? type.length * Math.max(elementsIn(type.element), 1) : 1;
}
