/**
 * The handles and functions that stand for guests' objects in JavaScript, one for each object.
 *
 * A `WeakRef` keeps its target until the present job ends, whatever becomes of it. So a proxy is held plainly until
 * then, and one that is disposed within a long synchronous loop leaves nothing behind.
 */
import { payloadOf } from "./bits.ts";
import { type Reference, references } from "./handle.ts";
import type { Kept } from "./heap.ts";

export class Proxies {
  /** Both by address. An entry's object is alive for as long as the entry's proxy is, and is not disposed. */
  readonly #young = new Map<number, object>();
  readonly #old = new Map<number, WeakRef<object>>();
  readonly #abandoned = new FinalizationRegistry<Kept>((kept) => this.#forget(kept));
  #willAge = false;

  at(address: number): object | undefined {
    return this.#young.get(address) ?? this.#old.get(address)?.deref();
  }

  add(proxy: object, reference: Reference): void {
    references.set(proxy, reference);
    this.#young.set(payloadOf(reference.kept.value), proxy);

    if (!this.#willAge) void Promise.resolve().then(() => this.#age());
    this.#willAge = true;
  }

  dispose(reference: Reference): void {
    if (reference.isDisposed) return;

    const address = payloadOf(reference.kept.value);
    reference.isDisposed = true;
    reference.kept.release();
    this.#young.delete(address);
    this.#old.delete(address);
  }

  #age(): void {
    for (const [address, proxy] of this.#young) {
      this.#old.set(address, new WeakRef(proxy));
      this.#abandoned.register(proxy, (references.get(proxy) as Reference).kept);
    }
    this.#young.clear();
    this.#willAge = false;
  }

  #forget(kept: Kept): void {
    const address = payloadOf(kept.value);
    if (this.#old.get(address)?.deref() === undefined) this.#old.delete(address);
    kept.release();
  }
}
