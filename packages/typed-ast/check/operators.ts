/** The operators of source: which operands each takes, and how their types meet. */
import type { BinaryOperator, Operand } from "../model/checked.ts";
import { bitLength } from "../model/floats.ts";
import { sizeOf } from "../model/layout.ts";
import { BOOL, COMPTIME_INT, intType, type PointerType, scalarOf, type Type, USIZE } from "../model/types.ts";
import type { Address } from "../model/values.ts";
import type { Node, NodeOf } from "../syntax/nodes.ts";
import { binary, unary } from "./arithmetic.ts";
import { type Checker, constant, DIVERGED, FALSE, isNever, sizeConstant, TRUE, typeConstant } from "./checker.ts";
import { coerce } from "./coercion.ts";
import { COMPARISONS, comparison } from "./comparisons.ts";
import { concatenate, repeat } from "./concatenation.ts";
import { asType, evaluateAs, evaluateType, operand, operandAs } from "./expression.ts";
import { foldComparison } from "./folding.ts";
import { choose } from "./joins.ts";
import { defined } from "./known.ts";
import { peerType } from "./peers.ts";
import { advance } from "./pointers.ts";
import { isFloat, isInteger, isNumber, quoted } from "./type-traits.ts";

const ARITHMETIC: Record<string, BinaryOperator | undefined> = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  "%": "rem",
  "+%": "add_wrap",
  "-%": "sub_wrap",
  "*%": "mul_wrap",
  "+|": "add_saturate",
  "-|": "sub_saturate",
  "*|": "mul_saturate",
  "&": "and",
  "|": "or",
  "^": "xor",
};

const SHIFTS: Record<string, BinaryOperator | undefined> = { "<<": "shl", ">>": "shr", "<<|": "shl_saturate" };

/** A long chain leans left, so it is walked with a loop. */
export function binaryExpression(c: Checker, node: NodeOf<"Binary">): Operand {
  const chain = [node];
  for (let inner = node.left; inner.kind === "Binary"; inner = inner.left) chain.push(inner);

  const innermost = chain[chain.length - 1];
  let value = operand(c, innermost.left, null);
  for (let index = chain.length - 1; index >= 0; index--) {
    const { op, left, right } = chain[index];
    value = applyOperator(c, op, value, right, null, operatorOffset(c, left, right));
    if (isNever(value) && index > 0) throw DIVERGED;
  }
  return value;
}

function operatorOffset(c: Checker, left: Node, right: Node): number {
  let at = left.end;
  while (at < right.start && " \t\r\n)".includes(c.source.text[at])) at++;
  return at;
}

/** `hint` is the type that a compound assignment offers to its right side. */
export function applyOperator(
  c: Checker,
  op: string,
  left: Operand,
  node: Node,
  hint: Type | null,
  at: number,
): Operand {
  c.at = at;
  if (op === "and" || op === "or") return logical(c, op === "and", coerce(c, left, BOOL), node);
  if (op === "**") return repeat(c, left, Number(defined(c, evaluateAs(c, node, USIZE))));
  if (op === "||") return mergeErrors(c, asType(c, left), evaluateType(c, node));

  const shifting = SHIFTS[op];
  const step = hint?.kind === "pointer" ? USIZE : hint;
  const right = operand(c, node, shifting ? shiftCountType(c, shifting, left.type) : step);
  c.at = at;

  if (shifting) return shift(c, shifting, left, right);
  if (op === "++") return concatenate(c, left, right);
  if (op in COMPARISONS) return comparison(c, COMPARISONS[op], left, right);
  if (left.type.kind === "pointer" && (op === "+" || op === "-"))
    return pointerArithmetic(c, op, left, left.type, right);
  if (op === "/" || op === "%") requireUnambiguous(c, op, left, right);
  return arithmetic(c, ARITHMETIC[op] ?? c.fail(`unknown operator '${op}'`), left, right);
}

