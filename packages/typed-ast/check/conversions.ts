/** Conversions that a program asks for by name, and that coercions are made of. */
import type { Constant, Conversion, Operand } from "../model/checked.ts";
import { type Float, ratio, roundFloat, toNumber, toRatio } from "../model/floats.ts";
import { bitSizeOf, integerBehind, sizeOf } from "../model/layout.ts";
import { scalarOf, type Type } from "../model/types.ts";
import { type Address, UNDEF, type Value } from "../model/values.ts";
import { foldLanes } from "./arithmetic.ts";
import { bytesOf, reinterpret } from "./cells.ts";
import { type Checker, constant } from "./checker.ts";
import { fits, wrap } from "./folding.ts";
import { knownElements, requireRuntime } from "./known.ts";
import { floatBits, quoted } from "./type-traits.ts";

export function convert(c: Checker, conversion: Exclude<Conversion, "bits">, value: Operand, type: Type): Operand {
  if (value.type === type) return value;
  if (value.op === "const")
    return foldLanes(c, type, [value], (lane) => foldConversion(c, conversion, lane, scalarOf(type)));
  requireRuntime(c, type);
  return c.emit("convert", type, { conversion, value });
}

/** The two types have the same number of bits. */
export function bitCast(c: Checker, value: Operand, type: Type): Operand {
  if (value.type === type) return value;
  if (value.op !== "const" || isUnplaced(value)) return c.emit("convert", type, { conversion: "bits", value });
  if (value.value === UNDEF) return constant(type, UNDEF);

  const integer = integerBehind(type);
  if (integer && integerBehind(value.type)) {
    const bits = wrap(integer, BigInt(value.value as bigint | boolean));
    return constant(type, type.kind === "bool" ? bits !== 0n : bits);
  }
  if (hasNarrowLanes(value.type) && integer) {
    const width = BigInt(bitSizeOf(scalarOf(value.type)));
    const lanes = knownElements(c, value).map((lane) => BigInt.asUintN(Number(width), BigInt(lane as bigint)));
    return constant(
      type,
      wrap(
        integer,
        lanes.reduceRight((bits, lane) => (bits << width) | lane, 0n),
      ),
    );
  }
  if (hasNarrowLanes(type) && type.kind === "vector" && typeof value.value === "bigint") {
    const bits = value.value;
    const lane = (index: number): Value => {
      const shifted = bits >> BigInt(index * bitSizeOf(type.element));
      return type.element.kind === "bool" ? (shifted & 1n) === 1n : wrap(type.element, shifted);
    };
    return constant(
      type,
      Array.from({ length: type.length }, (_, index) => lane(index)),
    );
  }

  const bytes = new Uint8Array(Math.max(sizeOf(type), sizeOf(value.type)));
  bytes.set(bytesOf(c, value.type, value.value));
  return constant(type, reinterpret(c, bytes, 0, type));
}

/** Where a cell or a function lies is not known until the module is linked. */
function isUnplaced({ type, value }: Constant): boolean {
  if (type.kind === "optional" && Array.isArray(value)) return isUnplaced(constant(type.inner, value[0]));
  return type.kind === "pointer" && Boolean((value as Address).base);
}

/** Such lanes are padded in memory, and not in the bits of the whole. */
function hasNarrowLanes(type: Type): boolean {
  return type.kind === "vector" && bitSizeOf(type.element) < sizeOf(type.element) * 8;
}

function foldConversion(c: Checker, conversion: Exclude<Conversion, "bits">, value: Value, type: Type): Value {
  if (value === UNDEF) return UNDEF;
  switch (conversion) {
    case "int":
      return fits(type, value as bigint)
        ? value
        : c.fail(`type ${quoted(type)} cannot represent integer value '${String(value)}'`);
    case "truncate":
      return wrap(type, value as bigint);
    case "float":
      return roundFloat(value as Float, floatBits(type));
    case "int_to_float":
      return roundFloat(ratio(value as bigint), floatBits(type));
    case "float_to_int": {
      const exact = typeof value === "number" && !Number.isFinite(value) ? null : toRatio(value as Float);
      const whole = exact && exact.numerator / exact.denominator;
      if (whole !== null && fits(type, whole)) return whole;
      return c.fail(`float value '${toNumber(value as Float)}' cannot be stored in integer type ${quoted(type)}`);
    }
  }
}
