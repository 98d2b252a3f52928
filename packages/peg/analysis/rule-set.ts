/** The rules of a grammar, and what can be known about a pattern without running it. */
import { NON_ASCII } from "../runtime/input.ts";
import type { Pattern, Precedence, Rule } from "../zpeg/format.ts";
import { children, descendants } from "../zpeg/traverse.ts";
import { type CharSet, EVERYTHING, firstCharacter, MAX_CODE_POINT, rangeSet } from "./char-set.ts";
import { predefinedRules } from "./predefined-rules.ts";

export interface Opening {
  /** The characters that a match which consumes something can begin with. */
  first: CharSet;
  canBeEmpty: boolean;
}

const NEVER: Opening = { first: 0n, canBeEmpty: false };
const EMPTY: Opening = { first: 0n, canBeEmpty: true };

export class RuleSet {
  readonly byName: ReadonlyMap<string, Rule>;
  readonly #newline: Rule | undefined;
  readonly #openings = new Map<string, Opening>();
  readonly #classes = new Map<string, CharSet | null>();

  constructor(rules: Rule[]) {
    const predefined = predefinedRules();
    this.#newline = predefined.find(({ name }) => name === "NEWLINE");
    this.byName = new Map([...predefined, ...rules].map((rule) => [rule.name, rule]));

    // Rules mostly call those below them, so going upwards settles in few rounds.
    const upwards = [...this.byName.values()].reverse();
    for (let changed = true; changed; ) {
      changed = false;
      for (const { name, body } of upwards) {
        const before = this.#openings.get(name) ?? NEVER;
        const after = this.opening(body);
        changed ||= before.first !== after.first || before.canBeEmpty !== after.canBeEmpty;
        this.#openings.set(name, after);
      }
    }
  }

  get(name: string): Rule {
    const rule = this.byName.get(name);
    if (!rule) throw new Error(`rule '${name}' was used before the grammar was checked`);
    return rule;
  }

  /** What is skipped after each token. */
  gap(): Pattern {
    const defined = ["WHITESPACE", "COMMENT"].filter((rule) => this.byName.has(rule));
    if (defined.length === 0) return { kind: "literal", text: "" };

    const items = defined.map((rule): Pattern => ({ kind: "call", rule }));
    return { kind: "repeat", item: { kind: "choice", items }, min: 0, max: null, separator: null };
  }

  opening(pattern: Pattern | Precedence): Opening {
    switch (pattern.kind) {
      case "literal":
        return pattern.text === "" ? EMPTY : { first: firstCharacter(pattern.text), canBeEmpty: false };
      case "range":
        return { first: rangeSet(pattern.from, pattern.to), canBeEmpty: false };
      case "start":
      case "end":
      case "lookahead":
        return EMPTY;
      case "same":
        return { first: EVERYTHING, canBeEmpty: true };
      case "error":
        return { first: EVERYTHING, canBeEmpty: false };
      case "call":
        return this.#openings.get(pattern.rule) ?? NEVER;
      case "token":
      case "bind":
      case "action":
        return this.opening(pattern.item);
      case "optional":
        return { first: this.opening(pattern.item).first, canBeEmpty: true };
      case "repeat": {
        const item = this.opening(pattern.item);
        const separator = item.canBeEmpty && pattern.separator ? this.opening(pattern.separator).first : 0n;
        return { first: item.first | separator, canBeEmpty: item.canBeEmpty || pattern.min === 0 };
      }
      case "sequence": {
        let first = 0n;
        for (const item of pattern.items) {
          const opening = this.opening(item);
          first |= opening.first;
          if (!opening.canBeEmpty) return { first, canBeEmpty: false };
        }
        return { first, canBeEmpty: true };
      }
      case "choice":
      case "precedence": {
        const openings = this.leading(pattern).map((item) => this.opening(item));
        return {
          first: openings.reduce((set, { first }) => set | first, 0n),
          canBeEmpty: openings.some(({ canBeEmpty }) => canBeEmpty),
        };
      }
    }
  }

