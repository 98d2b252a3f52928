import type { Instruction } from "../ir.ts";
import type { Failures, Guess, GuessKind } from "./guesses.ts";
import type { Surroundings } from "./surroundings.ts";

/** `bold` leaves out what has never run, `wary` guesses only about what has, and `safe` never falls back. */
export type Daring = "bold" | "wary" | "safe";

/** Says which guesses one compilation may make. */
export class Speculation {
  readonly surroundings: Surroundings;
  /** Set when a guess turns out to be wrong before the code has run. The function must then be made again. */
  isRefuted = false;

  readonly #failures: Failures;
  readonly #daring: Daring;

  constructor(surroundings: Surroundings, failures: Failures, daring: Daring) {
    this.surroundings = surroundings;
    this.#failures = failures;
    this.#daring = daring;
  }

  guess(kind: GuessKind, point: Instruction, evidence = 0): Guess | undefined {
    if (this.#daring === "safe" || (this.#daring === "wary" && kind === "unreached")) return undefined;
    const guess = { kind, point, evidence };
    return this.#failures.allows(guess) ? guess : undefined;
  }

  refute(guess: Guess): void {
    this.#failures.add(guess);
    this.isRefuted = true;
  }
}
