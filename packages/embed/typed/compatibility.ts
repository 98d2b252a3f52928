/** Whether two modules, or a module and the host, mean the same by a function's type. */
import {
  type Field,
  type FunctionType,
  isSlice,
  type PointerType,
  type Sentinel,
  sizeOf,
  type Type,
  U8,
  valueKey,
} from "../../typed-ast/index.ts";
import { NativeSignature, type NativeType } from "../values/signature.ts";

/** Each module declares its own containers, so they are compared by structure. */
export function isSameType(left: Type, right: Type): boolean {
  const assumed = new Set<string>();

  const sameAll = (a: readonly Type[], b: readonly Type[]): boolean =>
    a.length === b.length && a.every((type, index) => same(type, b[index]));
  const sameField = (a: Field, b: Field): boolean =>
    a.name === b.name && a.alignment === b.alignment && a.isComptime === b.isComptime && same(a.type, b.type);
  const sameFields = (a: readonly Field[], b: readonly Field[]): boolean =>
    a.length === b.length && a.every((field, index) => sameField(field, b[index]));

  function same(a: Type | null, other: Type | null): boolean {
    if (a === other) return true;
    if (!a || !other || a.kind !== other.kind) return false;

    // A recursive type is the same if nothing else in it differs.
    const pair = `${a.id} ${other.id}`;
    if (assumed.has(pair)) return true;
    assumed.add(pair);

    const like = <T extends Type>(_: T): T => other as T;
    switch (a.kind) {
      case "int":
        return a.bits === like(a).bits && a.signed === like(a).signed;
      case "pointer": {
        const b = like(a);
        const sameForm = a.size === b.size && a.isConst === b.isConst && sameSentinel(a.sentinel, b.sentinel);
        return sameForm && same(a.pointee, b.pointee);
      }
      case "array":
        if (!sameSentinel(a.sentinel, like(a).sentinel)) return false;
        return a.length === like(a).length && same(a.element, like(a).element);
      case "vector":
        return a.length === like(a).length && same(a.element, like(a).element);
      case "optional":
        return same(a.inner, like(a).inner);
      case "error_union":
        return same(a.payload, like(a).payload);
      case "function":
        return sameAll([a.result, ...a.params], [like(a).result, ...like(a).params]);
      case "struct":
        return a.layout === like(a).layout && sameFields(a.fields(), like(a).fields());
      case "union":
        return a.layout === like(a).layout && same(a.tag(), like(a).tag()) && sameFields(a.fields(), like(a).fields());
      case "enum": {
        const members = (type: typeof a) => type.members().map(({ name, value }) => `${name}=${value}`);
        return same(a.backing(), like(a).backing()) && members(a).join() === members(like(a)).join();
      }
      default:
        return a.kind === "opaque" || a.kind === "error_set";
    }
  }

  return same(left, right);
}

function sameSentinel(a: Sentinel, b: Sentinel): boolean {
  return a && b ? valueKey(a.value) === valueKey(b.value) : a === b;
}

/** The types that a value of `type` holds or leads to. */
export function partsOfType(type: Type): readonly Type[] {
  switch (type.kind) {
    case "pointer":
      return [type.pointee];
    case "array":
    case "vector":
      return [type.element];
    case "optional":
      return [type.inner];
    case "error_union":
      return [type.errors, type.payload];
    case "function":
      return [...type.params, type.result];
    case "struct":
    case "union":
      return type.fields().flatMap((field) => (field.isComptime ? [] : [field.type]));
    default:
      return [];
  }
}

/** Whether any type that `type` leads to, or `type` itself, passes the test. */
export function reaches(type: Type, test: (type: Type) => boolean): boolean {
  const seen = new Set([type]);
  for (const each of seen) {
    if (test(each)) return true;
    for (const part of partsOfType(each)) seen.add(part);
  }
  return false;
}

export function carriesErrors(type: Type): boolean {
  return reaches(type, ({ kind }) => kind === "error_set");
}

/** A pointer that is only an address, or an optional one. */
export function isAddress(type: Type): boolean {
  const inner = type.kind === "optional" ? type.inner : type;
  return inner.kind === "pointer" && inner.size !== "slice";
}

/** Constant bytes whose number is known or marked. */
export function isText({ size, pointee, isConst, sentinel }: PointerType): boolean {
  if (!isConst) return false;
  if (size === "one") return pointee.kind === "array" && pointee.element === U8;
  return pointee === U8 && (size === "slice" || sentinel?.value === 0n);
}

function nativeTypeOf(type: Type): NativeType {
  switch (type.kind) {
    case "void":
    case "noreturn":
      return "void";
    case "bool":
      return "bool";
    case "int":
      return sizeOf(type) <= 4 ? "i32" : sizeOf(type) === 8 ? "i64" : "any";
    case "float":
      return type.bits === 32 ? "f32" : type.bits === 64 ? "f64" : "any";
    case "error_union":
      return nativeTypeOf(type.payload);
    default:
      if (type.kind === "pointer" && isText(type)) return "string";
      return isAddress(type) ? "ptr" : "any";
  }
}

export function nativeSignatureOf({ params, result }: FunctionType): NativeSignature {
  const nativeParams = params.map(nativeTypeOf).map((type) => (type === "void" ? "any" : type));
  return new NativeSignature(nativeParams, nativeTypeOf(result));
}

/** For a host function, `ptr` may stand for a slice too: it gets the address of a copy with a header. */
export function fitsSignature(type: FunctionType, signature: NativeSignature, isHost: boolean): boolean {
  const fits = (each: Type, native: NativeType): boolean =>
    native === "any" || native === nativeTypeOf(each) || (native === "ptr" && isAddress(each));
  const fitsParam = (param: Type, index: number): boolean =>
    fits(param, signature.params[index]) || (isHost && signature.params[index] === "ptr" && isSlice(param));

  const { params, result } = type;
  return params.length === signature.params.length && params.every(fitsParam) && fits(result, signature.result);
}
