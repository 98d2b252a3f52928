/** A fraction of a second, and far more than the runtime's code does between polls in a small heap. */
const BASE_TURNS = 2 ** 26;
/** A collection has no polls, and visits each word of memory a few times. */
const TURNS_PER_BYTE = 1;
const MAX_TURNS = 2 ** 32 - 1;

/** How many turns the runtime's code may take between polls. wasm-backend/glue/patience.ts says why they are counted. */
export class Patience {
  readonly left = new WebAssembly.Global({ value: "i32", mutable: true }, MAX_TURNS);
  readonly full = new WebAssembly.Global({ value: "i32", mutable: true }, MAX_TURNS);
  isWary = false;

  get isSpent(): boolean {
    return this.left.value === 0;
  }

  /** From now on there is code that can write anywhere in memory. */
  beWary(memoryBytes: number): void {
    this.isWary = true;
    this.fit(memoryBytes);
  }

  fit(memoryBytes: number): void {
    if (!this.isWary) return;

    this.full.value = Math.min(BASE_TURNS + TURNS_PER_BYTE * memoryBytes, MAX_TURNS);
    this.left.value = this.full.value;
  }
}
