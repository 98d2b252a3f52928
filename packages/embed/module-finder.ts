/** What a guest's import finds in other languages. Each language looks for its own modules first, in its own way. */
import { extensionOf } from "../platform/index.ts";
import type { SourceRequest } from "./dynamic/language.ts";
import { identityOf } from "./imports.ts";
import type { Language, LanguageRegistry } from "./languages.ts";
import type { LoadedModule, ModuleSet } from "./modules.ts";
import { moduleNameOf, type Unit } from "./unit.ts";

interface Origin {
  readonly language: Language;
  /** As `identityOf` gives it. Source text from the host has none. */
  file: string | undefined;
  readonly unit: Unit;
}

const RELATIVE = /^\.\.?\//;

export class ModuleFinder {
  readonly #modules: ModuleSet;
  readonly #languages: LanguageRegistry;
  readonly #load: (unit: Unit) => LoadedModule;
  /** Of every module that is loaded, or is on its way. */
  readonly #origins = new Map<LoadedModule, Origin>();
  readonly #loading = new Set<LoadedModule>();

  constructor(modules: ModuleSet, languages: LanguageRegistry, load: (unit: Unit) => LoadedModule) {
    this.#modules = modules;
    this.#languages = languages;
    this.#load = load;
  }

  /** From now on an import finds the module and does not load it again, which is what ends a cycle. */
  begin(module: LoadedModule, unit: Unit): void {
    const { language, source, isFile, resolve } = unit;
    this.#origins.set(module, { language, file: isFile || resolve ? identityOf(source.file) : undefined, unit });
    this.#loading.add(module);
  }

  finish(module: LoadedModule): void {
    this.#loading.delete(module);
  }

  /** Source text that replaces a file's module stands for that file from then on. */
  forget(module: LoadedModule, successor?: LoadedModule): void {
    const next = successor && this.#origins.get(successor);
    if (next) next.file ??= this.#origins.get(module)?.file;

    this.#origins.delete(module);
    this.#loading.delete(module);
  }

  isLoading(module: LoadedModule): boolean {
    return this.#loading.has(module);
  }

  isFrom(module: LoadedModule, file: string): boolean {
    return this.#origins.get(module)?.file === identityOf(file);
  }

  unitOf(module: LoadedModule): Unit | undefined {
    return this.#origins.get(module)?.unit;
  }

  languageOf(module: LoadedModule): Language | undefined {
    return this.#origins.get(module)?.language;
  }

  /** A plain name is first of all that of a module that the host has loaded, and a relative path that of a file. */
  find(path: string, importer: Language, from: SourceRequest | undefined): LoadedModule | undefined {
    const byName = () => this.#loadedByHost(path.replace(/^\.\//, ""), importer);
    const byFile = () => from && this.#fromSource(path, importer, from);
    return RELATIVE.test(path) ? (byFile() ?? byName()) : (byName() ?? byFile());
  }

  isForeignPath(path: string, importer: Language): boolean {
    return this.#otherExtensions(importer).includes(extensionOf(path).toLowerCase());
  }

  /** An import replaces nothing, so a module whose usual name is taken goes by its whole path. */
  #freeName(file: string): string {
    const name = moduleNameOf(file);
    return this.#modules.find(name) || this.#latest((module) => module.name === name) ? file : name;
  }

  #loadedByHost(name: string, importer: Language): LoadedModule | undefined {
    return this.#latest((module, { language }) => {
      const isOther = language.dynamic !== importer.dynamic;
      return module.name === name && isOther && !module.isShared && !this.#modules.isImported(module);
    });
  }

  #fromSource(path: string, importer: Language, from: SourceRequest): LoadedModule | undefined {
    const paths = this.isForeignPath(path, importer)
      ? [path]
      : this.#otherExtensions(importer).map((each) => path + each);
    const bare = paths.filter((each) => each.startsWith("./")).map((each) => each.slice("./".length));

    for (const wanted of [...paths, ...bare]) {
      const source = from.resolve(wanted, from.source);
      if (!source || extensionOf(source.file).toLowerCase() !== extensionOf(wanted).toLowerCase()) continue;

      const file = identityOf(source.file);
      const known = this.#latest((_, origin) => origin.file === file);
      if (known) return known;

      const language = this.#languages.forFile(wanted);
      const isFile = source.file !== wanted;
      return this.#load({
        name: this.#freeName(file),
        language,
        source,
        isFile,
        isShared: false,
        resolve: from.resolve,
      });
    }
    return undefined;
  }

  #otherExtensions({ grammar, libraryGrammar }: Language): string[] {
    const own = [...grammar.fileExtensions, ...(libraryGrammar?.fileExtensions ?? [])];
    return this.#languages.extensions().filter((extension) => !own.includes(extension));
  }

  #latest(test: (module: LoadedModule, origin: Origin) => boolean): LoadedModule | undefined {
    return [...this.#origins].findLast(([module, origin]) => test(module, origin))?.[0];
  }
}
