/** From source in a dynamically typed language to a chunk. */
import type { Source } from "../../diagnostics/index.ts";
import { type Chunk, lowerChunk } from "../../hir/index.ts";
import type { LanguageGrammar } from "../../peg/index.ts";
import { type DynamicRules, type PrepareContext, resolve } from "../../typed-ast/index.ts";

export interface CompiledChunk extends Chunk {
  /** What its top level declares, in source order. */
  readonly moduleVariables: readonly string[];
}

export type ChunkOptions = Partial<Pick<PrepareContext, "form" | "hasVariable">>;

export function compileChunk(
  grammar: LanguageGrammar,
  rules: DynamicRules,
  source: Source,
  { form = "statements", hasVariable = () => false }: ChunkOptions = {},
): CompiledChunk {
  const parsed = grammar.parse(source);
  const root = rules.prepare?.(parsed, { form, hasVariable, isPrelude: source.isHidden }) ?? parsed.root;
  const resolved = resolve({ source, root }, rules);
  const { anchor, data, functions } = lowerChunk(resolved);
  return { source, anchor, data, functions, moduleVariables: resolved.moduleVariables };
}
