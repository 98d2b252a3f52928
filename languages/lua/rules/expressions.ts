/**
 * Rewrites expressions. A site is reported at its node's `start`, which is moved to where Lua has the line.
 * A node's `end` stays as it was parsed.
 */

import { checkpoint } from "../../../packages/diagnostics/index.ts";
import { build, type Node, type NodeOf } from "../../../packages/typed-ast/index.ts";
import { keepGarbage } from "./lifetimes.ts";
import { integerLiteral, isName, negated } from "./literals.ts";
import { describe, temporaryFor } from "./notes.ts";
import { packedTable } from "./packed-tables.ts";
import { ENV, REST, type Scopes } from "./scopes.ts";
import { rewriteFunction } from "./statements.ts";
import { construct } from "./tables.ts";
import { nextToken, tokenEnd } from "./tokens.ts";

/** Lua rejects a longer chain of `..`. We join one from the left, in batches, so that few operands are live at once. */
const MAX_CONCATENATION = 200;
const CONCATENATION_BATCH = 16;

type Link = NodeOf<"Binary"> | NodeOf<"FieldAccess"> | NodeOf<"Index"> | NodeOf<"Call"> | NodeOf<"MethodCall">;

/** Gives one value. `name` is what traces call it if it is a function. */
export function expression(s: Scopes, node: Node, name: string | null = null): Node {
  checkpoint();
  let inner = leftOf(node);
  if (node.kind === "Construct" || node.kind === "Lambda") return keepGarbage(s, operand(s, node, name));
  if (inner === null) return operand(s, node, name);

  // A chain such as `a + b + c` or `a:f():g()` leans left, and may be of any length.
  const links = [node as Link];
  for (let next = leftOf(inner); next !== null; next = leftOf(inner)) {
    links.push(inner as Link);
    inner = next;
  }

  let result = operand(s, inner, null);
  for (let at = links.length - 1; at >= 0; at--) result = link(s, links[at], result);
  return result;
}

export function givesSeveral(node: Node): boolean {
  return node.kind === "Call" || node.kind === "MethodCall" || (node.kind === "Variable" && node.name === REST);
}

/** For the last of a list: a `Spread`, if it can have several values. */
export function allValues(s: Scopes, node: Node): Node {
  if (!givesSeveral(node)) return expression(s, node);

  const all = node.kind === "Variable" ? build.intrinsic(node, "unpack", [rest(s, node)]) : expression(s, node);
  return { kind: "Spread", start: node.start, end: node.end, operand: all };
}

export function expressionList(s: Scopes, nodes: readonly Node[]): Node[] {
  return nodes.map((node, at) => (at === nodes.length - 1 ? allValues(s, node) : expression(s, node)));
}

export function member(object: Node, name: string, start: number, end: number): Node {
  if (isName(name)) return { kind: "FieldAccess", start, end, object, field: name };
  return { kind: "Index", start, end, object, index: build.string({ start, end }, name) };
}

export function not(operand: Node): Node {
  return { kind: "Unary", start: operand.start, end: operand.end, op: "!", operand };
}

function leftOf(node: Node): Node | null {
  switch (node.kind) {
    case "Binary":
      return node.op === ".." || node.op === "^" ? null : node.left;
    case "FieldAccess":
    case "Index":
      return node.object;
    case "Call":
      return node.callee;
    case "MethodCall":
      return node.receiver;
    default:
      return null;
  }
}

function operand(s: Scopes, node: Node, name: string | null): Node {
  switch (node.kind) {
    case "Variable":
      if (node.name === REST) return build.intrinsic(node, "first", [rest(s, node)]);
      if (s.lookup(node.name)) return s.read(node, node.name);
      return member(s.read(node, ENV), node.name, node.start, node.end);
    case "IntLiteral":
      return integerLiteral(node);
    case "StringLiteral":
      return s.longStrings.note(node);
    case "Sequence":
      return expression(s, node.value);
    case "Unary": {
      const value = expression(s, node.operand);
      if (node.op === "not") return not(value);
      return (node.op === "-" && negated(value)) || { ...node, operand: value };
    }
    case "Binary":
      return rightChain(s, node);
    case "Construct":
      return packedTable(s, node) ?? construct(s, node);
    case "Lambda":
      node.name = name;
      return rewriteFunction(s, node);
    default:
      return node;
  }
}