/** Once the left side is a run-time value, a known right side can still decide the result. */
function logical(c: Checker, isAnd: boolean, left: Operand, node: Node): Operand {
  const decided = isAnd ? FALSE : TRUE;
  let right: Operand | undefined;
  const rest = (): Operand => {
    right = operandAs(c, node, BOOL);
    return right;
  };
  const result = isAnd ? choose(c, left, BOOL, rest, () => decided) : choose(c, left, BOOL, () => decided, rest);
  return right?.op === "const" && right.value === decided.value ? decided : result;
}

function mergeErrors(c: Checker, a: Type, b: Type): Operand {
  if (a.kind === "error_set" && b.kind === "error_set") return typeConstant(c.compilation.mergeErrors(a, b));
  return c.fail(`expected error set type, found ${quoted(a.kind === "error_set" ? b : a)}`);
}

export function arithmetic(c: Checker, operator: BinaryOperator, left: Operand, right: Operand): Operand {
  const type = operandType(c, left, right);
  const scalar = scalarOf(type);
  const isBitwise = operator === "and" || operator === "or" || operator === "xor";
  const needsIntegers = isBitwise || operator.endsWith("_wrap") || operator.endsWith("_saturate");
  if (needsIntegers ? !isInteger(scalar) && !(isBitwise && scalar === BOOL && type !== BOOL) : !isNumber(scalar)) {
    c.fail(`invalid operands to binary expression: ${quoted(left.type)} and ${quoted(right.type)}`);
  }

  const a = coerce(c, left, type);
  const b = coerce(c, right, type);
  return binary(c, operator === "div" && isInteger(scalar) ? "div_trunc" : operator, a, b);
}

/** In a language that converts numbers, bools count as its default number. */
function operandType(c: Checker, left: Operand, right: Operand): Type {
  if (
    (left.type.kind === "vector") !== (right.type.kind === "vector") &&
    isNumber(left.type) !== isNumber(right.type)
  ) {
    c.fail(`mixed scalar and vector operands: ${quoted(left.type)} and ${quoted(right.type)}`);
  }
  const { convertsNumbers, defaultNumber } = c.compilation;
  const type = peerType(c, [left, right]);
  return convertsNumbers && defaultNumber && (type === BOOL || isNumber(type)) ? defaultNumber : type;
}

/** `/` and `%` do not say how negative numbers round, so they are refused where one might appear. */
function requireUnambiguous(c: Checker, op: string, left: Operand, right: Operand): void {
  const type = scalarOf(operandType(c, left, right));
  const mayBeNegative = (value: Operand): boolean => {
    const scalar = scalarOf(value.type);
    if (value.op === "const") return isNumber(value.type) && foldComparison("lt", value.value, 0n) === true;
    return scalar.kind === "int" ? scalar.signed : true;
  };
  if (op === "/") requireOneQuotient(c, left, right);
  const isAmbiguous =
    op === "/"
      ? type.kind === "int" && type.signed && (left.op !== "const" || right.op !== "const")
      : mayBeNegative(left) || mayBeNegative(right);
  if (!isAmbiguous || !isNumber(type) || c.compilation.convertsNumbers) return;

  const operands = `${quoted(left.type)} and ${quoted(right.type)}`;
  if (op === "/") c.fail(`division with ${operands}: signed integers must use @divTrunc, @divFloor, or @divExact`);
  c.fail(`remainder division with ${operands}: signed integers and floats must use @rem or @mod`);
}

/** `1.0 / 2` could be meant as either kind of division. */
function requireOneQuotient(c: Checker, left: Operand, right: Operand): void {
  const kinds = [left.type.kind, right.type.kind];
  if (!kinds.includes("comptime_int") || !kinds.includes("comptime_float")) return;
  const rest = defined(c, arithmetic(c, "rem", left, right));
  if (foldComparison("eq", rest, 0n)) return;
  c.fail(`ambiguous coercion of division operands ${quoted(left.type)} and ${quoted(right.type)}; non-zero remainder`);
}

