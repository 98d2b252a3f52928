import { ConversionError, diagnose, FormatError, GrammarError, Source } from "../diagnostics/index.ts";
import { decodeSource, fileSize, onFirstUse, readBytes, writeWhole } from "../platform/index.ts";
import type { Node, TypedProgram } from "../typed-ast/index.ts";
import * as compiler from "./compiler.ts";
import { type GrammarLimits, NO_LIMITS, tooLarge, withDefaults } from "./grammar-limits.ts";
import { type GeneratedGrammar, type ParseOptions, Parser } from "./runtime/parser.ts";
import { rebuild, type TreeBuilder, treeToJson } from "./tree-builder.ts";
import type { OptionValue, Zpeg } from "./zpeg/format.ts";

const loadCompiler = onFirstUse(() => compiler);

/** Kept beside each tree, which stays plain data. */
const origins = new WeakMap<TypedProgram, LanguageGrammar>();

/** The grammar that parsed a program. */
export function grammarOf(program: TypedProgram): LanguageGrammar | undefined {
  return origins.get(program);
}

/** A language's syntax, ready to parse with. */
export class LanguageGrammar {
  readonly name: string;
  readonly version: string;
  readonly fileExtensions: readonly string[];
  readonly entryPoint: string | null;
  /** From `@builtin`: the names that source uses, and the symbols that they stand for. */
  readonly builtins: Readonly<Record<string, string>>;
  /** The bundled language whose rules and library this one uses. */
  readonly support: string | null;
  /** The other keys of `@language`, in camel case. */
  readonly options: Readonly<Record<string, OptionValue>>;
  readonly #generated: GeneratedGrammar;
  readonly #parser: Parser;
  readonly #ruleParsers = new Map<string, Parser>();

  private constructor(generated: GeneratedGrammar) {
    const language = generated.language;
    this.name = language.name;
    this.version = language.version;
    this.fileExtensions = language.fileExtensions;
    this.entryPoint = language.entryPoint;
    this.builtins = language.builtins;
    this.support = language.support;
    this.options = language.options;
    this.#generated = generated;
    this.#parser = new Parser(generated);
  }

  static compileZyn(source: string | Source, limits?: GrammarLimits): LanguageGrammar {
    return new LanguageGrammar(loadCompiler().compileZyn(toSource(source, "<grammar>"), withDefaults(limits)));
  }

  static compileZynFile(path: string, limits?: GrammarLimits): LanguageGrammar {
    const { maxBytes } = withDefaults(limits);
    if (fileSize(path) > maxBytes)
      throw new GrammarError([diagnose(new Source(path, ""), 0, "parse", tooLarge(maxBytes))]);
    return LanguageGrammar.compileZyn(new Source(path, decodeSource(readBytes(path))), limits);
  }

  /** Reads a `.zpeg` file. */
  static load(path: string, limits?: GrammarLimits): LanguageGrammar {
    const { maxBytes } = withDefaults(limits);
    try {
      if (fileSize(path) > maxBytes) throw new FormatError(tooLarge(maxBytes));
      return LanguageGrammar.fromJson(decodeSource(readBytes(path)), limits);
    } catch (error) {
      throw error instanceof FormatError ? new FormatError(`${path}: ${error.message}`) : error;
    }
  }

  static fromJson(text: string, limits?: GrammarLimits): LanguageGrammar {
    return new LanguageGrammar(loadCompiler().compileJson(String(text), withDefaults(limits)));
  }

  /** Takes the parsed JSON of a `.zpeg` file. */
  static fromModule(zpeg: Zpeg, limits?: GrammarLimits): LanguageGrammar {
    return new LanguageGrammar(loadCompiler().compileZpeg(zpeg, withDefaults(limits)));
  }

  /** Takes a parser that was generated at build time. This is code, not data, so it has to be trusted. */
  static fromGenerated(generated: GeneratedGrammar): LanguageGrammar {
    return new LanguageGrammar(generated);
  }

  save(path: string): void {
    writeWhole(path, `${this.toJson()}\n`);
  }

  toJson(): string {
    return this.#generated.json();
  }

  parse(source: string | Source, options?: ParseOptions): TypedProgram {
    const named = toSource(source, "<source>");
    const root = this.#parser.parse(named, options) as Node | null;
    if (root?.kind === "Program") {
      const program = { source: named, root };
      origins.set(program, this);
      return program;
    }

    const message = `rule '${this.#generated.start}' must build a Program, as in: -> Program { declarations }`;
    throw new GrammarError([diagnose(new Source(this.name || "<grammar>", ""), 0, "type", message)]);
  }

  parseToJson(source: string | Source, options?: ParseOptions): string {
    return treeToJson(this.parse(source, options).root);
  }

  /** Gives what `builder` makes of the root, after it has been called for every node, children first. */
  parseWithBuilder<T>(source: string | Source, builder: TreeBuilder<T>, options?: ParseOptions): T | Node {
    return rebuild(this.parse(source, options).root, builder);
  }

  /** Matches all of `source` against one rule, and gives that rule's value. For trying out a grammar. */
  parseRule(source: string | Source, rule: string, options?: ParseOptions): unknown {
    const parser =
      this.#ruleParsers.get(rule) ?? new Parser(loadCompiler().compileJson(this.toJson(), NO_LIMITS, rule));
    this.#ruleParsers.set(rule, parser);
    return parser.parse(toSource(source, "<source>"), options);
  }

  hasRule(rule: string): boolean {
    return this.#ruleParsers.has(rule) || (JSON.parse(this.toJson()) as Zpeg).rules.some(({ name }) => name === rule);
  }
}

/** The text of an ES module whose default export `LanguageGrammar.fromGenerated` takes. */
export function generateParserModule(zyn: Source): string {
  return loadCompiler().generateModule(zyn);
}

function toSource(source: string | Source, file: string): Source {
  if (typeof source === "string") return new Source(file, source);
  if (source instanceof Source) return source;
  throw new ConversionError("the source", "a string", source === null ? "null" : typeof source);
}
