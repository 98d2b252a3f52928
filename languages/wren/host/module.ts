import type { Source } from "../../../packages/diagnostics/index.ts";
import {
  type CompiledChunk,
  type Kept,
  kindOf,
  makeValue,
  payloadOf,
  type Realm,
  type SourceRequest,
  type Value,
} from "../../../packages/embed/dynamic/toolkit.ts";
import { type Chunk, Kind, Layout, NIL } from "../../../packages/hir/index.ts";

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
  readonly #realm: Realm;
  readonly #variables: Kept;
  readonly #declared = new Set<string>();
  readonly #chunks = new WeakSet<Chunk>();

  constructor(realm: Realm, name: string) {
    this.name = name;
    this.#realm = realm;
    this.#variables = realm.heap.keep(realm.call("newModule", realm.heap.string(name)));
  }

  /** Its own variables, in source order. */
  get declaredNames(): string[] {
    return [...this.#declared];
  }

  has(name: string): boolean {
    return this.#declared.has(name) || VISIBLE_CORE_NAMES.has(name);
  }

  variable(name: string): Value {
    return this.has(name) ? this.#realm.heap.read.cell(this.#cell(name)) : NIL;
  }

  /** Gives the function that runs the chunk's top level. Its variables exist from now on. */
  instantiate(chunk: CompiledChunk): Value {
    const topLevel = this.#realm.instantiate(chunk, this.#variables.value);
    this.#chunks.add(chunk);
    for (const name of chunk.moduleVariables) this.#declared.add(name);
    return topLevel;
  }

  /** The functions in its variables and the static methods of its classes, but not those that it has imported. */
  functions(): Map<string, Value> {
    const { heap, managed } = this.#realm;
    const functions = new Map<string, Value>();
    const add = (path: string, value: Value): void => {
      if (kindOf(value) !== Kind.function || functions.has(path)) return;

      const chunk = managed.units.functionAt(heap.read.code(value))?.chunk;
      if (chunk && this.#chunks.has(chunk)) functions.set(path, value);
    };

    for (const name of this.#declared) {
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
    return this.#realm.compile(source, { form, hasVariable: (name) => this.has(name) });
  }

  #cell(name: string): Value {
    return this.#realm.call("cellOf", this.#variables.value, this.#realm.heap.string(name));
  }

  #staticMethods(value: Value): [name: string, code: Value][] {
    if (kindOf(value) !== Kind.class) return [];

    const { read } = this.#realm.heap;
    const methods = read.word(read.word(payloadOf(value) + Layout.Class.meta) + Layout.Class.methods);
    return read.entries(makeValue(Kind.map, methods)).flatMap(([signature, code]): [string, Value][] => {
      const name = CALLABLE_SIGNATURE.exec(read.text(signature))?.[1];
      return name === undefined ? [] : [[name, code]];
    });
  }
}
