/** Runs generated code: one fast pass, and after a failure a second one that notes what it expected. */
import { CompileError, diagnose, type Source } from "../../diagnostics/index.ts";
import type { LanguageInfo } from "../zpeg/format.ts";
import { ACTION_FUNCTIONS, Refusal } from "./action-functions.ts";
import { type Input, prepareInput } from "./input.ts";
import { Expectations, explain } from "./syntax-errors.ts";

/** Far deeper than people nest, and shallow enough that no later pass overflows the native stack. */
export const MAX_NESTING = 400;

export interface ParseOptions {
  /** How many brackets, blocks and prefix operators may be open at once. */
  maxNesting?: number;
}

/** Gives the start rule's value, or `undefined` if the input does not match. */
export type Pass = (input: Input, expectations?: Expectations) => unknown;

export type PassFactory = (functions: typeof ACTION_FUNCTIONS, refusal: typeof Refusal) => Pass;

/** The default export of a generated parser module. */
export interface GeneratedGrammar {
  language: LanguageInfo;
  builder: PassFactory;
  explainer: PassFactory;
  json(): string;
}

export class Parser {
  readonly #grammar: GeneratedGrammar;
  #build: Pass | undefined;
  #explain: Pass | undefined;

  constructor(grammar: GeneratedGrammar) {
    this.#grammar = grammar;
  }

  parse(source: Source, options: ParseOptions = {}): unknown {
    const input = prepareInput(source.text, options.maxNesting ?? MAX_NESTING);
    const failure = (at: number, message: string): CompileError =>
      new CompileError([diagnose(source, at, "parse", message)]);

    const expectations = new Expectations();
    try {
      this.#build ??= this.#grammar.builder(ACTION_FUNCTIONS, Refusal);
      const value = this.#build(input);
      if (value !== undefined) return value;

      this.#explain ??= this.#grammar.explainer(ACTION_FUNCTIONS, Refusal);
      this.#explain(input, expectations);
    } catch (error) {
      if (error instanceof Refusal) throw failure(error.at, error.message);
      if (error instanceof RangeError) throw failure(input.begin, "the source is nested too deeply for the stack");
      throw error;
    }

    const { at, message } = explain(input, expectations);
    throw failure(at, message);
  }
}
