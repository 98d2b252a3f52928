/** Calls from JavaScript into typed code. */
import { ConversionError, type Frame, RuntimeError } from "../../diagnostics/index.ts";
import { type Abi, abiOf, OVERFLOW_STRIDE, type Passing } from "../../hir/index.ts";
import { ANYERROR, type FunctionType, isSlice, layoutOf, sizeOf, typeName } from "../../typed-ast/index.ts";
import type { Calling } from "../async/guest-functions.ts";
import type { Callable, RawFunction, RawResult, RawValue } from "../engine/index.ts";
import type { PlainFunction } from "../modules.ts";
import { reject } from "../values/describe.ts";
import type { Boundary } from "./boundary.ts";
import { loadPart, storePart } from "./parts.ts";
import { readValue } from "./read-value.ts";
import { expectation, type Scalar } from "./scalars.ts";
import { Transfer } from "./transfer.ts";
import { takesPlainText, writeValue } from "./write-value.ts";

export interface GuestCall {
  boundary: Boundary;
  name: string;
  type: FunctionType;
  entry: RawFunction;
  /** Takes the calls once the module is unloaded. */
  successor: PlainFunction;
  /** Where it is declared, which is the place of an error that it returns. */
  frame?: () => Frame;
}

/** The ABI of a function that JavaScript calls or implements. */
export function hostAbiOf(name: string, type: FunctionType): Abi {
  const abi = abiOf(type);
  const vector = [...abi.params, abi.result].find(({ parts }) => parts?.some((part) => part.type === "v128"));
  if (vector) throw new ConversionError(`the type of ${name}`, "an array in place of a vector", typeName(vector.type));
  return abi;
}

export function bindGuestCall(call: GuestCall): PlainFunction {
  return bindScalars(call) ?? bindGeneral(call);
}

/**
 * The common case allocates nothing. Each arity has a closure of its own, whose converters are constants to V8 once
 * it inlines the closure into its caller.
 */
function bindScalars(call: GuestCall): PlainFunction | undefined {
  const { boundary, name, type, entry, successor } = call;
  const { context } = boundary;
  const fromRaw = scalarResult(call);
  if (!fromRaw || abiOf(type).overflow.length > 0) return undefined;

  const converters: ((value: unknown) => RawValue)[] = [];
  for (const [index, param] of type.params.entries()) {
    const toRaw = boundary.scalarOf(param)?.toRaw;
    if (!toRaw) return undefined;

    const refuse = (value: unknown) => reject(`argument ${index + 1} of ${name}`, expectation(param), value);
    converters.push((value) => toRaw(value) ?? refuse(value));
  }

  const finish = (raw: unknown): unknown => {
    const value = fromRaw(raw as RawValue);
    context.settle();
    return value;
  };

  const [p, q, r, s] = converters;
  switch (converters.length) {
    case 0:
      return (...args) => (boundary.isOpen ? finish(entry()) : successor(...args));
    case 1:
      return (a) => (boundary.isOpen ? finish(entry(p(a))) : successor(a));
    case 2:
      return (a, b) => (boundary.isOpen ? finish(entry(p(a), q(b))) : successor(a, b));
    case 3:
      return (a, b, c) => (boundary.isOpen ? finish(entry(p(a), q(b), r(c))) : successor(a, b, c));
    case 4:
      return (a, b, c, d) => (boundary.isOpen ? finish(entry(p(a), q(b), r(c), s(d))) : successor(a, b, c, d));
    default:
      return (...args) => {
        if (!boundary.isOpen) return successor(...args);
        return finish(entry(...converters.map((convert, index) => convert(args[index]))));
      };
  }
}

/** Appends the WebAssembly values of one argument. */
type Pass = (transfer: Transfer, value: unknown, raws: RawValue[]) => void;

function passerFor(boundary: Boundary, { type, parts }: Passing, place: string): Pass {
  const toRaw = boundary.scalarOf(type)?.toRaw;
  if (toRaw) return (_, value, raws) => raws.push(toRaw(value) ?? reject(place, expectation(type), value));

  const size = sizeOf(type);
  const throughMemory: Pass = (transfer, value, raws) => {
    const address = transfer.borrow(size);
    transfer.place = place;
    writeValue(transfer, type, value, address);

    if (!parts) raws.push(address);
    else for (const part of parts) raws.push(loadPart(transfer.memory.view, part, address));
  };
  if (!isSlice(type) || !takesPlainText(type)) return throughMemory;

  return (transfer, value, raws) => {
    if (typeof value === "string") transfer.passText(value, raws);
    else throughMemory(transfer, value, raws);
  };
}

