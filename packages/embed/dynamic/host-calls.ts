/** Calls from a dynamic guest into JavaScript. Arguments and the result cross in the parcel where they fit. */
import { calleeFor } from "../async/guest-functions.ts";
import { isPending, type Pending, waitFor } from "../async/waiting.ts";
import type { HostSymbol } from "../linker.ts";
import type { PlainFunction } from "../modules.ts";
import type { NativeType } from "../values/signature.ts";
import type { Converter } from "./converter.ts";
import { checkDeclared } from "./declared-types.ts";
import { DOES_NOT_FIT } from "./parcel-writer.ts";
import type { Realm } from "./realm.ts";

/** Up to this many arguments are passed without an array. */
const MAX_LISTED = 3;

/** What a host function is to the guest. `symbol.callback` is read at each call, so it may be replaced. */
export class HostCall {
  readonly #realm: Realm;
  readonly #convert: Converter;
  readonly #name: string;
  readonly #symbol: HostSymbol;
  readonly #params: readonly NativeType[] | undefined;
  readonly #result: NativeType | undefined;
  readonly #givesFloat: boolean;
  readonly #givesNothing: boolean;
  readonly #places: readonly string[];
  readonly #resultPlace: string;

  constructor(realm: Realm, name: string, symbol: HostSymbol) {
    this.#realm = realm;
    this.#convert = realm.convert;
    this.#name = name;
    this.#symbol = symbol;
    this.#params = symbol.signature?.params;
    this.#result = symbol.signature?.result;
    this.#givesFloat = this.#result === "f64" || this.#result === "f32";
    this.#givesNothing = this.#result === "void";
    this.#places = this.#params?.map((_, index) => `argument ${index + 1} of ${name}`) ?? [];
    this.#resultPlace = `the result of ${name}`;
  }

  /** The arguments are transfer values too. It gives the length of the parcel that has the result. */
  run(count: number): number {
    this.#convert.writer.noteUse();
    const result = this.#call(calleeFor(this.#realm.context, this.#symbol.callback), count);
    return isPending(result) ? this.#waitFor(result) : this.#give(result);
  }

  #call(callee: PlainFunction, count: number): unknown {
    if (count > MAX_LISTED || count !== (this.#params?.length ?? count)) return callee(...this.#arguments(count));
    if (count === 0) return callee();

    const { reader } = this.#convert;
    const a = reader.first();
    const b = count > 1 ? reader.next() : null;
    const c = count > 2 ? reader.next() : null;
    if (a === undefined || b === undefined || c === undefined) return callee(...this.#arguments(count));

    if (count === 1) return callee(this.#checked(a, 0));
    if (count === 2) return callee(this.#checked(a, 0), this.#checked(b, 1));
    return callee(this.#checked(a, 0), this.#checked(b, 1), this.#checked(c, 2));
  }

  #arguments(count: number): unknown[] {
    const args = this.#convert.reader.all(count) ?? this.#argumentsValueByValue(count);
    return this.#params?.map((_, index) => this.#checked(args[index], index)) ?? args;
  }

  #argumentsValueByValue(count: number): unknown[] {
    const { heap } = this.#realm;
    const values = heap.read.valuesAt(heap.read.transfer, count);
    return heap.scope(() => this.#convert.toHost(values, `the arguments of ${this.#name}`));
  }

  #checked(value: unknown, index: number): unknown {
    return this.#params === undefined ? value : checkDeclared(this.#params[index], value, this.#places[index]);
  }

  #waitFor(pending: Pending): number {
    return waitFor(this.#realm.context, this.#name, pending, (value) => this.#give(value)) ?? 0;
  }

  #give(result: unknown): number {
    const { writer } = this.#convert;
    const type = this.#result;
    writer.noteUse();
    if (type === undefined ? result === undefined : this.#givesNothing) {
      return this.#realm.dynamic.rules.hasSeveralResults ? 0 : writer.one(null);
    }

    const value = type === undefined ? result : checkDeclared(type, result, this.#resultPlace);
    const length = this.#givesFloat ? writer.float(value as number) : writer.one(value);
    return length === DOES_NOT_FIT ? this.#giveValueByValue(value) : length;
  }

  /** Nothing holds the result once the scope has ended, and the guest takes it before anything else is allocated. */
  #giveValueByValue(value: unknown): number {
    const convert = this.#convert;
    return convert.writer.converted(this.#realm.heap.scope(() => convert.toGuest(value, this.#resultPlace)));
  }
}
