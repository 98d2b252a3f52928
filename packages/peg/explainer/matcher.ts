/**
 * Matches a source by walking the grammar's data, builds nothing, and notes what it expects.
 *
 * It runs only after a generated parser has failed. That keeps all bookkeeping out of generated code, and needs no
 * `eval`. It must accept exactly what that code accepts.
 */
import { checkpoint } from "../../diagnostics/index.ts";
import { hasMember } from "../analysis/char-set.ts";
import type { Recursion } from "../analysis/recursion.ts";
import type { RuleSet } from "../analysis/rule-set.ts";
import { type Continuations, TokenEnds } from "../analysis/token-ends.ts";
import { Refusal } from "../runtime/action-functions.ts";
import type { Input } from "../runtime/input.ts";
import type { Pattern, PatternOf, Precedence, Rule } from "../zpeg/format.ts";
import { Expectations } from "./expectations.ts";
import { describeLiteral } from "./wording.ts";

const FAILED = -1;

/** One call of a rule. */
interface Frame {
  atomic: boolean;
  /** The text of each binding, for `same`. A list, so that backtracking restores it with one assignment. */
  bound: Bound | null;
}

interface Bound {
  name: string;
  from: number;
  to: number;
  earlier: Bound | null;
}

export class Matcher {
  readonly notes = new Expectations();
  readonly #rules: RuleSet;
  readonly #recursion: Recursion;
  readonly #input: Input;
  readonly #tokenEnds: TokenEnds;
  readonly #gap: Pattern;
  readonly #continuations = new Map<string, Continuations>();
  readonly #viable = new Map<Rule, boolean[]>();
  readonly #memo = new Map<string, number>();
  /** The best match so far of each left-recursive rule that is being grown. */
  readonly #growing = new Map<string, number>();
  #first = 0;

  constructor(rules: RuleSet, recursion: Recursion, input: Input) {
    this.#rules = rules;
    this.#recursion = recursion;
    this.#input = input;
    this.#tokenEnds = new TokenEnds(rules);
    this.#gap = rules.gap();
  }

  matchesWhole(start: string): boolean {
    const rule = this.#rules.get(start);
    const { begin } = this.#input;
    this.#first = rule.mode === "atomic" ? begin : this.#skip(begin);

    const frame = { atomic: false, bound: null };
    const end = this.#call(rule, this.#first, frame);
    return end !== FAILED && this.#match({ kind: "end" }, end, frame) !== FAILED;
  }

