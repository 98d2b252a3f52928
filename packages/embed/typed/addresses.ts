/** Pointers that cross as one word: plain addresses, and the host's objects. */
import { ConversionError } from "../../diagnostics/index.ts";
import { nextId, type PointerType, sizeOf, type Type, USIZE } from "../../typed-ast/index.ts";
import type { Context } from "../context.ts";
import { isReference } from "../dynamic/handle.ts";
import { elementTypeOf } from "../values/pointers.ts";
import { type Block, blockIn, Resident } from "../values/resident.ts";
import { integerScalar, type Scalar } from "./scalars.ts";

const ADDRESS = integerScalar(USIZE);

/** Copies of the pointer types for which a signature says `ptr`. */
const declaredAddresses = new WeakSet<Type>();

export function asAddress(type: PointerType): PointerType {
  const copy = { ...type, id: nextId() };
  declaredAddresses.add(copy);
  return copy;
}

export function isDeclaredAddress(type: Type): boolean {
  return declaredAddresses.has(type);
}

export function addressScalar(context: Context, type: PointerType): Scalar {
  const isOpaque = type.pointee.kind === "opaque";
  const isDeclared = isDeclaredAddress(type);
  const { types } = context.linker;

  /** An opaque type that has the name of a registered one is for its instances alone. */
  const wanted = () => (type.pointee.kind === "opaque" ? types.named(lastName(type.pointee.name)) : undefined);

  const toRaw = (value: unknown) => {
    if (wanted()?.isInstance(value) === false) return undefined;
    if (typeof value !== "object" || value === null) return ADDRESS.toRaw(value);
    if (value instanceof Resident) return addressInBlock(type, blockIn(context, value));

    const isLendable = (isOpaque || isDeclared) && (types.of(value) !== undefined || isReference(value));
    return isLendable ? context.lent.tokenFor(value) | 0 : undefined;
  };
  if (!isOpaque && !isDeclared) return { toRaw, fromRaw: ADDRESS.fromRaw };

  const fromRaw: Scalar["fromRaw"] = (raw) => {
    const address = (raw as number) >>> 0;
    const object = context.lent.objectAt(address);
    const expected = wanted();
    if (object !== undefined && expected?.isInstance(object) !== false) return object;
    if (expected === undefined && (isDeclared || types.all.length === 0)) return address;

    const actual = object ? `a ${types.of(object)?.name ?? "handle"}` : `the address 0x${address.toString(16)}`;
    throw new ConversionError("an opaque pointer", expected?.name ?? "an object that the host has given", actual);
  };
  return { toRaw, fromRaw };
}

/** A slice or a many-item pointer leads to the elements, if they are of its type. Any other leads to the header. */
export function addressInBlock(type: PointerType, { address, header, element }: Block): number | undefined {
  if (type.size === "one" || isDeclaredAddress(type)) return address | 0;

  const { pointee, sentinel, alignment } = type;
  const isAligned = (address + header) % (alignment ?? sizeOf(pointee)) === 0;
  const fits = elementTypeOf(pointee) === element && isAligned && (sentinel === null || sentinel.value === 0n);
  return fits ? (address + header) | 0 : undefined;
}

function lastName(qualified: string): string {
  return qualified.slice(qualified.lastIndexOf(".") + 1);
}
