/** WebAssembly's operators, by their names in its text format. */
import { VALUE_OPERATORS, type ValueOperator } from "./dynamic/value-operators.ts";
import type { ValueType } from "./ir.ts";

/** Opcodes from these up are a prefix byte, 0xfc or 0xfd, and then the rest as an unsigned LEB128. */
const FC = 0xfc00;
const FD = 0xfd00;

const INTEGER_COMPARISONS = "eq ne lt_s lt_u gt_s gt_u le_s le_u ge_s ge_u";
const INTEGER_ARITHMETIC = "add sub mul div_s div_u rem_s rem_u and or xor shl shr_s shr_u rotl rotr";
const FLOAT_COMPARISONS = "eq ne lt gt le ge";

/**
 * Each row is a run of consecutive opcodes: the first opcode, the prefix of the names, the types as `params>result`
 * (i: i32, l: i64, f: f32, d: f64, v: v128), and the names.
 */
const RUNS = [
  [0x45, "i32", "i>i", "eqz"],
  [0x46, "i32", "ii>i", INTEGER_COMPARISONS],
  [0x50, "i64", "l>i", "eqz"],
  [0x51, "i64", "ll>i", INTEGER_COMPARISONS],
  [0x5b, "f32", "ff>i", FLOAT_COMPARISONS],
  [0x61, "f64", "dd>i", FLOAT_COMPARISONS],
  [0x67, "i32", "i>i", "clz ctz popcnt"],
  [0x6a, "i32", "ii>i", INTEGER_ARITHMETIC],
  [0x79, "i64", "l>l", "clz ctz popcnt"],
  [0x7c, "i64", "ll>l", INTEGER_ARITHMETIC],
  [0x8b, "f32", "f>f", "abs neg ceil floor trunc nearest sqrt"],
  [0x92, "f32", "ff>f", "add sub mul div min max copysign"],
  [0x99, "f64", "d>d", "abs neg ceil floor trunc nearest sqrt"],
  [0xa0, "f64", "dd>d", "add sub mul div min max copysign"],
  [0xa7, "i32", "l>i", "wrap_i64"],
  [0xa8, "i32", "f>i", "trunc_f32_s trunc_f32_u"],
  [0xaa, "i32", "d>i", "trunc_f64_s trunc_f64_u"],
  [0xac, "i64", "i>l", "extend_i32_s extend_i32_u"],
  [0xae, "i64", "f>l", "trunc_f32_s trunc_f32_u"],
  [0xb0, "i64", "d>l", "trunc_f64_s trunc_f64_u"],
  [0xb2, "f32", "i>f", "convert_i32_s convert_i32_u"],
  [0xb4, "f32", "l>f", "convert_i64_s convert_i64_u"],
  [0xb6, "f32", "d>f", "demote_f64"],
  [0xb7, "f64", "i>d", "convert_i32_s convert_i32_u"],
  [0xb9, "f64", "l>d", "convert_i64_s convert_i64_u"],
  [0xbb, "f64", "f>d", "promote_f32"],
  [0xbc, "i32", "f>i", "reinterpret_f32"],
  [0xbd, "i64", "d>l", "reinterpret_f64"],
  [0xbe, "f32", "i>f", "reinterpret_i32"],
  [0xbf, "f64", "l>d", "reinterpret_i64"],
  [0xc0, "i32", "i>i", "extend8_s extend16_s"],
  [0xc2, "i64", "l>l", "extend8_s extend16_s extend32_s"],
  [FC + 0, "i32", "f>i", "trunc_sat_f32_s trunc_sat_f32_u"],
  [FC + 2, "i32", "d>i", "trunc_sat_f64_s trunc_sat_f64_u"],
  [FC + 4, "i64", "f>l", "trunc_sat_f32_s trunc_sat_f32_u"],
  [FC + 6, "i64", "d>l", "trunc_sat_f64_s trunc_sat_f64_u"],
  [FD + 13, "i8x16", "vv>v", "shuffle swizzle"],
  [FD + 15, "i8x16", "i>v", "splat"],
  [FD + 16, "i16x8", "i>v", "splat"],
  [FD + 17, "i32x4", "i>v", "splat"],
  [FD + 18, "i64x2", "l>v", "splat"],
  [FD + 19, "f32x4", "f>v", "splat"],
  [FD + 20, "f64x2", "d>v", "splat"],
  [FD + 21, "i8x16", "v>i", "extract_lane_s extract_lane_u"],
  [FD + 23, "i8x16", "vi>v", "replace_lane"],
  [FD + 24, "i16x8", "v>i", "extract_lane_s extract_lane_u"],
  [FD + 26, "i16x8", "vi>v", "replace_lane"],
  [FD + 27, "i32x4", "v>i", "extract_lane"],
  [FD + 28, "i32x4", "vi>v", "replace_lane"],
  [FD + 29, "i64x2", "v>l", "extract_lane"],
  [FD + 30, "i64x2", "vl>v", "replace_lane"],
  [FD + 31, "f32x4", "v>f", "extract_lane"],
  [FD + 32, "f32x4", "vf>v", "replace_lane"],
  [FD + 33, "f64x2", "v>d", "extract_lane"],
  [FD + 34, "f64x2", "vd>v", "replace_lane"],
  [FD + 35, "i8x16", "vv>v", INTEGER_COMPARISONS],
  [FD + 45, "i16x8", "vv>v", INTEGER_COMPARISONS],
  [FD + 55, "i32x4", "vv>v", INTEGER_COMPARISONS],
  [FD + 65, "f32x4", "vv>v", FLOAT_COMPARISONS],
  [FD + 71, "f64x2", "vv>v", FLOAT_COMPARISONS],
  [FD + 77, "v128", "v>v", "not"],
  [FD + 78, "v128", "vv>v", "and andnot or xor"],
  [FD + 82, "v128", "vvv>v", "bitselect"],
  [FD + 83, "v128", "v>i", "any_true"],
  [FD + 94, "f32x4", "v>v", "demote_f64x2_zero"],
  [FD + 95, "f64x2", "v>v", "promote_low_f32x4"],
  [FD + 96, "i8x16", "v>v", "abs neg popcnt"],
  [FD + 99, "i8x16", "v>i", "all_true bitmask"],
  [FD + 101, "i8x16", "vv>v", "narrow_i16x8_s narrow_i16x8_u"],
  [FD + 103, "f32x4", "v>v", "ceil floor trunc nearest"],
  [FD + 107, "i8x16", "vi>v", "shl shr_s shr_u"],
  [FD + 110, "i8x16", "vv>v", "add add_sat_s add_sat_u sub sub_sat_s sub_sat_u"],
  [FD + 116, "f64x2", "v>v", "ceil floor"],
  [FD + 118, "i8x16", "vv>v", "min_s min_u max_s max_u"],
  [FD + 122, "f64x2", "v>v", "trunc"],
  [FD + 123, "i8x16", "vv>v", "avgr_u"],
  [FD + 124, "i16x8", "v>v", "extadd_pairwise_i8x16_s extadd_pairwise_i8x16_u"],
  [FD + 126, "i32x4", "v>v", "extadd_pairwise_i16x8_s extadd_pairwise_i16x8_u"],
  [FD + 128, "i16x8", "v>v", "abs neg"],
  [FD + 130, "i16x8", "vv>v", "q15mulr_sat_s"],
  [FD + 131, "i16x8", "v>i", "all_true bitmask"],
  [FD + 133, "i16x8", "vv>v", "narrow_i32x4_s narrow_i32x4_u"],
  [FD + 135, "i16x8", "v>v", "extend_low_i8x16_s extend_high_i8x16_s extend_low_i8x16_u extend_high_i8x16_u"],
  [FD + 139, "i16x8", "vi>v", "shl shr_s shr_u"],
  [FD + 142, "i16x8", "vv>v", "add add_sat_s add_sat_u sub sub_sat_s sub_sat_u"],
  [FD + 148, "f64x2", "v>v", "nearest"],
  [FD + 149, "i16x8", "vv>v", "mul min_s min_u max_s max_u"],
  [FD + 155, "i16x8", "vv>v", "avgr_u extmul_low_i8x16_s extmul_high_i8x16_s extmul_low_i8x16_u extmul_high_i8x16_u"],
  [FD + 160, "i32x4", "v>v", "abs neg"],
  [FD + 163, "i32x4", "v>i", "all_true bitmask"],
  [FD + 167, "i32x4", "v>v", "extend_low_i16x8_s extend_high_i16x8_s extend_low_i16x8_u extend_high_i16x8_u"],
  [FD + 171, "i32x4", "vi>v", "shl shr_s shr_u"],
  [FD + 174, "i32x4", "vv>v", "add"],
  [FD + 177, "i32x4", "vv>v", "sub"],
  [FD + 181, "i32x4", "vv>v", "mul min_s min_u max_s max_u dot_i16x8_s"],
  [FD + 188, "i32x4", "vv>v", "extmul_low_i16x8_s extmul_high_i16x8_s extmul_low_i16x8_u extmul_high_i16x8_u"],
  [FD + 192, "i64x2", "v>v", "abs neg"],
  [FD + 195, "i64x2", "v>i", "all_true bitmask"],
  [FD + 199, "i64x2", "v>v", "extend_low_i32x4_s extend_high_i32x4_s extend_low_i32x4_u extend_high_i32x4_u"],
  [FD + 203, "i64x2", "vi>v", "shl shr_s shr_u"],
  [FD + 206, "i64x2", "vv>v", "add"],
  [FD + 209, "i64x2", "vv>v", "sub"],
  [FD + 213, "i64x2", "vv>v", "mul eq ne lt_s gt_s le_s ge_s"],
  [FD + 220, "i64x2", "vv>v", "extmul_low_i32x4_s extmul_high_i32x4_s extmul_low_i32x4_u extmul_high_i32x4_u"],
  [FD + 224, "f32x4", "v>v", "abs neg"],
  [FD + 227, "f32x4", "v>v", "sqrt"],
  [FD + 228, "f32x4", "vv>v", "add sub mul div min max pmin pmax"],
  [FD + 236, "f64x2", "v>v", "abs neg"],
  [FD + 239, "f64x2", "v>v", "sqrt"],
  [FD + 240, "f64x2", "vv>v", "add sub mul div min max pmin pmax"],
  [FD + 248, "i32x4", "v>v", "trunc_sat_f32x4_s trunc_sat_f32x4_u"],
  [FD + 250, "f32x4", "v>v", "convert_i32x4_s convert_i32x4_u"],
  [FD + 252, "i32x4", "v>v", "trunc_sat_f64x2_s_zero trunc_sat_f64x2_u_zero"],
  [FD + 254, "f64x2", "v>v", "convert_low_i32x4_s convert_low_i32x4_u"],
] as const;

