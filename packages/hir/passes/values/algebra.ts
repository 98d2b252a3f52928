/**
 * Identities between operators. They also give each expression one form, which later passes rely on: a constant is
 * on the right, subtracting a constant is adding its negation, and a comparison with zero for equality is `eqz`.
 */
import { bitLength, foldOperator } from "../../constants.ts";
import type { Instruction, Value, ValueType } from "../../ir.ts";
import { type Operator, operatorInfo } from "../../operators.ts";
import { rewriteBoxing } from "./boxing.ts";

/** Where the rules look values up and make new ones. What `compute` makes is simplified in its turn. */
export interface Expressions {
  definition(value: Value): Instruction | undefined;
  constantOf(value: Value): number | bigint | undefined;
  constant(type: ValueType, value: number | bigint): Value;
  data(symbol: string, offset: number): Value;
  compute(operator: Operator, ...args: Value[]): Value;
}

type Computation = Extract<Instruction, { op: "compute" }>;
type Integer = "i32" | "i64";

/** For each comparison: its negation, and the same comparison with the operands exchanged. */
export const COMPARISONS: Record<string, readonly [negated: string, mirrored: string] | undefined> = {
  eq: ["ne", "eq"],
  ne: ["eq", "ne"],
  lt_s: ["ge_s", "gt_s"],
  lt_u: ["ge_u", "gt_u"],
  gt_s: ["le_s", "lt_s"],
  gt_u: ["le_u", "lt_u"],
  le_s: ["gt_s", "ge_s"],
  le_u: ["gt_u", "ge_u"],
  ge_s: ["lt_s", "le_s"],
  ge_u: ["lt_u", "le_u"],
};

/** `outer(inner(x))` is `x`. */
const INVERSES: Partial<Record<Operator, Operator[]>> = {
  "i32.wrap_i64": ["i64.extend_i32_s", "i64.extend_i32_u"],
  "i32.reinterpret_f32": ["f32.reinterpret_i32"],
  "i64.reinterpret_f64": ["f64.reinterpret_i64"],
  "f32.reinterpret_i32": ["i32.reinterpret_f32"],
  "f64.reinterpret_i64": ["i64.reinterpret_f64"],
  "f32.neg": ["f32.neg"],
  "f64.neg": ["f64.neg"],
};

/** A simpler value that equals `operator` of `args`, if there is one. */
export function rewrite(context: Expressions, operator: Operator, args: Value[]): Value | undefined {
  const { prefix, name, result, isCommutative } = operatorInfo(operator);
  const first = context.constantOf(args[0]);
  const last = context.constantOf(args[args.length - 1]);

  if (first !== undefined && last !== undefined) {
    const folded = foldOperator(operator, first, last);
    return folded === undefined ? undefined : context.constant(result, folded);
  }
  const unboxed = rewriteBoxing(context, operator, args);
  if (unboxed !== undefined) return unboxed;
  if (operator === "any.payload") return context.compute("i32.wrap_i64", args[0]);
  if (args.length === 1) return rewriteUnary(context, operator, args[0]);
  if (prefix !== "i32" && prefix !== "i64") return undefined;

  const [left, right] = args;
  if (last !== undefined) return rewriteWithConstant(context, prefix, name, left, BigInt(last));
  if (left === right) return rewriteWithSelf(context, prefix, name, left);

  const mirrored = isCommutative ? name : COMPARISONS[name]?.[1];
  if (first !== undefined && mirrored !== undefined) return context.compute(named(prefix, mirrored), right, left);
  if (name === "add") return rewriteSum(context, prefix, left, right) ?? rewriteSum(context, prefix, right, left);
  if (name === "sub") return rewriteDifference(context, prefix, left, right);
  return undefined;
}

/** A value that is zero exactly when `condition` is, or when it is not if `isNegated`. */
export function plainCondition(context: Expressions, condition: Value): { value: Value; isNegated: boolean } {
  let value = condition;
  let isNegated = false;

  for (;;) {
    const inner = computation(context, value);
    if (inner?.operator === "i32.eqz") isNegated = !isNegated;
    else if (inner?.operator !== "i32.ne" || context.constantOf(inner.args[1]) !== 0) return { value, isNegated };
    value = inner.args[0];
  }
}

/** Whether it is always 0 or 1. */
export function isBoolean(context: Expressions, value: Value): boolean {
  const inner = computation(context, value);
  if (inner === undefined) return false;
  return operatorInfo(inner.operator).isTest;
}

/** A string that has just been joined is slow to compare and to look up, so each is joined once. */
const NAMES: Record<string, Record<string, Operator>> = {};

function named(prefix: string, name: string): Operator {
  NAMES[prefix] ??= {};
  NAMES[prefix][name] ??= `${prefix}.${name}` as Operator;
  return NAMES[prefix][name];
}

function computation(context: Expressions, value: Value): Computation | undefined {
  const definition = context.definition(value);
  return definition?.op === "compute" ? definition : undefined;
}

/** The operands of `value`, when it is `operator` of something and a constant. */
function withConstant(context: Expressions, value: Value, operator: Operator): [Value, bigint] | undefined {
  const inner = computation(context, value);
  const constant = inner?.operator === operator ? context.constantOf(inner.args[1]) : undefined;
  return inner === undefined || constant === undefined ? undefined : [inner.args[0], BigInt(constant)];
}

