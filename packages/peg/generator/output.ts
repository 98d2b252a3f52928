/** What the functions of one generated pass share: names, tables, and tests of the next characters. */
import { type CharSet, EVERYTHING, members } from "../analysis/char-set.ts";
import type { Recursion } from "../analysis/recursion.ts";
import type { RuleSet } from "../analysis/rule-set.ts";
import { TokenEnds } from "../analysis/token-ends.ts";
import { END, NON_ASCII } from "../runtime/input.ts";
import type { Rule } from "../zpeg/format.ts";
import { quote } from "./actions.ts";

/** A rule becomes one function for each way in which it is called. */
export interface Variant {
  name: string;
  rule: Rule;
  atomic: boolean;
  builds: boolean;
}

/** Up to this length, comparing a literal byte by byte is faster than a call of `startsWith`. */
const MAX_UNROLLED = 3;

export class Output {
  readonly rules: RuleSet;
  readonly recursion: Recursion;
  /** Grows while it is being emitted. */
  readonly variants = new Map<string, Variant>();
  readonly tables = new Map<string, string>();
  readonly #tokenEnds: TokenEnds;
  #names = 0;

  constructor(rules: RuleSet, recursion: Recursion) {
    this.rules = rules;
    this.recursion = recursion;
    this.#tokenEnds = new TokenEnds(rules);
  }

  /** Names start again in each function, since short ones that repeat are quicker to load. */
  beginFunction(): void {
    this.#names = 0;
  }

  fresh(prefix: string): string {
    return `${prefix}${this.#names++}`;
  }

  /** A rule that can recurse always builds its value, so that looking ahead does not copy half the grammar. */
  variant(rule: Rule, callerIsAtomic: boolean, wantsValue: boolean): Variant {
    const atomic = rule.mode === "atomic" || (callerIsAtomic && rule.mode !== "spaced");
    const builds = wantsValue || this.recursion.unbounded.has(rule.name);
    const name = `${atomic ? "scan" : "parse"}${builds ? "" : "Past"}_${rule.name.replace(/\W/g, "")}`;

    const variant = this.variants.get(name) ?? { name, rule, atomic, builds };
    this.variants.set(name, variant);
    return variant;
  }

  /** A table that has, for each character, a bit for each of the sets that it is in. */
  table(sets: CharSet[]): string {
    const entries = new Array<number>(END + 1).fill(0);
    for (const [index, set] of sets.entries()) {
      for (const code of members(set)) entries[code] |= 1 << index;
    }

    const runs: number[] = [];
    for (const [code, entry] of entries.entries()) {
      if (entry === 0) continue;
      if (entry === entries[code - 1]) runs[runs.length - 1]++;
      else runs.push(entry, code, code + 1);
    }

    const contents = runs.join();
    const name = this.tables.get(contents) ?? `T${this.tables.size}`;
    this.tables.set(contents, name);
    return name;
  }

  isIn(set: CharSet, offset = 0): string {
    if (set === EVERYTHING) return "true";

    const codes = members(set);
    return codes.length === 1 ? `${byteAt(offset)}===${codes[0]}` : `${this.table([set])}[${byteAt(offset)}]!==0`;
  }

  isNotIn(set: CharSet, offset = 0): string {
    return set === EVERYTHING
      ? "false"
      : this.isIn(set, offset).replace(/[!=]==/, (sign) => (sign === "===" ? "!==" : "==="));
  }

  /** Tests for `literal`, of which the first `known` characters have been seen. */
  startsWith(literal: string, known = 0): string[] {
    const codes = Array.from({ length: literal.length }, (_, index) => literal.charCodeAt(index));
    const whole = `text.startsWith(${quote(literal)},p)`;
    if (codes.some((code) => code >= NON_ASCII)) return [whole];

    const tests = codes.map((code, index) => `${byteAt(index)}===${code}`).slice(known);
    return tests.length > MAX_UNROLLED ? [...tests.slice(0, 2), whole] : tests;
  }

  /** Tests that `literal` is a whole token: neither the start of a longer word, nor of a longer symbol. */
  endsToken(literal: string): string[] {
    const { characters, symbols } = this.#tokenEnds.continuations(literal);
    const tests = symbols.map((symbol) => `!text.startsWith(${quote(symbol)},p)`);
    return characters === 0n ? tests : [this.isNotIn(characters, literal.length), ...tests];
  }
}

function byteAt(offset: number): string {
  return offset === 0 ? "codes[p]" : `codes[p+${offset}]`;
}
