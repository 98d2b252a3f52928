import { ConversionError, nearMisses, suggest, ZyntaxError } from "../diagnostics/index.ts";

/** How large a grammar may be. */
export interface GrammarLimits {
  /** The size of a `.zyn` or a `.zpeg`. */
  maxBytes?: number;
  maxRules?: number;
  /** How deep the patterns and actions of one rule may nest. */
  maxNesting?: number;
}

export const DEFAULT_LIMITS: Required<GrammarLimits> = {
  // The `.zpeg` of a grammar with the most rules is about a quarter of this.
  maxBytes: 4 * 1024 * 1024,
  // Ten times the largest real grammar, and few enough that a chain of them all fits the native stack.
  maxRules: 2000,
  // Far deeper than a rule is written, and shallow enough for every recursive pass over a grammar.
  maxNesting: 200,
};

/** For a grammar that has been accepted once. */
export const NO_LIMITS: Required<GrammarLimits> = { maxBytes: Infinity, maxRules: Infinity, maxNesting: Infinity };

/** A misspelt key is refused, since a limit that is ignored is worse than an error. */
export function withDefaults(given: GrammarLimits = {}): Required<GrammarLimits> {
  const limits = { ...DEFAULT_LIMITS };
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(limits, key)) {
      throw new ZyntaxError(`no option named '${key}'${suggest(nearMisses(key, Object.keys(limits)))}`);
    }
    if (value === undefined) continue;
    if (typeof value !== "number" || !(value >= 0)) {
      throw new ConversionError(`the option ${key}`, "a number that is not negative", String(value));
    }
    limits[key as keyof GrammarLimits] = value;
  }
  return limits;
}

export function tooLarge(maxBytes: number): string {
  return `the grammar is too large; the limit is ${maxBytes} bytes`;
}