function rest(s: Scopes, node: Node): Node {
  if (!s.fn.isVariadic) s.fail(node.start, "cannot use '...' outside a vararg function", "parse");
  return node;
}

function link(s: Scopes, node: Link, left: Node): Node {
  const { end } = node;
  switch (node.kind) {
    case "Binary":
      return binary(s, node, left, expression(s, node.right));
    case "FieldAccess":
      return member(left, node.field, end - 1, end);
    case "Index": {
      const index = expression(s, node.index);
      if (index.kind === "StringLiteral" && isName(index.value)) return member(left, index.value, end - 1, end);
      return { kind: "Index", start: end - 1, end, object: left, index };
    }
    case "Call": {
      const start = nextToken(s.source.text, node.callee.end);
      return { kind: "Call", start, end, callee: left, args: expressionList(s, node.args) };
    }
    case "MethodCall":
      return methodCall(s, node, left);
  }
}

function binary(s: Scopes, node: NodeOf<"Binary">, left: Node, right: Node): Node {
  const { op, end } = node;
  if (op === "==" || op === "~=") {
    const isIdentity = isSingleton(left) || isSingleton(right);
    const equals: Node = isIdentity
      ? build.intrinsic(node, "identical", [left, right])
      : { kind: "Binary", start: end - 1, end, op: "==", left, right };
    return op === "==" ? equals : not(equals);
  }

  const isOrder = op === "<" || op === "<=" || op === ">" || op === ">=";
  return { kind: "Binary", start: isOrder ? end - 1 : nextToken(s.source.text, node.left.end), end, op, left, right };
}

function isSingleton({ kind }: Node): boolean {
  return kind === "NullLiteral" || kind === "BoolLiteral";
}

function methodCall(s: Scopes, node: NodeOf<"MethodCall">, receiver: Node): Node {
  const { text } = s.source;
  const nameStart = nextToken(text, nextToken(text, node.receiver.end) + 1);
  const start = nextToken(text, tokenEnd(text, nameStart));

  const name = temporaryFor(describe(receiver, (local) => (s.lookup(local)?.owner === s.fn ? "local" : "capture")));
  const callee = member(build.variable(node, name), node.name, nameStart, node.end);
  const args = [build.variable(node, name), ...expressionList(s, node.args)];
  return build.sequence(node, [build.declare(node, name, receiver)], {
    kind: "Call",
    start,
    end: node.end,
    callee,
    args,
  });
}

/** A chain of `..` or of `^`. */
function rightChain(s: Scopes, first: NodeOf<"Binary">): Node {
  const links: NodeOf<"Binary">[] = [];
  let last: Node = first;
  for (; last.kind === "Binary" && last.op === first.op; last = last.right) links.push(last);

  const operands = [...links.map(({ left }) => left), last].map((node) => expression(s, node));
  if (first.op === ".." && links.length > 1) {
    return concatenation(operands, nextToken(s.source.text, links[links.length - 1].left.end), first.end);
  }
  return links.reduceRight((right, node, at) => binary(s, node, operands[at], right), operands[links.length]);
}

function concatenation(operands: Node[], start: number, end: number): Node {
  const batch = operands.length > MAX_CONCATENATION ? CONCATENATION_BATCH : operands.length;
  let receiver = operands[0];
  for (let at = 1; at < operands.length; at += batch) {
    receiver = {
      kind: "MethodCall",
      start,
      end,
      hook: "concat",
      receiver,
      name: "",
      args: operands.slice(at, at + batch),
    };
  }
  return receiver;
}
