/**
 * Static types. Within one program they are interned, so two are the same exactly when they are `===`.
 *
 * What a declaration has to be evaluated for (fields, members, inferred errors) is a method. It does the work on
 * first use, and may throw a `CompileError`.
 */
import type { Value } from "./values.ts";

interface Identity {
  /** For keys of interning tables. */
  readonly id: number;
}

export type SimpleKind =
  "void" | "bool" | "noreturn" | "type" | "comptime_int" | "comptime_float" | "null" | "undefined" | "enum_literal";

export type SimpleType = { [K in SimpleKind]: Identity & { readonly kind: K } }[SimpleKind];

export interface IntType extends Identity {
  readonly kind: "int";
  /** `usize` and `u32` have the same bits and are different types. */
  readonly name: string;
  readonly bits: number;
  readonly signed: boolean;
  readonly min: bigint;
  readonly max: bigint;
}

export interface FloatType extends Identity {
  readonly kind: "float";
  readonly name: string;
  readonly bits: number;
}

export type PointerSize = "one" | "many" | "slice" | "c";

/** A slice is an aggregate of two fields, the address and the length. */
export interface PointerType extends Identity {
  readonly kind: "pointer";
  readonly size: PointerSize;
  readonly pointee: Type;
  readonly isConst: boolean;
  readonly sentinel: Sentinel;
  /** Null for the pointee's own. */
  readonly alignment: number | null;
  readonly bitField: BitField | null;
}

/** A pointer to some bits of a packed container holds the container's address. The checker does all the shifting. */
export interface BitField {
  readonly container: Type;
  readonly offset: number;
}

/** Boxed, since `null` is itself a common sentinel. */
export type Sentinel = { readonly value: Value } | null;

export interface ArrayType extends Identity {
  readonly kind: "array";
  /** Without the sentinel, which takes one more element in memory. */
  readonly length: number;
  readonly element: Type;
  readonly sentinel: Sentinel;
}

/** In memory it is an array of its elements, padded to a power of two. */
export interface VectorType extends Identity {
  readonly kind: "vector";
  readonly length: number;
  readonly element: Type;
}

export interface OptionalType extends Identity {
  readonly kind: "optional";
  readonly inner: Type;
}

/** A value is a 16-bit code that the program gives each name. No error has code 0. */
export interface ErrorSetType extends Identity {
  readonly kind: "error_set";
  /** Null when it is written as its list of errors. */
  readonly name: string | null;
  readonly isInferred: boolean;
  /** Null for the set of all errors. */
  errors(): ReadonlySet<string> | null;
}

export interface ErrorUnionType extends Identity {
  readonly kind: "error_union";
  readonly errors: ErrorSetType;
  readonly payload: Type;
}

export interface FunctionType extends Identity {
  readonly kind: "function";
  readonly params: readonly Type[];
  readonly result: Type;
  /** What depends on the arguments is `GENERIC`. No code is made for such a function, only for its instances. */
  readonly isGeneric: boolean;
}

export type ContainerLayout = "auto" | "extern" | "packed";

export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly alignment: number | null;
  /** It takes no room, and always has its default. */
  readonly isComptime: boolean;
  readonly defaultValue: (() => Value) | null;
}

interface Container extends Identity {
  name: string;
}

/** A packed struct is its backing integer, in registers and in memory. The checker does all the shifting. */
export interface StructType extends Container {
  readonly kind: "struct";
  readonly layout: ContainerLayout;
  readonly isTuple: boolean;
  fields(): readonly Field[];
}

export interface EnumMember {
  readonly name: string;
  readonly value: bigint;
}

export interface EnumType extends Container {
  readonly kind: "enum";
  /** It may hold values that have no name. */
  readonly isOpen: boolean;
  backing(): IntType;
  members(): readonly EnumMember[];
}

/** A packed union is an integer, as a packed struct is. */
export interface UnionType extends Container {
  readonly kind: "union";
  readonly layout: ContainerLayout;
  /** Whether programs can see the tag. An `auto` union stores one either way, to catch reading the wrong field. */
  readonly isTagged: boolean;
  /** The stored tag. Its members are named as the fields are. */
  tag(): EnumType | null;
  fields(): readonly Field[];
}

export interface OpaqueType extends Container {
  readonly kind: "opaque";
}

export type ContainerType = StructType | EnumType | UnionType | OpaqueType;

export type Type =
  | SimpleType
  | IntType
  | FloatType
  | PointerType
  | ArrayType
  | VectorType
  | OptionalType
  | ErrorSetType
  | ErrorUnionType
  | FunctionType
  | ContainerType;

let lastId = 0;

export function nextId(): number {
  return ++lastId;
}

function simple<K extends SimpleKind>(kind: K): Identity & { readonly kind: K } {
  return { kind, id: nextId() };
}

export function namedInt(name: string, bits: number, signed: boolean): IntType {
  const magnitude = bits === 0 ? 1n : 1n << BigInt(signed ? bits - 1 : bits);
  return {
    kind: "int",
    id: nextId(),
    name,
    bits,
    signed,
    min: signed && bits > 0 ? -magnitude : 0n,
    max: magnitude - 1n,
  };
}

const ints = new Map<number, IntType>();

export function intType(bits: number, signed: boolean): IntType {
  const key = signed ? -1 - bits : bits;
  let type = ints.get(key);
  if (!type) {
    type = namedInt(`${signed ? "i" : "u"}${bits}`, bits, signed);
    ints.set(key, type);
  }
  return type;
}

function float(bits: number): FloatType {
  return { kind: "float", id: nextId(), name: `f${bits}`, bits };
}

export const VOID = simple("void");
export const BOOL = simple("bool");
export const NORETURN = simple("noreturn");
export const TYPE = simple("type");
export const COMPTIME_INT = simple("comptime_int");
export const COMPTIME_FLOAT = simple("comptime_float");
export const NULL = simple("null");
export const UNDEFINED = simple("undefined");
export const ENUM_LITERAL = simple("enum_literal");

export const U1 = intType(1, false);
export const U8 = intType(8, false);
export const U16 = intType(16, false);
export const U32 = intType(32, false);
export const U64 = intType(64, false);
export const I32 = intType(32, true);
export const I64 = intType(64, true);
export const USIZE = namedInt("usize", 32, false);
export const ISIZE = namedInt("isize", 32, true);

export const F16 = float(16);
export const F32 = float(32);
export const F64 = float(64);
/** These two exist at compile time only. */
export const F80 = float(80);
export const F128 = float(128);

export const ANYOPAQUE: OpaqueType = { kind: "opaque", id: nextId(), name: "anyopaque" };
export const GENERIC: OpaqueType = { kind: "opaque", id: nextId(), name: "anytype" };
export const ANYERROR: ErrorSetType = {
  kind: "error_set",
  id: nextId(),
  name: "anyerror",
  isInferred: false,
  errors: () => null,
};

export function isContainer(type: Type): type is ContainerType {
  return type.kind === "struct" || type.kind === "enum" || type.kind === "union" || type.kind === "opaque";
}

export function isSlice(type: Type): type is PointerType & { size: "slice" } {
  return type.kind === "pointer" && type.size === "slice";
}

export function isTuple(type: Type): type is StructType & { isTuple: true } {
  return type.kind === "struct" && type.isTuple;
}

export function isPacked(type: Type): type is (StructType | UnionType) & { layout: "packed" } {
  return (type.kind === "struct" || type.kind === "union") && type.layout === "packed";
}

/** The element of a vector, or the type itself. */
export function scalarOf(type: Type): Type {
  return type.kind === "vector" ? type.element : type;
}
