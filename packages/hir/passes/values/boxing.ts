/** Identities between the operators that box, unbox and test dynamic values. */
import { FALSE, TRUE } from "../../dynamic/layout.ts";
import { decideTest, tagOfTypes, typesOfDefinition, typeTestOf } from "../../dynamic/type-sets.ts";
import type { Value } from "../../ir.ts";
import type { Operator } from "../../operators.ts";
import type { Expressions } from "./algebra.ts";

/** A simpler value that equals `operator` of `args`, going by the instruction that made the first of them. */
export function rewriteBoxing(context: Expressions, operator: Operator, args: Value[]): Value | undefined {
  const inner = context.definition(args[0]);
  if (inner?.op !== "compute") return undefined;
  const isBoolean = inner.operator === "any.make" && context.constantOf(inner.args[0]) === FALSE;

  switch (operator) {
    case "any.to_float":
      return inner.operator === "any.from_float" ? inner.args[0] : undefined;
    case "any.from_float":
      return inner.operator === "any.to_float" ? inner.args[0] : undefined;
    case "i32.wrap_i64":
      return inner.operator === "any.make" ? inner.args[1] : undefined;
    case "any.tag": {
      const tag = tagOfTypes(typesOfDefinition(context, args[0]));
      return tag === undefined ? undefined : context.constant("i32", tag);
    }
    case "any.is_truthy":
      if (isBoolean) return context.compute("i32.ne", inner.args[1], context.constant("i32", 0));
      break;
    case "i64.eq":
    case "i64.ne": {
      const other = context.constantOf(args[1]);
      if (!isBoolean || (other !== TRUE && other !== FALSE)) break;
      const isSame = (other === TRUE) === (operator === "i64.eq");
      return context.compute(isSame ? "i32.ne" : "i32.eq", inner.args[1], context.constant("i32", 0));
    }
    case "any.is_int":
    case "any.is_float":
      break;
    default:
      return undefined;
  }

  const test = typeTestOf(context, operator, args);
  const answer = test && decideTest(test, typesOfDefinition(context, test.subject));
  return answer === undefined ? undefined : context.constant("i32", Number(answer));
}
