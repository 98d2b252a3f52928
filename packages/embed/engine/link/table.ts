import { LimitError } from "../../../diagnostics/index.ts";
import type { Signature } from "../../../hir/index.ts";

/** Anything in the table. `slot` is also its value as a function pointer. */
export interface Callable {
  readonly slot: number;
  readonly signature: Signature;
  /** Its slot is filled, and never changes while a caller lives. Callers then bypass the table. */
  readonly isFixed?: boolean;
}

/** A slot that stands for another callable. Callers linked to it follow `redirect`. */
export interface ExportSlot extends Callable {
  readonly target: Callable;
  redirect(target: Callable): void;
  release(): void;
}

const INITIAL_SLOTS = 64;
/** Each importer of the table holds 20 bytes a slot, so this is already 20 MB apiece. */
const MAX_SLOTS = 1 << 20;

/** The function table. Slot 0 stays empty, so a call through a null pointer traps. */
export class FunctionTable {
  readonly wasm = new WebAssembly.Table({ element: "anyfunc", initial: INITIAL_SLOTS });
  readonly #free: number[] = [];
  /** For a slot, those that mirror it. */
  readonly #mirrors = new Map<number, Set<number>>();
  #next = 1;

  allocate(): number {
    const reused = this.#free.pop();
    return reused ?? this.allocateRange(1);
  }

  /** Returns the first of `count` slots in a row. */
  allocateRange(count: number): number {
    const first = this.#next;
    const end = first + count;
    if (end > MAX_SLOTS) throw new LimitError("memory", `a runtime holds at most ${MAX_SLOTS} functions`);

    if (end > this.wasm.length) this.wasm.grow(2 ** Math.ceil(Math.log2(end)) - this.wasm.length);
    this.#next = end;
    return first;
  }

  set(slot: number, code: unknown): void {
    this.wasm.set(slot, code);
    this.updateMirrors(slot);
  }

  /** For a slot that an instantiation has just filled. */
  updateMirrors(slot: number): void {
    for (const mirror of this.#mirrors.get(slot) ?? []) this.set(mirror, this.wasm.get(slot));
  }

  free(slot: number): void {
    this.set(slot, null);
    this.#mirrors.delete(slot);
    this.#free.push(slot);
  }

  /** `retire` runs its argument once no running code can still call the slot. */
  exportSlot(first: Callable, retire: (free: () => void) => void): ExportSlot {
    const slot = this.allocate();
    let target = first;
    let isReleased = false;

    const detach = (): void => {
      this.#mirrors.get(target.slot)?.delete(slot);
    };
    const redirect = (next: Callable): void => {
      if (isReleased || this.#leadsTo(slot, next.slot)) return;
      detach();
      target = next;
      this.#mirrors.set(next.slot, (this.#mirrors.get(next.slot) ?? new Set<number>()).add(slot));
      this.set(slot, this.wasm.get(next.slot));
    };
    const release = (): void => {
      if (isReleased) return;
      isReleased = true;
      retire(() => {
        detach();
        this.free(slot);
      });
    };

    redirect(first);
    return {
      slot,
      get signature() {
        return target.signature;
      },
      get target() {
        return target;
      },
      redirect,
      release,
    };
  }

  /** Whether `other` already shows what `slot` holds, so that pointing `slot` at it would close a circle. */
  #leadsTo(slot: number, other: number): boolean {
    return slot === other || [...(this.#mirrors.get(slot) ?? [])].some((mirror) => this.#leadsTo(mirror, other));
  }
}
