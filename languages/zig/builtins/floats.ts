/** Functions of floats. Those that WebAssembly has no instruction for are the library's or the host's. */
import {
  type Checker,
  checking,
  F32,
  F64,
  type Float,
  type Intrinsic,
  type Node,
  type Operand,
  ratio,
  roundFloat,
  scalarOf,
  type Type,
  toNumber,
  toRatio,
  UNDEF,
  type UnaryOperator,
} from "../../../packages/typed-ast/index.ts";
import { argument, argumentAs, type Builtins, typeArgument } from "./arguments.ts";
import { FLOAT, requireScalar } from "./classes.ts";
import { callLibrary, declaration } from "./library.ts";

const { aggregate, call, convert, elementOf, floatBits, foldLanes, sizeConstant, unary } = checking;

export const floats: Builtins = {
  sqrt: instruction("sqrt"),
  floor: instruction("floor"),
  ceil: instruction("ceil"),
  trunc: instruction("trunc"),
  round: instruction("round"),

  sin: hosted(Math.sin),
  cos: hosted(Math.cos),
  tan: hosted(Math.tan),
  exp: bundled,
  exp2: hosted((x) => 2 ** x),
  log: bundled,
  log2: bundled,
  log10: bundled,

  mulAdd(c, { args }) {
    const type = typeArgument(c, args[0]);
    const lane = requireScalar(c, type, FLOAT);
    const operands = args.slice(1).map((node) => argumentAs(c, node, type));
    if (!operands.every((operand) => operand.op === "const")) {
      const name = floatBits(lane) < 64 ? "mulAddToOdd" : "mulAdd";
      return through(c, F64, operands, (doubles) => callLibrary(c, SUPPORT_FLOATS, name, doubles));
    }
    return foldLanes(c, type, operands, (...lanes) => (lanes.includes(UNDEF) ? UNDEF : fuse(lanes as Float[], lane)));
  },
};

const SUPPORT_FLOATS = "support/fused.zig";

function floatArgument(c: Checker, node: Node): Operand {
  const value = argument(c, node);
  requireScalar(c, value.type, FLOAT);
  return value;
}

function instruction(operator: UnaryOperator): Intrinsic {
  return (c, { args }) => unary(c, operator, floatArgument(c, args[0]));
}

/** The library's function of the same name, which also folds constants, so that they agree to the last bit. */
function bundled(c: Checker, { name, args }: Parameters<Intrinsic>[1]): Operand {
  const value = floatArgument(c, args[0]);
  const callee = declaration(c, "math/exponential.zig", name);
  const working = floatBits(scalarOf(value.type)) <= 32 ? F32 : F64;

  const apply = ([x]: Operand[]): Operand => {
    if (x.op !== "const") return call(c, callee, [x]);
    return x.value === UNDEF ? x : c.unmetered(() => call(c, callee, [x]));
  };
  return through(c, working, [value], apply);
}

function hosted(fold: (x: number) => number): Intrinsic {
  return (c, { name, args }) => {
    const value = floatArgument(c, args[0]);
    if (value.op !== "const") return through(c, F64, [value], (doubles) => callLibrary(c, "system.zig", name, doubles));

    const bits = floatBits(scalarOf(value.type));
    return foldLanes(c, value.type, [value], (x) => (x === UNDEF ? x : roundFloat(fold(toNumber(x as Float)), bits)));
  };
}

/** Applies a function of `working` floats to floats of any width, or to each lane of vectors. */
function through(c: Checker, working: Type, operands: Operand[], apply: (scalars: Operand[]) => Operand): Operand {
  const { type } = operands[0];
  if (type.kind !== "vector") {
    return convert(c, "float", apply(operands.map((operand) => convert(c, "float", operand, working))), type);
  }

  const lane = (index: number): Operand[] =>
    operands.map((operand) => elementOf(c, operand, sizeConstant(index), type.element));
  return aggregate(
    c,
    type,
    Array.from({ length: type.length }, (_, index) => through(c, working, lane(index), apply)),
  );
}

/** `a * b + c`, rounded once. */
function fuse(operands: Float[], type: Type): Float {
  const [x, y, z] = operands.map(toNumber);
  if (![x, y, z].every(Number.isFinite)) return Number.isFinite(x) && Number.isFinite(y) ? z : x * y + z;

  const [a, b, addend] = operands.map(toRatio);
  const scale = a.denominator * b.denominator;
  const numerator = a.numerator * b.numerator * addend.denominator + addend.numerator * scale;
  if (numerator === 0n) return z === 0 ? x * y + z : 0;
  return roundFloat(ratio(numerator, scale * addend.denominator), floatBits(type));
}
