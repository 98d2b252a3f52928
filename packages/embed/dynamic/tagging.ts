/** A dynamic guest's results with their kinds spelled out. */
import type { PlainFunction } from "../modules.ts";
import type { HostTypes } from "../values/host-types.ts";
import type { ZyntaxValue } from "../values/zyntax-value.ts";
import type { Value } from "./bits.ts";
import { Handle } from "./handle.ts";
import type { Realm } from "./realm.ts";
import { HostCopy } from "./to-host.ts";

export function tagResult(realm: Realm, result: Value): ZyntaxValue {
  const copies = new HostCopy(realm, "the result", true).of(realm.heap.read.results(result));
  const tagger = new Tagger(realm.context.linker.types);
  const tagged = copies.map((copy) => tagger.tag(copy));

  tagger.finish();
  return tagged.length > 1 ? { kind: "array", value: tagged } : (tagged[0] ?? { kind: "void" });
}

class Tagger {
  readonly #types: HostTypes;
  /** Iterating reaches what is added on the way, so this is the worklist too. */
  readonly #collections = new Map<object, ZyntaxValue>();

  constructor(types: HostTypes) {
    this.#types = types;
  }

  tag(value: unknown): ZyntaxValue {
    if (typeof value === "boolean") return { kind: "bool", value };
    if (typeof value === "string") return { kind: "string", value };
    if (typeof value === "bigint") return { kind: "int", value };
    if (typeof value === "function") return { kind: "function", value: value as PlainFunction };
    if (typeof value === "number") return { kind: "float", value };
    if (typeof value !== "object" || value === null) return { kind: "null" };

    if (this.#types.of(value)) return { kind: "object", value };
    if (value instanceof Uint8Array) return { kind: "bytes", value };
    if (value instanceof Handle) return { kind: "handle", value };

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
