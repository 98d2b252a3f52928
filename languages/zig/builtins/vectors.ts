import {
  BOOL,
  type Checker,
  checking,
  I32,
  isSlice,
  isTuple,
  type Node,
  type Operand,
  type StepOf,
  type Type,
  U32,
  UNDEF,
  UNDEFINED,
} from "../../../packages/typed-ast/index.ts";
import {
  argument,
  argumentAs,
  type Builtins,
  integerArgument,
  optionArgument,
  resultType,
  typeArgument,
} from "./arguments.ts";
import { INTEGER_OR_BOOLEAN, NUMBER, requireScalar } from "./classes.ts";

const { coerce, constant, foldBinary, isInteger, knownElements, quoted, select, splat, typeConstant } = checking;

/** Every lane costs code where there is no instruction for the whole, so a longer vector would never finish compiling. */
const MAX_LANES = 65_536;

export const vectors: Builtins = {
  Vector(c, { args }) {
    return typeConstant(vectorType(c, integerArgument(c, args[0], U32), typeArgument(c, args[1])));
  },

  splat(c: Checker, call) {
    const type = resultType(c, call);
    if (type.kind !== "vector" && type.kind !== "array") c.fail(`expected array or vector type, found ${quoted(type)}`);
    return splat(c, type, argumentAs(c, call.args[0], type.element));
  },

  select(c, { args }) {
    const element = typeArgument(c, args[0]);
    const condition = vectorArgument(c, args[1], BOOL);
    const type = c.types.like(condition.type, element);
    return select(c, condition, argumentAs(c, args[2], type), argumentAs(c, args[3], type));
  },

  reduce(c, { args }) {
    const operator = optionArgument(c, args[0], "ReduceOp").toLowerCase() as StepOf<"reduce">["operator"];
    const value = argument(c, args[1]);
    if (value.type.kind !== "vector") c.fail(`expected vector, found ${quoted(value.type)}`);
    const isBitwise = operator === "and" || operator === "or" || operator === "xor";
    const type = requireScalar(c, value.type, isBitwise ? INTEGER_OR_BOOLEAN : NUMBER);
    if (value.op !== "const") return c.emit("reduce", type, { operator, value });

    const step =
      (operator === "add" || operator === "mul") && isInteger(type) ? (`${operator}_wrap` as const) : operator;
    const lanes = knownElements(c, value);
    if (lanes.length === 0) c.fail("@reduce operation requires a vector with nonzero length");
    return constant(
      type,
      lanes.reduce((a, b) => foldBinary(c, step, type, a, b)),
    );
  },

  shuffle(c, { args }) {
    const element = typeArgument(c, args[0]);
    const given = [args[1], args[2]].map((node) => argument(c, node));
    const mask = knownElements(
      c,
      c.comptime(() => vectorArgument(c, args[3], I32)),
    );
    const type = c.types.vector(mask.length, element);
    const shape = given.find((value) => value.type !== UNDEFINED);
    if (!shape) return constant(type, UNDEF);

    const [left, right] = given.map((value) => {
      const { length } = lanesOf(c, value.type === UNDEFINED ? shape.type : value.type);
      return coerce(c, value, c.types.vector(length, element));
    });
    const lanes = mask.map((lane) => (lane === UNDEF ? null : Number(lane)));
    for (const [index, lane] of lanes.entries()) {
      if (lane === null || (lane < 0 ? ~lane : lane) < lanesOf(c, (lane < 0 ? right : left).type).length) continue;
      c.fail(`mask index '${index}' has out-of-bounds selection`);
    }
    if (left.op !== "const" || right.op !== "const") return c.emit("shuffle", type, { left, right, lanes });

    const [first, second] = [knownElements(c, left), knownElements(c, right)];
    return constant(
      type,
      lanes.map((lane) => (lane === null ? UNDEF : lane < 0 ? second[~lane] : first[lane])),
    );
  },
};

export function vectorType(c: Checker, length: bigint, element: Type): Type {
  const pointer = element.kind === "optional" ? element.inner : element;
  if (!["int", "float", "bool"].includes(element.kind) && (pointer.kind !== "pointer" || isSlice(pointer))) {
    c.fail(`expected integer, float, bool, or pointer for the vector element type; found ${quoted(element)}`);
  }
  if (length > MAX_LANES) c.fail(`a vector of more than ${MAX_LANES} elements is not supported`);
  return c.types.vector(Number(length), element);
}

/** An array or a tuple may stand for the vector. */
function vectorArgument(c: Checker, node: Node, element: Type): Operand {
  const value = argument(c, node);
  return coerce(c, value, c.types.vector(lanesOf(c, value.type).length, element));
}

function lanesOf(c: Checker, type: Type): { length: number } {
  if (type.kind === "vector" || type.kind === "array") return type;
  return isTuple(type) ? type.fields() : c.fail(`expected vector or array, found ${quoted(type)}`);
}
