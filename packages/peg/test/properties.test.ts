import fc from "fast-check";
import { expect, test } from "vitest";
import { GrammarError, Source } from "../../diagnostics/index.ts";
import { findRecursion } from "../analysis/recursion.ts";
import { RuleSet } from "../analysis/rule-set.ts";
import { compileZyn } from "../compiler.ts";
import { Matcher } from "../explainer/matcher.ts";
import { ACTION_FUNCTIONS, Refusal } from "../runtime/action-functions.ts";
import { type Input, makeTable, prepareInput } from "../runtime/input.ts";

/** Both engines for one grammar. Each says whether an input matches. */
function engines(zyn: string): Record<"generated" | "explainer", (input: Input) => boolean> {
  const grammar = compileZyn(new Source("test.zyn", zyn));
  const pass = grammar.create(ACTION_FUNCTIONS, Refusal, makeTable, () => {});
  const rules = new RuleSet(JSON.parse(grammar.json()).rules);
  const recursion = findRecursion(rules, grammar.start);
  return {
    generated: (input) => pass(input) !== undefined,
    explainer: (input) => new Matcher(rules, recursion, input).matchesWhole(grammar.start),
  };
}

const { pattern } = fc.letrec<{ pattern: string }>((tie) => ({
  pattern: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('"a"', '"b"', '"ab"', '"+"', '"++"', '"é"', "'a'..'b'", "ANY", "EOI", "x", "y", "table"),
    fc
      .tuple(tie("pattern"), fc.constantFrom("~", "~", "|", "**"), tie("pattern"))
      .map((parts) => `(${parts.join(" ")})`),
    fc.tuple(tie("pattern"), fc.constantFrom("?", "*", "+", "{1,2}", ' -> "v"')).map((parts) => `(${parts.join("")})`),
    fc.tuple(fc.constantFrom("!", "&", "@"), tie("pattern")).map(([sign, item]) => `(${sign}(${item}))`),
    fc.tuple(tie("pattern"), tie("pattern")).map(([first, second]) => `(n:${first} ~ (${second})? ~ same(n) -> 0)`),
  ),
}));

const mode = fc.constantFrom("", "", "@", "!", "_");

const grammar = fc.tuple(pattern, mode, pattern, mode, pattern).map(
  ([top, xMode, x, yMode, y]) => `top = { ${top} }
    x = ${xMode}{ ${x} }
    y = ${yMode}{ ${y} }
    table = precedence("a" | "é" ~ x) { left { "+" } -> 0  prefix { "b" } -> 0  right { "++" } -> 0  postfix { "b" } -> 0 }
    WHITESPACE = _{ " " }
    SYMBOLS = { "++" }`,
);

test("generated code and the explainer accept the same texts", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "a", "b", "+", " ", "é", "😀"), maxLength: 5 });
  let accepted = 0;

  const property = fc.property(grammar, fc.array(text, { minLength: 40, maxLength: 40 }), (zyn, texts) => {
    let both: ReturnType<typeof engines>;
    try {
      both = engines(zyn);
    } catch (error) {
      if (error instanceof GrammarError) return;
      throw error;
    }

    for (const source of texts) {
      const matches = both.generated(prepareInput(source, 100));
      if (both.explainer(prepareInput(source, 100)) !== matches) expect.fail(`they differ on '${source}'`);
      if (matches) accepted++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1200 });
  expect(accepted).toBeGreaterThan(500);
});

test("utf8 encodes as the platform does", () => {
  const property = fc.property(fc.string({ unit: "binary" }), (text) => {
    expect(ACTION_FUNCTIONS.utf8(0, text)).toBe(Buffer.from(text).toString("latin1"));
  });
  fc.assert(property, { seed: 1 });
});

// Without remembered results each of these takes time that doubles or triples with every bracket.
const BACKTRACKING = [
  'sum = { term ~ "+" ~ sum | term ~ "-" ~ sum | term }\nterm = { "(" ~ sum ~ ")" | "1" }',
  'sum = { sum ~ "+" ~ term | term }\nterm = { "(" ~ sum ~ "," ~ ")" | "(" ~ sum ~ ")" | "1" }',
  'sum = precedence(term) { left { "+" } -> left }\nterm = { &("(" ~ sum ~ ")") ~ "(" ~ sum ~ ")" | "1" }',
];

test.each(BACKTRACKING)("nested brackets take linear time in grammar %#", (zyn) => {
  for (const matches of Object.values(engines(zyn))) {
    for (const closed of [true, false]) {
      const reads = (depth: number): number => {
        const input = prepareInput(`${"(".repeat(depth)}1${closed ? ")".repeat(depth) : ""}`, 400);
        let count = 0;
        const codes = new Proxy(input.codes, {
          get(target, index) {
            if (++count > 100_000) throw new Error("far too many steps");
            return Reflect.get(target, index);
          },
        });
        expect(matches({ ...input, codes })).toBe(closed);
        return count;
      };
      expect(reads(100)).toBeLessThan(2.2 * reads(50));
    }
  }
});
