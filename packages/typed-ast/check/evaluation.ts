/** Checks source that uses the names of programs which are already loaded, and whose type is whatever it turns out to be. */
import { CompileError } from "../../diagnostics/index.ts";
import type { FunctionInstance, Operand } from "../model/checked.ts";
import type { CheckedProgram } from "../model/program.ts";
import { ANYERROR, F64, I32, NORETURN, TYPE, type Type, VOID } from "../model/types.ts";
import type { Value } from "../model/values.ts";
import * as build from "../syntax/build.ts";
import { namesIn } from "../syntax/names-in.ts";
import type { Node, TypedProgram } from "../syntax/nodes.ts";
import { check, compilationOf, DECLARATIONS } from "./check.ts";
import { type Checker, constant, untilDiverged } from "./checker.ts";
import { expression, operandAs } from "./expression.ts";
import { Callable, guardDepth } from "./functions.ts";
import { syntheticFunction } from "./names.ts";
import type { Declaration, Namespace } from "./namespace.ts";
import { valuePlace } from "./places.ts";
import type { CheckOptions } from "./rules.ts";
import { isComptimeOnly } from "./type-traits.ts";

export interface Evaluation {
  readonly program: CheckedProgram;
  /** It takes nothing. It gives the value, unless that is `known`, and may fail with an error. */
  readonly function: FunctionInstance;
  /** A value that exists at compile time only. */
  readonly known: { type: Type; value: Value } | undefined;
}

const NAME = "(eval)";
/** No source can write these names. */
const [RESULT_TYPE, DISCARDED] = [" result", " discarded"];

/** For each name that the tree uses and does not declare, the first of `loaded` that has it. */
export function lendersFor({ root }: TypedProgram, loaded: readonly CheckedProgram[]): Map<string, CheckedProgram> {
  const own = new Set(root.declarations.map((node) => (node.kind === "Function" || node.kind === "Let") && node.name));
  const lenders = new Map<string, CheckedProgram>();

  for (const name of namesIn(root)) {
    const lender = own.has(name) ? undefined : loaded.find((program) => program.hasName(name));
    if (lender) lenders.set(name, lender);
  }
  return lenders;
}

/** The value is that of the tree's last statement. Errors are numbered as in the first of `lenders`. */
export function checkEvaluation(
  { source, root }: TypedProgram,
  options: CheckOptions,
  borrowed: ReadonlyMap<string, CheckedProgram>,
  lenders: readonly CheckedProgram[],
): Evaluation {
  const declarations = root.declarations.filter((node) => DECLARATIONS.has(node.kind));
  const statements = root.declarations.filter((node) => !DECLARATIONS.has(node.kind));
  const last = statements.pop() ?? build.block(root, []);
  const functionEndingIn = (end: Node) => syntheticFunction(root, NAME, [], build.block(root, [...statements, end]));
  const isStatement = last.kind === "Assignment" || last.kind === "Destructure";
  const giving = isStatement ? last : build.node("Return", last, { value: last });

  // The language's static rules get the source as a function, in a file that declares the borrowed names.
  const standIns = [...borrowed.keys()].map((name) => build.declare(root, name, build.integer(root, 0)));
  options.rules?.validate?.(
    {
      source,
      root: { ...root, declarations: [...standIns, ...declarations, functionEndingIn(giving)] },
    },
    Object.keys(options.language.builtins),
  );

  const program = check({ source, root: { ...root, declarations } }, options, lenders);
  const namespace = rootOf(program);
  for (const [name, lender] of borrowed) {
    namespace.declarations.set(name, rootOf(lender).declarations.get(name) as Declaration);
  }

  const c = namespace.checker(last.start);
  const value = isStatement ? undefined : preview(namespace, last);
  const known = value?.op === "const" && isComptimeOnly(c, value.type) ? value : undefined;
  const result = known || !value ? VOID : resultType(c, value.type);
  // An inferred error set would be a new type each time, and the lender's table of types would keep it.
  c.bind(RESULT_TYPE, valuePlace(constant(TYPE, c.types.errorUnion(ANYERROR, result))));

  const node = functionEndingIn(known ? build.node("Let", last, { name: DISCARDED, value: last }) : giving);
  const typed = { ...node, returnType: build.variable(root, RESULT_TYPE) };
  return { program, known, function: Callable.declare(c, typed, NAME) };
}

function rootOf(program: CheckedProgram): Namespace {
  const { namespaces, root } = compilationOf(program);
  return namespaces.get(root) as Namespace;
}

/**
 * Checks it as in a function that may fail with any error, and drops the code. A choice between literals, as in
 * `if (on) 1 else 2`, has a type only where one is expected, so numbers are offered if it does not check without.
 */
function preview(namespace: Namespace, node: Node): Operand {
  let firstError: unknown;

  for (const expected of [null, I32, F64]) {
    const c = namespace.checker(node.start);
    c.function = { name: NAME, result: c.types.errorUnion(ANYERROR, VOID), inferredErrors: null, exit: null };
    const value = () => (expected ? operandAs(c, node, expected) : expression(c, node, null));
    try {
      return guardDepth(c, () => c.discarding(() => untilDiverged(value)));
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      firstError ??= error;
    }
  }
  throw firstError;
}

/** An error is the function's own. The address of an array, such as a string literal, would tell the host nothing. */
function resultType(c: Checker, type: Type): Type {
  if (type === NORETURN || type.kind === "error_set") return VOID;
  if (type.kind === "error_union") return resultType(c, type.payload);

  const array = type.kind === "pointer" && type.size === "one" ? type.pointee : undefined;
  return array?.kind === "array" ? c.types.pointer(array.element, { size: "slice", isConst: true }) : type;
}
