/** Nested scopes of names, with look-up in constant time however deep they are. */
export class Scopes<T> {
  readonly #visible = new Map<string, T | undefined>();
  /** Each declaration in an open scope, and what its name meant before it. */
  readonly #names: string[] = [];
  readonly #shadowed: (T | undefined)[] = [];

  /** Give it to `release` to end the scope of everything that is declared from now on. */
  get mark(): number {
    return this.#names.length;
  }

  declare(name: string, meaning: T): void {
    this.#names.push(name);
    this.#shadowed.push(this.#visible.get(name));
    this.#visible.set(name, meaning);
  }

  lookup(name: string): T | undefined {
    return this.#visible.get(name);
  }

  release(mark: number): void {
    while (this.#names.length > mark) this.#visible.set(this.#names.pop() as string, this.#shadowed.pop());
  }
}