/** Replaces the last of `raws` with their address in memory. */
function passOverflow(transfer: Transfer, overflow: Abi["overflow"], raws: RawValue[]): void {
  const address = transfer.borrow(overflow.length * OVERFLOW_STRIDE);
  for (const [index, raw] of raws.splice(-overflow.length).entries()) {
    const part = { type: overflow[index], offset: index * OVERFLOW_STRIDE, width: 4, bits: 32, signed: true };
    storePart(transfer.memory.view, part, address, raw);
  }
  raws.push(address);
}

/** The two halves of any call, on either side of the guest's running. */
interface Conversions {
  /** Appends the WebAssembly values to `raws`, and gives the address for the result. */
  pass(transfer: Transfer, args: readonly unknown[], raws: RawValue[]): number;
  receive(transfer: Transfer, destination: number, returned: RawResult): unknown;
}

function conversionsFor(call: GuestCall): Conversions {
  const { boundary, name, type } = call;
  const { params, result, overflow } = hostAbiOf(name, type);
  const { memory } = boundary;
  const passers = params.map((param, index) => passerFor(boundary, param, `argument ${index + 1} of ${name}`));
  const fromRaw = scalarResult(call);
  const resultSize = sizeOf(result.type);
  const resultParts = result.parts ?? [];
  const resultPlace = `the result of ${name}`;

  return {
    pass(transfer, args, raws) {
      const destination = fromRaw ? 0 : transfer.borrow(resultSize);
      if (!result.parts) raws.push(destination);
      for (let index = 0; index < passers.length; index++) passers[index](transfer, args[index], raws);
      if (overflow.length > 0) passOverflow(transfer, overflow, raws);
      return destination;
    },

    receive(transfer, destination, returned) {
      transfer.finishCall();
      if (fromRaw) return fromRaw(returned as RawValue);

      for (let index = 0; index < resultParts.length; index++) {
        const raw = Array.isArray(returned) ? returned[index] : (returned as RawValue);
        storePart(memory.view, resultParts[index], destination, raw);
      }
      transfer.place = resultPlace;
      return readResult(call, transfer, destination);
    },
  };
}

function bindGeneral(call: GuestCall): PlainFunction {
  const { boundary, entry, successor } = call;
  const { context } = boundary;
  const { pass, receive } = conversionsFor(call);

  return (...args) => {
    if (!boundary.isOpen) return successor(...args);

    const transfer = new Transfer(boundary, context.scratch);
    try {
      const raws: RawValue[] = [];
      const destination = pass(transfer, args, raws);
      return receive(transfer, destination, entry(...raws));
    } finally {
      transfer.release();
      context.settle();
    }
  };
}

/** For calls that can be suspended, and whose memory therefore cannot be scratch. */
export function bindCalling(call: GuestCall, callable: Callable): Calling {
  const { boundary, entry, successor } = call;
  const { pass, receive } = conversionsFor(call);

  return function* (args) {
    if (!boundary.isOpen) return successor(...args);

    const transfer = new Transfer(boundary);
    try {
      const raws: RawValue[] = [];
      const destination = pass(transfer, args, raws);
      return receive(transfer, destination, yield { callable, args: raws, now: () => entry(...raws) });
    } finally {
      transfer.release();
    }
  };
}

/** The converter for a result that needs no memory, and is not thrown. */
function scalarResult({ boundary, type: { result } }: GuestCall): Scalar["fromRaw"] | undefined {
  if (result.kind === "void") return () => undefined;
  return result.kind === "error_set" ? undefined : boundary.scalarOf(result)?.fromRaw;
}

/** An error that the function returns is thrown. */
function readResult({ name, type, frame }: GuestCall, transfer: Transfer, address: number): unknown {
  const { result } = type;
  if (result.kind !== "error_set" && result.kind !== "error_union") return readValue(transfer, result, address);

  const code = address + (layoutOf(result).discriminant ?? 0);
  if (result.kind === "error_union" && transfer.memory.view.getUint16(code, true) === 0) {
    return readValue(transfer, result.payload, address);
  }

  const value = readValue(transfer, ANYERROR, code);
  throw new RuntimeError(`${name} returned error.${value}`, { value, frames: frame ? [frame()] : [] });
}
