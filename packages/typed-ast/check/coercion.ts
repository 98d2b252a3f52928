/** The conversions that happen without being asked for. None loses information. */
import { nearMisses, suggest } from "../../diagnostics/index.ts";
import type { Operand } from "../model/checked.ts";
import { type Float, toNumber, toRatio } from "../model/floats.ts";
import {
  type ArrayType,
  type EnumType,
  type ErrorSetType,
  isSlice,
  isTuple,
  type PointerType,
  type StructType,
  type Type,
  U1,
  U16,
  type UnionType,
  type VectorType,
} from "../model/types.ts";
import { type Address, address, UNDEF, type Value } from "../model/values.ts";
import {
  aggregate,
  discriminantOf,
  elementOf,
  makeSlice,
  payloadOf,
  sliceAddress,
  splat,
  variant,
} from "./aggregates.ts";
import { compare } from "./arithmetic.ts";
import { errorsFit, fitsInMemory, pointerFits } from "./assignability.ts";
import { type Checker, constant, NOTHING, sizeConstant } from "./checker.ts";
import { completeStruct } from "./construction.ts";
import { bitCast, convert } from "./conversions.ts";
import { foldComparison } from "./folding.ts";
import { choose } from "./joins.ts";
import { defined } from "./known.ts";
import { declarationOf, fieldPlace } from "./members.ts";
import { read, valuePlace } from "./places.ts";
import { load, reference, retype } from "./pointers.ts";
import { sentinelKey } from "./type-table.ts";
import {
  fieldIndex,
  floatBits,
  isFloat,
  isInteger,
  isNumber,
  memberName,
  memberValue,
  onlyValue,
  quoted,
} from "./type-traits.ts";

export function coerce(c: Checker, value: Operand, type: Type): Operand {
  if (value.type === type) return value;
  const result = tryCoerce(c, value, type);
  if (result) return result;

  if (value.type.kind === "array" && isSlice(type)) {
    c.fail(`array literal requires address-of operator (&) to coerce to slice type ${quoted(type)}`);
  }
  return c.fail(`expected type ${quoted(type)}, found ${quoted(value.type)}`);
}

/** Null if the types do not allow it. A known value that the type cannot hold is still an error. */
export function tryCoerce(c: Checker, value: Operand, type: Type): Operand | null {
  const from = value.type;
  if (from === type || from.kind === "noreturn") return value;
  if (from.kind === "undefined") return constant(type, UNDEF);

  switch (type.kind) {
    case "int":
    case "comptime_int":
    case "float":
    case "comptime_float":
    case "bool":
      return c.compilation.convertsNumbers ? convertNumber(c, value, type) : toNumeric(c, value, type);
    case "optional":
      return toOptional(c, value, type);
    case "error_set":
      return from.kind === "error_set" ? toErrorSet(c, value, type) : null;
    case "error_union":
      return toErrorUnion(c, value, type);
    case "enum":
      return toEnum(c, value, type);
    case "union":
      return toUnion(c, value, type);
    case "pointer":
      return toPointer(c, value, type);
    case "array":
    case "vector":
      return toSequence(c, value, type);
    case "struct":
      return toStruct(c, value, type);
    case "function":
      return fitsInMemory(c, from, type) ? retype(c, value, type) : null;
    default:
      return null;
  }
}

function toNumeric(c: Checker, value: Operand, type: Type): Operand | null {
  const from = value.type;
  if (!isNumber(from) || !isNumber(type)) return null;
  if (value.op !== "const") return widens(from, type) ? convert(c, isFloat(type) ? "float" : "int", value, type) : null;
  if (value.value === UNDEF) return constant(type, UNDEF);
  if (isInteger(from) && isInteger(type)) return convert(c, "int", value, type);

  if (isInteger(type)) {
    const isWhole = Number.isFinite(toNumber(value.value as Float)) && toRatio(value.value as Float);
    if (!isWhole || isWhole.numerator % isWhole.denominator !== 0n) {
      c.fail(
        `fractional component prevents float value '${toNumber(value.value as Float)}' from coercion to type ${quoted(type)}`,
      );
    }
    return convert(c, "float_to_int", value, type);
  }

  const result = convert(c, isFloat(from) ? "float" : "int_to_float", value, type);
  const mayRound = from.kind !== "float" || Number.isNaN(value.value);
  if (!mayRound && foldComparison("ne", value.value, defined(c, result))) {
    c.fail(`type ${quoted(type)} cannot represent float value '${toNumber(value.value as Float)}'`);
  }
  return result;
}

function widens(from: Type, to: Type): boolean {
  if (from.kind === "int" && to.kind === "int") return to.min <= from.min && to.max >= from.max;
  return from.kind === "float" && to.kind === "float" && floatBits(to) >= from.bits;
}

