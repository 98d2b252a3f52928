/** Types that cross as one WebAssembly value, and need no memory. */
import { RuntimeError } from "../../diagnostics/index.ts";
import {
  type EnumType,
  type ErrorSetType,
  type FloatType,
  floatFromBits,
  floatToBits,
  type IntType,
  type Type,
  typeName,
} from "../../typed-ast/index.ts";
import type { RawValue } from "../engine/index.ts";

export interface Scalar {
  /** `undefined` for a value that does not fit. */
  readonly toRaw: (value: unknown) => RawValue | undefined;
  readonly fromRaw: (raw: RawValue) => unknown;
}

export interface ErrorNames {
  errorName(code: number): string | undefined;
  errorCode(name: string): number;
}

const MAX_F16 = 65_504;
/** More would bury the message. */
const MAX_LISTED_NAMES = 8;

const same = (raw: RawValue): RawValue => raw;

export const BOOL_SCALAR: Scalar = {
  toRaw: (value) => (value === true ? 1 : value === false ? 0 : undefined),
  fromRaw: (raw) => raw !== 0,
};

export function toBigInt({ min, max }: IntType, value: unknown): bigint | undefined {
  const integer = Number.isSafeInteger(value) ? BigInt(value as number) : value;
  return typeof integer === "bigint" && integer >= min && integer <= max ? integer : undefined;
}

/** For at most 64 bits. */
export function integerScalar(type: IntType): Scalar {
  const { bits, signed } = type;
  if (bits > 32) {
    const wrap = signed ? BigInt.asIntN : BigInt.asUintN;
    return {
      toRaw: (value) => toBigInt(type, value),
      fromRaw: signed && bits === 64 ? same : (raw) => wrap(bits, raw as bigint),
    };
  }

  const fromBigInt = (value: unknown): number | undefined => {
    const integer = toBigInt(type, value);
    return integer === undefined ? undefined : Number(integer) | 0;
  };

  const spare = 32 - bits;
  if (signed) {
    return {
      toRaw: (value) => (typeof value === "number" && (value << spare) >> spare === value ? value : fromBigInt(value)),
      fromRaw: (raw) => ((raw as number) << spare) >> spare,
    };
  }
  return {
    toRaw: (value) => {
      return typeof value === "number" && (value << spare) >>> spare === value ? value | 0 : fromBigInt(value);
    },
    fromRaw: (raw) => ((raw as number) << spare) >>> spare,
  };
}

/** A number is rounded to a narrow type, but one that would become infinite does not fit. */
export function floatScalar({ bits }: FloatType): Scalar | null {
  switch (bits) {
    case 64:
      return { toRaw: (value) => (typeof value === "number" ? value : undefined), fromRaw: same };
    case 32:
      return {
        toRaw: (value) => {
          if (typeof value !== "number") return undefined;
          return Number.isFinite(Math.fround(value)) || !Number.isFinite(value) ? value : undefined;
        },
        fromRaw: same,
      };
    case 16:
      return {
        toRaw: (value) => {
          if (typeof value !== "number" || (Number.isFinite(value) && Math.abs(value) > MAX_F16)) return undefined;
          return Number(floatToBits(value, 16));
        },
        fromRaw: (raw) => floatFromBits(BigInt(raw), 16),
      };
    default:
      return null;
  }
}

/** A member is its name. An open enum's other values are numbers. */
export function enumScalar(type: EnumType): Scalar {
  const integer = integerScalar(type.backing());
  const raws = new Map<unknown, RawValue>(type.members().map(({ name, value }) => [name, integer.toRaw(value) ?? 0]));
  const names = new Map([...raws].map(([name, raw]) => [integer.fromRaw(raw), name]));

  return {
    toRaw: (value) => raws.get(value) ?? (type.isOpen ? integer.toRaw(value) : undefined),
    fromRaw: (raw) => {
      const number = integer.fromRaw(raw);
      if (!type.isOpen && !names.has(number)) throw new RuntimeError(`${number} is not a value of ${type.name}`);
      return names.get(number) ?? number;
    },
  };
}

export function errorScalar(type: ErrorSetType, names: ErrorNames): Scalar {
  return {
    toRaw: (value) => {
      return typeof value === "string" && (type.errors()?.has(value) ?? true) ? names.errorCode(value) : undefined;
    },
    fromRaw: (raw) => {
      const name = names.errorName(raw as number);
      if (name === undefined) throw new RuntimeError(`${raw} is not the code of an error`);
      return name;
    },
  };
}

export function optionalScalar(address: Scalar): Scalar {
  return {
    toRaw: (value) => (value === null || value === undefined ? 0 : address.toRaw(value)),
    fromRaw: (raw) => (raw === 0 ? null : address.fromRaw(raw)),
  };
}

/** What a conversion error says that it wanted. */
export function expectation(type: Type): string {
  if (type.kind !== "enum" && type.kind !== "union") return typeName(type);

  const names = (type.kind === "enum" ? type.members() : type.fields()).map(({ name }) => name);
  if (names.length > MAX_LISTED_NAMES) return type.name;
  return `${type.name} (${names.map((name) => JSON.stringify(name)).join(", ")})`;
}
