/** What a parse would have accepted at the furthest place that it reached. */
export class Expectations {
  furthest = 0;
  expected: string[] = [];
  /** Above zero inside a token or a lookahead, whose failures tell a reader nothing. */
  silence = 0;

  wants(at: number): boolean {
    return this.silence === 0 && at >= this.furthest;
  }

  /** An empty description only moves the place. */
  add(at: number, description: string): void {
    if (!this.wants(at)) return;

    if (at > this.furthest) {
      this.furthest = at;
      this.expected = [];
    }
    if (description !== "" && !this.expected.includes(description)) this.expected.push(description);
  }

  mark(at: number): number {
    return at === this.furthest ? this.expected.length : 0;
  }

  /** Drops what has been expected at `at` since `mark`, so that one label can stand for it. */
  forget(at: number, mark: number): void {
    if (this.silence === 0 && at === this.furthest) this.expected.length = mark;
  }
}