/** The smallest type that holds every count that the operand can be shifted by. */
export function shiftCountType(c: Checker, operator: BinaryOperator, type: Type): Type | null {
  const scalar = scalarOf(type);
  if (scalar.kind !== "int" || operator === "shl_saturate") return null;
  return c.types.like(type, intType(bitLength(BigInt(Math.max(0, scalar.bits - 1))), false));
}

export function shift(c: Checker, operator: BinaryOperator, left: Operand, right: Operand): Operand {
  if (!isInteger(scalarOf(left.type)) || !isInteger(scalarOf(right.type))) {
    c.fail(
      `bit shifting operation expected integer type, found ${quoted(isInteger(scalarOf(left.type)) ? right.type : left.type)}`,
    );
  }
  if (left.type.kind === "comptime_int" && right.op !== "const") {
    c.fail("LHS of shift must be a fixed-width integer type, or RHS must be comptime-known");
  }

  const countType = shiftCountType(c, operator, left.type);
  const isLiteral = right.type.kind === "comptime_int" && left.op !== "const";
  const count = countType ? coerce(c, right, countType) : isLiteral ? coerce(c, right, USIZE) : right;
  if (count.op === "const" && typeof count.value === "bigint") {
    if (count.value < 0n) c.fail(`shift by negative amount '${count.value}'`);
    if (countType && left.type.kind === "int" && count.value >= Math.max(1, left.type.bits)) {
      c.fail(`shift amount '${count.value}' is too large for operand type ${quoted(left.type)}`);
    }
  }
  return binary(c, operator, left, count);
}

function pointerArithmetic(c: Checker, op: string, left: Operand, type: PointerType, right: Operand): Operand {
  if (op === "-" && right.type.kind === "pointer" && type.size !== "slice") {
    const element = type.size === "one" && type.pointee.kind === "array" ? type.pointee.element : type.pointee;
    const [a, b] = [left, right].map((pointer) => (pointer.op === "const" ? (pointer.value as Address) : null));
    const bytes =
      a && b && a.base === b.base
        ? sizeConstant(a.offset - b.offset)
        : binary(c, "sub_wrap", addressBits(c, left), addressBits(c, right));
    return binary(c, "div_trunc", bytes, sizeConstant(sizeOf(element)));
  }
  if (type.size !== "many" && type.size !== "c")
    c.fail(`invalid operands to binary expression: ${quoted(type)} and ${quoted(right.type)}`);

  const count = coerce(c, right, USIZE);
  const result = c.types.pointer(type.pointee, { ...type, alignment: null });
  return advance(c, left, op === "+" ? count : binary(c, "sub_wrap", sizeConstant(0), count), result);
}

/** An address inside a cell is not known until the module is linked. */
function addressBits(c: Checker, pointer: Operand): Operand {
  return c.emit("convert", USIZE, { conversion: "bits", value: pointer });
}

export function unaryExpression(c: Checker, node: NodeOf<"Unary">): Operand {
  const { op } = node;
  const value = operand(c, node.operand, null);
  const { type } = value;
  const scalar = scalarOf(type);
  c.at = node.start;

  if (op === "!") return unary(c, "not", scalar === BOOL ? value : coerce(c, value, BOOL));
  if (op === "~")
    return scalar.kind === "int"
      ? unary(c, "not", value)
      : c.fail(`unable to perform binary not operation on type ${quoted(type)}`);
  if (op !== "-" && op !== "-%") c.fail(`unknown operator '${op}'`);
  if (isFloat(scalar) && op === "-") return unary(c, "neg", value);
  if (c.compilation.convertsNumbers && c.compilation.defaultNumber && type !== c.compilation.defaultNumber) {
    return arithmetic(c, "sub", constant(COMPTIME_INT, 0n), value);
  }

  if (!isInteger(scalar) || (op === "-" && scalar.kind === "int" && !scalar.signed))
    c.fail(`negation of type ${quoted(type)}`);
  const zero = constant(type, type.kind === "vector" ? new Array<bigint>(type.length).fill(0n) : 0n);
  return binary(c, op === "-" ? "sub" : "sub_wrap", zero, value);
}