/** The opcode, and the number of bytes that it touches. */
const LOADS = {
  "i32.load": [0x28, 4],
  "i64.load": [0x29, 8],
  "f32.load": [0x2a, 4],
  "f64.load": [0x2b, 8],
  "i32.load8_s": [0x2c, 1],
  "i32.load8_u": [0x2d, 1],
  "i32.load16_s": [0x2e, 2],
  "i32.load16_u": [0x2f, 2],
  "i64.load8_s": [0x30, 1],
  "i64.load8_u": [0x31, 1],
  "i64.load16_s": [0x32, 2],
  "i64.load16_u": [0x33, 2],
  "i64.load32_s": [0x34, 4],
  "i64.load32_u": [0x35, 4],
  "v128.load": [FD + 0, 16],
} as const;

const STORES = {
  "i32.store": [0x36, 4],
  "i64.store": [0x37, 8],
  "f32.store": [0x38, 4],
  "f64.store": [0x39, 8],
  "i32.store8": [0x3a, 1],
  "i32.store16": [0x3b, 2],
  "i64.store8": [0x3c, 1],
  "i64.store16": [0x3d, 2],
  "i64.store32": [0x3e, 4],
  "v128.store": [FD + 11, 16],
} as const;

type Words<Text> = Text extends `${infer First} ${infer Rest}` ? First | Words<Rest> : Text;
type NamesOf<Run> = Run extends readonly [number, infer Prefix extends string, string, infer Names]
  ? `${Prefix}.${Words<Names> & string}`
  : never;

