import { CompileError, Source } from "../../../packages/diagnostics/index.ts";
import {
  type CompiledChunk,
  type Kept,
  kindOf,
  makeValue,
  payloadOf,
  type Realm,
  type SourceRequest,
  type Value,
  wordsIn,
} from "../../../packages/embed/dynamic/toolkit.ts";
import { type Chunk, Kind, Layout, NIL } from "../../../packages/hir/index.ts";
import { definedLayouts, type Layouts } from "../rules/layouts.ts";
import { Hidden } from "../rules/scopes.ts";

/** What every module starts with, in the order that `Meta.getModuleVariables` documents. */
export const CORE_NAMES: readonly string[] = [
  ...["Object", "Class", "Object metaclass", "Bool", "Fiber", "Fn", "Null", "Num"],
  ...["Sequence", "MapSequence", "SkipSequence", "TakeSequence", "WhereSequence", "List"],
  ...["String", "StringByteSequence", "StringCodePointSequence"],
  ...["Map", "MapKeySequence", "MapValueSequence", "MapEntry", "Range", "System"],
];

const VISIBLE_CORE_NAMES: ReadonlySet<string> = new Set([...CORE_NAMES, "ClassAttributes"]);

/** The name in the signature of a method or a getter. */
const CALLABLE_SIGNATURE = /^([A-Za-z]\w*)(?:\(|$)/;

/** A Wren module: its variables, and the code that has been compiled into it. */
export class WrenModule {
  readonly name: string;
  /** The source that was last loaded into it, and the way to what that imports. */
  origin: SourceRequest | undefined;
  /** Of each source that has been loaded into it, as `identityOf` gives them. */
  readonly files = new Set<string>();
  readonly layouts: Layouts = new Map();
  readonly #realm: Realm;
  readonly #variables: Kept;
  /** Its own variables, each with its place in source order. */
  readonly #declared = new Map<string, number>();
  readonly #chunks = new WeakSet<Chunk>();
  /** The source that has defined each variable. */
  readonly #sources = new Map<string, Source>();

  constructor(realm: Realm, name: string) {
    this.name = name;
    this.#realm = realm;
    this.#variables = realm.heap.keep(realm.call("newModule", realm.heap.string(name)));
  }

  /** Its own variables, in source order. */
  get declaredNames(): string[] {
    return [...this.#declared.keys()];
  }

  /** The map of their cells. */
  get variables(): Value {
    return this.#variables.value;
  }

  /** What a reload is compared with. */
  get sources(): Source[] {
    return [...new Set([...this.#sources.values(), ...(this.origin ? [this.origin.source] : [])])];
  }

  has(name: string): boolean {
    return this.#declared.has(name) || VISIBLE_CORE_NAMES.has(name);
  }

  /** A variable is null until its definition has run. */
  get hasUnsetVariables(): boolean {
    return this.declaredNames.some((name) => this.variable(name) === NIL);
  }

  variable(name: string): Value {
    return this.has(name) ? this.#realm.heap.read.cell(this.#cell(name)) : NIL;
  }

  /** Gives the function that runs the chunk's top level. Its variables exist from now on. It borrows those that it lacks. */
  instantiate(chunk: CompiledChunk, lenders: readonly WrenModule[] = []): Value {
    const topLevel = this.#realm.instantiate(chunk, this.#variablesFor(chunk, lenders));
    this.#note(chunk, chunk.moduleVariables);
    for (const name of chunk.moduleVariables) this.#sources.set(name, chunk.source);
    return topLevel;
  }

  /** Runs a reload. With `names` it is of the whole module, and those are all its variables from now on. */
  runAgain(chunk: CompiledChunk, request: SourceRequest, names: readonly string[] | undefined): void {
    const realm = this.#realm;
    const removed = names ? this.declaredNames.filter((name) => !names.includes(name)) : [];
    realm.invoke(realm.instantiate(chunk, this.#variables.value), []);

    if (names) {
      for (const name of removed) realm.call("clearCell", this.#cell(name));
      for (const name of removed) this.layouts.delete(name);
      this.#declared.clear();
      this.#sources.clear();
      this.origin = request;
    }
    this.#note(chunk, names ?? chunk.moduleVariables);
  }

  /** For `Class.method`, which may be a method of instances. */
  hasMethod(path: string): boolean {
    const [name, method] = path.split(".");
    const value = this.layouts.has(name) ? this.variable(name) : NIL;
    return kindOf(value) === Kind.class && this.#methodsOf(payloadOf(value)).some(([each]) => each === method);
  }

  #note(chunk: CompiledChunk, names: readonly string[]): void {
    this.#chunks.add(chunk);
    for (const name of names) if (!this.#declared.has(name)) this.#declared.set(name, this.#declared.size);
    for (const [name, layout] of definedLayouts.get(chunk.source) ?? []) this.layouts.set(name, layout);
  }

  /** The functions in its variables and the static methods of its classes, but not those that it has imported. */
  functions(among: readonly string[] = this.declaredNames): Map<string, Value> {
    const { heap, managed } = this.#realm;
    const functions = new Map<string, Value>();
    const add = (path: string, value: Value): void => {
      if (kindOf(value) !== Kind.function || functions.has(path)) return;

      const chunk = managed.units.functionAt(heap.read.code(value))?.chunk;
      if (chunk && this.#chunks.has(chunk)) functions.set(path, value);
    };

    const placeOf = (name: string) => this.#declared.get(name) as number;
    for (const name of among.filter((each) => this.#declared.has(each)).sort((a, b) => placeOf(a) - placeOf(b))) {
      const value = this.variable(name);
      add(name, value);
      for (const [method, code] of this.#staticMethods(value)) add(`${name}.${method}`, code);
    }
    return functions;
  }

  /** For `name`, a variable that holds a function, or `name.method`. */
  callable(path: string): Value | undefined {
    const { heap, call } = this.#realm;
    const [name, method, ...rest] = path.split(".");
    if (!this.#declared.has(name) || rest.length > 0) return undefined;
    if (method === undefined && kindOf(this.variable(name)) !== Kind.function) return undefined;

    const bound = call("bindVariable", this.#cell(name), heap.string(method ?? "call"));
    return bound === NIL ? undefined : bound;
  }

  release(): void {
    this.#variables.release();
  }

  compile(source: Source, form: "statements" | "expression" = "statements"): CompiledChunk {
    return this.#realm.compile(source, { form, hasVariable: (name) => this.has(name), grammar: this.origin?.grammar });
  }

  compileRequest({ source, grammar, tree, isEvaluated }: SourceRequest, lenders: readonly WrenModule[]): CompiledChunk {
    const hasVariable = (name: string) => this.has(name);
    if (!isEvaluated) return this.#realm.compile(source, { grammar, tree, hasVariable });

    const seesVariable = (name: string) => lenders.some((lender) => lender.has(name));
    const options = { grammar, hasVariable, seesVariable, form: "evaluation" } as const;
    try {
      // Only after `return` does a brace start a map, and not a block.
      if (/^\s*\{\s*(\}|[^{}]*:)/.test(source.text)) {
        return this.#realm.compile(new Source(source.file, `return ${source.text.trimStart()}`), options);
      }
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
    }
    return this.#realm.compile(source, options);
  }

  /** A chunk that borrows gets a map of its own, so that the module can still define those names later. */
  #variablesFor(chunk: CompiledChunk, lenders: readonly WrenModule[]): Value {
    const { heap } = this.#realm;
    const words = lenders.length === 0 ? [] : wordsIn(chunk.source);
    const isOwn = (name: string) => this.has(name) || chunk.moduleVariables.includes(name);

    const borrowed = words.flatMap((name) => {
      const lender = isOwn(name) ? undefined : lenders.find((each) => each.has(name));
      return lender ? [heap.string(name), lender.#cell(name)] : [];
    });
    if (borrowed.length === 0) return this.#variables.value;

    const own = [Hidden.module, ...VISIBLE_CORE_NAMES, ...chunk.moduleVariables, ...words.filter(isOwn)];
    const variables = heap.collection("Map");
    heap.addAll(variables, [...own.flatMap((name) => [heap.string(name), this.#cell(name)]), ...borrowed]);
    return variables;
  }

  #cell(name: string): Value {
    return this.#realm.call("cellOf", this.#variables.value, this.#realm.heap.string(name));
  }

  #staticMethods(value: Value): [name: string, code: Value][] {
    if (kindOf(value) !== Kind.class) return [];
    return this.#methodsOf(this.#realm.heap.read.word(payloadOf(value) + Layout.Class.meta));
  }

  #methodsOf(classAddress: number): [name: string, code: Value][] {
    const { read } = this.#realm.heap;
    const methods = read.word(classAddress + Layout.Class.methods);
    return read.entries(makeValue(Kind.map, methods)).flatMap(([signature, code]): [string, Value][] => {
      const name = CALLABLE_SIGNATURE.exec(read.text(signature))?.[1];
      return name === undefined ? [] : [[name, code]];
    });
  }
}
