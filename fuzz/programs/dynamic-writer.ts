import type { Random } from "../random.ts";

export type Choice = () => string;

/**
 * What the writers of dynamic programs share. A program's functions are called with `turn` rising from 1 to 40. They
 * behave one way for long enough to be specialised, and then another.
 */
export abstract class DynamicWriter {
  protected readonly random: Random;
  /** How many functions have been written, and so may be called. */
  protected callees = 0;
  /** The variables of the loops around. */
  protected counters: string[] = [];

  constructor(random: Random) {
    this.random = random;
  }

  protected abstract statement(depth: number): string;

  protected of<Item>(...items: Item[]): Item {
    return this.random.pick(items);
  }

  protected word(words: string): string {
    return this.random.pick(words.split(" "));
  }

  protected either(...choices: Choice[]): string {
    return this.random.pick(choices)();
  }

  protected block(depth: number): string {
    return Array.from({ length: this.of(1, 2, 3, 4) + depth * depth }, () => this.statement(depth)).join("\n");
  }

  protected loop(depth: number, write: (counter: string, body: string) => string): string {
    const counter = `i${this.counters.length}`;
    this.counters.push(counter);
    const body = this.block(depth - 1);
    this.counters.pop();
    return write(counter, body);
  }

  /** The body of a closure, which cannot leave the loops around it. */
  protected closureBlock(depth: number): string {
    const outer = this.counters;
    this.counters = [];
    const body = this.block(depth - 1);
    this.counters = outer;
    return body;
  }

  /** A condition that first holds late, and sometimes in the middle of a loop. */
  protected phase(): string {
    const turn = `turn ${this.of(`== ${3 + this.random.below(36)}`, `> ${8 + this.random.below(30)}`, "% 9 == 8")}`;
    if (this.counters.length === 0 || this.random.oneIn(2)) return turn;
    return this.both(turn, `${this.random.pick(this.counters)} == ${this.of(2, 3)}`);
  }

  protected abstract both(left: string, right: string): string;
}