  #fail(at: number, description: string): number {
    this.notes.add(at, description);
    return FAILED;
  }

  #silently(pattern: Pattern, at: number, frame: Frame): number {
    this.notes.silence++;
    const end = this.#match(pattern, at, frame);
    this.notes.silence--;
    return end;
  }

  #skip(at: number): number {
    const end = this.#silently(this.#gap, at, { atomic: true, bound: null });
    this.#input.gaps[end] = end - at;
    return end;
  }

  #afterToken(from: number, end: number, frame: Frame): number {
    return frame.atomic || end <= from ? end : this.#skip(end);
  }

  #match(pattern: Pattern, at: number, frame: Frame): number {
    const { bound } = frame;
    switch (pattern.kind) {
      case "call":
        return this.#call(this.#rules.get(pattern.rule), at, frame);
      case "sequence": {
        let end = at;
        for (let index = 0; index < pattern.items.length && end !== FAILED; index++) {
          end = this.#match(pattern.items[index], end, frame);
        }
        return end;
      }
      case "choice":
        for (let index = 0; index < pattern.items.length; index++) {
          const end = this.#match(pattern.items[index], at, frame);
          if (end !== FAILED) return end;
          frame.bound = bound;
        }
        return FAILED;
      case "optional": {
        const end = this.#match(pattern.item, at, frame);
        if (end === FAILED) frame.bound = bound;
        return end === FAILED ? at : end;
      }
      case "bind": {
        const end = this.#match(pattern.item, at, frame);
        const to = frame.atomic || end <= at ? end : end - this.#input.gaps[end];
        frame.bound = { name: pattern.name, from: at, to, earlier: frame.bound };
        return end;
      }
      case "action":
        return this.#match(pattern.item, at, { ...frame });
      case "repeat":
        return this.#repeat(pattern, at, frame);
      case "lookahead":
        return this.#lookahead(pattern, at, frame);
      case "token":
        return this.#token(pattern.item, at, frame);
      default:
        return this.#terminal(pattern, at, frame);
    }
  }

  #terminal(
    pattern: PatternOf<"literal" | "range" | "start" | "end" | "same" | "error">,
    at: number,
    frame: Frame,
  ): number {
    const { text } = this.#input;
    switch (pattern.kind) {
      case "literal": {
        const matches = text.startsWith(pattern.text, at) && (frame.atomic || this.#endsToken(pattern.text, at));
        if (matches) return this.#afterToken(at, at + pattern.text.length, frame);
        return this.notes.wants(at) ? this.#fail(at, describeLiteral(pattern.text)) : FAILED;
      }
      case "range": {
        const code = text.codePointAt(at) ?? -1;
        if (code >= pattern.from && code <= pattern.to)
          return this.#afterToken(at, at + (code > 0xffff ? 2 : 1), frame);
        if (!this.notes.wants(at)) return FAILED;

        const bounds = [pattern.from, pattern.to].map((bound) => describeLiteral(String.fromCodePoint(bound)));
        return this.#fail(at, bounds.join(" to "));
      }
      case "start":
        return at <= this.#first ? at : this.#fail(at, "");
      case "end":
        return at === text.length ? at : this.#fail(at, "the end of the input");
      case "same": {
        let binding = frame.bound;
        while (binding && binding.name !== pattern.name) binding = binding.earlier;

        const wanted = binding ? text.slice(binding.from, binding.to) : "";
        if (text.startsWith(wanted, at)) return this.#afterToken(at, at + wanted.length, frame);
        return this.#fail(at, describeLiteral(wanted));
      }
      case "error":
        throw new Refusal(at, pattern.message);
    }
  }

  #endsToken(literal: string, at: number): boolean {
    const continuations = this.#continuations.get(literal) ?? this.#tokenEnds.continuations(literal);
    this.#continuations.set(literal, continuations);

    const { text, codes } = this.#input;
    if (hasMember(continuations.characters, codes[at + literal.length])) return false;
    return !continuations.symbols.some((symbol) => text.startsWith(symbol, at));
  }

  #repeat({ item, separator, min, max }: PatternOf<"repeat">, at: number, frame: Frame): number {
    const { bound } = frame;
    let end = at;
    let count = 0;
    for (; count !== max; count++) {
      const from = separator && count > 0 ? this.#match(separator, end, frame) : end;
      const next = from === FAILED ? FAILED : this.#match(item, from, frame);
      frame.bound = bound;
      if (next === FAILED) break;
      end = next;
    }
    return count < min ? FAILED : end;
  }

  #lookahead({ item, negated }: PatternOf<"lookahead">, at: number, frame: Frame): number {
    const matched = this.#silently(item, at, negated ? { ...frame } : frame) !== FAILED;
    if (matched !== negated) return at;
    return this.#fail(at, !negated && item.kind === "literal" ? describeLiteral(item.text) : "");
  }

  /** What would have made a token longer is no help to a reader. */
  #token(item: Pattern, at: number, frame: Frame): number {
    const inner = { ...frame, atomic: true };
    const end = this.#silently(item, at, inner);
    if (end === FAILED) return this.notes.wants(at) ? this.#match(item, at, { ...frame, atomic: true }) : FAILED;

    frame.bound = inner.bound;
    return this.#afterToken(at, end, frame);
  }

  #call(rule: Rule, at: number, caller: Frame): number {
    checkpoint();
    if (!this.notes.wants(at) && !this.#isViable(rule, at)) return FAILED;

    const atomic = rule.mode === "atomic" || (caller.atomic && rule.mode !== "spaced");
    const end = this.#remembered(rule, at, atomic, 0);
    if (end <= at || atomic === caller.atomic) return end;
    return atomic ? this.#skip(end) : end - this.#input.gaps[end];
  }

  #isViable(rule: Rule, at: number): boolean {
    const known = this.#viable.get(rule) ?? [];
    this.#viable.set(rule, known);

    const code = this.#input.codes[at];
    known[code] ??= hasMember(this.#rules.viableAt({ kind: "call", rule: rule.name }), code);
    return known[code];
  }

  #remembered(rule: Rule, at: number, atomic: boolean, minLevel: number): number {
    const { guards, leaders, leftRecursive } = this.#recursion;
    const grows = leaders.has(rule.name);
    if (!grows && (!guards.has(rule.name) || leftRecursive.has(rule.name)))
      return this.#body(rule, at, atomic, minLevel);

    // A result that was found in silence has noted nothing, so it cannot stand for one that would have.
    const place = `${rule.name} ${at} ${minLevel} ${atomic}`;
    const key = `${place} ${this.notes.silence > 0}`;
    const known = this.#growing.get(place) ?? this.#memo.get(key);
    if (known !== undefined) return known;

    let best = FAILED;
    do {
      if (grows) this.#growing.set(place, best);
      const end = this.#body(rule, at, atomic, minLevel);
      if (end <= best) break;
      best = end;
    } while (grows);

    this.#growing.delete(place);
    this.#memo.set(key, best);
    return best;
  }

  /** A token fails as a whole. A rule with a label stands for whatever it expected at its start. */
  #body(rule: Rule, at: number, atomic: boolean, minLevel: number): number {
    const { body, name } = rule;
    const frame = { atomic, bound: null };
    const isToken = rule.mode === "atomic" && !this.#recursion.unbounded.has(name);
    const mark = this.notes.mark(at);

    if (isToken) this.notes.silence++;
    const end =
      body.kind === "precedence" ? this.#climb(rule, body, at, frame, minLevel) : this.#match(body, at, frame);
    if (isToken) this.notes.silence--;

    if (rule.label === null && !isToken) return end;
    this.notes.forget(at, mark);
    return end === FAILED ? this.#fail(at, rule.label ?? name.replaceAll("_", " ")) : end;
  }

  #climb(rule: Rule, table: Precedence, at: number, frame: Frame, minLevel: number): number {
    let end = this.#operator(rule, table, at, frame, null);
    if (end === FAILED) end = this.#match(table.operand, at, frame);

    while (end !== FAILED) {
      // Any operator could follow any operand, so a syntax error does not list them.
      const mark = this.notes.mark(end);
      const next = this.#operator(rule, table, end, frame, minLevel);
      this.notes.forget(end, mark);
      if (next === FAILED) break;
      end = next;
    }
    return end;
  }

  /** Matches an operator and the operand after it: a prefix if `minLevel` is null, and otherwise any other. */
  #operator(rule: Rule, { levels }: Precedence, at: number, { atomic }: Frame, minLevel: number | null): number {
    for (let level = minLevel ?? 0; level < levels.length; level++) {
      const { fixity, operators } = levels[level];
      if ((fixity === "prefix") !== (minLevel === null)) continue;

      for (const operator of operators) {
        let end = this.#match(operator, at, { atomic, bound: null });
        if (end !== FAILED && fixity !== "postfix") {
          end = this.#remembered(rule, end, atomic, fixity === "prefix" ? level : level + 1);
        }
        if (end !== FAILED) return end;
      }
    }
    return FAILED;
  }
}
