import { ConversionError } from "../../diagnostics/index.ts";
import { sizeOf, type Type } from "../../typed-ast/index.ts";
import type { GuestMemory, RawValue } from "../engine/index.ts";
import { CopyBudget } from "../values/copy-budget.ts";
import { describe } from "../values/describe.ts";
import { SCRATCH_ALIGNMENT, type Scratch } from "../values/scratch.ts";
import { roomForText, writeText } from "../values/text.ts";
import type { Boundary } from "./boundary.ts";
import { expectation } from "./scalars.ts";

/** Deeper than data is nested, and far from the end of the native stack. It is also what stops a cycle. */
const MAX_DEPTH = 500;
/** How much of a long path an error shows. */
const MAX_SHOWN_STEPS = 8;

/** The state of converting the values of one call: where in them it is, and the guest memory that it borrowed. */
export class Transfer {
  readonly boundary: Boundary;
  readonly memory: GuestMemory;
  /** Such as "argument 2 of add". */
  place = "";
  /** Whether what is read goes to a host function, which may change a mutable slice. */
  isLending = false;
  readonly #scratch: Scratch | null;
  readonly #scratchMark: number;
  // Most calls need none of these.
  #retained: object[] | undefined;
  #path: (string | number)[] | undefined;
  #borrowed: number[] | undefined;
  #writeBacks: (() => void)[] | undefined;
  #budget: CopyBudget | undefined;

  /** With `scratch`, it has to be released before any transfer that was made earlier. */
  constructor(boundary: Boundary, scratch: Scratch | null = null) {
    this.#scratch = scratch;
    this.#scratchMark = scratch?.used ?? 0;
    this.boundary = boundary;
    this.memory = boundary.memory;
  }

  get hasMemory(): boolean {
    return this.#borrowed !== undefined;
  }

  enter(step: string | number): void {
    this.#path ??= [];
    if (this.#path.push(step) > MAX_DEPTH) this.fail(`a value nested at most ${MAX_DEPTH} deep`, "a deeper one");
  }

  leave(): void {
    this.#path?.pop();
  }

  /** Accounts for memory that the host is about to hold. */
  spend(bytes: number): void {
    this.#budget ??= new CopyBudget(this.memory.limit);
    this.#budget.spend(bytes, this.place);
  }

  mismatch(type: Type, value: unknown): never {
    this.fail(expectation(type), describe(value));
  }

  fail(expected: string, actual: string): never {
    const path = this.#path ?? [];
    const shown = path.slice(0, MAX_SHOWN_STEPS);
    const steps = shown.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("");
    const rest = shown.length < path.length ? "…" : "";
    throw new ConversionError(steps === "" ? this.place : `${this.place}, at ${steps}${rest}`, expected, actual);
  }

  /** Zeroed memory that lasts until `release`. */
  borrow(size: number, alignment = SCRATCH_ALIGNMENT): number {
    const taken = this.#scratch && alignment <= SCRATCH_ALIGNMENT ? this.#scratch.take(size) : 0;
    if (taken !== 0) return taken;

    this.memory.makeRoom(size);
    const address = this.memory.allocate(Math.max(size, 1), alignment);
    this.#borrowed ??= [];
    this.#borrowed.push(address);
    return address;
  }

  borrowFor(type: Type): number {
    return this.borrow(sizeOf(type));
  }

  /** Copies text to memory, with a zero after it, and appends its address and length to `raws`. */
  passText(text: string, raws: RawValue[]): void {
    const room = roomForText(text);
    const address = this.borrow(room + 1);
    raws.push(address | 0, writeText(text, this.memory.bytes, address, room));
  }

  /** The guest is using memory that goes when `owner` is collected. */
  retain(owner: object): void {
    this.#retained ??= [];
    this.#retained.push(owner);
  }

  /** A mutable slice crosses as a copy, so what the callee changes is copied back when it returns. */
  afterCall(writeBack: () => void): void {
    this.#writeBacks ??= [];
    this.#writeBacks.push(writeBack);
  }

  finishCall(): void {
    if (this.#writeBacks) for (const writeBack of this.#writeBacks.splice(0)) writeBack();
  }

  release(): void {
    if (this.#scratch) this.#scratch.used = this.#scratchMark;
    if (this.#borrowed) for (const address of this.#borrowed.splice(0)) this.memory.free(address);
  }
}
