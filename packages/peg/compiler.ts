/** The grammar compiler: `.zyn` → `.zpeg` → JavaScript. Bundled languages run without it. */
import {
  diagnose,
  exceedsBytes,
  FormatError,
  GrammarError,
  isStackOverflow,
  nearMisses,
  Source,
  suggest,
  withoutByteOrderMark,
  ZyntaxError,
} from "../diagnostics/index.ts";
import { checkRecursion, checkRules, type Problem, type Report } from "./analysis/check.ts";
import { findRecursion } from "./analysis/recursion.ts";
import { RuleSet } from "./analysis/rule-set.ts";
import { checkValueTypes } from "./analysis/value-types.ts";
import { generatePass } from "./generator/pass.ts";
import { DEFAULT_LIMITS, type GrammarLimits, tooLarge } from "./grammar-limits.ts";
import { readZyn } from "./reader/read.ts";
import type { GeneratedGrammar, PassFactory } from "./runtime/parser.ts";
import type { Zpeg } from "./zpeg/format.ts";
import { decodeZpeg, encodeZpeg } from "./zpeg/json.ts";

type Limits = Required<GrammarLimits>;

const TOO_DEEP = "the grammar's rules are nested too deeply";

interface CompiledGrammar {
  zpeg: Zpeg;
  start: string;
  /** The source of a `PassFactory`. */
  code: string;
}

export function compileZyn(source: Source, limits = DEFAULT_LIMITS): GeneratedGrammar {
  const refusal = (message: string) => new GrammarError([diagnose(new Source(source.file, ""), 0, "parse", message)]);
  if (exceedsBytes(source.text, limits.maxBytes)) throw refusal(tooLarge(limits.maxBytes));

  try {
    return instantiate(compileSource(source, limits));
  } catch (error) {
    throw isStackOverflow(error) ? refusal(TOO_DEEP) : error;
  }
}

export function compileJson(text: string, limits: Limits, start?: string): GeneratedGrammar {
  if (exceedsBytes(text, limits.maxBytes)) throw new FormatError(tooLarge(limits.maxBytes));

  let value: unknown;
  try {
    value = JSON.parse(withoutByteOrderMark(text));
  } catch {
    const isOurs = /^\s*\{\s*"format"\s*:\s*"zpeg"/.test(text);
    throw new FormatError(isOurs ? "the .zpeg is cut short or damaged: it is not JSON" : "this is not a .zpeg grammar");
  }
  return compileZpeg(value, limits, start);
}

export function compileZpeg(value: unknown, limits: Limits, start?: string): GeneratedGrammar {
  const fail = ([problem]: Problem[]): Error => new FormatError(`the .zpeg is damaged: ${problem.message}`);
  try {
    return instantiate(compile(decodeZpeg(value, limits.maxNesting), limits, fail, start));
  } catch (error) {
    throw isStackOverflow(error) ? new FormatError(TOO_DEEP) : error;
  }
}

export function generateModule(source: Source): string {
  const grammar = compileSource(source, DEFAULT_LIMITS);
  return `export default {
language: JSON.parse(${singleQuoted(JSON.stringify(grammar.zpeg.language))}),
start: ${JSON.stringify(grammar.start)},
create: (${grammar.code}),
json: () => ${singleQuoted(encodeZpeg(grammar.zpeg))},
};
`;
}

function compileSource(source: Source, limits: Limits): CompiledGrammar {
  return compile(readZyn(source, limits.maxNesting), limits, (problems) => {
    const inOrder = problems.toSorted((a, b) => a.at - b.at);
    return new GrammarError(inOrder.map(({ at, message }) => diagnose(source, at, "type", message)));
  });
}

function compile(
  zpeg: Zpeg,
  { maxRules }: Limits,
  fail: (problems: Problem[]) => Error,
  chosenStart?: string,
): CompiledGrammar {
  const problems: Problem[] = [];
  const report: Report = ({ at = 0 }, message) => problems.push({ at, message });
  const stopIfWrong = (): void => {
    if (problems.length > 0) throw fail(problems);
  };

  if (zpeg.rules.length === 0) report({}, "the grammar has no rules");
  if (zpeg.rules.length > maxRules) report(zpeg.rules[maxRules], `a grammar can have at most ${maxRules} rules`);
  stopIfWrong();

  const names = zpeg.rules.map(({ name }) => name);
  const start = chosenStart ?? (names.includes("program") ? "program" : names[0]);
  if (!names.includes(start)) throw new ZyntaxError(`unknown rule '${start}'${suggest(nearMisses(start, names))}`);

  try {
    const rules = new RuleSet(zpeg.rules);
    checkRules(zpeg.rules, rules, report);
    stopIfWrong();

    const recursion = findRecursion(rules, start);
    checkRecursion(rules, recursion, report);
    checkValueTypes(rules, report);
    stopIfWrong();

    return { zpeg, start, code: generatePass(rules, recursion, start) };
  } catch (error) {
    throw error instanceof RangeError ? fail([{ at: 0, message: TOO_DEEP }]) : error;
  }
}

function instantiate(grammar: CompiledGrammar): GeneratedGrammar {
  return {
    language: structuredClone(grammar.zpeg.language),
    start: grammar.start,
    create: new Function(`return ${grammar.code}`)() as PassFactory,
    json: () => encodeZpeg(grammar.zpeg),
  };
}

/** JSON is full of double quotes, and a string without escapes is quicker to load. */
function singleQuoted(json: string): string {
  return `'${json.replace(/[\\']/g, "\\$&")}'`;
}
