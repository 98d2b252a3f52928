/** Division, overflow, shifts, bit counts, and the least and the greatest. */
import {
  type BinaryOperator,
  bitLength,
  type Checker,
  COMPTIME_INT,
  checking,
  type Intrinsic,
  type IntType,
  ISIZE,
  intType,
  type Node,
  type Operand,
  type StepOf,
  scalarOf,
  type Type,
  U1,
  UNDEF,
  type UnaryOperator,
  USIZE,
  type Value,
} from "../../../packages/typed-ast/index.ts";
import { argument, argumentAs, type Builtins } from "./arguments.ts";
import { type Class, INTEGER, NUMBER, requireScalar, SIZED_INTEGER } from "./classes.ts";

const {
  aggregate,
  binary,
  coerce,
  convert,
  defined,
  fits,
  foldBinary,
  foldLanes,
  isInteger,
  knownElements,
  peerType,
  primitiveType,
  quoted,
  shiftCountType,
  unary,
  wrap,
} = checking;

export const integers: Builtins = {
  divTrunc: division("div_trunc"),
  divFloor: division("div_floor"),
  divExact: division("div_exact"),
  rem: division("rem"),
  mod: division("mod"),

  addWithOverflow: (c, { args }) => withOverflow(c, "add", peerArguments(c, args, INTEGER)),
  subWithOverflow: (c, { args }) => withOverflow(c, "sub", peerArguments(c, args, INTEGER)),
  mulWithOverflow: (c, { args }) => withOverflow(c, "mul", peerArguments(c, args, INTEGER)),
  shlWithOverflow: (c, { args }) => withOverflow(c, "shl", shiftArguments(c, args)),
  shlExact: (c, { args }) => binary(c, "shl_exact", ...shiftArguments(c, args)),
  shrExact: (c, { args }) => binary(c, "shr_exact", ...shiftArguments(c, args)),

  clz: bitCount("clz"),
  ctz: bitCount("ctz"),
  popCount: bitCount("popcount"),
  bitReverse: (c, { args }) => unary(c, "bit_reverse", sizedArgument(c, args[0])),

  byteSwap(c, { args }) {
    const value = sizedArgument(c, args[0]);
    const { bits } = scalarOf(value.type) as IntType;
    if (bits % 8 !== 0) {
      c.fail(
        `@byteSwap requires the number of bits to be evenly divisible by 8, but ${quoted(value.type)} has ${bits}`,
      );
    }
    return unary(c, "byte_swap", value);
  },

  abs(c, { args }) {
    const value = argument(c, args[0]);
    const type = requireScalar(c, value.type, NUMBER);
    if (type.kind !== "int") return unary(c, "abs", value);
    return type.signed ? unary(c, "abs", value, c.types.like(value.type, unsignedOf(type))) : value;
  },

  min: (c, { args }) => extreme(c, "min", args),
  max: (c, { args }) => extreme(c, "max", args),
};

function division(operator: BinaryOperator): Intrinsic {
  return (c, { args }) => {
    const [left, right] = peerArguments(c, args, NUMBER);
    return binary(c, operator, left, right);
  };
}

function peerArguments(c: Checker, args: Node[], allowed: Class): Operand[] {
  return asPeers(
    c,
    args.map((node) => argument(c, node)),
    allowed,
  );
}

function asPeers(c: Checker, values: Operand[], allowed: Class): Operand[] {
  const type = peerType(c, values);
  requireScalar(c, type, allowed);
  return values.map((value) => coerce(c, value, type));
}

function shiftArguments(c: Checker, args: Node[]): [Operand, Operand] {
  const value = argument(c, args[0]);
  requireScalar(c, value.type, INTEGER);
  return [value, argumentAs(c, args[1], shiftCountType(c, "shl", value.type) ?? COMPTIME_INT)];
}

function sizedArgument(c: Checker, node: Node): Operand {
  const value = argument(c, node);
  requireScalar(c, value.type, SIZED_INTEGER);
  return value;
}

