/** Calls and returns. */
import { type Node, type NodeOf, valuesOf } from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import { Kind, Layout } from "../layout.ts";
import { CALL_SIGNATURE } from "../services.ts";
import type { Context, Want } from "./context.ts";
import { lower, lowerOperands } from "./expression.ts";
import { findRuns, storeRun } from "./literals.ts";
import type { Task } from "./task.ts";
import { passArguments, takeResults } from "./transfer.ts";

export function* lowerCall(c: Context, node: NodeOf<"Call"> | NodeOf<"MethodCall">, want: Want): Task {
  const { e } = c;
  const { hasSeveralResults, hasTailCalls } = c.program.rules;
  const isMethod = node.kind === "MethodCall";

  const operands: (Node | null)[] = [isMethod ? node.receiver : node.callee, ...node.args];
  const runs = findRuns(node.args);
  for (const { from, to } of runs) operands.fill(null, from + 1, to + 1);

  const values: Value[] = [];
  yield lowerOperands(c, operands, values);
  const receiver = values.shift() as Value;
  const spread = takeSpread(node.args, values);
  const [count, ...direct] = passArguments(e, values, spread, node);
  for (const run of runs) storeRun(e, node.args, run);

  const hook = isMethod ? `calls.${node.hook ?? "send"}` : "calls.call";
  const note = c.note(node);
  const atNewSite = (): Value[] => [
    e.site(hook, CALL_SIGNATURE, isMethod ? node.name : null, note),
    count,
    receiver,
    ...direct,
  ];

  // Which function a method call reaches is known only to its hook.
  if (want === "tail" && hasTailCalls && !isMethod && c.exits.depth === 0) {
    ifGuestFunction(c, receiver, () => e.tailDispatch(atNewSite(), node));
  }

  const result = e.service("dispatch", atNewSite(), node);
  return want === "one" && hasSeveralResults ? takeResults(e, result, 1)[0] : result;
}

/** `leave` must end its block. Native code is left out because it words its errors from its caller's frame. */
function ifGuestFunction({ e }: Context, callee: Value, leave: () => void): void {
  const isFunction = e.newBlock();
  const isGuest = e.newBlock();
  const otherwise = e.newBlock();
  e.branch(e.is(Kind.function, callee), isFunction, otherwise);

  e.enter(isFunction);
  e.branch(e.loadFixed("i32.load", e.payload(callee), Layout.Function.anchor), isGuest, otherwise);

  e.enter(isGuest);
  leave();
  e.enter(otherwise);
}

export function* lowerReturn(c: Context, value: Node | null, node: Node): Task {
  const { e, exits } = c;
  const { hasSeveralResults } = c.program.rules;
  const nodes = value === null ? [] : valuesOf(value);

  if (!hasSeveralResults) {
    exits.return([nodes.length === 0 ? e.nil : yield lower(c, nodes[0], "tail")], null, node);
  } else if (nodes.length === 1 && nodes[0].kind === "Spread") {
    exits.return([], yield lower(c, nodes[0].operand, "tail"), node);
  } else {
    const values: Value[] = [];
    yield lowerOperands(c, nodes, values);
    exits.return(values, takeSpread(nodes, values), node);
  }
  return e.nil;
}

/** If the last of `nodes` is a `Spread`, removes its result from `values` and gives it. */
export function takeSpread(nodes: readonly Node[], values: Value[]): Value | null {
  return nodes.at(-1)?.kind === "Spread" ? (values.pop() as Value) : null;
}
