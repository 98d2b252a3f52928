/** Host functions, globals, types and exports, as one dynamically typed language sees them. */
import { Kind } from "../../hir/index.ts";
import { throughHost } from "../async/guest-functions.ts";
import type { LoadedFunction } from "../modules.ts";
import { adaptTypedCallee } from "./adapters.ts";
import { kindOf, type Value } from "./bits.ts";
import { sharedWith } from "./bridges.ts";
import { DynamicFunction } from "./dynamic-function.ts";
import type { Kept } from "./heap.ts";
import type { Realm } from "./realm.ts";

export class Symbols {
  readonly #realm: Realm;
  /** Each calls whatever its name stands for at the time. */
  readonly #forwarders = new Map<string, Kept>();
  /** The language's one copy of each global that it has asked for. */
  readonly #globals = new Map<string, Kept>();

  constructor(realm: Realm) {
    this.#realm = realm;
  }

  names(): string[] {
    return this.#realm.context.linker.names();
  }

  /** A function follows the name when it is registered or exported again. */
  get(name: string): Value | undefined {
    const { context, heap, call } = this.#realm;
    const found = context.linker.find(name);
    if (found === undefined) return undefined;

    const denotes = "callback" in found ? found.denotes : undefined;
    if (denotes?.kind === "type") return this.#realm.types.valueOf(denotes.type);
    if (denotes?.kind === "global") return this.#global(name, denotes.value);

    let forwarder = this.#forwarders.get(name);
    if (forwarder === undefined) {
      forwarder = heap.keep(call("newForwarder", this.#target(name)));
      this.#forwarders.set(name, forwarder);
    }
    return forwarder.value;
  }

  refresh(name: string): void {
    this.#globals.get(name)?.release();
    this.#globals.delete(name);

    const forwarder = this.#forwarders.get(name);
    if (forwarder !== undefined) this.#realm.call("redirect", forwarder.value, this.#target(name));
  }

  #global(name: string, value: unknown): Value {
    const { heap, convert } = this.#realm;
    const kept = this.#globals.get(name) ?? heap.keep(convert.toGuest(value, `the global ${name}`));
    this.#globals.set(name, kept);
    return kept.value;
  }

  #target(name: string): Value {
    const { context, convert, heap, call } = this.#realm;
    const found = context.linker.find(name);
    if (found === undefined) return call("newFailure", heap.string(`'${name}' has been unloaded`));
    return "callback" in found ? convert.hostFunction(name, found) : this.exported(found);
  }

  /** A function of any language, as this one calls it. */
  exported(fn: LoadedFunction): Value {
    fn.noteCaller?.();
    const { convert } = this.#realm;
    const direct =
      fn instanceof DynamicFunction
        ? sharedWith(this.#realm, fn.module.realm, fn.value)
        : adaptTypedCallee(this.#realm, fn);
    if (direct !== undefined && kindOf(direct) === Kind.function) return direct;

    return convert.hostFunction(fn.name, {
      callback: throughHost(this.#realm.context.engine, fn),
      signature: undefined,
    });
  }
}
