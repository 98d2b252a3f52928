import { nearMisses, suggest } from "../../diagnostics/index.ts";
import type { Operand } from "../model/checked.ts";
import { F64, I32, U8 } from "../model/types.ts";
import type { NodeOf, Parameter } from "../syntax/nodes.ts";
import { type Checker, constant } from "./checker.ts";
import { operand } from "./expression.ts";
import { Callable, type FunctionNode } from "./functions.ts";
import type { Place } from "./places.ts";
import { nearest, type Scope } from "./scope.ts";

export function lookup(c: Checker, name: string): Place {
  return find(c, name) ?? c.fail(`use of undeclared identifier '${name}'${suggest(nearMisses(name, visibleNames(c)))}`);
}

function find(c: Checker, name: string): Place | undefined {
  let hasLeftFunction = false;
  for (let scope: Scope | null = c.scope; scope; scope = scope.parent) {
    scope = nearest(scope, name);
    if (scope.namespace) {
      const declaration = scope.namespace.declarations.get(name);
      if (declaration) return declaration.place ?? declaration.namespace.resolve(declaration, c);
      hasLeftFunction = true;
    } else {
      // Its type is still of use in a declaration, but a function's body cannot reach another function's values.
      if (hasLeftFunction && c.function && !c.isComptime && !isKnown(scope.place)) {
        c.fail(`'${name}' not accessible from inner function`);
      }
      return scope.place;
    }
  }
  return undefined;
}

function isKnown(place: Place): boolean {
  if (place.place === "value") return place.value.op === "const";
  return place.place === "memory" && place.pointer.op === "const";
}

function* visibleNames(c: Checker): Iterable<string> {
  for (let scope: Scope | null = c.scope; scope; scope = scope.parent) {
    if (scope.namespace) yield* scope.namespace.declarations.keys();
    else yield scope.name;
  }
  yield* Object.keys(c.compilation.options.language.builtins);
}

/**
 * The external function behind a call of one of the grammar's built-in names. Nothing declares it, so unless its
 * symbol has types it takes those of its arguments, and returns the language's default number or nothing.
 */
export function builtinCallee(c: Checker, node: NodeOf<"Call">): Operand | null {
  const { builtins } = c.compilation.options.language;
  const { callee, args, start, end } = node;
  if (callee.kind !== "Variable" || !Object.hasOwn(builtins, callee.name) || find(c, callee.name)) return null;

  const params = args.map(
    (): Parameter => ({ kind: "Parameter", start, end, name: null, type: null, isComptime: false, isRest: false }),
  );
  const name = builtins[callee.name];
  const known = c.compilation.options.builtinType?.(name);
  const bindings = args.map((arg, index) => {
    const { type } = c.discarding(() => operand(c, arg, null));
    const isLiteral = type.kind === "comptime_int" || type.kind === "comptime_float";
    const isText = type.kind === "pointer" && type.pointee.kind === "array";
    const wanted = known?.params[index];
    if (wanted && (isLiteral || type.kind === "int" || type.kind === "float")) return { type: wanted };
    if (isLiteral) return { type: type.kind === "comptime_int" ? I32 : F64 };
    return { type: isText ? c.types.pointer(U8, { size: "slice", isConst: true }) : type };
  });
  const given = known?.result;
  const result = given && "sliceOf" in given ? c.types.pointer(given.sliceOf, { size: "slice", isConst: true }) : given;
  const callable = new Callable(c, syntheticFunction(node, name, params, null), name, c.scope, bindings, null, result);
  return constant(callable.type, callable);
}

/** A function that the source implies and does not declare. */
export function syntheticFunction(
  { start, end }: { start: number; end: number },
  name: string,
  params: Parameter[],
  body: FunctionNode["body"],
): FunctionNode {
  const flags = { infersErrors: false, isPublic: false, isExported: false, isInline: false, isNeverInline: false };
  return { kind: "Function", start, end, name, params, returnType: null, body, library: null, ...flags };
}
