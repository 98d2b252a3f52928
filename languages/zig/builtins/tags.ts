/** Enums and errors, to and from their numbers and names. */
import {
  ANYERROR,
  type CaseRange,
  type Checker,
  checking,
  ENUM_LITERAL,
  type EnumType,
  type ErrorSetType,
  type IntType,
  type Node,
  type Operand,
  type Type,
  U16,
  VOID,
} from "../../../packages/typed-ast/index.ts";
import { argument, argumentAs, type Builtins, resultType } from "./arguments.ts";
import { INTEGER, requireScalar } from "./classes.ts";
import { textConstant } from "./data.ts";
import { callLibrary } from "./library.ts";

const {
  boolConstant,
  compare,
  constant,
  convert,
  defined,
  discriminantOf,
  errorsFit,
  failHere,
  failIf,
  fits,
  quoted,
  retype,
  tagName,
  unary,
} = checking;

const SUPPORT_ERRORS = "support/error_names.zig";

export const tags: Builtins = {
  intFromEnum(c, { args }) {
    const tag = tagOf(c, argument(c, args[0]));
    return retype(c, tag, (tag.type as EnumType).backing());
  },

  enumFromInt(c: Checker, call) {
    const type = resultType(c, call);
    if (type.kind !== "enum") c.fail(`expected enum, found ${quoted(type)}`);
    const value = argument(c, call.args[0], isCast(call.args[0]) ? type.backing() : null);
    requireScalar(c, value.type, INTEGER);

    if (!type.isOpen) {
      const members = type.members().map((member) => member.value);
      const message =
        value.op === "const" ? `enum ${quoted(type)} has no tag with value '{}'` : "invalid enum value {}";
      checkAmong(c, value, members, message);
    }
    return retype(c, convert(c, type.isOpen ? "int" : "truncate", value, type.backing()), type);
  },

  tagName(c, { args }) {
    const value = argument(c, args[0]);
    if (value.type === ENUM_LITERAL) return textConstant(c, defined(c, value) as string);

    return tagName(c, tagOf(c, value));
  },

  intFromError(c, { args }) {
    return retype(c, argumentAs(c, args[0], ANYERROR), U16);
  },

  errorFromInt(c, { args }) {
    const code = argumentAs(c, args[0], U16);
    if (code.op !== "const") {
      failIf(c, unary(c, "not", callLibrary(c, SUPPORT_ERRORS, "isError", [code])), "invalid error code");
    } else if (c.compilation.errorName(Number(defined(c, code))) === undefined) {
      c.fail(`integer value '${String(code.value)}' represents no error`);
    }
    return retype(c, code, ANYERROR);
  },

  errorName(c, { args }) {
    const error = argumentAs(c, args[0], ANYERROR);
    if (error.op !== "const") return callLibrary(c, SUPPORT_ERRORS, "errorName", [retype(c, error, U16)]);
    return textConstant(c, c.compilation.errorName(Number(defined(c, error))) as string);
  },

  errorCast(c: Checker, call) {
    resultType(c, call);
    const type = call.expected?.kind === "optional" ? call.expected.inner : (call.expected as Type);
    const value = argument(c, call.args[0]);
    const [to, from] = [errorsOf(c, type), errorsOf(c, value.type)];
    const isUnion = value.type.kind === "error_union";
    if (isUnion && (type.kind !== "error_union" || c.types.errorUnion(from, type.payload) !== value.type)) {
      c.fail(`cannot cast ${quoted(value.type)} to ${quoted(type)}: the payloads differ`);
    }

    const allowed = errorsFit(c, from, to) ? null : to.errors();
    if (allowed) {
      const codes = [...allowed].map((name) => BigInt(c.compilation.errorCode(name)));
      const code = isUnion ? discriminantOf(c, value) : retype(c, value, U16);
      checkAmong(c, code, isUnion ? [0n, ...codes] : codes, `the error is not a member of ${quoted(to)}`);
    }
    return retype(c, value, isUnion ? type : to);
  },
};

function isCast(node: Node): boolean {
  return node.kind === "Intrinsic" && ["intCast", "truncate", "bitCast"].includes(node.name);
}

function tagOf(c: Checker, value: Operand): Operand {
  const { type } = value;
  if (type.kind === "enum") return value;
  if (type.kind !== "union") c.fail(`expected enum or tagged union, found ${quoted(type)}`);
  return type.isTagged ? discriminantOf(c, value) : c.fail(`union ${quoted(type)} is untagged`);
}

function errorsOf(c: Checker, type: Type): ErrorSetType {
  if (type.kind === "error_union") return type.errors;
  return type.kind === "error_set" ? type : c.fail(`expected error set or error union type, found ${quoted(type)}`);
}

/** Fails unless the integer is one of `allowed`. A `{}` in `message` shows it. */
function checkAmong(c: Checker, value: Operand, allowed: bigint[], message: string): void {
  const args = message.includes("{}") ? [value] : [];
  if (value.op === "const") {
    failIf(c, boolConstant(!allowed.includes(defined(c, value) as bigint)), message, args);
    return;
  }

  const type = value.type as IntType;
  const ranges: CaseRange[] = [];
  for (const number of allowed.filter((other) => fits(type, other)).sort((a, b) => Number(a - b))) {
    const last = ranges.at(-1);
    if (last?.to === number - 1n) last.to = number;
    else ranges.push({ from: number, to: number });
  }
  if (ranges.length === 1) {
    const [{ from, to }] = ranges;
    if (from > type.min) failIf(c, compare(c, "lt", value, constant(type, from)), message, args);
    if (to < type.max) failIf(c, compare(c, "gt", value, constant(type, to)), message, args);
    return;
  }
  const cases = ranges.length > 0 ? [{ ranges, body: [] }] : [];
  c.emit("switch", VOID, { value, cases, otherwise: c.branch(() => failHere(c, message, args)) });
}
