/** From source in a dynamically typed language to a chunk. */
import { refusingOverflow, type Source } from "../../diagnostics/index.ts";
import { type Chunk, lowerChunk } from "../../hir/index.ts";
import type { LanguageGrammar, ParseOptions } from "../../peg/index.ts";
import { type DynamicRules, type PrepareContext, type Program, resolve } from "../../typed-ast/index.ts";

export interface CompiledChunk extends Chunk {
  /** What its top level declares, in source order. */
  readonly moduleVariables: readonly string[];
}

export interface ChunkOptions extends Partial<Pick<PrepareContext, "form" | "hasVariable" | "seesVariable">> {
  /** Default: the language's own. */
  grammar?: LanguageGrammar;
  parseOptions?: ParseOptions;
  /** In place of parsing the source. */
  tree?: () => Program;
  /** Changes the tree once the language has prepared it. */
  revise?: (prepared: Program) => Program;
}

export function compileChunk(
  grammar: LanguageGrammar,
  rules: DynamicRules,
  source: Source,
  {
    form = "statements",
    hasVariable = () => false,
    seesVariable = () => false,
    tree,
    revise,
    parseOptions,
  }: ChunkOptions = {},
): CompiledChunk {
  const parsed = tree ? { source, root: tree() } : grammar.parse(source, parseOptions);
  const context = { form, hasVariable, seesVariable, isPrelude: source.isHidden };
  const root = refusingOverflow(source, () => rules.prepare?.(parsed, context)) ?? parsed.root;
  const resolved = resolve({ source, root: revise?.(root) ?? root }, rules);
  const { anchor, data, functions } = lowerChunk(resolved);
  return { source, anchor, data, functions, moduleVariables: resolved.moduleVariables };
}

/** Every word of a source, which includes every name that it mentions. */
export function wordsIn({ text }: Source): string[] {
  return [...new Set(text.match(/[\p{L}_][\p{L}\p{N}_]*/gu))];
}
