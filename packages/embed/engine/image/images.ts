import type { DirectCall, HirFunction } from "../../../hir/index.ts";
import type { FailurePoint } from "../../../wasm-backend/index.ts";
import type { ImageCallable, LoadedImage } from "./loaded-image.ts";

const ALLOCATORS = ["services.allocate", "services.refill"];

/** The images in one engine. Whatever has only a slot, a record or a template's symbol finds its image here. */
export class Images {
  readonly #loaded: LoadedImage[] = [];
  readonly #directCalls = new Map<number, DirectCall>();
  readonly #bySymbol = new Map<string, ImageCallable>();

  add(image: LoadedImage): void {
    this.#loaded.push(image);
  }

  template(slot: number): HirFunction | undefined {
    return this.#first((image) => image.template(slot));
  }

  callableAt(slot: number): ImageCallable | undefined {
    return this.#first((image) => image.callableAt(slot));
  }

  isFixed(slot: number): boolean {
    return this.callableAt(slot)?.isFixed === true;
  }

  /** Gives the function in a fixed slot a symbol that every scope knows. */
  directCall(slot: number): DirectCall | undefined {
    const known = this.#directCalls.get(slot);
    const callable = known === undefined ? this.callableAt(slot) : undefined;
    if (!callable?.isFixed) return known;

    const allocates = this.#loaded.some((image) => ALLOCATORS.some((symbol) => image.slotOf(symbol) === slot));
    const call = { symbol: `slot:${slot}`, signature: callable.signature, allocates };
    this.#bySymbol.set(call.symbol, callable);
    this.#directCalls.set(slot, call);
    return call;
  }

  /** For a symbol that a template mentions. Every guest module's scope falls back on these two. */
  callable(symbol: string): ImageCallable | undefined {
    return this.#bySymbol.get(symbol) ?? this.#first(({ mentioned }) => mentioned.callables.get(symbol));
  }

  address(symbol: string): number | undefined {
    return this.#first(({ mentioned }) => mentioned.addresses.get(symbol));
  }

  failure(code: number, id: number): FailurePoint | undefined {
    return this.#first((image) => image.failure(code, id));
  }

  /** Whether `address` is in the record of an image's function whose resumer was not in place, and now is. */
  linkResumers(address: number): boolean {
    return this.#loaded.some((image) => image.linkResumers(address));
  }

  #first<Found>(find: (image: LoadedImage) => Found | undefined): Found | undefined {
    for (const image of this.#loaded) {
      const found = find(image);
      if (found !== undefined) return found;
    }
    return undefined;
  }
}
