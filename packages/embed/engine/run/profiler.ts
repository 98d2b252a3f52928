/**
 * Says where a runtime's time goes. A sample is charged all the time since the one before it. Guest code is sampled at
 * its polls, the compiler at its checkpoints, and the collector at its two ends.
 */
import type { Frame } from "../../../diagnostics/index.ts";
import type { Guess, Site } from "../../../hir/index.ts";
import { now } from "../../../platform/index.ts";
import type { Tier } from "../version.ts";
import { frameOf, someCall } from "./traces.ts";

/** Samples come this many steps apart. It is prime, so that they do not keep landing on one part of a loop. */
export const PROFILED_STEPS = 997;

export interface LineProfile {
  line: number;
  ms: number;
}

export interface FunctionProfile {
  name: string;
  file: string;
  /** In its own code, also where that is inlined. */
  ms: number;
  /** Of the code that it ran in last. */
  tier: Tier;
  /** Calls are charged to the function's first line, and a loop's body to the loop's. Slowest first. */
  lines: LineProfile[];
}

export interface FallBackProfile extends Frame {
  reason: string;
  count: number;
}

export interface Profile {
  totalMs: number;
  compilingMs: number;
  collectingMs: number;
  /** In a language's own library, where no guest function has it inlined. */
  libraryMs: number;
  /** Slowest first. One that no sample has met is left out. */
  functions: FunctionProfile[];
  /** Where optimised code guessed wrong, most often first. */
  fallBacks: FallBackProfile[];
}

type Overhead = "compilingMs" | "collectingMs" | "libraryMs";

const REASONS = {
  unreached: "it reached code that had not run before",
  cases: "it met a new type, shape or callee",
  common: "it took a rare path, such as an overflow or a missing item",
  invariant: "a test that was moved out of the loop failed",
};

export class Profiler {
  readonly #overheads: Record<Overhead, number> = { compilingMs: 0, collectingMs: 0, libraryMs: 0 };
  readonly #functions = new Map<string, Omit<FunctionProfile, "lines"> & { lines: Map<number, number> }>();
  readonly #fallBacks = new Map<string, FallBackProfile>();
  readonly #frames = new WeakMap<Site, Frame | null>();
  #sampledAt = 0;
  #lastGuest: { site: Site | undefined; tier: Tier } = { site: undefined, tier: "baseline" };

  /** An outermost call begins. */
  start(): void {
    this.#sampledAt = now();
  }

  sample(overhead: Overhead): void {
    this.#overheads[overhead] += this.#elapsed();
  }

  sampleGuest(site: Site | undefined, tier: Tier): void {
    const frame = site && this.#guestFrame(site);
    this.#lastGuest = { site, tier };
    if (!frame) {
      this.sample("libraryMs");
      return;
    }

    const { function: name, file, line } = frame;
    const key = `${file}\n${name}`;
    const entry = this.#functions.get(key) ?? { name, file, ms: 0, tier, lines: new Map() };
    const ms = this.#elapsed();
    entry.ms += ms;
    entry.tier = tier;
    entry.lines.set(line, (entry.lines.get(line) ?? 0) + ms);
    this.#functions.set(key, entry);
  }

  /** Guest code stops running between two polls. */
  leaveGuest(): void {
    this.sampleGuest(this.#lastGuest.site, this.#lastGuest.tier);
  }

  noteFallBack({ kind, point }: Guess): void {
    const frame = "site" in point && this.#guestFrame(point.site);
    if (!frame) return;

    const reason = typeof kind === "string" ? REASONS[kind] : "a variable of the loop changed its type";
    const key = `${frame.file}\n${frame.line}\n${reason}`;
    const entry = this.#fallBacks.get(key) ?? { ...frame, reason, count: 0 };
    entry.count++;
    this.#fallBacks.set(key, entry);
  }

  report(): Profile {
    const slowestFirst = (a: { ms: number }, b: { ms: number }): number => b.ms - a.ms;
    const functions = Array.from(this.#functions.values(), (entry) => ({
      ...entry,
      lines: Array.from(entry.lines, ([line, ms]) => ({ line, ms })).sort(slowestFirst),
    }));
    const times = [...Object.values(this.#overheads), ...functions.map(({ ms }) => ms)];

    return {
      totalMs: times.reduce((sum, ms) => sum + ms, 0),
      ...this.#overheads,
      functions: functions.sort(slowestFirst),
      fallBacks: Array.from(this.#fallBacks.values(), (entry) => ({ ...entry })).sort((a, b) => b.count - a.count),
    };
  }

  #elapsed(): number {
    const before = this.#sampledAt;
    this.#sampledAt = now();
    return this.#sampledAt - before;
  }

  /** The innermost function of the guest's own. */
  #guestFrame(innermost: Site): Frame | null {
    if (!this.#frames.has(innermost)) {
      this.#frames.set(innermost, null);
      someCall(innermost, (site) => Boolean(this.#frames.set(innermost, frameOf(site))));
    }
    return this.#frames.get(innermost) ?? null;
  }
}
