import { PAGE_BYTES } from "../../../wasm-backend/index.ts";

/** The share of the limit that guests are not given at first, and the most that this comes to. */
const RESERVE_DIVISOR = 16;
const MAX_RESERVE_BYTES = 8 * 1024 * 1024;
/** Each failure opens this share of the reserve, or at least what a first call needs. */
const OPENINGS = 8;
const MIN_OPENING_BYTES = 2 * PAGE_BYTES;

/**
 * Holds the blocks of linear memory that are in use, and what the host keeps for the guest, against the memory limit.
 *
 * A guest that fails for want of memory may still hold all that it has, and the call that would let go of it has to be
 * compiled and linked first. So a guest is refused a little short of the limit, and after each failure gets some more.
 */
export class Quota {
  readonly limit: number;
  #used = 0;
  #ceiling: number;
  readonly #usualCeiling: number;
  readonly #opening: number;

  constructor(limit: number) {
    const reserve = Math.min(limit / RESERVE_DIVISOR, MAX_RESERVE_BYTES);
    this.limit = limit;
    this.#usualCeiling = limit - reserve;
    this.#ceiling = this.#usualCeiling;
    this.#opening = Math.max(reserve / OPENINGS, MIN_OPENING_BYTES);
  }

  /** What a guest may still have. It is negative when the host has taken more on its behalf. */
  get room(): number {
    return this.#ceiling - this.#used;
  }

  /** The same, with all of the reserve. */
  get left(): number {
    return this.limit - this.#used;
  }

  /** A negative count gives back. */
  add(bytes: number): void {
    this.#used += bytes;
    if (this.#used < this.#usualCeiling - this.#opening) this.#ceiling = this.#usualCeiling;
  }

  noteFailure(): void {
    if (this.room < this.#opening) this.#ceiling = Math.min(this.#used + this.#opening, this.limit);
  }
}
