/** A dynamic guest's results with their kinds spelled out. */
import { Kind } from "../../hir/index.ts";
import type { PlainFunction } from "../modules.ts";
import type { ZyntaxValue } from "../values/zyntax-value.ts";
import { isSmallInteger, kindOf, type Value } from "./bits.ts";
import { Handle } from "./handle.ts";
import type { Realm } from "./realm.ts";

export function tagResult(realm: Realm, result: Value): ZyntaxValue {
  const values = realm.heap.read.results(result);
  const tagger = new Tagger(realm.dynamic.hasIntegers);
  const tagged = realm.convert.toHost(values, "the result").map((copy, index): ZyntaxValue => {
    const isFloat = kindOf(values[index]) === undefined && !isSmallInteger(values[index]);
    if (isFloat) return { kind: "float", value: copy as number };
    return kindOf(values[index]) === Kind.integer ? { kind: "int", value: BigInt(copy as number) } : tagger.tag(copy);
  });

  tagger.finish();
  return tagged.length > 1 ? { kind: "array", value: tagged } : (tagged[0] ?? { kind: "void" });
}

/** Inside a collection, a whole number counts as an integer where the language has them. */
class Tagger {
  readonly #hasIntegers: boolean;
  /** Iterating reaches what is added on the way, so this is the worklist too. */
  readonly #collections = new Map<object, ZyntaxValue>();

  constructor(hasIntegers: boolean) {
    this.#hasIntegers = hasIntegers;
  }

  tag(value: unknown): ZyntaxValue {
    if (typeof value === "boolean") return { kind: "bool", value };
    if (typeof value === "string") return { kind: "string", value };
    if (typeof value === "bigint") return { kind: "int", value };
    if (typeof value === "function") return { kind: "function", value: value as PlainFunction };
    if (typeof value === "number") {
      return this.#hasIntegers && Number.isSafeInteger(value)
        ? { kind: "int", value: BigInt(value) }
        : { kind: "float", value };
    }

    if (value instanceof Uint8Array) return { kind: "bytes", value };
    if (value instanceof Handle) return { kind: "handle", value };
    if (typeof value !== "object" || value === null) return { kind: "null" };

    const tagged = this.#collections.get(value) ?? { kind: Array.isArray(value) ? "array" : "map", value: [] };
    this.#collections.set(value, tagged);
    return tagged;
  }

  finish(): void {
    for (const [source, tagged] of this.#collections) {
      if (tagged.kind === "array") tagged.value = (source as unknown[]).map((item) => this.tag(item));
      if (tagged.kind !== "map") continue;

      const entries = source instanceof Map ? [...source] : Object.entries(source);
      tagged.value = entries.map(([key, value]) => [this.tag(key), this.tag(value)]);
    }
  }
}
