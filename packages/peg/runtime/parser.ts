/** Runs a generated parser, and after a failure finds out why. */
import {
  blameCharacter,
  CompileError,
  checkpoint,
  diagnose,
  exceedsBytes,
  MAX_SOURCE_BYTES,
  type Source,
  sourceTooLarge,
} from "../../diagnostics/index.ts";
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
  /** The size of the source, as UTF-8. */
  maxSourceBytes?: number;
}

/** Gives the start rule's value, or `undefined` if the input does not match. */
export type Pass = (input: Input) => unknown;

export type PassFactory = (
  functions: typeof ACTION_FUNCTIONS,
  refusal: typeof Refusal,
  table: typeof makeTable,
  progress: typeof checkpoint,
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

  parse(source: Source, { maxNesting = MAX_NESTING, maxSourceBytes = MAX_SOURCE_BYTES }: ParseOptions = {}): unknown {
    if (exceedsBytes(source.text, maxSourceBytes)) throw sourceTooLarge(source.file, maxSourceBytes);

    const grammar = this.#grammar;
    const input = prepareInput(source.text, maxNesting);
    try {
      this.#pass ??= grammar.create(ACTION_FUNCTIONS, Refusal, makeTable, checkpoint);
      const value = this.#pass(input);
      if (value !== undefined) return value;

      this.#explain ??= loadExplain().createExplainer((JSON.parse(grammar.json()) as Zpeg).rules, grammar.start);
      throw this.#explain(input);
    } catch (error) {
      const cause =
        error instanceof RangeError ? new Refusal(0, "the source is nested too deeply for the stack") : error;
      if (!(cause instanceof Refusal)) throw cause;

      const blame = cause.message.includes("(U+") ? "" : blameCharacter(source.text, cause.at);
      throw new CompileError([diagnose(source, cause.at, "parse", cause.message + blame)]);
    }
  }
}
