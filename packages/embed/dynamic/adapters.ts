/**
 * Calls between typed and dynamic code that stay in WebAssembly. An adapter unboxes, calls and boxes. Only numbers,
 * booleans and text cross this way. A function with other types is called through the host's conversions.
 */
import { Source } from "../../diagnostics/index.ts";
import {
  abiOf,
  CALL_SIGNATURE,
  DIRECT_ARGUMENTS,
  FALSE,
  FunctionBuilder,
  type Value as HirValue,
  type Import,
  Layout,
  MIN_TRANSFER_VALUES,
  NIL,
  type Signature,
  type Site,
  STATE_ADDRESS,
  VALUE_SIZE,
} from "../../hir/index.ts";
import { type FunctionType, isSlice, type Type, typeName, U8 } from "../../typed-ast/index.ts";
import type { Callable } from "../engine/index.ts";
import type { Link } from "../linker.ts";
import type { LoadedFunction } from "../modules.ts";
import type { Value } from "./bits.ts";
import type { Kept } from "./heap.ts";
import type { Realm } from "./realm.ts";
import { offerShortcut } from "./shortcuts.ts";

const ADAPTER = "adapter";
const CALLEE = "callee";
const MAX_I64 = (1n << 63n) - 1n;
const HIDDEN: Site = { function: ADAPTER, source: new Source(ADAPTER, "", true), offset: 0, caller: null };

/** A function for the dynamic guest that calls a typed one, if its types allow. */
export function adaptTypedCallee(realm: Realm, { name, type, code }: LoadedFunction): Value | undefined {
  if (type === null || code === undefined || !isSimple(type)) return undefined;

  const adapter = new Adapter(realm, CALL_SIGNATURE);
  const { out } = adapter;
  const [, count, , ...direct] = out.params;

  const args = type.params.flatMap((param, index) => {
    const arg = index < DIRECT_ARGUMENTS ? direct[index] : extraArgument(out, count, index);
    return adapter.unbox(param, arg, `argument ${index + 1} of ${name}`);
  });
  const results = adapter.call(CALLEE, code, args);
  out.return([type.result.kind === "void" ? out.i64(NIL) : adapter.box(type.result, results, `the result of ${name}`)]);

  const { callable, release } = adapter.finish();
  const withdraw = realm.dynamic.hasIntegers
    ? offerShortcut(realm.context.engine, callable, code, type, HIDDEN)
    : undefined;
  const released = (): void => {
    withdraw?.();
    release();
  };
  const owner = realm.heap.hostObject({ target: undefined, released });
  return realm.call("newAdapter", BigInt(callable.slot), owner);
}

/** A function of that type that calls a dynamic one, if the type allows. */
export function adaptDynamicCallee(realm: Realm, name: string, callee: Value, type: FunctionType): Link | undefined {
  // Typed code may keep text for as long as it likes, and the collector would not know.
  if (!isSimple(type) || isText(type.result)) return undefined;

  const adapter = new Adapter(realm, abiOf(type).signature);
  const { out } = adapter;
  const parts = [...out.params];
  out.poll(HIDDEN);

  const args = type.params.map((param, index) => {
    return adapter.box(param, parts.splice(0, isText(param) ? 2 : 1), `argument ${index + 1} of ${name}`);
  });
  const values = transferValues(out);
  for (const [index, arg] of args.entries()) out.store("i64.store", values, arg, index * VALUE_SIZE);

  const [result] = adapter.crossing("callForOne", adapter.constant(callee), out.i32(args.length));
  out.return(type.result.kind === "void" ? [] : adapter.unbox(type.result, result, `the result of ${name}`));
  return adapter.finish();
}

function isText(type: Type): boolean {
  return isSlice(type) && type.pointee === U8 && type.isConst;
}

function isSimple({ params, result }: FunctionType): boolean {
  const crosses = (type: Type): boolean => {
    if (type.kind === "int") return type.bits > 0 && type.bits <= 64;
    if (type.kind === "float") return type.bits === 32 || type.bits === 64;
    return type.kind === "bool" || isText(type);
  };
  return params.length <= MIN_TRANSFER_VALUES && params.every(crosses) && (result.kind === "void" || crosses(result));
}

