/** Finds the methods that need no code of their own. Compiling one costs as much as calling it 100,000 times. */
import type { Span } from "../../../packages/diagnostics/index.ts";
import type { Node, Parameter } from "../../../packages/typed-ast/index.ts";
import { intrinsic, nil } from "./nodes.ts";

/** What makes the method, or null if it has to be compiled. `body` has been rewritten, and is an instance method's. */
export function accessor(at: Span, params: Parameter[], body: Node): Node | null {
  const result = resultOf(body);
  if (result?.kind === "NullLiteral" || result?.kind === "BoolLiteral" || result?.kind === "FloatLiteral") {
    return intrinsic(at, "constantMethod", result);
  }
  if (result?.kind !== "Intrinsic") return null;

  const [, first, index, value] = result.args;
  if (result.name === "field") return intrinsic(at, "getterMethod", first, index);

  const isSetter = result.name === "setField" && value.kind === "Variable" && value.name === params[0]?.name;
  return isSetter ? intrinsic(at, "setterMethod", first, index) : null;
}

/** The expression that a body gives, if it does nothing else. */
function resultOf(body: Node): Node | null {
  if (body.kind !== "Block") return body;

  const [statement] = body.statements;
  if (statement === undefined) return nil(body);
  return statement.kind === "Return" && body.statements.length === 1 ? statement.value : null;
}
