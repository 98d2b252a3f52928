/** Lists of statements with their scopes, and loops. */
import type { Node, NodeOf } from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import { define, lowerDestructure } from "./assignments.ts";
import { lowerCondition } from "./conditions.ts";
import type { Breakable, Context, Want } from "./context.ts";
import type { Target } from "./exits.ts";
import { lower } from "./expression.ts";
import type { Task } from "./task.ts";
import { restoreResults, saveResults } from "./transfer.ts";

/** The statements of a `Program`, a `Block` or a `Sequence`, which also has a value. */
export function* lowerStatements(c: Context, owner: Node, statements: readonly Node[], want: Want): Task {
  const { e, environment, exits } = c;
  const { mark } = environment.scopes;
  const { depth } = exits;
  const isInModule = owner.kind === "Program";

  const labels = c.program.labels.get(owner);
  if (labels !== undefined && c.labels.prepare(statements, labels)) environment.declarationsDominate = false;
  const end = labels?.find(({ isTrailing }) => isTrailing)?.index ?? statements.length;

  for (let at = 0; at < end; at++) {
    const node = statements[at];
    switch (node.kind) {
      case "Let":
        define(c, node, node.value === null ? e.nil : yield lower(c, node.value, "one"), isInModule);
        break;
      case "Function":
        if (isInModule) environment.write(node.name, environment.makeClosure(node));
        else environment.declareFunction(node.name, node);
        break;
      case "Destructure":
        yield lowerDestructure(c, node, isInModule);
        break;
      case "Defer":
        exits.defer(node.body, environment.scopes.mark);
        break;
      case "Label":
        c.labels.place(node);
        break;
      default:
        yield lower(c, node, "effect");
    }
  }

  let value = owner.kind === "Sequence" ? yield lower(c, owner.value, want) : e.nil;
  if (exits.depth > depth)
    value = yield lowerDeferred(c, owner, depth, value, owner.kind === "Sequence" ? want : "effect");
  environment.scopes.release(mark);

  for (let at = end; at < statements.length; at++) c.labels.place(statements[at]);
  return value;
}

/** Runs the code that was deferred above `depth`, latest first, and keeps `value` through it. */
function* lowerDeferred(c: Context, owner: Node, depth: number, value: Value, want: Want): Task {
  const { e, exits } = c;
  const maySpread = want === "all" || (want === "tail" && c.program.rules.hasSeveralResults === true);
  const kept = want === "effect" ? [] : maySpread ? [value, saveResults(e, value, owner)] : [value];

  // Other jumps share the deferred code, so nothing computed in its scope dominates what follows it.
  const variables = kept.map(() => e.declare("i64"));
  for (const [at, variable] of variables.entries()) e.set(variable, kept[at]);

  while (exits.depth > depth) {
    const next = e.newBlock();
    const deferred = exits.startDeferred(next);
    c.environment.scopes.release(deferred.mark);
    yield lower(c, deferred.body, "effect");
    exits.sendOn(deferred);
    e.enter(next);
  }

  const [result = e.nil, saved] = variables.map((variable) => e.get(variable));
  if (maySpread) restoreResults(e, result, saved, owner);
  return result;
}

export function lowerBlock(c: Context, node: NodeOf<"Block">, want: Want): Task {
  return node.label === null ? lowerStatements(c, node, node.statements, "effect") : lowerLabelledBlock(c, node, want);
}

function* lowerLabelledBlock(c: Context, node: NodeOf<"Block">, want: Want): Task {
  const breakable = openBreakable(c, node, null, want);
  yield lowerStatements(c, node, node.statements, "effect");
  return closeBreakable(c, breakable, c.e.nil);
}

export function* lowerWhile(c: Context, node: NodeOf<"While">, want: Want): Task {
  const { e, exits } = c;
  const header = exits.newTarget();
  const next = node.step === null ? header : exits.newTarget();
  const breakable = openBreakable(c, node, next, want);
  const body = e.newBlock();
  const exhausted = e.newBlock();

  e.jump(header.block);
  e.switchTo(header.block);
  e.poll(e.at(node));
  yield lowerCondition(c, node.condition, body, exhausted);

  e.enter(body);
  yield lower(c, node.body, "effect");
  if (node.step !== null) {
    e.jump(next.block);
    e.enter(next.block);
    yield lower(c, node.step, "effect");
  }
  e.jump(header.block);

  e.enter(exhausted);
  const { alternative } = node;
  const value = alternative === null ? e.nil : yield lower(c, alternative, want === "effect" ? want : "one");
  return closeBreakable(c, breakable, value);
}

export function* lowerBreak(c: Context, node: NodeOf<"Break"> | NodeOf<"Continue">): Task {
  const { e, exits } = c;
  const { end, next, result } = c.breakables.get(c.program.targets.get(node) as Node) as Breakable;

  if (node.kind === "Continue") {
    exits.jump(next as Target);
  } else {
    const value = node.value === null ? e.nil : yield lower(c, node.value, "one");
    if (result !== null) e.set(result, value);
    exits.jump(end);
  }
  return e.nil;
}

function openBreakable(c: Context, node: Node, next: Target | null, want: Want): Breakable {
  const breakable = { end: c.exits.newTarget(), next, result: want === "effect" ? null : c.e.declare("i64") };
  c.breakables.set(node, breakable);
  return breakable;
}

function closeBreakable({ e }: Context, { end, result }: Breakable, value: Value): Value {
  if (result !== null) e.set(result, value);
  e.jump(end.block);
  e.enter(end.block);
  return result === null ? e.nil : e.get(result);
}
