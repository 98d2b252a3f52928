/** Values on their way between the host and one dynamically typed language. Collections are copied, and the rest shared. */
import { ZyntaxError } from "../../diagnostics/index.ts";
import { Kind } from "../../hir/index.ts";
import { markGuestFunction } from "../async/guest-functions.ts";
import type { RawFunction } from "../engine/index.ts";
import type { HostSymbol } from "../linker.ts";
import type { PlainFunction } from "../modules.ts";
import { kindOf, payloadOf, type Split, split, type Value } from "./bits.ts";
import { expectLive, Handle, type Reference, referent } from "./handle.ts";
import { HostCall } from "./host-calls.ts";
import { ParcelReader } from "./parcel-reader.ts";
import { DOES_NOT_FIT, ParcelWriter } from "./parcel-writer.ts";
import type { Realm } from "./realm.ts";
import { callingValue } from "./suspending.ts";
import { GuestCopy } from "./to-guest.ts";
import { HostCopy } from "./to-host.ts";

export class Converter {
  readonly reader: ParcelReader;
  readonly writer: ParcelWriter;
  readonly #realm: Realm;
  /** The guest's function for each of the host's, and the reverse by its address, until the guest lets go of it. */
  readonly #wrappers = new Map<unknown, Value>();
  readonly #wrapped = new Map<number, unknown>();
  #callWithParcel: RawFunction | undefined;

  constructor(realm: Realm) {
    const { engine, linker } = realm.context;
    this.#realm = realm;
    this.reader = new ParcelReader(engine.memory);
    this.writer = new ParcelWriter(engine.memory, linker.types, realm.dynamic);
  }

  /** Runs `body` as one call from the host. */
  enter<Result>(body: () => Result): Result {
    const { context, heap } = this.#realm;
    if (context.isDisposed) throw new ZyntaxError("the runtime has been disposed");

    try {
      return context.engine.withinLimits(() => heap.scope(body));
    } finally {
      context.settle();
    }
  }

  /** A whole call: converts the arguments, calls, and converts the result. */
  call(callee: Split, args: readonly unknown[], name: string): unknown {
    const realm = this.#realm;
    const { context } = realm;
    if (context.isDisposed || context.engine.startsLimits || !realm.managed.isWithin(realm)) {
      return this.#prepareAndCall(callee, args, name);
    }

    try {
      const length = this.writer.all(args);
      if (length === DOES_NOT_FIT) return this.#callValueByValue(callee.value, args, name);

      this.#callWithParcel ??= context.engine.entry(realm.image.callable("host.callWithParcel"));
      const number = this.#callWithParcel(callee.low, callee.high, length) as number;
      return Number.isNaN(number) ? this.#resultInParcel(name) : number;
    } finally {
      context.settle();
    }
  }

  #prepareAndCall(callee: Split, args: readonly unknown[], name: string): unknown {
    const { context, managed } = this.#realm;
    if (context.isDisposed) throw new ZyntaxError("the runtime has been disposed");

    const call = (): unknown => this.call(callee, args, name);
    return context.engine.startsLimits ? context.engine.withinLimits(call) : managed.within(this.#realm, call);
  }

  #callValueByValue(callee: Value, args: readonly unknown[], name: string): unknown {
    const { heap } = this.#realm;
    const mark = heap.openScope();
    try {
      return this.result(this.#realm.call("invoke", callee, heap.pass(this.arguments(args, name))), name);
    } finally {
      heap.closeScope(mark);
    }
  }

  #resultInParcel(name: string): unknown {
    const { reader } = this;
    const count = reader.resultCount;
    if (count === 0) return undefined;

    const value = count === 1 ? reader.first() : reader.all(count);
    return value === undefined ? this.#resultValueByValue(name) : value;
  }

  #resultValueByValue(name: string): unknown {
    return this.#realm.heap.scope(() => this.result(this.reader.result, name));
  }

  toGuest(value: unknown, place: string): Value {
    return new GuestCopy(this.#realm).of(value, () => place);
  }

  arguments(args: readonly unknown[], name: string): Value[] {
    const copy = new GuestCopy(this.#realm);
    return Array.from(args, (arg, index) => copy.of(arg, () => `argument ${index + 1} of ${name}`));
  }

  toHost(values: readonly Value[], place: string): unknown[] {
    return new HostCopy(this.#realm, place).of(values);
  }

  /** No result is `undefined`, and several are an array. */
  result(result: Value, name: string): unknown {
    const values = this.toHost(this.#realm.heap.read.results(result), `the result of ${name}`);
    return values.length > 1 ? values : values[0];
  }

  /** `symbol.callback` is read at each call, so it may be replaced. */
  hostFunction(name: string, symbol: HostSymbol, released?: () => void): Value {
    const { heap, call } = this.#realm;
    return call("newHostFunction", heap.hostObject({ target: new HostCall(this.#realm, name, symbol), released }));
  }

  /** One JavaScript function is one guest function, so a guest can compare them. */
  wrap(callback: PlainFunction): Value {
    const known = this.#wrappers.get(callback);
    if (known !== undefined) return this.#realm.heap.hold(known);

    const wrapper: Value = this.hostFunction(callback.name || "a callback", { callback, signature: undefined }, () => {
      this.#wrappers.delete(callback);
      this.#wrapped.delete(payloadOf(wrapper));
    });
    this.#wrappers.set(callback, wrapper);
    this.#wrapped.set(payloadOf(wrapper), callback);
    return wrapper;
  }

  /** What the host gets for an object that is not copied. */
  proxy(value: Value): unknown {
    const { heap, managed } = this.#realm;
    const address = payloadOf(value);
    const known = this.#wrapped.get(address) ?? managed.proxies.at(address);
    if (known !== undefined) return known;

    const reference: Reference = {
      realm: managed.homeOf(value, this.#realm),
      kept: heap.keep(value),
      isDisposed: false,
    };
    const callee = split(value);
    const call = (...args: unknown[]): unknown => {
      expectLive(reference);
      return this.call(callee, args, "a guest function");
    };
    const proxy = kindOf(value) === Kind.function ? call : new Handle();

    if (proxy === call) {
      const realm = this.#realm;
      markGuestFunction(call, realm.context, (args) =>
        callingValue(realm, () => referent(reference), args, "a guest function"),
      );
    }
    if (!(proxy instanceof Handle)) Object.defineProperty(proxy, Symbol.dispose, { value: Handle.prototype.dispose });
    managed.proxies.add(proxy, reference);
    return proxy;
  }
}
