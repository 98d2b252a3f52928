import type { Instruction, Value } from "../ir.ts";

/**
 * What specialised code takes for granted about one call or loop of a guest function:
 *
 * - `unreached`: the site never runs.
 * - `cases`: one of the site's cases applies.
 * - `common`: no `rare()` is reached.
 * - `invariant`: those guards can be tested before the loop.
 * - a value of the function: at the loop's header, it keeps its type.
 */
export type GuessKind = "unreached" | "cases" | "common" | "invariant" | Value;

export interface Guess {
  kind: GuessKind;
  /** The call or the loop's poll, in the function as it was lowered. */
  point: Instruction;
  /** The site's first case when the guess was made, or 0. A new one explains a failure, and allows another guess. */
  evidence: number;
}

/** A site that has surprised this many compilations is taken to be unpredictable. */
const MAX_SURPRISES = 3;

/** The guesses that have failed. It holds on to no code. */
export class Failures {
  readonly #byPoint = new WeakMap<Instruction, Map<GuessKind, Set<number>>>();

  add({ kind, point, evidence }: Guess): void {
    const kinds = this.#byPoint.get(point) ?? new Map<GuessKind, Set<number>>();
    this.#byPoint.set(point, kinds.set(kind, (kinds.get(kind) ?? new Set<number>()).add(evidence)));
  }

  allows({ kind, point, evidence }: Guess): boolean {
    const failed = this.#byPoint.get(point)?.get(kind);
    return failed === undefined || (failed.size < MAX_SURPRISES && !failed.has(evidence));
  }
}
