/** Builtins that talk to the compiler: files, calls, failures and hints. */
import {
  BOOL,
  type Checker,
  checking,
  type Float,
  type Intrinsic,
  isPacked,
  isTuple,
  type Node,
  type Operand,
  type Type,
  toNumber,
  typeName,
  U32,
  UNDEF,
  type Value,
} from "../../../packages/typed-ast/index.ts";
import {
  argument,
  argumentAs,
  type Builtins,
  integerArgument,
  knownArgument,
  optionArgument,
  textArgument,
} from "./arguments.ts";
import { byteString, bytesType, encodeBytes, fromData } from "./data.ts";
import { builtinType } from "./library.ts";

const {
  NOTHING,
  boolConstant,
  call,
  constant,
  decodeBytes,
  failHere,
  fieldPlace,
  isFloat,
  knownBytes,
  knownElements,
  memberName,
  quoted,
  read,
  sizeConstant,
  stringConstant,
  tryCoerce,
  typeConstant,
  valuePlace,
} = checking;

export const compiler: Builtins = {
  import(c, { args }) {
    const path = decodeBytes(textArgument(c, args[0]));
    if (path === "root") return typeConstant(c.compilation.root);
    if (path.endsWith(".zon")) c.fail("importing a ZON file is not supported");

    const file = c.compilation.import(path, c.source);
    if (file) return typeConstant(file);
    const problem = path.endsWith(".zig")
      ? `unable to load '${path}': FileNotFound`
      : `no module named '${path}' available`;
    return c.fail(problem, args[0].start);
  },

  embedFile(c: Checker, { args }) {
    const path = decodeBytes(textArgument(c, args[0]));
    const source = c.compilation.options.resolve?.(path, c.source);
    if (!source) c.fail(`unable to open '${path}': FileNotFound`, args[0].start);
    return stringConstant(c, source.bytes ? byteString(source.bytes()) : encodeBytes(source.text));
  },

  call(c, { args, at }) {
    const modifier = optionArgument(c, args[0], "CallModifier");
    if (modifier === "async_kw") c.fail("async is not supported");

    const invoke = (): Operand => {
      const callee = argument(c, args[1]);
      const tuple = argument(c, args[2]);
      if (!isTuple(tuple.type)) return c.fail(`expected a tuple, found ${quoted(tuple.type)}`, args[2].start);
      const values = tuple.type.fields().map((_, index) => read(c, fieldPlace(c, valuePlace(tuple), index)));
      c.at = at;
      return call(c, callee, values);
    };
    return modifier === "compile_time" ? c.comptime(invoke) : invoke();
  },

  src(c, { at }) {
    if (!c.function) return c.fail("'@src' outside function scope");
    const type = builtinType(c, "SourceLocation");
    const file = encodeBytes(c.source.file.replace(/^.*[/\\]/, ""));
    const name = c.function.name;
    return constant(type, fromData(c, type, { module: "root", file, fn_name: name, ...c.source.position(at) }));
  },

  panic: (c, { args }) => failHere(c, "{}", [argumentAs(c, args[0], bytesType(c))]),
  trap: (c) => failHere(c, "trap"),
  compileError: (c, { args }) => c.fail(decodeBytes(textArgument(c, args[0]))),

  compileLog(c, { args }) {
    const values = args.map((node) => argument(c, node));
    const shown = values.map((value) => `@as(${typeName(value.type)}, ${show(c, value)})`);
    return c.fail(`found compile log statement: ${shown.join(", ")}`);
  },

  setEvalBranchQuota(c, { args }) {
    c.quota.limit = Math.max(c.quota.limit, Number(integerArgument(c, args[0], U32)));
    return NOTHING;
  },

  inComptime: (c) => boolConstant(c.isComptime),
  isTest: (c) => boolConstant(c.compilation.options.isTest ?? false),

  // There are no return addresses or error traces to give. Zig answers the same where a target has none.
  returnAddress: () => sizeConstant(0),
  errorReturnTrace: (c) => constant(c.types.optional(c.types.pointer(builtinType(c, "StackTrace"))), null),

  // Safety checks stay on and floats stay strict, which a program that asks for less can never tell.
  setRuntimeSafety: hint((c, [enabled]) => knownArgument(c, enabled, BOOL)),
  setFloatMode: hint((c, [mode]) => optionArgument(c, mode, "FloatMode")),
  branchHint: hint((c, [likelihood]) => optionArgument(c, likelihood, "BranchHint")),
  prefetch: hint((c, [pointer, options]) => [
    argument(c, pointer),
    knownArgument(c, options, builtinType(c, "PrefetchOptions")),
  ]),
  breakpoint: () => NOTHING,
  disableInstrumentation: () => NOTHING,
  disableIntrinsics: () => NOTHING,
};

/** It is checked, and changes nothing. */
function hint(check: (c: Checker, args: Node[]) => unknown): Intrinsic {
  return (c, { args }) => {
    check(c, args);
    return NOTHING;
  };
}

function show(c: Checker, operand: Operand): string {
  if (operand.op !== "const") return "[runtime value]";
  const { type, value } = operand;
  if (value === UNDEF) return "undefined";
  if (type.kind === "type") return typeName(value as Type);
  if (type.kind === "enum_literal") return `.${value as string}`;
  if (type.kind === "enum") return `.${memberName(type, value as bigint) ?? "_"}`;
  if (type.kind === "error_set") return `error.${c.compilation.errorName(Number(value))}`;
  if (isFloat(type)) return String(toNumber(value as Float));
  if (type.kind === "optional" && value) return show(c, constant(type.inner, (value as Value[])[0]));
  if (type.kind === "array" || type.kind === "vector" || (type.kind === "struct" && !isPacked(type))) {
    const typeAt = (index: number): Type => (type.kind === "struct" ? type.fields()[index].type : type.element);
    const parts = knownElements(c, operand).map((part, index) => show(c, constant(typeAt(index), part)));
    return `.{ ${parts.join(", ")} }`;
  }

  const text = type.kind === "pointer" && tryCoerce(c, operand, bytesType(c));
  if (text) return JSON.stringify(decodeBytes(knownBytes(c, text)));
  return typeof value === "object" && value !== null ? "..." : String(value);
}
