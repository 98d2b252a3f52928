/** The memory that a plugin's addresses refer to, and the room in it for a call's arguments. */
import { LimitError, RuntimeError } from "../../diagnostics/index.ts";
import { PAGE_BYTES } from "../../wasm-backend/index.ts";
import type { GuestMemory } from "../engine/index.ts";

export class PluginMemory {
  readonly #wasm: WebAssembly.Memory;
  readonly #shared: GuestMemory | undefined;
  /** In a memory of the plugin's own: pages that the host has added, of which the plugin's allocator knows nothing. */
  #room = { address: 0, size: 0 };

  constructor(memory: WebAssembly.Memory | GuestMemory) {
    this.#wasm = "wasm" in memory ? memory.wasm : memory;
    this.#shared = "wasm" in memory ? memory : undefined;
  }

  get isShared(): boolean {
    return this.#shared !== undefined;
  }

  /** What it has apart from the runtime's memory. */
  get ownBytes(): number {
    return this.#shared ? 0 : this.#wasm.buffer.byteLength;
  }

  /** A bounds-checked window, which lasts until the memory grows. */
  range(address: number, length: number): Uint8Array<ArrayBuffer> {
    const { buffer } = this.#wasm;
    if (address + length > buffer.byteLength) {
      throw new RuntimeError(`${length} bytes at address ${address} are outside the plugin's memory`);
    }
    return new Uint8Array(buffer, address, length);
  }

  view(address: number, length: number): DataView {
    return new DataView(this.range(address, length).buffer, address, length);
  }

  /** Aligned to 16. A plugin runs one call at a time, so one piece is out at most. */
  borrow(size: number): number {
    if (this.#shared) return this.#shared.allocate(size);

    if (size > this.#room.size) {
      const needed = Math.ceil(size / PAGE_BYTES);
      if (!this.#grow(Math.max(needed, (2 * this.#room.size) / PAGE_BYTES)) && !this.#grow(needed)) {
        throw new LimitError("memory", `out of memory: the plugin's memory cannot grow by ${size} bytes of arguments`);
      }
    }
    return this.#room.address;
  }

  giveBack(address: number): void {
    this.#shared?.free(address);
  }

  #grow(pages: number): boolean {
    try {
      this.#room = { address: this.#wasm.grow(pages) * PAGE_BYTES, size: pages * PAGE_BYTES };
      return true;
    } catch (error) {
      if (error instanceof RangeError) return false;
      throw error;
    }
  }
}
