import type { Bar } from "./chart.ts";

export interface Settings {
  rounds: number;
  /** Leaves out the pinned tiers, and every peer but the first. */
  quick: boolean;
}

export interface Suite {
  name: string;
  cases(): string[];
  /** Measures some of its cases, and prints their tables. Gives what belongs in the chart. */
  run(cases: string[], settings: Settings): Bar[];
}
