/** Calls from typed code into JavaScript. */
import { LinkError } from "../../diagnostics/index.ts";
import { type FunctionType, isSlice, nextId, POINTER_SIZE, sizeOf, type Type, U8 } from "../../typed-ast/index.ts";
import { calleeFor } from "../async/guest-functions.ts";
import { isPending, waitFor } from "../async/waiting.ts";
import type { HostFunction, RawFunction, RawResult, RawValue } from "../engine/index.ts";
import type { HostSymbol } from "../linker.ts";
import { reject } from "../values/describe.ts";
import { ARRAY_HEADER, STRING_HEADER, windowAt } from "../values/pointers.ts";
import type { NativeSignature, NativeType } from "../values/signature.ts";
import { asAddress } from "./addresses.ts";
import type { Boundary } from "./boundary.ts";
import { isAddress } from "./compatibility.ts";
import { hostAbiOf } from "./guest-calls.ts";
import { loadPart, storePart } from "./parts.ts";
import { readValue } from "./read-value.ts";
import { expectation } from "./scalars.ts";
import { Transfer } from "./transfer.ts";
import { writeValue } from "./write-value.ts";

/** `host.callback` is read at each call, so it may be replaced. */
export function adaptHostFunction(boundary: Boundary, name: string, own: FunctionType, host: HostSymbol): HostFunction {
  const type = host.signature ? asDeclared(own, host.signature) : own;
  const { signature, overflow } = hostAbiOf(name, type);
  if (overflow.length > 0) {
    throw new LinkError(name, `the host function '${name}' has more parameters than WebAssembly allows`);
  }
  const adapter = adaptScalars(boundary, name, type, host) ?? adaptGeneral(boundary, name, type, host);
  return boundary.context.engine.hostFunction(signature, adapter);
}

/** Where the host says `ptr` it gets the address, also of what would cross as a string. */
export function asDeclared(type: FunctionType, signature: NativeSignature): FunctionType {
  const pick = (each: Type, native: NativeType): Type => {
    if (native !== "ptr" || !isAddress(each)) return each;
    if (each.kind === "pointer") return each.pointee.kind === "function" ? each : asAddress(each);

    const inner = each.kind === "optional" ? each.inner : each;
    const isOpaque = inner.kind === "pointer" && inner.pointee.kind === "opaque";
    return isOpaque ? { kind: "optional", id: nextId(), inner: asAddress(inner) } : each;
  };

  const params = type.params.map((param, index) => pick(param, signature.params[index]));
  return { ...type, params, result: pick(type.result, signature.result) };
}

function adaptScalars(boundary: Boundary, name: string, type: FunctionType, host: HostSymbol): RawFunction | undefined {
  const converters = type.params.flatMap((param) => boundary.scalarOf(param)?.fromRaw ?? []);
  const toRaw = boundary.scalarOf(type.result)?.toRaw;
  if (converters.length !== type.params.length || (!toRaw && type.result.kind !== "void")) return undefined;

  const { context } = boundary;
  const give = toRaw
    ? (value: unknown) => toRaw(value) ?? reject(`the result of ${name}`, expectation(type.result), value)
    : () => undefined;
  const finish = (value: unknown) => (isPending(value) ? waitFor(context, name, value, give) : give(value));

  // Taken out of `host` before the call, so that it is not the callback's `this`.
  const current = () => calleeFor(context, host.callback);
  const [p, q, r, s] = converters;
  switch (converters.length) {
    case 0:
      return () => finish(current()());
    case 1:
      return (a) => finish(current()(p(a)));
    case 2:
      return (a, b) => finish(current()(p(a), q(b)));
    case 3:
      return (a, b, c) => finish(current()(p(a), q(b), r(c)));
    case 4:
      return (a, b, c, d) => finish(current()(p(a), q(b), r(c), s(d)));
    default:
      return (...raws) => finish(current()(...converters.map((convert, index) => convert(raws[index]))));
  }
}

function adaptGeneral(boundary: Boundary, name: string, type: FunctionType, host: HostSymbol): RawFunction {
  const { params, result } = hostAbiOf(name, type);
  const { memory, context } = boundary;
  const places = params.map((_, index) => `argument ${index + 1} of ${name}`);
  const resultPlace = `the result of ${name}`;

  const inBounds = (raw: RawValue, pointee: Type): number => {
    memory.range(raw as number, sizeOf(pointee));
    return (raw as number) >>> 0;
  };

  const receive = (transfer: Transfer, raws: RawValue[]): unknown[] => {
    let next = result.parts ? 0 : 1;

    return params.map(({ type, parts }, index) => {
      const scalar = boundary.scalarOf(type);
      if (scalar) return scalar.fromRaw(raws[next++]);

      const address = parts ? transfer.borrowFor(type) : inBounds(raws[next++], type);
      for (const part of parts ?? []) storePart(memory.view, part, address, raws[next++]);

      transfer.place = places[index];
      const wantsHeader = host.signature?.params[index] === "ptr" && isSlice(type);
      return wantsHeader ? copyWithHeader(transfer, type.pointee, address) : readValue(transfer, type, address);
    });
  };

  const give = (transfer: Transfer, raws: RawValue[], value: unknown): RawResult => {
    transfer.finishCall();
    if (result.type.kind === "void") return undefined;

    const kept = new Transfer(boundary);
    try {
      const destination = result.parts ? transfer.borrowFor(result.type) : inBounds(raws[0], result.type);
      memory.bytes.fill(0, destination, destination + sizeOf(result.type));
      kept.place = resultPlace;
      writeValue(kept, result.type, value, destination);

      const results = result.parts?.map((part) => loadPart(memory.view, part, destination)) ?? [];
      return results.length > 1 ? results : results[0];
    } finally {
      // The guest does not own what the result points to, so that lasts until the outermost call is over.
      if (kept.hasMemory) context.afterCall(() => kept.release());
    }
  };

  return (...raws) => {
    const transfer = new Transfer(boundary, context.engine.canSuspend ? null : context.scratch);
    let isWaiting = false;
    transfer.isLending = true;

    try {
      const value = calleeFor(context, host.callback)(...receive(transfer, raws));
      if (!isPending(value)) return give(transfer, raws, value);

      waitFor(
        context,
        name,
        value,
        (awaited) => give(transfer, raws, awaited),
        () => transfer.release(),
      );
      isWaiting = true;
      return undefined;
    } finally {
      if (!isWaiting) transfer.release();
    }
  };
}

/** Copies the slice at `at` to the layout that `readString` or `readArray` takes. */
function copyWithHeader(transfer: Transfer, element: Type, at: number): number {
  const { memory } = transfer;
  const source = memory.view.getUint32(at, true);
  const length = memory.view.getUint32(at + POINTER_SIZE, true);
  const size = length === 0 ? 0 : windowAt(memory, source, length * sizeOf(element)).length;

  const header = element === U8 ? STRING_HEADER : ARRAY_HEADER;
  const copy = transfer.borrow(header + size);
  for (let word = 0; word < header; word += 4) memory.view.setUint32(copy + word, length, true);
  memory.bytes.copyWithin(copy + header, source, source + size);
  return copy;
}
