/** How long hot dynamic code runs on before it is compiled. By then a small function has often been inlined. */

/** Compiling a site takes about as long as running it this many times in baseline code. */
const BREAK_EVEN_RUNS = 80_000;
/** Most programs have one small hot spot that stays hot, so the first compilations wait for much less. */
const FIRST_RUNS = 8000;
/** The wait grows by this many runs for each value that has been compiled, so two large functions use up the credit. */
const RUNS_PER_VALUE = 40;
/** A module takes as long to compile as this many sites. */
const SITES_PER_MODULE = 12;

export class Payback {
  /** How many turns a function's loops must make. */
  turns = FIRST_RUNS;

  /** How many calls of a function with that many sites count as one turn. */
  static callsPerTurn(sites: number): number {
    return 1 + SITES_PER_MODULE / (sites + 1);
  }

  noteCompiled(values: number): void {
    this.turns = Math.min(this.turns + values * RUNS_PER_VALUE, BREAK_EVEN_RUNS);
  }
}
