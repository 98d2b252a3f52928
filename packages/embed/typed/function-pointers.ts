/**
 * Functions as values, in both directions.
 *
 * A JavaScript function becomes a table slot, which the guest may keep. Typed code does not say when it drops a
 * pointer, so slots are reclaimed conservatively: when many are in use and no guest runs, memory is scanned, and a slot
 * whose number is nowhere in it is free for the next function of its type.
 */
import { RuntimeError } from "../../diagnostics/index.ts";
import type { FunctionType } from "../../typed-ast/index.ts";
import { markGuestFunction } from "../async/guest-functions.ts";
import type { HostFunction } from "../engine/index.ts";
import type { HostCallback, HostSymbol } from "../linker.ts";
import type { PlainFunction } from "../modules.ts";
import type { Boundary } from "./boundary.ts";
import { bindCalling, bindGuestCall, hostAbiOf } from "./guest-calls.ts";
import { adaptHostFunction } from "./host-calls.ts";
import type { Scalar } from "./scalars.ts";

/** The fewest slots that are worth a scan. */
const MIN_SLOTS_PER_SCAN = 256;
/** A scan reads all of memory, so there is at most one for each time that this share of it is matched by a new slot. */
const BYTES_PER_SLOT = 64 * 1024;

const NAME = "a callback";

interface Pool {
  /** Both kinds of function that have crossed, so that one that crosses again is itself. */
  readonly slots: Map<unknown, number>;
  readonly functions: Map<number, PlainFunction>;
  readonly free: Callback[];
}

interface Callback {
  readonly code: HostFunction;
  readonly host: HostSymbol;
  readonly pool: Pool;
}

function dropped(): never {
  throw new RuntimeError("a callback was called after its pointer had been lost");
}

function unloaded(): never {
  throw new RuntimeError("the module that this function came from has been unloaded");
}

export class FunctionPointers {
  readonly #boundary: Boundary;
  readonly #all: Callback[] = [];
  readonly #inUse = new Map<number, Callback>();
  readonly #pools = new Map<FunctionType, Pool>();
  #scanAt = MIN_SLOTS_PER_SCAN;

  constructor(boundary: Boundary) {
    this.#boundary = boundary;
  }

  scalarFor(type: FunctionType): Scalar {
    const pool: Pool = this.#pools.get(type) ?? { slots: new Map(), functions: new Map(), free: [] };
    this.#pools.set(type, pool);

    return {
      toRaw: (value) => {
        if (typeof value !== "function") return undefined;
        return pool.slots.get(value) ?? this.#toGuest(type, pool, value as HostCallback);
      },
      fromRaw: (raw) => pool.functions.get(raw as number) ?? this.#toHost(type, pool, raw as number),
    };
  }

  release(): void {
    for (const { code } of this.#all) code.release();
  }

  #toHost(type: FunctionType, pool: Pool, slot: number): PlainFunction {
    const boundary = this.#boundary;
    const callable = { slot, signature: hostAbiOf(NAME, type).signature };
    const call = { boundary, name: NAME, type, entry: boundary.context.engine.entry(callable), successor: unloaded };
    const fn = markGuestFunction(bindGuestCall(call), boundary.context, bindCalling(call, callable));

    pool.slots.set(fn, slot);
    pool.functions.set(slot, fn);
    return fn;
  }

  #toGuest(type: FunctionType, pool: Pool, fn: HostCallback): number {
    const callback = pool.free.pop() ?? this.#create(type, pool);
    const { slot } = callback.code;
    callback.host.callback = fn;
    pool.slots.set(fn, slot);
    pool.functions.set(slot, fn as PlainFunction);

    this.#inUse.set(slot, callback);
    if (this.#inUse.size === this.#scanAt) this.#boundary.context.whenIdle(() => this.#scan());
    return slot;
  }

  #create(type: FunctionType, pool: Pool): Callback {
    const host: HostSymbol = { callback: dropped, signature: undefined };
    const callback = { code: adaptHostFunction(this.#boundary, NAME, type, host), host, pool };
    this.#all.push(callback);
    return callback;
  }

  #scan(): void {
    const { buffer, byteLength } = this.#boundary.memory.bytes;
    const words = new Uint32Array(buffer);
    const limit = this.#all.reduce((most, { code }) => Math.max(most, code.slot), 0) + 1;
    const isSeen = new Uint8Array(limit);
    for (let index = 0; index < words.length; index++) {
      if (words[index] < limit) isSeen[words[index]] = 1;
    }

    for (const [slot, callback] of this.#inUse) {
      if (isSeen[slot]) continue;

      const { pool, host } = callback;
      pool.slots.delete(host.callback);
      pool.functions.delete(slot);
      pool.free.push(callback);
      host.callback = dropped;
      this.#inUse.delete(slot);
    }

    const live = this.#inUse.size;
    this.#scanAt = live + Math.max(MIN_SLOTS_PER_SCAN, live, Math.ceil(byteLength / BYTES_PER_SLOT));
  }
}