export type Operator = NamesOf<(typeof RUNS)[number]> | ValueOperator;
export type LoadOperator = keyof typeof LOADS;
export type StoreOperator = keyof typeof STORES;

export interface OperatorInfo {
  /** The parts of its name before and after the dot. */
  prefix: string;
  name: string;
  params: ValueType[];
  result: ValueType;
  opcode: number[];
  /** How many bytes of `lanes` follow the opcode: 16 for a shuffle, 1 to extract or replace a lane, or 0. */
  lanes: number;
  canTrap: boolean;
  isCommutative: boolean;
  /** Whether it gives 0 or 1. */
  isTest: boolean;
}

export interface AccessInfo {
  type: ValueType;
  opcode: number[];
  /** In bytes. */
  width: number;
  /** The natural alignment as WebAssembly encodes it: the base-2 logarithm of the width. */
  alignment: number;
}

const TYPE_LETTERS: Record<string, ValueType> = { i: "i32", l: "i64", f: "f32", d: "f64", v: "v128" };

const operators = new Map<string, OperatorInfo>();
const accesses = new Map<string, AccessInfo>();

export function operatorInfo(operator: Operator): OperatorInfo {
  const info = operators.get(operator) ?? findOperator(operator);
  if (info === undefined) throw new Error(`'${operator}' is not a WebAssembly operator`);
  return info;
}