/** For a language in which numbers and bools all convert. A value that does not fit fails when it is converted. */
function convertNumber(c: Checker, value: Operand, type: Type): Operand | null {
  const from = value.type;
  if (from.kind === "bool") return convertNumber(c, bitCast(c, value, U1), type);
  if (!isNumber(from)) return null;
  if (type.kind === "bool") return compare(c, "ne", value, constant(from, isFloat(from) ? 0 : 0n));
  if (isFloat(from)) return convert(c, isFloat(type) ? "float" : "float_to_int", value, type);
  return convert(c, isFloat(type) ? "int_to_float" : "int", value, type);
}

function toOptional(c: Checker, value: Operand, type: Type & { kind: "optional" }): Operand | null {
  const from = value.type;
  if (from.kind === "null") return constant(type, null);
  if (fitsInMemory(c, from, type)) return retype(c, value, type);
  if (from.kind === "pointer" && from.size === "c" && type.inner.kind === "pointer" && type.inner.size !== "slice") {
    if (value.op !== "const") return retype(c, value, type);
    const { base, offset } = defined(c, value) as Address;
    if (!base && offset === 0) return constant(type, null);
  }

  const payload = tryCoerce(c, value, type.inner);
  if (payload) return variant(c, type, 0, payload);
  if (from.kind !== "optional" || !coercible(c, from.inner, type.inner)) return null;
  const some = (): Operand => variant(c, type, 0, coerce(c, payloadOf(c, value, 0, from.inner), type.inner));
  return choose(c, discriminantOf(c, value), type, some, () => constant(type, null));
}

/** Whether every value of one type coerces to the other. */
function coercible(c: Checker, from: Type, to: Type): boolean {
  return c.discarding(() => tryCoerce(c, c.emit("param", from, { index: 0 }), to)) !== null;
}

function toErrorSet(c: Checker, value: Operand, type: ErrorSetType): Operand | null {
  if (value.op !== "const" || value.value === UNDEF) {
    return errorsFit(c, value.type as ErrorSetType, type) ? retype(c, value, type) : null;
  }
  const name = c.compilation.errorName(Number(value.value)) as string;
  if (errorsFit(c, c.types.errorSet([name]), type)) return constant(type, value.value);
  return c.fail(`expected type ${quoted(type)}, found 'error{${name}}'`);
}

function toErrorUnion(c: Checker, value: Operand, type: Type & { kind: "error_union" }): Operand | null {
  const from = value.type;
  if (from.kind === "error_set") {
    const error = toErrorSet(c, value, type.errors);
    return error && variant(c, type, 1, error);
  }
  if (from.kind !== "error_union" || from === type.payload) {
    const payload = tryCoerce(c, value, type.payload);
    return payload && variant(c, type, 0, payload);
  }

  if (fitsInMemory(c, from, type)) return retype(c, value, type);
  if (value.op !== "const" && !(errorsFit(c, from.errors, type.errors) && coercible(c, from.payload, type.payload)))
    return null;
  const code = discriminantOf(c, value);
  return choose(
    c,
    compare(c, "eq", code, constant(U16, 0n)),
    type,
    () => payloadOf(c, value, 0, from.payload),
    () => retype(c, code, from.errors),
  );
}

function toEnum(c: Checker, value: Operand, type: EnumType): Operand | null {
  const from = value.type;
  if (from.kind === "union") return from.isTagged && from.tag() === type ? discriminantOf(c, value) : null;
  if (from.kind !== "enum_literal") return null;

  const name = defined(c, value) as string;
  const member = memberValue(type, name);
  if (member !== undefined) return constant(type, member);

  // The library may keep a member's former name as a declaration.
  const namespace = c.compilation.namespaces.get(type);
  const alias = namespace && c.compilation.isLibrary(namespace.source) && declarationOf(c, type, name);
  if (alias && alias.type === type) return read(c, alias);

  const names = type.members().map((other) => other.name);
  return c.fail(`no field named '${name}' in enum ${quoted(type)}${suggest(nearMisses(name, names))}`);
}

function toUnion(c: Checker, value: Operand, type: UnionType): Operand | null {
  const from = value.type;
  const tagType = type.isTagged ? (type.tag() as EnumType) : null;
  const tag = tagType && from.kind !== "union" && tryCoerce(c, value, tagType);
  if (!tagType || !tag) return null;
  if (tag.op !== "const") {
    return type.fields().every((field) => onlyValue(field.type) !== undefined) ? bitCast(c, tag, type) : null;
  }

  const index = fieldIndex(type, memberName(tagType, defined(c, tag) as bigint) ?? "");
  const field = type.fields()[index];
  const payload = onlyValue(field.type);
  if (payload === undefined) {
    c.fail(
      `coercion from enum ${quoted(from)} to union ${quoted(type)} must initialize ${quoted(field.type)} field '${field.name}'`,
    );
  }
  return variant(c, type, index, field.type.kind === "void" ? NOTHING : constant(field.type, payload));
}

