/** One dynamically typed language in one runtime, and what its `Support` works with. */
import { LinkError, type Source } from "../../diagnostics/index.ts";
import type { Chunk, Import } from "../../hir/index.ts";
import { bundledPrelude, isPreludeChunk } from "../../runtime/index.ts";
import type { Program } from "../../typed-ast/index.ts";
import type { Context } from "../context.ts";
import type { Callable, LoadedImage } from "../engine/index.ts";
import type { Language } from "../languages.ts";
import type { Value } from "./bits.ts";
import { type ChunkOptions, type CompiledChunk, compileChunk } from "./compile.ts";
import { Converter } from "./converter.ts";
import { type EntryPoints, entryPointsOf } from "./entry-points.ts";
import type { ManagedHeap } from "./heap.ts";
import { ImportedModules } from "./imported-modules.ts";
import type { DynamicLanguage, Support } from "./language.ts";
import type { Managed } from "./managed.ts";
import { Symbols } from "./symbols.ts";
import { TypeViews } from "./type-views.ts";

/** What source costs a guest that has it compiled. The host's own loads pay only for what they run. */
const STEPS_PER_COMPILE = 500;
const STEPS_PER_CHARACTER = 4;

export class Realm {
  readonly managed: Managed;
  readonly context: Context;
  readonly heap: ManagedHeap;
  readonly language: Language;
  readonly dynamic: DynamicLanguage;
  readonly image: LoadedImage;
  readonly call: EntryPoints;
  readonly convert: Converter;
  readonly symbols: Symbols;
  readonly types = new TypeViews(this);
  readonly imports: ImportedModules;
  readonly support: Support;

  constructor(managed: Managed, language: Language, dynamic: DynamicLanguage) {
    const { context } = managed;
    this.managed = managed;
    this.context = context;
    this.heap = managed.heap;
    this.language = language;
    this.dynamic = dynamic;
    this.image = context.engine.loadImage(dynamic.image(), ({ symbol }) => managed.link(symbol, this.support.services));
    const call = entryPointsOf(context.engine, this.image);
    this.call = (name, a, b, c) =>
      managed.isWithin(this) ? call(name, a, b, c) : managed.within(this, () => call(name, a, b, c));
    this.convert = new Converter(this);
    this.symbols = new Symbols(this);
    this.imports = new ImportedModules(this);
    this.support = dynamic.createSupport(this);
  }

  /** Throws a `CompileError`. A hidden source is the language's own, and has the library's syntax. */
  compile(source: Source, options?: ChunkOptions): CompiledChunk {
    const { grammar, libraryGrammar = grammar } = this.language;
    const { rules } = this.dynamic;
    if (source.isHidden) return compileChunk(libraryGrammar, rules, source, options);

    const { engine, parseOptions } = this.context;
    if (engine.isRunning) engine.spend(STEPS_PER_COMPILE + source.text.length * STEPS_PER_CHARACTER);
    this.context.makeRoomToParse(source);
    return compileChunk(options?.grammar ?? libraryGrammar, rules, source, { ...options, parseOptions });
  }

  /** A user's source, within the runtime's limits. */
  parse(source: Source, grammar = this.language.grammar): Program {
    return grammar.parse(source, this.context.parseOptions).root;
  }

  /** The file `prelude/NAME.EXT` of the language's folder, which the build has compiled. */
  library(name: string): CompiledChunk {
    return bundledPrelude(this.image.image.contents.name).chunk(name);
  }

  /** A function that runs the chunk's top level. `variables` is a map of cells by name, which linking adds to. */
  instantiate(chunk: Chunk, variables: Value): Value {
    const { id, prototype } = this.managed.units.load(chunk, this.linkToImage);
    const topLevel = this.call("instantiate", BigInt(prototype), variables, BigInt(id));

    // An image is never unloaded, and its frames hold on to no unit.
    if (isPreludeChunk(chunk)) this.heap.keep(topLevel);
    return topLevel;
  }

  /** The result may be `several`, and is valid until the guest next runs. */
  invoke(callee: Value, args: readonly Value[]): Value {
    return this.call("invoke", callee, this.heap.pass(args));
  }

  symbolChanged(name: string): void {
    this.heap.scope(() => {
      this.types.update();
      this.symbols.refresh(name);
      this.support.symbolChanged?.(name);
    });
  }

  readonly linkToImage = ({ symbol }: Import): Callable => {
    if (this.image.has(symbol)) return this.image.callable(symbol);
    throw new LinkError(symbol, `${this.language.name} does not define '${symbol}'`);
  };
}
