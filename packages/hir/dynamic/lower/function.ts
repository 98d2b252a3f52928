/** Lowers one function: its entry here, and its body from `expression.ts` down. */
import type { FunctionNode, Node, ResolvedFunction, ResolvedProgram } from "../../../typed-ast/index.ts";
import type { HirModule } from "../../ir.ts";
import { DIRECT_ARGUMENTS } from "../layout.ts";
import { lowerReturn } from "./calls.ts";
import { Context } from "./context.ts";
import { lowerBlock, lowerStatements } from "./statements.ts";
import { complete } from "./task.ts";
import { loadValues } from "./transfer.ts";

export function lowerFunction(program: ResolvedProgram, fn: ResolvedFunction): HirModule {
  const c = new Context(program, fn);
  const { node } = fn;
  lowerEntry(c, node);

  if (node.kind === "Program") {
    complete(lowerStatements(c, node, node.declarations, "effect"));
    c.exits.return([c.e.nil], null, node);
  } else if (node.body?.kind === "Block") {
    complete(lowerBlock(c, node.body, "effect"));
    complete(lowerReturn(c, null, node));
  } else {
    complete(lowerReturn(c, node.body, node.body as Node));
  }

  c.exits.finishReturns(node);
  return c.e.finishModule();
}

function lowerEntry({ e, environment }: Context, node: FunctionNode): void {
  const [, count, receiver, ...direct] = e.params;
  const params = node.kind === "Program" ? [] : node.params;
  const fixedCount = params.at(-1)?.isRest ? params.length - 1 : params.length;

  // These come first, while `State.values` still holds the arguments.
  const values = direct.slice(0, fixedCount).concat(loadValues(e, count, DIRECT_ARGUMENTS, fixedCount));
  if (fixedCount < params.length) values.push(e.service("rest", [e.i32(fixedCount), count, ...direct], node));

  e.linkOnce(node);
  e.poll(e.at(node));

  if (node.kind === "Lambda" && node.receiver !== null) environment.declare(node.receiver, node, receiver);
  for (const [at, param] of params.entries()) {
    if (param.name !== null) environment.declare(param.name, param, values[at]);
  }
}