function toPointer(c: Checker, value: Operand, type: PointerType): Operand | null {
  const from = value.type;
  if (from.kind === "function") return tryCoerce(c, reference(c, value), type);
  if (type.size === "c" && from.kind === "null") return constant(type, address(null));
  if (type.size === "c" && from.kind === "comptime_int")
    return constant(type, address(null, Number(defined(c, value))));
  if (
    type.size === "c" &&
    from.kind === "optional" &&
    from.inner.kind === "pointer" &&
    coercible(c, from.inner, type)
  ) {
    const present = (): Operand => payloadOf(c, value, 0, from.inner);
    return choose(c, discriminantOf(c, value), type, present, () => constant(type, address(null)));
  }
  if (from.kind !== "pointer") return null;
  if (fitsInMemory(c, from, type)) return retype(c, value, type);

  const source = from.pointee;
  if (from.size === "one" && isTuple(source)) {
    const length = source.fields().length;
    const whole = type.size === "one" ? type.pointee : c.types.array(length, type.pointee, type.sentinel);
    const copy = (type.isConst || length === 0) && tryCoerce(c, load(c, value), whole);
    return copy ? tryCoerce(c, reference(c, copy), type) : null;
  }
  if (from.size === "one" && source.kind === "array" && type.size !== "one") {
    // Nothing can be reached through a pointer to no elements, so it is neither constant nor misaligned.
    const access = source.length > 0 ? from : { isConst: false, alignment: type.alignment };
    const traits = { ...access, size: type.size, sentinel: source.sentinel };
    if (pointerFits(c, c.types.pointer(source.element, traits), type)) {
      return type.size === "slice" ? makeSlice(c, type, value, source.length) : retype(c, value, type);
    }
  }
  if (from.size === "slice") {
    const decays = from.sentinel !== null && (type.size === "many" || type.size === "c");
    return decays ? tryCoerce(c, sliceAddress(c, value), type) : null;
  }

  if ((from.isConst && !type.isConst) || from.bitField) return null;
  const target = type.pointee;
  const erases =
    target.kind === "opaque" && target.name === "anyopaque" && type.size === "one" && source.kind !== "pointer";
  const asArray = from.size === "one" && type.size === "one" && target === c.types.array(1, source);
  const throughC = (from.size === "c" || type.size === "c") && type.size !== "slice" && fitsInMemory(c, source, target);
  return erases || asArray || throughC ? retype(c, value, type) : null;
}

function toSequence(c: Checker, value: Operand, type: ArrayType | VectorType): Operand | null {
  const from = value.type;
  if (isTuple(from)) {
    if (from.fields().length !== type.length) return null;
    const whole = valuePlace(value);
    return aggregate(
      c,
      type,
      from.fields().map((_, index) => coerce(c, read(c, fieldPlace(c, whole, index)), type.element)),
    );
  }
  if ((from.kind !== "array" && from.kind !== "vector") || from.length !== type.length) return null;
  if (value.op === "const" && value.value === UNDEF) return constant(type, UNDEF);

  const sentinel = type.kind === "array" ? sentinelKey(type.sentinel) : "";
  const keepsEnd = sentinel === "" || (from.kind === "array" && sentinel === sentinelKey(from.sentinel));
  if (keepsEnd && from.element.kind !== "bool" && fitsInMemory(c, from.element, type.element))
    return retype(c, value, type);
  if (from.kind === "vector" && type.kind === "vector" && widens(from.element, type.element)) {
    return convert(c, isFloat(type.element) ? "float" : "int", value, type);
  }
  if (!keepsEnd) return null;
  if (value.op === "splat") return splat(c, type, coerce(c, value.value, type.element));

  const elements: Operand[] = [];
  for (let index = 0; index < type.length; index++) {
    const element = tryCoerce(c, elementOf(c, value, sizeConstant(index), from.element), type.element);
    if (!element) return null;
    elements.push(element);
  }
  return aggregate(c, type, elements);
}

/** From a tuple. An empty one may stand for any struct. */
function toStruct(c: Checker, value: Operand, type: StructType): Operand | null {
  const from = value.type;
  if (!isTuple(from) || (!type.isTuple && from.fields().length > 0)) return null;
  if (value.op === "const" && (value.value as Value) === UNDEF) return constant(type, UNDEF);

  const given: (Operand | undefined)[] = [];
  for (const [source, field] of from.fields().entries()) {
    const index = fieldIndex(type, field.name);
    const element =
      index >= 0 && tryCoerce(c, read(c, fieldPlace(c, valuePlace(value), source)), type.fields()[index].type);
    if (!element) return null;
    given[index] = element;
  }
  return completeStruct(c, type, given);
}
