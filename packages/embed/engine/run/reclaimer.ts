/** Holds back the freeing of code, slots and data until every call that began before it has ended. */
export class Reclaimer {
  /** Tickets only rise, so the first in the set is the oldest. */
  readonly #tickets = new Set<number>();
  readonly #waiting: { after: number; free: () => void }[] = [];
  #latest = 0;

  get isWaiting(): boolean {
    return this.#waiting.length > 0;
  }

  /** For a call that can outlive the native stack. */
  hold(): number {
    this.#tickets.add(++this.#latest);
    return this.#latest;
  }

  release(ticket: number): void {
    this.#tickets.delete(ticket);
  }

  add(free: () => void): void {
    this.#waiting.push({ after: this.#latest, free });
  }

  /** Only while no guest code is on the native stack. */
  collect(): void {
    const [oldest = Number.POSITIVE_INFINITY] = this.#tickets;
    const blocked = this.#waiting.findIndex(({ after }) => after >= oldest);
    for (const { free } of this.#waiting.splice(0, blocked < 0 ? this.#waiting.length : blocked)) free();
  }
}
