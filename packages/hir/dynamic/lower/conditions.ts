/** `If`, `and`, `or` and `!`. Only `nil` and `false` are false. */
import type { Node, NodeOf } from "../../../typed-ast/index.ts";
import type { Block } from "../../ir.ts";
import { FALSE, TRUE } from "../layout.ts";
import type { Context, Want } from "./context.ts";
import { lower } from "./expression.ts";
import type { Task } from "./task.ts";

/** Goes to one block or the other, without making a value for `and`, `or` or `!`. */
export function* lowerCondition(c: Context, node: Node, ifTrue: Block, ifFalse: Block): Task {
  const { e } = c;
  if (node.kind === "BoolLiteral") {
    e.jump(node.value ? ifTrue : ifFalse);
  } else if (node.kind === "Unary" && node.op === "!") {
    yield lowerCondition(c, node.operand, ifFalse, ifTrue);
  } else if (node.kind === "Binary" && (node.op === "and" || node.op === "or")) {
    const right = e.newBlock();
    yield node.op === "and"
      ? lowerCondition(c, node.left, right, ifFalse)
      : lowerCondition(c, node.left, ifTrue, right);
    e.enter(right);
    yield lowerCondition(c, node.right, ifTrue, ifFalse);
  } else {
    e.branch(e.compute("any.is_truthy", yield lower(c, node, "one")), ifTrue, ifFalse);
  }
  return e.nil;
}

/** All the arms of an `else if` chain meet in one block. */
export function* lowerIf(c: Context, first: NodeOf<"If">, want: Want): Task {
  const { e } = c;
  const hasValue = want !== "effect";
  const join = e.newBlock(hasValue ? ["i64"] : []);

  let node: Node | null = first;
  for (; node?.kind === "If"; node = node.alternative) {
    const consequent = e.newBlock();
    const alternative = node.alternative === null && !hasValue ? join : e.newBlock();
    yield lowerCondition(c, node.condition, consequent, alternative);

    e.enter(consequent);
    const value = yield lower(c, node.consequent, want);
    e.jump(join, hasValue ? [value] : []);
    e.enter(alternative);
    if (alternative === join) return e.nil;
  }

  const value = node === null ? e.nil : yield lower(c, node, want);
  e.jump(join, hasValue ? [value] : []);
  e.enter(join);
  return hasValue ? join.params[0] : e.nil;
}

export function* lowerLogical(c: Context, node: NodeOf<"Binary">): Task {
  const { e } = c;
  const left = yield lower(c, node.left, "one");
  const isTrue = e.compute("any.is_truthy", left);
  const right = e.newBlock();
  const join = e.newBlock(["i64"]);
  if (node.op === "and") e.branch(isTrue, right, join, [], [left]);
  else e.branch(isTrue, join, right, [left], []);

  e.enter(right);
  e.jump(join, [yield lower(c, node.right, "one")]);
  e.enter(join);
  return join.params[0];
}

export function* lowerNot(c: Context, node: NodeOf<"Unary">): Task {
  const { e } = c;
  const isTrue = e.compute("any.is_truthy", yield lower(c, node.operand, "one"));
  return e.select(isTrue, e.i64(FALSE), e.i64(TRUE));
}
