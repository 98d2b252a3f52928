import { checkpoint } from "../../../packages/diagnostics/index.ts";
import type { Node, NodeOf } from "../../../packages/typed-ast/index.ts";
import { callChain, isMember, member } from "./calls.ts";
import { field } from "./fields.ts";
import { interpolation, listLiteral, mapLiteral, negated, numberLiteral } from "./literals.ts";
import { assign, branch, endOf, nil, operation, variable } from "./nodes.ts";
import type { Scopes } from "./scopes.ts";

export function expression(s: Scopes, node: Node): Node {
  checkpoint();
  switch (node.kind) {
    case "NullLiteral":
    case "BoolLiteral":
    case "StringLiteral":
      return node;
    case "FloatLiteral":
      return numberLiteral(s, node);
    case "Interpolation":
      return interpolation(s, node);
    case "ListLiteral":
      return listLiteral(
        node,
        node.items.map((item) => expression(s, item)),
      );
    case "MapLiteral":
      return mapLiteral(
        node,
        node.entries.map(({ key, value }) => [expression(s, key), expression(s, value)]),
      );
    case "This":
      if (!s.class) s.error(node, "Cannot use 'this' outside of a method.");
      return variable(node, "this");
    case "Variable":
      return name(s, node, null);
    case "FieldAccess":
    case "Index":
    case "Super":
    case "Call":
      return callChain(s, node);
    case "Assignment":
      return assignment(s, node);
    case "Unary": {
      const operand = expression(s, node.operand);
      if (node.op === "-" && operand.kind === "FloatLiteral") return negated(operand);
      return operation(endOf(node), node.op, operand);
    }
    case "Binary":
      return operatorChain(s, node);
    case "If": {
      const [condition, consequent] = [expression(s, node.condition), expression(s, node.consequent)];
      return branch(node, condition, consequent, node.alternative && expression(s, node.alternative));
    }
    default:
      s.error(node, `${node.kind} is not a Wren expression.`);
      return nil(node);
  }
}

function operatorChain(s: Scopes, last: NodeOf<"Binary">): Node {
  const links: NodeOf<"Binary">[] = [];
  let first: Node = last;
  for (; first.kind === "Binary"; first = first.left) links.push(first);

  let left = expression(s, first);
  for (const link of links.reverse()) {
    const right = expression(s, link.right);
    const isLogical = link.op === "and" || link.op === "or";
    left = isLogical ? { ...link, left, right } : operation(endOf(link), `${link.op}(_)`, left, right);
  }
  return left;
}

/** Reads a name, or with an assignment writes it. */
function name(s: Scopes, node: NodeOf<"Variable">, write: NodeOf<"Assignment"> | null): Node {
  if (node.name.startsWith("_")) return field(s, node, write?.value ?? null);

  const resolved = s.resolve(node, node.name);
  if (resolved === null) return member(s, node, write?.value ?? null, write ?? node);
  return write ? assign(write, resolved, expression(s, write.value)) : variable(node, resolved);
}

function assignment(s: Scopes, node: NodeOf<"Assignment">): Node {
  const { target } = node;
  const isParenthesised = target.start > node.start;
  if (!isParenthesised && target.kind === "Variable") return name(s, target, node);
  if (!isParenthesised && isMember(target)) return member(s, target, node.value, node);

  s.error(target, "Invalid assignment target.");
  return nil(node);
}
