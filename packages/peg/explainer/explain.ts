/** Says where and why a source does not match. Loaded at the first syntax error. */
import { findRecursion } from "../analysis/recursion.ts";
import { RuleSet } from "../analysis/rule-set.ts";
import { Refusal } from "../runtime/action-functions.ts";
import type { Input } from "../runtime/input.ts";
import type { Rule } from "../zpeg/format.ts";
import type { Expectations } from "./expectations.ts";
import { Matcher } from "./matcher.ts";
import { describeMismatch } from "./wording.ts";

export type Explainer = (input: Input) => Refusal;

export function createExplainer(declared: Rule[], start: string): Explainer {
  const rules = new RuleSet(declared);
  const recursion = findRecursion(rules, start);

  return (input) => {
    const matcher = new Matcher(rules, recursion, input);
    try {
      matcher.matchesWhole(start);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      return new Refusal(
        matcher.notes.furthest,
        "there is a syntax error after this point, which is nested too deeply to say more",
      );
    }
    return locate(input, matcher.notes);
  };
}

/** A forgotten terminator belongs at the end of its own line, not before whatever comes next. */
function locate({ text, gaps }: Input, { furthest, expected }: Expectations): Refusal {
  const previousEnd = furthest - gaps[furthest];
  const lacksTerminator = expected.includes("';'") && expected.every((item) => item.startsWith("'"));
  const isPlain = !/[^ -~]/.test(text.charAt(furthest));
  const pointsBack = lacksTerminator && isPlain && text.slice(previousEnd, furthest).includes("\n");
  return new Refusal(pointsBack ? previousEnd : furthest, describeMismatch(text, furthest, expected));
}
