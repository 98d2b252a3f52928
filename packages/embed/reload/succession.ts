/**
 * Names the definitions of a typed module's new version. One that gets the symbol of an old one succeeds it: a function
 * takes over its table slot, and a variable or a constant its memory.
 */
import { type Definition, imageOf, type Lowering, type Naming } from "../../hir/index.ts";
import { type Cell, sizeOf, type Type, UNDEF } from "../../typed-ast/index.ts";
import { isSameType } from "../typed/compatibility.ts";

export class Succession {
  readonly #unclaimed = new Map<string, { symbol: string; type: Type }[]>();
  readonly #generation: number;
  readonly #naming = new Set<Cell>();
  #count = 0;

  constructor(old: Lowering, generation: number) {
    this.#generation = generation;
    for (const [symbol, definition] of old.produced()) {
      const key = keyOf(definition, old);
      const candidates = this.#unclaimed.get(key) ?? [];
      candidates.push({ symbol, type: definition.type });
      this.#unclaimed.set(key, candidates);
    }
  }

  /** Of those with one name and type, such as instances of a generic function, the first used succeeds the first. */
  readonly name: Naming = (definition, lowering) => {
    if (this.#unclaimed.size === 0 || this.#naming.has(definition as Cell)) return this.#fresh(definition);

    // The key of a constant names what it points to, which may lead back to it.
    if (definition.kind === "cell") this.#naming.add(definition);
    const key = keyOf(definition, lowering);
    if (definition.kind === "cell") this.#naming.delete(definition);

    const candidates = this.#unclaimed.get(key) ?? [];
    const at = candidates.findIndex(({ type }) => isSameType(type, definition.type));
    return at < 0 ? this.#fresh(definition) : candidates.splice(at, 1)[0].symbol;
  };

  /** Gives the old symbols that nothing has succeeded. Nothing will from now on. */
  finish(): string[] {
    const left = [...this.#unclaimed.values()].flat().map(({ symbol }) => symbol);
    this.#unclaimed.clear();
    return left;
  }

  #fresh({ name }: Definition): string {
    return `${name}.${this.#generation}.${this.#count++}`;
  }
}

/** A constant succeeds only one with the same contents, since old code and the module's state may still point to that. */
function keyOf(definition: Definition, lowering: Lowering): string {
  if (definition.kind === "instance") {
    const { name, source, external } = definition;
    return external ? `extern ${external.library} ${external.name}` : `function ${source.file} ${name}`;
  }

  const { name, type, value, storage, alignment } = definition;
  const layout = `${sizeOf(type)} ${alignment}`;
  if (storage === "global") return `variable ${layout} ${name}`;
  if (value === UNDEF) return `constant ${layout}`;

  const { bytes, pointers } = imageOf(type, value);
  const targets = pointers.map(({ at, target }) => [at, lowering.symbolOf(target.base as Definition), target.offset]);
  return `constant ${layout} ${bytes.join()} ${targets.join(" ")}`;
}
