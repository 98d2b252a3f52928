/** What the `debug` library learns from the source of a function. native/library/debug*.zig declare these. */
import { fromBoolean, type Realm, type UnitFunction, type Value } from "../../../packages/embed/dynamic/toolkit.ts";
import { type ChunkFunction, NIL } from "../../../packages/hir/index.ts";
import { encodeKeptBytes } from "../../../packages/platform/index.ts";
import { MAIN_CHUNK } from "../rules/prepare.ts";
import { LuaSource } from "./source.ts";

const PARAMETERS = /^[^(]*?(:)?[\s\w]*\(([^)]*)\)/;
const COMMENTS = /--\[(=*)\[[\s\S]*?\]\1\]|--.*/g;

export class Reflection {
  readonly #realm: Realm;

  constructor(realm: Realm) {
    this.#realm = realm;
  }

  upvalueName(fn: Value, index: Value): Value {
    const found = this.#functionOf(fn);
    if (!(found?.chunk.source instanceof LuaSource)) return NIL;

    // A function that has been reloaded may hold more than its new code captures.
    const name = found.declaration.captureNames[Number(index)];
    return name === undefined ? NIL : this.#realm.heap.string(name);
  }

  /** For `nil`, it is the function of the frame that the guest last found. */
  describeFunction(fn: Value): Value {
    if (fn !== NIL) {
      const found = this.#functionOf(fn);
      return found?.chunk.source instanceof LuaSource ? this.#describe(found.chunk.source, found.declaration) : NIL;
    }

    const running = this.#functionOfFrame();
    return running ? this.#describe(running.source, running.declaration) : NIL;
  }

  /** The table slot of the function of the frame that the guest last found. */
  codeOfFrame(): Value {
    const running = this.#functionOfFrame();
    const slot = running && this.#realm.managed.units.slotOf(running.declaration);
    return slot === undefined ? NIL : BigInt(slot);
  }

  #functionOfFrame(): { source: LuaSource; declaration: ChunkFunction } | undefined {
    const site = this.#realm.context.engine.foundSite;
    if (!(site?.source instanceof LuaSource)) return undefined;

    const { function: wanted, offset, source } = site;
    const around = source.functions.findLast(
      ({ name, start, end }) => name === wanted && start <= offset && offset <= end,
    );
    return { source, declaration: around ?? source.functions[0] };
  }

  #functionOf(fn: Value): UnitFunction | undefined {
    const { heap, managed } = this.#realm;
    return managed.units.functionAt(heap.read.code(fn));
  }

  #describe(source: LuaSource, declaration: ChunkFunction): Value {
    const { heap } = this.#realm;
    const { start, end, captureNames } = declaration;
    const isMain = declaration.name === MAIN_CHUNK;
    const lineAt = (offset: number): Value => (isMain ? 0n : BigInt(source.position(offset).line));
    const params = isMain ? ["..."] : parametersOf(source.text.slice(start, end));
    const isVariadic = params.at(-1) === "...";

    return heap.several([
      heap.string(encodeKeptBytes(source.chunkName)),
      heap.string(encodeKeptBytes(source.file)),
      lineAt(start),
      lineAt(end - 1),
      BigInt(captureNames.length),
      BigInt(params.length - Number(isVariadic)),
      fromBoolean(isVariadic),
      isMain ? source.main : NIL,
    ]);
  }
}

/** A frame does not lead to its closure, so its parameters are read from the text. */
function parametersOf(definition: string): string[] {
  const [, colon, list = ""] = PARAMETERS.exec(definition.replace(COMMENTS, " ")) ?? [];
  return [...(colon ? ["self"] : []), ...(list.match(/\w+|\.\.\./g) ?? [])];
}
