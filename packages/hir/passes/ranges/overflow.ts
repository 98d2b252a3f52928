import { constantIn, type Definitions } from "../../analysis/definitions.ts";
import type { Value } from "../../ir.ts";
import { operatorInfo } from "../../operators.ts";

/** `result` is `left + right`, or `left - right`. */
export interface Sum {
  result: Value;
  left: Value;
  right: Value;
  isSubtraction: boolean;
}

function operands(definitions: Definitions, value: Value, name: string): Value[] | undefined {
  const definition = definitions[value];
  return definition?.op === "compute" && operatorInfo(definition.operator).name === name ? definition.args : undefined;
}

export function asSum(definitions: Definitions, result: Value): Sum | undefined {
  const definition = definitions[result];
  if (definition?.op !== "compute") return undefined;

  const { name, result: type } = operatorInfo(definition.operator);
  if (type[0] !== "i" || (name !== "add" && name !== "sub")) return undefined;
  return { result, left: definition.args[0], right: definition.args[1], isSubtraction: name === "sub" };
}

/**
 * The sum that `condition` tests for signed overflow, in the way that lowering does: `((a ^ r) & (b ^ r)) < 0` for
 * `r = a + b`, and `((a ^ b) & (a ^ r)) < 0` for `r = a - b`.
 */
export function signedOverflowOf(definitions: Definitions, condition: Value): Sum | undefined {
  const test = operands(definitions, condition, "lt_s");
  const signs =
    test && Number(constantIn(definitions, test[1])) === 0 ? operands(definitions, test[0], "and") : undefined;
  const first = signs && operands(definitions, signs[0], "xor");
  const second = signs && operands(definitions, signs[1], "xor");
  const shared = first?.find((value) => second?.includes(value));
  if (first === undefined || second === undefined || shared === undefined) return undefined;

  const others = [first[first[0] === shared ? 1 : 0], second[second[0] === shared ? 1 : 0]];
  for (const [one, other] of [others, others.toReversed()]) {
    const addition = asSum(definitions, shared);
    if (addition?.isSubtraction === false && addition.left === one && addition.right === other) return addition;

    const difference = asSum(definitions, one);
    if (difference?.left !== shared) continue;
    if (difference.isSubtraction && difference.right === other) return difference;

    // Subtracting a constant has become adding its negation.
    const added = constantIn(definitions, difference.right);
    const subtracted = constantIn(definitions, other);
    if (!difference.isSubtraction && added !== undefined && subtracted === -added) return difference;
  }
  return undefined;
}
