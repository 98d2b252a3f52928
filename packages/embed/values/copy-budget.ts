import { LimitError } from "../../diagnostics/index.ts";

/** Well within the smallest heap that Node gives itself. */
const MAX_COPY_BYTES = 512 * 1024 * 1024;

/** Estimates of what the parts of a copy take in the host, in bytes, with what is needed to make them. */
export const CopyCost = { element: 16, property: 64, object: 160 } as const;

/**
 * What one copy of a guest's values may take of the host's memory: as much as the guest may have itself. A few bytes
 * can describe a huge value, by sharing or by a false length.
 */
export class CopyBudget {
  readonly #most: number;
  #spent = 0;

  constructor(memoryLimit: number) {
    this.#most = Math.min(memoryLimit, MAX_COPY_BYTES);
  }

  /** Comes before the host allocates. */
  spend(bytes: number, place: string): void {
    this.#spent += bytes;
    if (this.#spent <= this.#most) return;
    throw new LimitError("memory", `out of memory: a copy of ${place} would take more than ${this.#most} bytes`);
  }
}
