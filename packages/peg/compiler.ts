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
import { findRecursion } from "./analysis/recursion.ts";
import { RuleSet } from "./analysis/rule-set.ts";
import { checkValueTypes } from "./analysis/value-types.ts";
import { generatePass } from "./generator/pass.ts";
import { readZyn } from "./reader/read.ts";
import type { GeneratedGrammar, PassFactory } from "./runtime/parser.ts";
import type { Zpeg } from "./zpeg/format.ts";
import { decodeZpeg, encodeZpeg } from "./zpeg/json.ts";

/** Ten times the largest real grammar, and few enough that a chain of them all fits the native stack. */
const MAX_RULES = 2000;

interface CompiledGrammar {
  zpeg: Zpeg;
  start: string;
  /** The source of a `PassFactory`. */
  code: string;
}

export function compileZyn(source: Source): GeneratedGrammar {
  return instantiate(compileSource(source));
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
  return instantiate(compile(decodeZpeg(value), fail, start));
}

export function generateModule(source: Source): string {
  const grammar = compileSource(source);
  return `export default {
language: JSON.parse(${singleQuoted(JSON.stringify(grammar.zpeg.language))}),
start: ${JSON.stringify(grammar.start)},
create: (${grammar.code}),
json: () => ${singleQuoted(encodeZpeg(grammar.zpeg))},
};
`;
}

function compileSource(source: Source): CompiledGrammar {
  return compile(readZyn(source), (problems) => {
    const inOrder = problems.toSorted((a, b) => a.at - b.at);
    return new GrammarError(inOrder.map(({ at, message }) => diagnose(source, at, "type", message)));
  });
}

function compile(zpeg: Zpeg, fail: (problems: Problem[]) => Error, chosenStart?: string): CompiledGrammar {
  const problems: Problem[] = [];
  const report: Report = ({ at = 0 }, message) => problems.push({ at, message });
  const stopIfWrong = (): void => {
    if (problems.length > 0) throw fail(problems);
  };

  if (zpeg.rules.length === 0) report({}, "the grammar has no rules");
  if (zpeg.rules.length > MAX_RULES) report(zpeg.rules[MAX_RULES], `a grammar can have at most ${MAX_RULES} rules`);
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
    throw error instanceof RangeError ? fail([{ at: 0, message: "the grammar's rules are nested too deeply" }]) : error;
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
