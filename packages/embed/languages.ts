import { bundledLanguages } from "../../languages/index.ts";
import { nearMisses, suggest, ZyntaxError } from "../diagnostics/index.ts";
import { LanguageGrammar } from "../peg/index.ts";
import { extensionOf } from "../platform/index.ts";
import type { LanguageRules } from "../typed-ast/index.ts";
import type { DynamicLanguage } from "./dynamic/language.ts";
import { reject } from "./values/describe.ts";

/** A grammar, and what a grammar cannot say. */
export interface Language {
  readonly name: string;
  readonly grammar: LanguageGrammar;
  readonly rules?: LanguageRules;
  /** Makes it dynamically typed, and then `rules` is not used. */
  readonly dynamic?: DynamicLanguage;
  /** Parses the library that the rules bring, where that is written in another syntax than the user's files. */
  readonly libraryGrammar?: LanguageGrammar;
  /** In a statically typed language, the rule that `eval` parses with. Default: `expression` or `expr`. */
  readonly evalRule?: string;
  /** The error that a test returns to say that it did not run. */
  readonly skipError?: string;
}

export interface LazyLanguage {
  readonly name: string;
  readonly fileExtensions: readonly string[];
  load(): Language;
}

export interface GrammarOptions {
  /** In place of those that the grammar asks for with `support`. */
  rules?: LanguageRules;
}

/** The language that a grammar defines, with the support that it asks for. */
export function languageOf(name: string, grammar: LanguageGrammar, { rules }: GrammarOptions = {}): Language {
  if (!(grammar instanceof LanguageGrammar)) reject("the grammar", "a LanguageGrammar", grammar);

  const support = grammar.support === null ? undefined : bundled(grammar.support).load();
  return { ...support, name, grammar, rules: rules ?? support?.rules, libraryGrammar: support?.grammar };
}

function bundled(name: string): LazyLanguage {
  const found = bundledLanguages.find((language) => language.name === name);
  if (found) return found;

  const names = bundledLanguages.map((language) => language.name);
  throw unknownLanguage(name, names);
}

function unknownLanguage(name: string, known: string[]): ZyntaxError {
  const hint = suggest(nearMisses(String(name), known)) || `; the languages are: ${known.join(", ") || "none"}`;
  return new ZyntaxError(`no language named '${name}'${hint}`);
}

function normalizeExtension(extension: string): string {
  return extension.replace(/^\./, "").toLowerCase();
}

/** The languages of one runtime. */
export class LanguageRegistry {
  readonly #languages = new Map<string, LazyLanguage>();

  constructor(chosen?: readonly (string | Language)[]) {
    for (const choice of chosen ?? bundledLanguages.map(({ name }) => name)) {
      if (typeof choice === "string") this.#languages.set(choice, bundled(choice));
      else if (choice?.grammar instanceof LanguageGrammar) this.register(choice);
      else reject("the option languages", "names or imported languages", choice);
    }
  }

  register(language: Language): void {
    const { name, grammar } = language;

    // The order of the map is the order of registration, in which the last claim to an extension wins.
    this.#languages.delete(name);
    this.#languages.set(name, { name, fileExtensions: grammar.fileExtensions, load: () => language });
  }

  names(): string[] {
    return [...this.#languages.keys()];
  }

  has(name: string): boolean {
    return this.#languages.has(name);
  }

  get(name: string): Language {
    const language = this.#languages.get(name);
    if (!language) throw unknownLanguage(name, this.names());
    return language.load();
  }

  nameForExtension(extension: string): string | undefined {
    const wanted = normalizeExtension(extension);
    const claims = ({ fileExtensions }: LazyLanguage) => fileExtensions.map(normalizeExtension).includes(wanted);
    return [...this.#languages.values()].findLast(claims)?.name;
  }

  /** With their dots, in the order of registration. */
  extensions(): string[] {
    const all = [...this.#languages.values()].flatMap(({ fileExtensions }) => fileExtensions);
    return [...new Set(all.map((extension) => `.${normalizeExtension(extension)}`))];
  }

  forFile(path: string): Language {
    const name = this.nameForExtension(extensionOf(path));
    if (name !== undefined) return this.get(name);

    const known = this.extensions();
    throw new ZyntaxError(`cannot tell the language of ${path}; the known extensions are: ${known.join(", ")}`);
  }
}
