import {
  ANYERROR,
  ANYOPAQUE,
  BOOL,
  COMPTIME_FLOAT,
  COMPTIME_INT,
  F16,
  F32,
  F64,
  F80,
  F128,
  ISIZE,
  intType,
  NORETURN,
  namedInt,
  TYPE,
  type Type,
  USIZE,
  VOID,
} from "../model/types.ts";

const MAX_INT_BITS = 65535;

/** C's types, with their widths on wasm32. */
const C_INTEGERS = { short: 16, int: 32, long: 32, longlong: 64 };

const NAMED = new Map<string, Type>([
  ...[VOID, BOOL, NORETURN, TYPE, COMPTIME_INT, COMPTIME_FLOAT].map((type): [string, Type] => [type.kind, type]),
  ...[
    ...[USIZE, ISIZE, F16, F32, F64, F80, F128, ANYOPAQUE, namedInt("c_char", 8, true)],
    ...Object.entries(C_INTEGERS).flatMap(([name, bits]) => [
      namedInt(`c_${name}`, bits, true),
      namedInt(`c_u${name}`, bits, false),
    ]),
  ].map((type): [string, Type] => [type.name, type]),
  ["c_longdouble", F128],
  ["anyerror", ANYERROR],
]);

export function primitiveType(name: string): Type | undefined {
  const named = NAMED.get(name);
  if (named || !/^[iu](0|[1-9]\d*)$/.test(name)) return named;
  const bits = Number(name.slice(1));
  return bits <= MAX_INT_BITS ? intType(bits, name[0] === "i") : undefined;
}
