/** The host's part of `load`, `loadfile` and `require`. native/library/loading.zig and package.zig say what these give. */
import { CompileError, type Source } from "../../../packages/diagnostics/index.ts";
import {
  errorText,
  type Realm,
  type SourceRequest,
  STDIN,
  type Value,
} from "../../../packages/embed/dynamic/toolkit.ts";
import { NIL, TRUE } from "../../../packages/hir/index.ts";
import { decodeKeepingBytes, decodeSource, encodeKeptBytes } from "../../../packages/platform/index.ts";
import { compileChunk, mainFunction } from "./chunks.ts";
import { LuaSource, shortName } from "./source.ts";

const EXTENSION = ".lua";
const FIRST_INPUT_BYTES = 4096;

export class Loading {
  /** That of the code which last called `require`, or was last loaded by the host. */
  origin: SourceRequest | undefined;
  #hasSeveralOrigins = false;
  readonly #realm: Realm;

  constructor(realm: Realm) {
    this.#realm = realm;
  }

  compile(text: Value, name: Value, env: Value): Value {
    const realm = this.#realm;
    const chunkName = this.#text(name);
    const code = text === name ? chunkName : this.#text(text);

    // The parser would pass over what only a file may start with.
    const source = new LuaSource(shortName(chunkName), code.replace(/^[#\uFEFF]/, " $&"), chunkName, this.origin);
    try {
      return mainFunction(realm, compileChunk(realm, source), env);
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;

      const [{ file, line, message }] = error.diagnostics;
      return this.#string(`${file}:${line}: ${message}`);
    }
  }

  readFile(path: Value): Value {
    const { heap, context } = this.#realm;
    if (path === NIL) return this.#string(decodeSource(this.#standardInput()));

    const read = context.environment.files.readWhole(this.#text(path), context.engine.memory.limit);
    return typeof read === "number"
      ? heap.several([NIL, heap.string(errorText(read))])
      : this.#string(decodeSource(read));
  }

  /** A resolver of the host's answers under the name that it was asked for. A file has to be Lua's. */
  resolveImport(path: Value): Value {
    if (!this.origin) return NIL;

    const wanted = this.#text(path).replace(/^\.\//, "");
    const found: Source | undefined = this.origin.resolve(wanted, this.origin.source);
    if (!found || (found.file !== wanted && !found.file.toLowerCase().endsWith(EXTENSION))) return NIL;
    if (this.#realm.imports.isForeignPath(found.file)) return NIL;
    return this.#realm.heap.several([this.#string(found.text), this.#string(found.file)]);
  }

  /** A module is about to run. */
  enter(origin: SourceRequest): void {
    this.#hasSeveralOrigins ||= this.origin !== undefined && this.origin !== origin;
    this.origin = origin;
  }

  hasSeveralOrigins(): Value {
    return this.#hasSeveralOrigins ? TRUE : NIL;
  }

  /** After the guest has looked for its innermost frame. */
  noteImporter(): Value {
    const source = this.#realm.context.engine.foundSite?.source;
    if (source instanceof LuaSource) this.origin = source.origin ?? this.origin;
    return NIL;
  }

  #standardInput(): Uint8Array {
    const stdin = (into: Uint8Array): number => this.#realm.context.environment.read(STDIN, into);
    let bytes = new Uint8Array(FIRST_INPUT_BYTES);
    let length = 0;

    for (let count = stdin(bytes); count > 0; count = stdin(bytes.subarray(length))) {
      length += count;
      if (length < bytes.length) continue;

      this.#realm.context.engine.memory.makeRoom(length);
      const larger = new Uint8Array(2 * length);
      larger.set(bytes);
      bytes = larger;
    }
    return bytes.subarray(0, length);
  }

  #text(string: Value): string {
    return decodeKeepingBytes(this.#realm.heap.read.bytes(string));
  }

  #string(text: string): Value {
    return this.#realm.heap.string(encodeKeptBytes(text));
  }
}
