export type { GrammarLimits } from "./grammar-limits.ts";
export { generateParserModule, grammarOf, LanguageGrammar } from "./language-grammar.ts";
export type { GeneratedGrammar, ParseOptions } from "./runtime/parser.ts";
export type { BuiltNode, TreeBuilder } from "./tree-builder.ts";
export type { OptionValue, Zpeg } from "./zpeg/format.ts";
