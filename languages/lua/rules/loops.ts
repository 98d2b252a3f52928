/** Both kinds of `for`, as `While` loops. */
import { build, type Node, type NodeOf } from "../../../packages/typed-ast/index.ts";
import { expression, expressionList, not } from "./expressions.ts";
import { isLiteral } from "./literals.ts";
import { temporaryFor } from "./notes.ts";
import type { Scopes } from "./scopes.ts";
import { block, closing, valueList } from "./statements.ts";
import { nextToken } from "./tokens.ts";

const ITERATOR = temporaryFor("for iterator 'for iterator'");
const STATE = "(for state)";
const CONTROL = "(for control)";
const CLOSING = "(for closing)";

export function loopBody(s: Scopes, names: readonly string[], body: Node): Node {
  const start = s.fn.jumps.enterBlock();
  const mark = s.openScope();
  for (const name of names) s.declare(name);

  s.fn.loopDepth++;
  const rewritten = block(s, body);
  s.fn.loopDepth--;

  s.closeScope(mark);
  s.fn.jumps.leaveBlock(start);
  return rewritten;
}

export function forLoop(s: Scopes, node: NodeOf<"For">): Node {
  const names = node.captures.map(({ name }) => name as string);
  const [first, step] = node.sequences;
  return first.kind === "Range" ? numeric(s, node, names[0], first, step) : generic(s, node, names);
}

function forever(at: Node, statements: Node[]): Node {
  return build.node("While", at, { condition: build.boolean(at, true), body: build.block(at, statements) });
}

function breakIf(at: Node, condition: Node): Node {
  return build.node("If", at, { condition, consequent: build.node("Break", at, {}) });
}

/** The `false` that ends the loop never reaches the counter, which so has one type. */
function numeric(s: Scopes, node: NodeOf<"For">, name: string, range: NodeOf<"Range">, givenStep?: Node): Node {
  const statements: Node[] = [];
  const once = (temporary: string, value: Node): Node => {
    if (isLiteral(value)) return value;
    statements.push(build.declare(node, temporary, value));
    return build.variable(node, temporary);
  };

  const start = once("(for start)", expression(s, range.from));
  const limit = once("(for limit)", expression(s, range.to as Node));
  const step = givenStep ? once("(for step)", expression(s, givenStep)) : build.integer(node, 1);
  const atDo = { start: nextToken(s.source.text, (givenStep ?? range).end), end: node.end };
  const [counter, last, next] = [CONTROL, "(for last)", "(for next)"].map((each) => build.variable(node, each));

  const loop = forever(node, [
    build.declare(node, name, counter),
    loopBody(s, [name], node.body),
    build.declare(node, next.name, build.operation(node, "for_next", null, [counter, last, step])),
    breakIf(node, not(next)),
    build.assign(node, counter, next),
  ]);
  const clip = build.declare(node, last.name, build.operation(atDo, "for_limit", null, [start, limit, step]));

  statements.push(
    build.declare(node, counter.name, build.operation(atDo, "for_start", null, [start, limit, step])),
    build.node("If", node, { condition: counter, consequent: build.block(node, [clip, loop]) }),
  );
  return build.block(node, statements);
}

function generic(s: Scopes, node: NodeOf<"For">, names: string[]): Node {
  const at = node.sequences[0];
  const declareAll = (all: string[], values: Node[]): Node =>
    build.node("Destructure", at, {
      targets: all.map((name) => build.declare(at, name, null)),
      value: valueList(at, values),
    });

  const values = expressionList(s, node.sequences);
  const mayClose = values.length > 3 || values[values.length - 1].kind === "Spread";
  const [iterator, state, control, key] = [ITERATOR, STATE, CONTROL, "(for key)"].map((each) =>
    build.variable(at, each),
  );
  const call = build.node("Call", at, { callee: iterator, args: [state, control] });

  // The first value goes through a temporary, since a later variable may hide the first.
  const others = names.slice(1);
  const loop = forever(node, [
    declareAll([key.name, ...others], [build.node("Spread", at, { operand: call })]),
    breakIf(at, build.intrinsic(at, "identical", [key, build.nil(at)])),
    build.assign(at, control, key),
    ...(others.includes(names[0]) ? [] : [build.declare(at, names[0], key)]),
    loopBody(s, names, node.body),
  ]);

  const setUp = mayClose
    ? [declareAll([ITERATOR, STATE, CONTROL, CLOSING], values), ...closing(at, CLOSING, STATE)]
    : [declareAll([ITERATOR, STATE, CONTROL], values)];
  return build.block(node, [...setUp, loop]);
}
