/** What the functions of one generated pass share: names, tables, and tests of the next characters. */
import { type CharSet, EVERYTHING, firstCharacter, members } from "../analysis/char-set.ts";
import type { Recursion } from "../analysis/recursion.ts";
import type { RuleSet } from "../analysis/rule-set.ts";
import { END, NON_ASCII } from "../runtime/input.ts";
import type { Rule } from "../zpeg/format.ts";
import { descendants } from "../zpeg/traverse.ts";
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
  /** Whether this is the pass that notes failures, and builds nothing. */
  readonly explains: boolean;
  /** Grows while it is being emitted. */
  readonly variants = new Map<string, Variant>();
  readonly tables = new Map<string, string>();
  readonly #symbols: string[];
  readonly #wordCharacters: CharSet;
  #names = 0;

  constructor(rules: RuleSet, recursion: Recursion, explains: boolean) {
    this.rules = rules;
    this.recursion = recursion;
    this.explains = explains;

    const symbols = rules.byName.get("SYMBOLS");
    const word = rules.byName.get("WORD_CHAR");
    this.#symbols = symbols
      ? descendants(symbols.body).flatMap((item) => (item.kind === "literal" ? item.text : []))
      : [];
    this.#wordCharacters = word ? rules.opening(word.body).first : 0n;
  }

  fresh(prefix: string): string {
    return `${prefix}${this.#names++}`;
  }

  /** A rule that can recurse always builds its value, so that looking ahead does not copy half the grammar. */
  variant(rule: Rule, callerIsAtomic: boolean, wantsValue: boolean): Variant {
    const atomic = rule.mode === "atomic" || (callerIsAtomic && rule.mode !== "spaced");
    const builds = !this.explains && (wantsValue || this.recursion.unbounded.has(rule.name));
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

    const contents = entries.join();
    const name = this.tables.get(contents) ?? this.fresh("T");
    this.tables.set(contents, name);
    return name;
  }

  isIn(set: CharSet, offset = 0): string {
    if (set === EVERYTHING) return "true";

    const codes = members(set);
    return codes.length === 1 ? `${byteAt(offset)}===${codes[0]}` : `${this.table([set])}[${byteAt(offset)}]!==0`;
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
    const isWord = (firstCharacter(literal.slice(-1)) & this.#wordCharacters) !== 0n;
    let followers = isWord ? this.#wordCharacters : 0n;

    const tests: string[] = [];
    const longer = this.#symbols.filter((symbol) => symbol !== literal && symbol.startsWith(literal));
    for (const symbol of longer) {
      if (longer.some((other) => other !== symbol && symbol.startsWith(other))) continue;

      const rest = symbol.slice(literal.length);
      if (rest.length === 1 && rest.charCodeAt(0) < NON_ASCII) followers |= firstCharacter(rest);
      else tests.push(`!text.startsWith(${quote(symbol)},p)`);
    }
    return followers === 0n ? tests : [`!(${this.isIn(followers, literal.length)})`, ...tests];
  }

  /** A statement that notes what would have matched at `at`. */
  expect(description: string | null, at = "p"): string {
    return this.explains ? `notes.add(${at},${quote(description)});` : "";
  }

  /** Wraps `code`, which must run to its end, so that it notes nothing. */
  silently(code: string): string {
    return this.explains ? `notes.silence++;${code}notes.silence--;` : code;
  }
}

function byteAt(offset: number): string {
  return offset === 0 ? "codes[p]" : `codes[p+${offset}]`;
}
