/** The grammar compiler: `.zyn` → `.zpeg` → JavaScript. Bundled languages run without it. */
import {
  diagnose,
  FormatError,
  GrammarError,
  nearMisses,
  type Source,
  suggest,
  ZyntaxError,
} from "../diagnostics/index.ts";
import { checkRecursion, checkRules, type Problem, type Report } from "./analysis/check.ts";
import { findRecursion, type Recursion } from "./analysis/recursion.ts";
import { RuleSet } from "./analysis/rule-set.ts";
import { checkValueTypes } from "./analysis/value-types.ts";
import { generatePass } from "./generator/pass.ts";
import { readZyn } from "./reader/read.ts";
import type { GeneratedGrammar, PassFactory } from "./runtime/parser.ts";
import type { Zpeg } from "./zpeg/format.ts";
import { decodeZpeg, encodeZpeg } from "./zpeg/json.ts";

/** Ten times the largest real grammar, and few enough that a chain of them all fits the native stack. */
const MAX_RULES = 2000;

interface CheckedGrammar {
  zpeg: Zpeg;
  start: string;
  rules: RuleSet;
  recursion: Recursion;
}

export function compileZyn(source: Source): GeneratedGrammar {
  return instantiate(checkZyn(source));
}

export function compileJson(text: string, start?: string): GeneratedGrammar {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    const isOurs = /^\s*\{\s*"format"\s*:\s*"zpeg"/.test(text);
    throw new FormatError(isOurs ? "the .zpeg is cut short or damaged: it is not JSON" : "this is not a .zpeg grammar");
  }
  return compileZpeg(value, start);
}

export function compileZpeg(value: unknown, start?: string): GeneratedGrammar {
  const fail = ([problem]: Problem[]): Error => new FormatError(`the .zpeg is damaged: ${problem.message}`);
  const grammar = check(decodeZpeg(value), fail);
  if (start === undefined) return instantiate(grammar);

  if (grammar.rules.byName.has(start)) return instantiate({ ...grammar, start });
  throw new ZyntaxError(`unknown rule '${start}'${suggest(nearMisses(start, grammar.rules.byName.keys()))}`);
}

export function generateModule(source: Source): string {
  const grammar = checkZyn(source);
  return `export default {
language: JSON.parse(${singleQuoted(JSON.stringify(grammar.zpeg.language))}),
start: ${JSON.stringify(grammar.start)},
create: (${generate(grammar)}),
json: () => ${singleQuoted(encodeZpeg(grammar.zpeg))},
};
`;
}

function checkZyn(source: Source): CheckedGrammar {
  return check(readZyn(source), (problems) => {
    const inOrder = problems.toSorted((a, b) => a.at - b.at);
    return new GrammarError(inOrder.map(({ at, message }) => diagnose(source, at, "type", message)));
  });
}

function check(zpeg: Zpeg, fail: (problems: Problem[]) => Error): CheckedGrammar {
  const problems: Problem[] = [];
  const report: Report = ({ at = 0 }, message) => problems.push({ at, message });
  const stopIfWrong = (): void => {
    if (problems.length > 0) throw fail(problems);
  };

  if (zpeg.rules.length === 0) report({}, "the grammar has no rules");
  if (zpeg.rules.length > MAX_RULES) report(zpeg.rules[MAX_RULES], `a grammar can have at most ${MAX_RULES} rules`);
  stopIfWrong();

  const rules = new RuleSet(zpeg.rules);
  checkRules(zpeg.rules, rules, report);
  stopIfWrong();

  const start = rules.byName.has("program") ? "program" : zpeg.rules[0].name;
  const recursion = findRecursion(rules, start);
  checkRecursion(rules, recursion, report);
  checkValueTypes(rules, report);
  stopIfWrong();

  return { zpeg, start, rules, recursion };
}

function generate({ rules, recursion, start }: CheckedGrammar): string {
  return generatePass(rules, recursion, start);
}

function instantiate(grammar: CheckedGrammar): GeneratedGrammar {
  return {
    language: structuredClone(grammar.zpeg.language),
    start: grammar.start,
    create: new Function(`return ${generate(grammar)}`)() as PassFactory,
    json: () => encodeZpeg(grammar.zpeg),
  };
}

/** JSON is full of double quotes, and a string without escapes is quicker to load. */
function singleQuoted(json: string): string {
  return `'${json.replace(/[\\']/g, "\\$&")}'`;
}