function withOverflow(c: Checker, operator: StepOf<"overflow">["operator"], [left, right]: Operand[]): Operand {
  const flags = c.types.like(left.type, U1);
  const type = c.types.tuple([left.type, flags]);
  if (left.op !== "const" || right.op !== "const") return c.emit("overflow", type, { operator, left, right });

  const exact = foldLanes(c, left.type, [left, right], (a, b) => foldBinary(c, operator, COMPTIME_INT, a, b));
  const lane = scalarOf(left.type);
  const derive = (result: Type, fold: (value: bigint) => bigint): Operand =>
    foldLanes(c, result, [exact], (value) => (value === UNDEF ? UNDEF : fold(value as bigint)));
  return aggregate(c, type, [
    derive(left.type, (value) => wrap(lane, value)),
    derive(flags, (value) => BigInt(!fits(lane, value))),
  ]);
}

function bitCount(operator: UnaryOperator): Intrinsic {
  return (c, { args }) => {
    const value = sizedArgument(c, args[0]);
    const { bits } = scalarOf(value.type) as IntType;
    return unary(c, operator, value, c.types.like(value.type, smallestInt(0n, BigInt(bits))));
  };
}

function unsignedOf(type: IntType): IntType {
  if (type === ISIZE) return USIZE;
  return type.name.startsWith("c_") && type.bits > 8
    ? (primitiveType(`c_u${type.name.slice(2)}`) as IntType)
    : intType(type.bits, false);
}

function smallestInt(min: bigint, max: bigint): IntType {
  if (min >= 0n) return intType(bitLength(max), false);
  return intType(Math.max(bitLength(~min), max < 0n ? 0 : bitLength(max)) + 1, true);
}

const ascending = (values: bigint[]): bigint[] => values.toSorted((a, b) => Number(a - b));
const least = (values: bigint[]): bigint => ascending(values)[0];
const greatest = (values: bigint[]): bigint => ascending(values)[values.length - 1];

/** The result of integers has the smallest type that holds every value that it can have. */
function extreme(c: Checker, operator: "min" | "max", args: Node[]): Operand {
  const values = args.map((node) => argument(c, node));
  const combine = (operands: Operand[]): Operand => operands.reduce((a, b) => binary(c, operator, a, b));
  const lanes = values.map((value) => scalarOf(value.type));
  if (!lanes.every(isInteger) || lanes.every((lane) => lane === COMPTIME_INT))
    return combine(asPeers(c, values, NUMBER));

  const shape = values[0].type;
  const odd = values.find(({ type }) => c.types.like(shape, scalarOf(type)) !== type);
  if (odd) c.fail(`incompatible types: ${quoted(shape)} and ${quoted(odd.type)}`);

  const ranges = values.map((value) => rangeOf(c, value));
  const pick = operator === "min" ? least : greatest;
  const min = pick(ranges.map((range) => range.min));
  const max = pick(ranges.map((range) => range.max));
  const typeFor = (low: bigint, high: bigint): IntType => {
    const { bits, signed } = smallestInt(low, high);
    const same = lanes.find((lane) => lane.kind === "int" && lane.bits === bits && lane.signed === signed);
    return (same as IntType | undefined) ?? intType(bits, signed);
  };

  // A known value beyond the result's range never wins, so it is clamped and does not widen the comparison.
  const unknown = ranges.filter((_, index) => values[index].op !== "const");
  const working = typeFor(
    least([min, ...unknown.map((range) => range.min)]),
    greatest([max, ...unknown.map((range) => range.max)]),
  );
  const type = c.types.like(shape, working);
  const clamp = (lane: Value): Value =>
    lane === UNDEF ? UNDEF : least([working.max, greatest([working.min, lane as bigint])]);
  const operands = values.map((value) =>
    value.op === "const" ? foldLanes(c, type, [value], clamp) : convert(c, "int", value, type),
  );
  return convert(c, "truncate", combine(operands), c.types.like(shape, typeFor(min, max)));
}

function rangeOf(c: Checker, value: Operand): { min: bigint; max: bigint } {
  if (value.op === "const") {
    const lanes = value.type.kind === "vector" ? knownElements(c, value) : [value.value];
    if (lanes.length > 0 && lanes.every((lane) => typeof lane === "bigint")) {
      return { min: least(lanes), max: greatest(lanes) };
    }
    if (value.type === COMPTIME_INT) defined(c, value);
  }
  return scalarOf(value.type) as IntType;
}
