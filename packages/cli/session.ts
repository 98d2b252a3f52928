import { LanguageGrammar, type RuntimeOptions, type Tier, ZyntaxRuntime } from "../embed/index.ts";
import { extensionOf, readBytes, writeStderr } from "../platform/index.ts";
import { type CommandLine, type Option, UsageError } from "./command.ts";

const MEBIBYTE = 1024 * 1024;

export const TIER_OPTION: Record<string, Option> = {
  tier: { value: ["baseline", "standard", "optimized"], help: "Compile everything at one tier and keep it there" },
};

export const LANGUAGE_OPTIONS: Record<string, Option> = {
  grammar: { value: "FILE", help: "Read the program with this .zyn or .zpeg grammar" },
  language: { value: "NAME", help: "Read the program as this bundled language, whatever its extension" },
};

export const LIMIT_OPTIONS: Record<string, Option> = {
  fuel: { value: "N", help: "Stop after N calls and loop iterations" },
  "time-ms": { value: "N", help: "Stop after N milliseconds" },
  "memory-mb": { value: "N", help: "Cap memory at N MiB (default 1024)" },
};

/** The runtime that a command's shared options describe. */
export class Session {
  readonly runtime: ZyntaxRuntime;
  readonly #chosenLanguage: string | undefined;

  constructor(line: CommandLine, options: RuntimeOptions = {}) {
    const memoryMb = line.count("memory-mb");

    this.runtime = new ZyntaxRuntime({
      tier: line.text("tier") as Tier | undefined,
      limits: { fuel: line.count("fuel"), timeMs: line.count("time-ms"), memoryBytes: memoryMb && memoryMb * MEBIBYTE },
      onWarning: (message) => void writeStderr(`warning: ${message}\n`),
      ...options,
    });
    this.#chosenLanguage = this.#choose(line.text("grammar"), line.text("language"));
  }

  /** The language of a file that the command works on. An option outranks the extension. */
  languageOf(file: string): string {
    return this.#chosenLanguage ?? this.languageByExtension(file);
  }

  languageByExtension(file: string): string {
    const language = this.runtime.languageForExtension(extensionOf(file).toLowerCase()) ?? this.#chosenLanguage;
    if (language) return language;

    // That the file is not there is the more useful thing to hear.
    readBytes(file);

    throw new UsageError(`cannot tell the language of ${file}: give --grammar, or --language with ${this.#known()}`);
  }

  #choose(grammarFile: string | undefined, language: string | undefined): string | undefined {
    if (grammarFile !== undefined && language !== undefined) {
      throw new UsageError("give --grammar or --language, not both");
    }

    if (language !== undefined && !this.runtime.hasLanguage(language)) {
      throw new UsageError(`--language takes ${this.#known()}, not '${language}'`);
    }

    if (grammarFile === undefined) return language;

    const compiled = extensionOf(grammarFile).toLowerCase() === ".zpeg";
    const grammar = compiled ? LanguageGrammar.load(grammarFile) : LanguageGrammar.compileZynFile(grammarFile);
    const name = grammar.name.toLowerCase();

    this.runtime.registerGrammar(name, grammar);
    return name;
  }

  #known(): string {
    return `one of ${this.runtime.languages().join(", ")}`;
  }
}