function rewriteUnary(context: Expressions, operator: Operator, operand: Value): Value | undefined {
  const inner = computation(context, operand);
  if (inner === undefined) return undefined;
  if (INVERSES[operator]?.includes(inner.operator)) return inner.args[0];

  if (operator === "i32.wrap_i64") return halvesOf(context, operand)?.[0];
  if (operator === "i64.eqz" && inner.operator.startsWith("i64.extend_i32"))
    return context.compute("i32.eqz", inner.args[0]);
  if (operator !== "i32.eqz") return undefined;

  const { prefix, name, params, result } = operatorInfo(inner.operator);
  if (name === "eqz") return context.compute(named(prefix, "ne"), inner.args[0], context.constant(params[0], 0));
  const negated = result === "i32" ? COMPARISONS[name]?.[0] : undefined;
  return negated === undefined ? undefined : context.compute(named(prefix, negated), ...inner.args);
}

/** The low and high `i32` that an `i64` was put together from, as splitting a slot does for a wide load. */
function halvesOf(context: Expressions, value: Value): [Value, Value] | undefined {
  const pair = computation(context, value);
  if (pair?.operator !== "i64.or") return undefined;

  for (const [lowPart, highPart] of [pair.args, pair.args.toReversed()]) {
    const low = computation(context, lowPart);
    if (low?.operator !== "i64.extend_i32_u") continue;

    const constant = context.constantOf(highPart);
    if (typeof constant === "bigint" && BigInt.asUintN(32, constant) === 0n) {
      return [low.args[0], context.constant("i32", constant >> 32n)];
    }
    const shifted = withConstant(context, highPart, "i64.shl");
    const high = shifted?.[1] === 32n ? computation(context, shifted[0]) : undefined;
    if (high?.operator === "i64.extend_i32_u") return [low.args[0], high.args[0]];
  }
  return undefined;
}

function rewriteWithSelf(context: Expressions, type: Integer, name: string, operand: Value): Value | undefined {
  if (name === "and" || name === "or") return operand;
  if (name === "sub" || name === "xor") return context.constant(type, 0);
  return COMPARISONS[name] === undefined ? undefined : context.constant("i32", Number(/^(eq|le|ge)/.test(name)));
}

/** `a + (b - a)` is `b`. */
function rewriteSum(context: Expressions, type: Integer, left: Value, right: Value): Value | undefined {
  const difference = computation(context, right);
  return difference?.operator === named(type, "sub") && difference.args[1] === left ? difference.args[0] : undefined;
}

/** `(a + b) - a` is `b`, which is the length of a slice from `a` to `a + b`. */
function rewriteDifference(context: Expressions, type: Integer, left: Value, right: Value): Value | undefined {
  const sum = computation(context, left);
  if (sum?.operator !== named(type, "add") || !sum.args.includes(right)) return undefined;
  return sum.args[sum.args[0] === right ? 1 : 0];
}

function rewriteWithConstant(
  context: Expressions,
  type: Integer,
  name: string,
  left: Value,
  right: bigint,
): Value | undefined {
  const bits = type === "i32" ? 32 : 64;
  const unsigned = BigInt.asUintN(bits, right);
  const isPowerOfTwo = unsigned !== 0n && (unsigned & (unsigned - 1n)) === 0n;
  const apply = (other: string, operand: Value, constant: bigint | number): Value =>
    context.compute(named(type, other), operand, context.constant(type, constant));
  const nested = withConstant(context, left, named(type, name));

  switch (name) {
    case "add": {
      if (right === 0n) return left;
      const base = context.definition(left);
      if (base?.op === "data" && base.offset + Number(right) >= 0)
        return context.data(base.symbol, base.offset + Number(right));
      return nested && apply("add", nested[0], nested[1] + right);
    }
    case "sub":
      return apply("add", left, -right);
    case "mul":
      if (right === 0n) return context.constant(type, 0);
      if (isPowerOfTwo) return apply("shl", left, bitLength(unsigned) - 1);
      return nested && apply("mul", nested[0], nested[1] * right);
    case "div_u":
      return isPowerOfTwo ? apply("shr_u", left, bitLength(unsigned) - 1) : undefined;
    case "rem_u":
      return isPowerOfTwo ? apply("and", left, unsigned - 1n) : undefined;
    case "div_s":
      return right === 1n ? left : undefined;
    case "and":
      if (right === 0n) return context.constant(type, 0);
      if (right === -1n || ((right & 1n) === 1n && isBoolean(context, left))) return left;
      return nested && apply("and", nested[0], nested[1] & right);
    case "or":
      if (right === -1n) return context.constant(type, -1);
      return right === 0n ? left : nested && apply("or", nested[0], nested[1] | right);
    case "xor":
      if (right === 1n && isBoolean(context, left)) return context.compute("i32.eqz", left);
      return right === 0n ? left : nested && apply("xor", nested[0], nested[1] ^ right);
    case "shl":
    case "shr_s":
    case "shr_u": {
      const count = unsigned % BigInt(bits);
      if (count === 0n) return left;
      const high = name === "shr_u" && count === 32n ? halvesOf(context, left)?.[1] : undefined;
      if (high !== undefined) return context.compute("i64.extend_i32_u", high);
      const total = nested && count + BigInt.asUintN(bits, nested[1]);
      return nested && total !== undefined && total < bits ? apply(name, nested[0], total) : undefined;
    }
    case "rotl":
    case "rotr":
      return right === 0n ? left : undefined;
    case "eq":
      if (right === 0n) return context.compute(named(type, "eqz"), left);
      return right === 1n && isBoolean(context, left) ? left : undefined;
    case "ne":
      return right === 0n && isBoolean(context, left) ? left : undefined;
    case "gt_u":
    case "le_u":
      return right === -1n ? context.constant("i32", Number(name === "le_u")) : undefined;
    case "lt_u":
    case "ge_u":
      return right === 0n ? context.constant("i32", Number(name === "ge_u")) : undefined;
    default:
      return undefined;
  }
}