  /** The characters at which `pattern` is worth trying. */
  viableAt(pattern: Pattern): CharSet {
    const { first, canBeEmpty } = this.opening(pattern);
    return canBeEmpty ? EVERYTHING : first;
  }

  /** The parts of `pattern` that can be tried before it has consumed anything. */
  leading(pattern: Pattern | Precedence): Pattern[] {
    if (pattern.kind === "precedence") {
      const prefixes = pattern.levels.filter(({ fixity }) => fixity === "prefix");
      return [...prefixes.flatMap(({ operators }) => operators), pattern.operand];
    }

    const parts = children(pattern);
    if (pattern.kind !== "sequence" && pattern.kind !== "repeat") return parts;

    const firstSolid = parts.findIndex((part) => !this.opening(part).canBeEmpty);
    return firstSolid < 0 ? parts : parts.slice(0, firstSolid + 1);
  }

  /** The set that `pattern` matches exactly one character of, if it is that simple. */
  charClass(pattern: Pattern | Precedence): CharSet | null {
    switch (pattern.kind) {
      case "literal":
        return pattern.text.length === 1 && pattern.text.charCodeAt(0) < NON_ASCII
          ? firstCharacter(pattern.text)
          : null;
      case "range": {
        const isExact = pattern.to < NON_ASCII || (pattern.from <= NON_ASCII && pattern.to === MAX_CODE_POINT);
        return isExact ? rangeSet(pattern.from, pattern.to) : null;
      }
      case "call":
        return this.#ruleClass(this.get(pattern.rule));
      case "choice":
        return union(pattern.items.map((item) => this.charClass(item)));
      case "sequence": {
        const last = this.charClass(pattern.items[pattern.items.length - 1]);
        const excluded = union(pattern.items.slice(0, -1).map((item) => this.#excluded(item)));
        return last === null || excluded === null ? null : last & ~excluded;
      }
      default:
        return null;
    }
  }

  #ruleClass({ name, mode, body }: Rule): CharSet | null {
    if (!this.#classes.has(name)) {
      // A rule that comes back to itself finds this entry, and so is no class.
      this.#classes.set(name, null);
      if (mode !== "spaced") this.#classes.set(name, this.charClass(body));
    }
    return this.#classes.get(name) ?? null;
  }

  #excluded(pattern: Pattern): CharSet | null {
    return pattern.kind === "lookahead" && pattern.negated ? this.#decidedBy(pattern.item) : null;
  }

  /** As `charClass`, for a lookahead. There one character also decides `NEWLINE`, whose `\r\n` begins with `\r`. */
  #decidedBy(pattern: Pattern): CharSet | null {
    if (pattern.kind === "choice") return union(pattern.items.map((item) => this.#decidedBy(item)));

    const isNewline = pattern.kind === "call" && this.get(pattern.rule) === this.#newline;
    return isNewline ? this.opening(pattern).first : this.charClass(pattern);
  }

  /** Whether the value of `rule` is the text that it matched: it is atomic, and has no action. */
  givesText({ mode, body }: Rule): boolean {
    const builds = (): boolean => descendants(body).some(({ kind }) => kind === "action");
    return mode === "atomic" && body.kind !== "precedence" && !builds();
  }

  /** The item whose value a sequence without an action has: its last binding, or else its last call. */
  carrier(items: Pattern[]): Pattern | undefined {
    return items.findLast((item) => item.kind === "bind") ?? items.findLast((item) => this.#carries(item));
  }

  #carries(pattern: Pattern): boolean {
    if (pattern.kind === "call") return this.get(pattern.rule).mode !== "silent";
    if (pattern.kind === "lookahead") return false;
    if (pattern.kind === "bind" || pattern.kind === "action" || pattern.kind === "token") return true;
    return children(pattern).some((child) => this.#carries(child));
  }
}

function union(sets: (CharSet | null)[]): CharSet | null {
  return sets.reduce((all, set) => (all === null || set === null ? null : all | set), 0n);
}
