/** `for` loops. One over a range of numbers that is written in place counts by itself, and makes no `Range`. */
import type { Span } from "../../../packages/diagnostics/index.ts";
import type { Node, NodeOf } from "../../../packages/typed-ast/index.ts";
import { expression } from "./expressions.ts";
import { assign, block, branch, define, endOf, intrinsic, loop, nil, operation, send, variable } from "./nodes.ts";
import type { Scopes } from "./scopes.ts";
import { statement } from "./statements.ts";

const [SEQUENCE, ITERATOR, TO, STEP, IS_COUNTED] = [" sequence", " iterator", " to", " step", " is counted"];

/** Wren keeps a loop's sequence and iterator among the locals. */
const RESERVED_LOCALS = 2;

interface Iteration {
  setup: Node[];
  condition: Node;
  element: Node;
  step: Node | null;
}

export function forLoop(s: Scopes, node: NodeOf<"For">): Node {
  const [capture] = node.captures;
  const { setup, condition, element, step } = iterationOf(s, node.sequences[0]);
  const body = s.inBlock(() => {
    const name = s.declare(capture, capture.name ?? "");
    return block(node.body, [define(capture, name, element), s.inLoop(() => statement(s, node.body))]);
  }, RESERVED_LOCALS);
  return block(node, [...setup, loop(node, condition, body, step)]);
}

function iterationOf(s: Scopes, node: Node): Iteration {
  const at = endOf(node);
  if (node.kind !== "Binary" || (node.op !== ".." && node.op !== "...")) {
    const setup = [define(at, SEQUENCE, expression(s, node)), define(at, ITERATOR, nil(at))];
    return { ...byProtocol(at), setup };
  }

  const from = expression(s, node.left);
  const ends = [define(at, ITERATOR, from), define(at, TO, expression(s, node.right))];
  const counted = byCounting(at, node.op);
  const iteration = from.kind === "FloatLiteral" ? counted : byEither(at, node.op, counted);
  return { ...iteration, setup: [...ends, ...iteration.setup] };
}

function byProtocol(at: Span): Omit<Iteration, "setup"> {
  const ask = (signature: string): Node => send(at, variable(at, SEQUENCE), signature, [variable(at, ITERATOR)]);
  return { condition: assign(at, ITERATOR, ask("iterate(_)")), element: ask("iteratorValue(_)"), step: null };
}

function read(at: Span, ...names: string[]): Node[] {
  return names.map((name) => variable(at, name));
}

function byCounting(at: Span, op: string): Iteration {
  return {
    setup: [define(at, STEP, intrinsic(at, "rangeStep", ...read(at, ITERATOR, TO)))],
    condition: intrinsic(at, op === ".." ? "hasNotPassed" : "hasNotReached", ...read(at, ITERATOR, TO, STEP)),
    element: variable(at, ITERATOR),
    step: assign(at, ITERATOR, intrinsic(at, "advance", ...read(at, ITERATOR, STEP))),
  };
}

/** A class may give `..` a meaning of its own. Where none has, optimised code drops that half as never run. */
function byEither(at: Span, op: string, counted: Iteration): Iteration {
  const general = byProtocol(at);
  const choose = (a: Node, b: Node | null): Node => branch(at, variable(at, IS_COUNTED), a, b);
  const range = operation(at, `${op}(_)`, ...read(at, ITERATOR, TO));
  return {
    setup: [
      define(at, IS_COUNTED, intrinsic(at, "isNumber", variable(at, ITERATOR))),
      define(at, SEQUENCE, choose(nil(at), range)),
      define(at, STEP, choose(intrinsic(at, "rangeStep", ...read(at, ITERATOR, TO)), assign(at, ITERATOR, nil(at)))),
    ],
    condition: choose(counted.condition, general.condition),
    element: choose(counted.element, general.element),
    step: counted.step && choose(counted.step, null),
  };
}