export function accessInfo(operator: LoadOperator | StoreOperator): AccessInfo {
  let info = accesses.get(operator);
  if (info === undefined) {
    const [opcode, width] = isLoadOperator(operator) ? LOADS[operator] : STORES[operator];
    const type = operator.slice(0, operator.indexOf(".")) as ValueType;
    info = { type, opcode: opcodeBytes(opcode), width, alignment: Math.log2(width) };
    accesses.set(operator, info);
  }
  return info;
}

export function isOperator(name: string): name is Operator {
  return operators.has(name) || findOperator(name) !== undefined;
}

export function isLoadOperator(name: string): name is LoadOperator {
  return Object.hasOwn(LOADS, name);
}

export function isStoreOperator(name: string): name is StoreOperator {
  return Object.hasOwn(STORES, name);
}

export function allOperators(): Operator[] {
  return RUNS.flatMap(([, prefix, , names]) => names.split(" ").map((name) => `${prefix}.${name}` as Operator));
}

/** An operator is decoded when it is first asked for, since a program uses few of them. */
function findOperator(operator: string): OperatorInfo | undefined {
  const dot = operator.indexOf(".");
  const prefix = operator.slice(0, dot);
  const name = operator.slice(dot + 1);

  if (Object.hasOwn(VALUE_OPERATORS, operator)) {
    const definition = VALUE_OPERATORS[operator as ValueOperator];
    const info = {
      ...definition,
      prefix,
      name,
      lanes: 0,
      canTrap: false,
      isCommutative: false,
      isTest: name.startsWith("is_"),
    };
    operators.set(operator, info);
    return info;
  }

  for (const run of RUNS) {
    const index = run[1] === prefix ? run[3].split(" ").indexOf(name) : -1;
    if (index < 0) continue;

    const [params, result] = run[2].split(">");
    const info: OperatorInfo = {
      prefix,
      name,
      params: [...params].map((letter) => TYPE_LETTERS[letter]),
      result: TYPE_LETTERS[result],
      opcode: opcodeBytes(run[0] + index),
      lanes: name === "shuffle" ? 16 : name.includes("_lane") ? 1 : 0,
      canTrap: /^(div_|rem_|trunc_f)/.test(name),
      isCommutative: /^(add|mul|and|or|xor|eq|ne|min|max)(_s|_u)?$/.test(name),
      isTest: result === "i" && /^(eqz|eq|ne|[lg][te](_[su])?)$/.test(name),
    };
    operators.set(operator, info);
    return info;
  }
  return undefined;
}

function opcodeBytes(opcode: number): number[] {
  if (opcode < FC) return [opcode];
  const rest = opcode & 0xff;
  return rest < 0x80 ? [opcode >> 8, rest] : [opcode >> 8, rest, 1];
}
