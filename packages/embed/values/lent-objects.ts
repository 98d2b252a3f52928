/**
 * The objects that typed code has opaque pointers to.
 *
 * Such a pointer is a token, and leads nowhere. Tokens are scattered over the upper half of the address space and are
 * not used again for a long time, so one that is made up, offset or stale names no object. Typed code does not say when
 * it drops one. When many are out and no guest runs, memory is scanned, and those that are nowhere in it are forgotten.
 */
import type { Context } from "../context.ts";

/** The fewest objects that are worth a scan. */
const MIN_OBJECTS_PER_SCAN = 1024;
/** A scan reads all of memory, so there is at most one for each time that this share of it is matched by a new object. */
const BYTES_PER_OBJECT = 4096;

const FIRST_TOKEN = 0x8000_0000;
/** A token is aligned as any pointer might have to be. */
const ALIGNMENT_BITS = 4;
/** Odd, so that counting visits every token. */
const SCATTER = 0x9e37_79b1;

interface Loan {
  readonly object: object;
  readonly token: number;
  /** Since the last scan. A token that has only just been given out may not have reached memory yet. */
  isSeen: boolean;
}

export class LentObjects {
  readonly #context: Context;
  readonly #byToken = new Map<number, Loan>();
  readonly #byObject = new Map<object, Loan>();
  #count = 0;
  #scanAt = MIN_OBJECTS_PER_SCAN;

  constructor(context: Context) {
    this.#context = context;
  }

  tokenFor(object: object): number {
    const loan = this.#byObject.get(object) ?? this.#lend(object);
    loan.isSeen = true;
    return loan.token;
  }

  objectAt(token: number): object | undefined {
    return this.#byToken.get(token)?.object;
  }

  /** Forgets all that memory does not hold, once no guest is running. */
  collect(): void {
    if (this.#byToken.size === 0) return;

    this.#context.whenIdle(() => {
      for (const loan of this.#byToken.values()) loan.isSeen = false;
      this.#scan();
    });
  }

  #lend(object: object): Loan {
    let token: number;
    do {
      this.#count = (this.#count + 1) | 0;
      token = ((Math.imul(this.#count, SCATTER) << ALIGNMENT_BITS) | FIRST_TOKEN) >>> 0;
    } while (this.#byToken.has(token));

    const loan = { object, token, isSeen: true };
    this.#byToken.set(token, loan);
    this.#byObject.set(object, loan);
    if (this.#byToken.size === this.#scanAt) this.#context.whenIdle(() => this.#scan());
    return loan;
  }

  #scan(): void {
    const { buffer, byteLength } = this.#context.engine.memory.bytes;
    const words = new Int32Array(buffer);
    for (let index = 0; index < words.length; index++) {
      const word = words[index];
      const loan = word < 0 && word << (32 - ALIGNMENT_BITS) === 0 ? this.#byToken.get(word >>> 0) : undefined;
      if (loan) loan.isSeen = true;
    }

    let held = 0;
    for (const loan of this.#byToken.values()) {
      if (loan.isSeen) held++;
      else this.#forget(loan);
      loan.isSeen = false;
    }
    this.#scanAt = held + Math.max(MIN_OBJECTS_PER_SCAN, held >> 1, Math.ceil(byteLength / BYTES_PER_OBJECT));
  }

  #forget({ object, token }: Loan): void {
    this.#byToken.delete(token);
    this.#byObject.delete(object);
  }
}
