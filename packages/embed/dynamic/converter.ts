/** Values on their way between the host and one dynamically typed language. Collections are copied, and the rest shared. */
import { ZyntaxError } from "../../diagnostics/index.ts";
import { Kind, NIL } from "../../hir/index.ts";
import { calleeFor, markGuestFunction } from "../async/guest-functions.ts";
import { isPending, waitFor } from "../async/waiting.ts";
import type { HostSymbol } from "../linker.ts";
import type { PlainFunction } from "../modules.ts";
import { kindOf, makeValue, payloadOf, type Value } from "./bits.ts";
import { checkDeclared } from "./declared-types.ts";
import { Handle, type Reference, referent } from "./handle.ts";
import { HostCall } from "./managed.ts";
import type { Realm } from "./realm.ts";
import { callingValue } from "./suspending.ts";
import { GuestCopy } from "./to-guest.ts";
import { HostCopy } from "./to-host.ts";

export class Converter {
  readonly #realm: Realm;
  /** The guest's function for each of the host's, and the reverse by its address, until the guest lets go of it. */
  readonly #wrappers = new Map<unknown, Value>();
  readonly #wrapped = new Map<number, unknown>();

  constructor(realm: Realm) {
    this.#realm = realm;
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
  call(callee: Value, args: readonly unknown[], name: string): unknown {
    const { context, heap } = this.#realm;
    if (context.isDisposed || context.engine.startsLimits) return this.enter(() => this.call(callee, args, name));

    const mark = heap.openScope();
    try {
      return this.result(this.#realm.call("invoke", callee, heap.pass(this.arguments(args, name))), name);
    } finally {
      heap.closeScope(mark);
      context.settle();
    }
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
    const { context, heap, call, dynamic } = this.#realm;
    const place = `the result of ${name}`;
    const nothing = dynamic.rules.hasSeveralResults ? makeValue(Kind.several, 0) : NIL;

    const run = (count: number): Value => {
      const { callback, signature } = symbol;
      const args = this.toHost(heap.read.valuesAt(heap.read.transfer, count), `the arguments of ${name}`);
      const checked = signature?.params.map((type, at) =>
        checkDeclared(type, args[at], `argument ${at + 1} of ${name}`),
      );
      const result = calleeFor(context, callback)(...(checked ?? args));
      if (!isPending(result)) return finish(result);
      return waitFor(context, name, result, (value) => heap.scope(() => finish(value))) ?? NIL;
    };

    const finish = (result: unknown): Value => {
      const { signature } = symbol;
      if (signature === undefined) return result === undefined ? nothing : this.toGuest(result, place);
      if (signature.result === "void") return nothing;
      return new GuestCopy(this.#realm).declared(
        signature.result,
        checkDeclared(signature.result, result, place),
        place,
      );
    };
    return call("newHostFunction", heap.hostObject({ target: new HostCall(run), released }));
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
    const call = (...args: unknown[]): unknown => this.call(referent(reference), args, "a guest function");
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
