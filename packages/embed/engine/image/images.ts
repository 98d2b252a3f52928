import type { HirFunction } from "../../../hir/index.ts";
import type { FailurePoint } from "../../../wasm-backend/index.ts";
import type { ImageCallable, LoadedImage } from "./loaded-image.ts";

/** The images in one engine. Whatever has only a slot, a record or a template's symbol finds its image here. */
export class Images {
  readonly #loaded: LoadedImage[] = [];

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

  /** For a symbol that a template mentions. Every guest module's scope falls back on these two. */
  callable(symbol: string): ImageCallable | undefined {
    return this.#first(({ mentioned }) => mentioned.callables.get(symbol));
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
