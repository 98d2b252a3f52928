import { ZyntaxError } from "../../../packages/diagnostics/index.ts";
import { expectString, type Kept, type Realm, reject, type Value } from "../../../packages/embed/dynamic/toolkit.ts";
import { MAX_CALL_VALUES } from "./slot-stack.ts";

const NAME = String.raw`[A-Za-z_]\w*`;
const BLANKS = "_(?:,_)*";
const INFIX = String.raw`[-+*/%<>&|^]|\.\.\.?|<<|>>|[<>=!]=`;

const SIGNATURE = new RegExp(
  String.raw`^(?:${NAME}(?:\((?:${BLANKS})?\)|=\(_\))?|\[${BLANKS}\](?:=\(_\))?|[-!~]|(?:${INFIX})\(_\))$`,
);
const BLANK = /[([,]_/g;

interface Referent {
  /** For a call handle, its signature. */
  readonly kept: Kept;
  readonly method?: { signature: string; arity: number };
}

const makers = new WeakMap<object, Handles>();

/** A value that stays alive, or a method signature, until it is released. Only a VM makes one. */
export class WrenHandle {
  /** `releaseHandle`, except that it may be repeated. */
  [Symbol.dispose](): void {
    makers.get(this)?.releaseIfLive(this);
  }
}

/** The handles of one VM. */
export class Handles {
  readonly #realm: Realm;
  readonly #live = new Map<WrenHandle, Referent>();

  constructor(realm: Realm) {
    this.#realm = realm;
  }

  get count(): number {
    return this.#live.size;
  }

  forValue(value: Value): WrenHandle {
    return this.#add({ kept: this.#realm.heap.keep(value) });
  }

  forCall(signature: string): WrenHandle {
    const arity = expectString("the signature", signature).match(BLANK)?.length ?? 0;
    if (!SIGNATURE.test(signature) || arity >= MAX_CALL_VALUES) {
      reject("the signature", `one such as "count", "add(_,_)" or "[_]=(_)"`, signature);
    }

    const { heap } = this.#realm;
    return this.#add({ kept: heap.scope(() => heap.keep(heap.string(signature))), method: { signature, arity } });
  }

  value(handle: WrenHandle): Value {
    const { kept, method } = this.#referent(handle);
    if (method) throw new ZyntaxError(`the handle is for calling '${method.signature}', and holds no value`);
    return kept.value;
  }

  method(handle: WrenHandle): { key: Value; signature: string; arity: number } {
    const { kept, method } = this.#referent(handle);
    if (!method) throw new ZyntaxError("the handle holds a value: a call needs one from makeCallHandle");
    return { key: kept.value, signature: method.signature, arity: method.arity };
  }

  release(handle: WrenHandle): void {
    this.#referent(handle).kept.release();
    this.#live.delete(handle);
  }

  releaseIfLive(handle: WrenHandle): void {
    if (this.#live.has(handle)) this.release(handle);
  }

  #add(referent: Referent): WrenHandle {
    const handle = new WrenHandle();
    makers.set(handle, this);
    this.#live.set(handle, referent);
    return handle;
  }

  #referent(handle: WrenHandle): Referent {
    const referent = this.#live.get(handle);
    if (referent) return referent;

    const maker = makers.get(handle) ?? reject("the handle", "one that the VM gave", handle);
    throw new ZyntaxError(maker === this ? "the handle has been released" : "the handle belongs to another VM");
  }
}
