/** The walk's entry points, and its one dispatch on the kind of node. */
import { checkpoint } from "../../diagnostics/index.ts";
import type { Constant, Operand } from "../model/checked.ts";
import { parseFloatLiteral, roundFloat } from "../model/floats.ts";
import { COMPTIME_FLOAT, COMPTIME_INT, ENUM_LITERAL, NULL, type Type, U32, UNDEFINED } from "../model/types.ts";
import { UNDEF } from "../model/values.ts";
import type { Node, NodeOf } from "../syntax/nodes.ts";
import { callExpression } from "./calls.ts";
import { boolConstant, type Checker, constant, DIVERGED, isNever, stringConstant, typeConstant } from "./checker.ts";
import { coerce } from "./coercion.ts";
import { catchExpression, ifExpression, orElse, unwrap } from "./conditionals.ts";
import { construct } from "./construction.ts";
import { breakOut, continueWith, returnExpression, tryExpression } from "./exits.ts";
import { indexPlace, slice } from "./indexing.ts";
import { defined, failHere, known } from "./known.ts";
import { forLoop, whileLoop } from "./loops.ts";
import { declarationLiteral, member } from "./members.ts";
import { lookup } from "./names.ts";
import { binaryExpression, unaryExpression } from "./operators.ts";
import { memoryPlace, type Place, pointee, read, valuePlace } from "./places.ts";
import { addressExpression } from "./references.ts";
import { assignment, block, declareLocal, destructure } from "./statements.ts";
import { switchExpression } from "./switches.ts";
import { typeExpression } from "./type-expressions.ts";
import { quoted } from "./type-traits.ts";

/**
 * `expected` is the type that the result will be converted to, if the context knows. Casts and literals learn their
 * type from it, and it need not be the result's. The result is `NEVER` if control does not come back.
 */
export function expression(c: Checker, node: Node, expected: Type | null): Operand {
  checkpoint();
  c.at = node.start;
  switch (node.kind) {
    case "Variable":
    case "FieldAccess":
    case "Index":
    case "Deref":
    case "Unwrap":
      return read(c, place(c, node));
    case "IntLiteral":
    case "FloatLiteral":
      return numberLiteral(c, node);
    case "StringLiteral":
      return stringConstant(c, node.value);
    case "BoolLiteral":
      return boolConstant(node.value);
    case "NullLiteral":
      return constant(NULL, null);
    case "UndefinedLiteral":
      return constant(UNDEFINED, UNDEF);
    case "EnumLiteral": {
      const declared = expected && declarationLiteral(c, expected, node.name, false);
      return declared ? read(c, declared) : constant(ENUM_LITERAL, node.name);
    }
    case "ErrorLiteral":
      return constant(c.types.errorSet([node.name]), BigInt(c.compilation.errorCode(node.name)));
    case "Construct":
      return construct(c, node, expected);
    case "Primitive":
    case "Pointer":
    case "ArrayType":
    case "Optional":
    case "ErrorUnion":
    case "ErrorSet":
    case "FunctionType":
    case "Container":
      return typeConstant(typeExpression(c, node));
    case "Unary":
      return unaryExpression(c, node);
    case "Binary":
      return binaryExpression(c, node);
    case "Call":
      return callExpression(c, node, expected);
    case "Intrinsic": {
      const result = intrinsic(c, node, expected);
      return "place" in result ? read(c, result) : result;
    }
    case "Slice":
      return slice(c, node);
    case "AddressOf":
      return addressExpression(c, node.operand, expected);
    case "OrElse":
      return orElse(c, node, expected);
    case "Try":
      return tryExpression(c, node, expected);
    case "Catch":
      return catchExpression(c, node, expected);
    case "Comptime":
      return c.comptime(() => knownResult(c, node.body, expression(c, node.body, expected)));
    case "Block":
      return block(c, node, expected);
    case "Let":
      return declareLocal(c, node);
    case "Assignment":
      return assignment(c, node);
    case "Destructure":
      return destructure(c, node);
    case "If":
      return ifExpression(c, node, expected);
    case "While":
      return whileLoop(c, node, expected);
    case "For":
      return forLoop(c, node, expected);
    case "Switch":
      return switchExpression(c, node, expected);
    case "Break":
      return breakOut(c, node);
    case "Continue":
      return continueWith(c, node);
    case "Return":
      return returnExpression(c, node);
    case "Unreachable":
      return failHere(c, "reached unreachable code");
    case "Unsupported":
      return c.fail(`${node.feature} is not supported`);
    default:
      return c.fail(`${node.kind} cannot stand here in statically typed code`);
  }
}

