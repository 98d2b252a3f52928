import { NON_ASCII } from "../runtime/input.ts";
import { descendants } from "../zpeg/traverse.ts";
import { type CharSet, firstCharacter } from "./char-set.ts";
import type { RuleSet } from "./rule-set.ts";

/** What would make a literal the mere start of a longer token. */
export interface Continuations {
  characters: CharSet;
  /** Longer symbols that one character does not decide. */
  symbols: string[];
}

/** Reads the rules `WORD_CHAR` and `SYMBOLS`. */
export class TokenEnds {
  readonly #symbols: string[];
  readonly #wordCharacters: CharSet;

  constructor(rules: RuleSet) {
    const symbols = rules.byName.get("SYMBOLS");
    const word = rules.byName.get("WORD_CHAR");
    const parts = symbols ? descendants(symbols.body) : [];
    this.#symbols = parts.flatMap((part) => (part.kind === "literal" ? part.text : []));
    this.#wordCharacters = word ? rules.opening(word.body).first : 0n;
  }

  continuations(literal: string): Continuations {
    if (literal === "") return { characters: 0n, symbols: [] };

    const isWord = (firstCharacter(literal.slice(-1)) & this.#wordCharacters) !== 0n;
    const found: Continuations = { characters: isWord ? this.#wordCharacters : 0n, symbols: [] };
    const longer = this.#symbols.filter((symbol) => symbol !== literal && symbol.startsWith(literal));
    for (const symbol of longer) {
      if (longer.some((other) => other !== symbol && symbol.startsWith(other))) continue;

      const rest = symbol.slice(literal.length);
      if (rest.length === 1 && rest.charCodeAt(0) < NON_ASCII) found.characters |= firstCharacter(rest);
      else found.symbols.push(symbol);
    }
    return found;
  }
}
