/** Makes the nodes that Wren is rewritten into. Each takes the place in the source that it stands for. */
import type { Span } from "../../../packages/diagnostics/index.ts";
import { build, type Node, type Parameter } from "../../../packages/typed-ast/index.ts";

/** An `integer` is a count or an index for an intrinsic. Wren's own numbers are all floats. */
export const { block, declare: define, integer, nil, sequence, string: text, variable } = build;

/** Wren blames a call on the line where it ends, and a site is where its node starts. */
export function endOf({ end }: Span): Span {
  return { start: end - 1, end };
}

export function assign(at: Span, name: string, value: Node): Node {
  return build.assign(at, variable(at, name), value);
}

export function intrinsic(at: Span, name: string, ...args: Node[]): Node {
  return build.intrinsic(at, name, args);
}

export function send(at: Span, receiver: Node, signature: string, args: Node[], hook: string | null = null): Node {
  return { ...build.send(at, receiver, signature, args), hook };
}

/** A send whose hook is named by its signature, and has fast paths for the built-in classes. */
export function operation(at: Span, signature: string, ...args: Node[]): Node {
  return build.operation(at, signature, signature, args);
}

export function branch(at: Span, condition: Node, consequent: Node, alternative: Node | null): Node {
  return build.node("If", at, { condition, consequent, alternative });
}

export function loop(at: Span, condition: Node, body: Node, step: Node | null): Node {
  return build.node("While", at, { condition, body, step });
}

export function leave(at: Span, value: Node): Node {
  return build.node("Return", at, { value });
}

export function lambda(at: Span, name: string, receiver: string | null, params: Parameter[], body: Node): Node {
  return build.node("Lambda", at, { name, receiver, params, body });
}
