import { nearMisses, suggest, ZyntaxError } from "../diagnostics/index.ts";
import type { Limits, Tier } from "./engine/index.ts";
import type { FileAccess } from "./host/files/grant.ts";
import type { Output } from "./host/output.ts";
import type { GrammarOptions, Language } from "./languages.ts";
import type { HostCallback } from "./linker.ts";
import { expectString, reject } from "./values/describe.ts";

/** When the managed heap is collected. */
export interface HeapOptions {
  /** How much is allocated before the first collection. */
  initialBytes?: number;
  /** No collection happens while the heap is smaller. */
  minBytes?: number;
  /** By how much of what survived a collection the heap grows before the next. */
  growthPercent?: number;
  /** Collect at every allocation, or nearly so once the heap is large. It finds faults in a language's native code. */
  stress?: boolean;
}

/** What source is accepted: from the host, from imports, and from a guest that compiles code. */
export interface InputLimits {
  /** The size of one source, as UTF-8, and of its file. Default: 32 MiB. */
  sourceBytes?: number;
  /** How many brackets, blocks and prefix operators may be open at once. Default: 400. */
  nesting?: number;
}

export interface RuntimeOptions {
  /** Host functions, as `registerFunctions` takes them. */
  symbols?: Record<string, HostCallback>;
  /** Compile everything at this tier and keep it there. */
  tier?: Tier;
  /** Fuel and time count for each outermost call or load. */
  limits?: Limits & InputLimits;
  stdout?: Output;
  stderr?: Output;
  /** Fills the start of `into` and returns the count, which is 0 at the end. Without it the input is empty. */
  stdin?: (into: Uint8Array) => number;
  /** What a guest sees as its command line, the program's own name first. */
  args?: readonly string[];
  /** Which languages exist. Default: all the bundled ones. */
  languages?: readonly (string | Language)[];
  /** The folder that imports resolve in and cannot leave. Default: a loaded file's own folder. */
  rootDir?: string;
  /** The folders that a guest may use, in a language whose library has files. */
  files?: FileAccess;
  heap?: HeapOptions;
  /** Sample where the time goes, for `profile()`. */
  profile?: boolean;
  onWarning?: (message: string) => void;
}

export interface TieredOptions extends RuntimeOptions {
  /** The calls, or as much loop work, before the standard tier. */
  warmThreshold?: number;
  /** The same, before the optimized tier. */
  hotThreshold?: number;
  /** If false, a promotion is finished before the call that caused it returns. */
  backgroundOptimization?: boolean;
}

type Check = (place: string, value: unknown) => void;

const TIERS: readonly Tier[] = ["baseline", "standard", "optimized"];

export function expectTier(place: string, value: unknown): Tier {
  return TIERS.find((tier) => tier === value) ?? reject(place, `one of ${TIERS.join(", ")}`, value);
}

function holds(expected: string, test: (value: unknown) => boolean): Check {
  return (place, value) => test(value) || reject(place, expected, value);
}

const amount = holds("a number that is not negative", (value) => typeof value === "number" && value >= 0);
const flag = holds("a boolean", (value) => typeof value === "boolean");
const callback = holds("a function", (value) => typeof value === "function");
const list = holds("an array", Array.isArray);
const object = holds("an object", (value) => typeof value === "object" && value !== null);
const output = holds("a function or a stream", (value) => {
  return typeof value === "function" || typeof (value as { write?: unknown } | null)?.write === "function";
});

const strings: Check = (place, value) => {
  list(place, value);
  for (const item of value as unknown[]) expectString(`an element of ${place}`, item);
};

/** A misspelt key is refused, since a limit that is ignored is worse than an error. */
function record(prefix: string, checks: Record<string, Check>): Check {
  return (place, value) => {
    object(place, value);

    for (const [key, field] of Object.entries(value as object)) {
      if (!Object.hasOwn(checks, key)) {
        throw new ZyntaxError(`no option named '${prefix}${key}'${suggest(nearMisses(key, Object.keys(checks)))}`);
      }
      if (field !== undefined) checks[key](`the option ${prefix}${key}`, field);
    }
  };
}

export function checkGrammarOptions(options: GrammarOptions): void {
  const checks: Record<keyof GrammarOptions, Check> = { rules: object };

  record("", checks)("the options of a grammar", options);
}

export function checkOptions(options: TieredOptions): void {
  const limits: Record<keyof (Limits & InputLimits), Check> = {
    sourceBytes: amount,
    nesting: amount,
    fuel: amount,
    timeMs: amount,
    memoryBytes: amount,
    stackDepth: amount,
  };
  const checks: Record<keyof TieredOptions, Check> = {
    symbols: object,
    tier: expectTier,
    limits: record("limits.", limits),
    stdout: output,
    stderr: output,
    stdin: callback,
    args: strings,
    languages: list,
    rootDir: expectString,
    files: record("files.", { read: strings, write: strings }),
    heap: record("heap.", { initialBytes: amount, minBytes: amount, growthPercent: amount, stress: flag }),
    profile: flag,
    onWarning: callback,
    warmThreshold: amount,
    hotThreshold: amount,
    backgroundOptimization: flag,
  };

  record("", checks)("the options", options);
}