/** An expression whose value is needed. If it has none, the rest of the statement is skipped. */
export function operand(c: Checker, node: Node, expected: Type | null): Operand {
  const value = expression(c, node, expected);
  if (isNever(value)) throw DIVERGED;
  return value;
}

export function operandAs(c: Checker, node: Node, type: Type): Operand {
  const value = operand(c, node, type);
  c.at = node.start;
  return coerce(c, value, type);
}

export function place(c: Checker, node: Node): Place {
  c.at = node.start;
  switch (node.kind) {
    case "Variable":
      return lookup(c, node.name);
    case "FieldAccess": {
      const object = place(c, node.object);
      c.at = Math.max(node.object.end, node.end - node.field.length);
      return member(c, object, node.field);
    }
    case "Index":
      return indexPlace(c, node);
    case "Unwrap":
      return unwrap(c, node);
    case "Deref":
      return dereference(c, node);
    case "Intrinsic": {
      const result = intrinsic(c, node, null);
      if ("place" in result) return result;
      if (isNever(result)) throw DIVERGED;
      return valuePlace(result);
    }
    default:
      return valuePlace(operand(c, node, null));
  }
}

/** At compile time. */
export function evaluate(c: Checker, node: Node, expected: Type | null): Constant {
  return known(
    c,
    c.comptime(() => knownResult(c, node, operand(c, node, expected))),
  );
}

export function evaluateAs(c: Checker, node: Node, type: Type): Constant {
  return known(
    c,
    c.comptime(() => knownResult(c, node, operandAs(c, node, type))),
  );
}

export function evaluateType(c: Checker, node: Node): Type {
  const value = evaluate(c, node, null);
  c.at = node.start;
  return asType(c, value);
}

export function asType(c: Checker, value: Operand): Type {
  return value.type.kind === "type"
    ? (defined(c, value) as Type)
    : c.fail(`expected type 'type', found ${quoted(value.type)}`);
}

export function evaluateAlignment(c: Checker, node: Node): number {
  const bytes = Number(defined(c, evaluateAs(c, node, U32)));
  return bytes > 0 && (bytes & (bytes - 1)) === 0 ? bytes : c.fail(`alignment value '${bytes}' is not a power of two`);
}

function knownResult(c: Checker, node: Node, value: Operand): Operand {
  return value.op === "const" ? value : c.fail("unable to resolve comptime value", node.start);
}

function dereference(c: Checker, node: NodeOf<"Deref">): Place {
  const pointer = operand(c, node.operand, null);
  const { type } = pointer;
  c.at = node.operand.end;
  if (type.kind !== "pointer") return c.fail(`cannot dereference non-pointer type ${quoted(type)}`);
  if (type.size === "one" || type.size === "c") return pointee(c, pointer);
  if (type.size === "many" || pointer.op !== "const") return c.fail(`index syntax required for type ${quoted(type)}`);

  const [start, length] = defined(c, pointer) as [Constant["value"], bigint];
  return memoryPlace(
    constant(
      c.types.pointer(c.types.array(Number(length), type.pointee, type.sentinel), { isConst: type.isConst }),
      start,
    ),
  );
}

function intrinsic(c: Checker, { name, args, start }: NodeOf<"Intrinsic">, expected: Type | null): Operand | Place {
  const { intrinsics = {} } = c.compilation.rules;
  if (!Object.hasOwn(intrinsics, name)) c.fail(`unknown built-in function '${name}'`);
  return intrinsics[name](c, { name, args, expected, at: start });
}

type NumberNode = NodeOf<"IntLiteral"> | NodeOf<"FloatLiteral">;

/** A loop at compile time comes past its literals in every round. */
const numbers = new WeakMap<NumberNode, Constant>();

function parseNumber(c: Checker, node: NumberNode): Constant {
  const text = node.value.replaceAll("_", "");
  const isInteger = node.kind === "IntLiteral" && /^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(text);
  const literal = isInteger
    ? constant(COMPTIME_INT, BigInt(text))
    : constant(COMPTIME_FLOAT, roundFloat(parseFloatLiteral(text) ?? c.fail(`invalid number '${node.value}'`), 128));
  numbers.set(node, literal);
  return literal;
}

function numberLiteral(c: Checker, node: NumberNode): Operand {
  const literal = numbers.get(node) ?? parseNumber(c, node);
  const { defaultNumber } = c.compilation;
  return defaultNumber ? coerce(c, literal, defaultNumber) : literal;
}
