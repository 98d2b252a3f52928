export interface Settings {
  rounds: number;
  /** Leaves out the pinned tiers and the native peer. */
  quick: boolean;
}

export interface Suite {
  name: string;
  cases(): string[];
  /** Measures some of its cases, and prints their tables. */
  run(cases: string[], settings: Settings): void;
}
