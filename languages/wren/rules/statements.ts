import { checkpoint } from "../../../packages/diagnostics/index.ts";
import type { Node, NodeOf, Parameter } from "../../../packages/typed-ast/index.ts";
import { classDefinition } from "./classes.ts";
import { expression } from "./expressions.ts";
import { forLoop } from "./loops.ts";
import { block, define, intrinsic, leave, loop, nil, text, variable } from "./nodes.ts";
import { Hidden, type Scopes } from "./scopes.ts";

export function definitions(s: Scopes, nodes: Node[]): Node[] {
  return nodes.flatMap((node) => {
    switch (node.kind) {
      case "Let": {
        const value = node.value ? expression(s, node.value) : nil(node);
        return define(node, s.declare(node, node.name), value);
      }
      case "Class":
        return classDefinition(s, node);
      case "Import":
        return importDefinition(s, node);
      default:
        return statement(s, node);
    }
  });
}

function importDefinition(s: Scopes, node: NodeOf<"Import">): Node[] {
  const from = (): Node[] => [variable(node, Hidden.module), text(node, node.module)];
  if (node.names.length === 0) return [intrinsic(node, "importModule", ...from())];

  return node.names.map((item) => {
    const value = intrinsic(item, "importVariable", ...from(), text(item, item.name));
    return define(item, s.declare(item, item.alias ?? item.name), value);
  });
}

export function statement(s: Scopes, node: Node): Node {
  checkpoint();
  switch (node.kind) {
    case "Block":
      return s.inBlock(() => block(node, definitions(s, node.statements)));
    case "If":
      return ifChain(s, node);
    case "While":
      return s.inLoop(() => loop(node, expression(s, node.condition), statement(s, node.body), null));
    case "For":
      return forLoop(s, node);
    case "Break":
    case "Continue":
      if (s.function.loopDepth === 0) s.error(node, `Cannot use '${node.kind.toLowerCase()}' outside of a loop.`);
      return node;
    case "Return":
      return returnStatement(s, node);
    default:
      return expression(s, node);
  }
}

function ifChain(s: Scopes, first: NodeOf<"If">): Node {
  const arms: NodeOf<"If">[] = [];
  let rest: Node | null = first;
  for (; rest?.kind === "If"; rest = rest.alternative) {
    arms.push({ ...rest, condition: expression(s, rest.condition), consequent: statement(s, rest.consequent) });
  }

  let alternative = rest && statement(s, rest);
  for (const arm of arms.toReversed()) {
    arm.alternative = alternative;
    alternative = arm;
  }
  return arms[0];
}

function returnStatement(s: Scopes, node: NodeOf<"Return">): Node {
  if (s.function.form !== "constructor") return leave(node, node.value ? expression(s, node.value) : nil(node));

  if (node.value) s.error(node, "A constructor cannot return a value.");
  return leave(node, variable(node, "this"));
}

export function parameters(s: Scopes, params: Parameter[]): Parameter[] {
  return params.map((param) => ({ ...param, name: s.declare(param, param.name ?? "") }));
}

/** A body shares the scope of its parameters. A constructor's gives `this`. */
export function functionBody(s: Scopes, body: Node): Node {
  const rewritten = body.kind === "Block" ? block(body, definitions(s, body.statements)) : expression(s, body);
  if (s.function.form !== "constructor") return rewritten;

  return block(body, [rewritten, leave(body, variable(body, "this"))]);
}