function transferValues(out: FunctionBuilder): HirValue {
  return out.load("i32.load", out.i32(STATE_ADDRESS), Layout.State.values);
}

function extraArgument(out: FunctionBuilder, count: HirValue, index: number): HirValue {
  const value = out.load("i64.load", transferValues(out), index * VALUE_SIZE);
  return out.select(out.compute("i32.gt_u", count, out.i32(index)), value, out.i64(NIL));
}

class Adapter {
  readonly out: FunctionBuilder;
  readonly #realm: Realm;
  readonly #imports = new Map<string, Callable>();
  readonly #kept: Kept[] = [];

  constructor(realm: Realm, signature: Signature) {
    this.#realm = realm;
    this.out = new FunctionBuilder(ADAPTER, signature, HIDDEN);
  }

  call(symbol: string, callable: Callable, args: HirValue[]): HirValue[] {
    this.#imports.set(symbol, callable);
    return this.out.call(symbol, callable.signature.results, args, HIDDEN);
  }

  /** Calls a function of packages/runtime/zig/crossings.zig. */
  crossing(name: string, ...args: HirValue[]): HirValue[] {
    const symbol = `host.${name}`;
    return this.call(symbol, this.#realm.image.callable(symbol), args);
  }

  constant(value: Value): HirValue {
    this.#kept.push(this.#realm.heap.keep(value));
    return this.out.i64(value);
  }

  unbox(type: Type, value: HirValue, place: string): HirValue[] {
    const { out } = this;
    const complaint = this.#text(`${place}: expected ${typeName(type)}`);

    if (type.kind === "int") {
      const [min, max] = [out.i64(type.min), out.i64(type.max > MAX_I64 ? MAX_I64 : type.max)];
      const [integer] = this.crossing("toInteger", value, min, max, complaint);
      return [type.bits > 32 ? integer : out.compute("i32.wrap_i64", integer)];
    }
    if (type.kind === "float") {
      const [number] = this.crossing("toFloat", value, complaint);
      return [type.bits === 64 ? number : out.compute("f32.demote_f64", number)];
    }
    return this.crossing(type.kind === "bool" ? "toBoolean" : "toText", value, complaint);
  }

  box(type: Type, parts: HirValue[], place: string): HirValue {
    const { out } = this;
    const [first] = parts;

    if (type.kind === "bool") return out.compute("any.make", out.i64(FALSE), first);
    if (type.kind === "float") {
      return this.crossing("fromFloat", type.bits === 64 ? first : out.compute("f64.promote_f32", first))[0];
    }
    if (type.kind !== "int") return this.crossing("fromText", ...parts)[0];

    const { hasIntegers } = this.#realm.dynamic;
    if (type.bits <= 32) {
      const sign = type.signed ? "s" : "u";
      if (hasIntegers) return out.compute(`i64.extend_i32_${sign}`, first);
      return out.compute("any.from_float", out.compute(`f64.convert_i32_${sign}`, first));
    }

    const complaint = this.#text(`${place}: the language cannot hold this ${typeName(type)}`);
    return this.crossing(
      hasIntegers ? "fromInteger" : "fromIntegerAsFloat",
      first,
      out.i32(Number(type.signed)),
      complaint,
    )[0];
  }

  finish(): Link {
    const module = this.#realm.context.engine.createModule();
    const imports = [...this.#imports].map(([symbol, { signature }]): Import => ({ symbol, signature }));
    module.add(
      { functions: [this.out.finish()], imports, data: [] },
      ({ symbol }) => this.#imports.get(symbol) as Callable,
    );

    const release = (): void => {
      module.unload();
      for (const kept of this.#kept) kept.release();
    };
    return { callable: module.callable(ADAPTER) as Callable, release };
  }

  #text(text: string): HirValue {
    return this.constant(this.#realm.heap.string(text));
  }
}
