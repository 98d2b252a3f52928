/**
 * The handles and functions that stand for guests' objects in JavaScript, one for each object.
 *
 * A `WeakRef` keeps its target until the present job ends, whatever becomes of it. So a proxy is held plainly until
 * then, and one that is disposed within a long synchronous loop leaves nothing behind.
 */
import { payloadOf } from "./bits.ts";
import { type Reference, references } from "./handle.ts";
import type { Kept } from "./heap.ts";

/**
 * Waiting for the end of the job keeps a runtime alive, and a synchronous loop may make and drop thousands. So only the
 * latest wait. One that has been passed over holds its proxies until the end of the job in which it next makes one.
 */
const MAX_AGING = 32;

export class Proxies {
  static readonly #aging = new Set<Proxies>();

  /** Both by address. An entry's object is alive for as long as the entry's proxy is, and is not disposed. */
  readonly #young = new Map<number, object>();
  readonly #old = new Map<number, WeakRef<object>>();
  readonly #abandoned = new FinalizationRegistry<Kept>((kept) => this.#forget(kept));

  at(address: number): object | undefined {
    return this.#young.get(address) ?? this.#old.get(address)?.deref();
  }

  add(proxy: object, reference: Reference): void {
    references.set(proxy, reference);
    this.#young.set(payloadOf(reference.kept.value), proxy);

    if (Proxies.#aging.has(this)) return;

    if (Proxies.#aging.size === 0) void Promise.resolve().then(Proxies.#ageAll);
    const [oldest] = Proxies.#aging.add(this);
    if (Proxies.#aging.size > MAX_AGING) Proxies.#aging.delete(oldest);
  }

  static #ageAll(): void {
    for (const proxies of Proxies.#aging) proxies.#age();
    Proxies.#aging.clear();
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
  }

  #forget(kept: Kept): void {
    const address = payloadOf(kept.value);
    if (this.#old.get(address)?.deref() === undefined) this.#old.delete(address);
    kept.release();
  }
}
