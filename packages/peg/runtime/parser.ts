/** Runs a generated parser, and after a failure finds out why. */
import { CompileError, diagnose, type Source } from "../../diagnostics/index.ts";
import { onFirstUse } from "../../platform/index.ts";
import * as explain from "../explainer/explain.ts";
import type { LanguageInfo, Zpeg } from "../zpeg/format.ts";
import { ACTION_FUNCTIONS, Refusal } from "./action-functions.ts";
import { type Input, makeTable, prepareInput } from "./input.ts";

const loadExplain = onFirstUse(() => explain);

/** Far deeper than people nest, and shallow enough that no later pass overflows the native stack. */
export const MAX_NESTING = 400;

export interface ParseOptions {
  /** How many brackets, blocks and prefix operators may be open at once. */
  maxNesting?: number;
}

/** Gives the start rule's value, or `undefined` if the input does not match. */
export type Pass = (input: Input) => unknown;

export type PassFactory = (
  functions: typeof ACTION_FUNCTIONS,
  refusal: typeof Refusal,
  table: typeof makeTable,
) => Pass;

/** The default export of a generated parser module. */
export interface GeneratedGrammar {
  language: LanguageInfo;
  start: string;
  create: PassFactory;
  json(): string;
}

export class Parser {
  readonly #grammar: GeneratedGrammar;
  #pass: Pass | undefined;
  #explain: ((input: Input) => Refusal) | undefined;

  constructor(grammar: GeneratedGrammar) {
    this.#grammar = grammar;
  }

  parse(source: Source, options: ParseOptions = {}): unknown {
    const grammar = this.#grammar;
    const input = prepareInput(source.text, options.maxNesting ?? MAX_NESTING);
    try {
      this.#pass ??= grammar.create(ACTION_FUNCTIONS, Refusal, makeTable);
      const value = this.#pass(input);
      if (value !== undefined) return value;

      this.#explain ??= loadExplain().createExplainer((JSON.parse(grammar.json()) as Zpeg).rules, grammar.start);
      throw this.#explain(input);
    } catch (error) {
      const cause =
        error instanceof RangeError ? new Refusal(0, "the source is nested too deeply for the stack") : error;
      throw cause instanceof Refusal ? new CompileError([diagnose(source, cause.at, "parse", cause.message)]) : cause;
    }
  }
}
