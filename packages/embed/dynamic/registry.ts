/** Gives things small numbers, by which guest memory can name them. A number is used again once it is free. */
export class Registry<Item> {
  readonly #items: (Item | undefined)[] = [];
  readonly #free: number[] = [];

  add(item: Item): number {
    const id = this.#free.pop() ?? this.#items.length;
    this.#items[id] = item;
    return id;
  }

  get(id: number): Item | undefined {
    return this.#items[id];
  }

  remove(id: number): Item | undefined {
    const item = this.#items[id];
    if (item === undefined) return undefined;

    this.#items[id] = undefined;
    this.#free.push(id);
    return item;
  }

  *[Symbol.iterator](): Iterator<Item> {
    for (const item of this.#items) if (item !== undefined) yield item;
  }
}
