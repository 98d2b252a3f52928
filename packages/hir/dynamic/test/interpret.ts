/** What the generated programs mean, by walking their trees. It shares nothing with the resolver or the lowering. */
import { type Node, type NodeOf, type Program, valuesOf } from "../../../typed-ast/index.ts";

type Guest = number | boolean | null | ((args: Guest[]) => Guest[]);
type Scope = ReadonlyMap<string, { value: Guest }>;

class Jump {
  readonly target: string;
  readonly values: Guest[];

  constructor(target: string, values: Guest[] = []) {
    this.target = target;
    this.values = values;
  }
}

function catching(target: string, body: () => Guest[]): Guest[] {
  try {
    return body();
  } catch (error) {
    if (error instanceof Jump && error.target === target) return error.values;
    throw error;
  }
}

export function interpret(root: Program, flip: () => boolean): string[] {
  const lines: string[] = [];
  const log = (args: Guest[]): Guest[] => {
    lines.push(args.map((value) => String(value ?? "nil")).join(" "));
    return [null];
  };

  const one = (node: Node, scope: Scope): Guest => all(node, scope)[0] ?? null;
  const isTrue = (value: Guest): boolean => value !== null && value !== false;
  const list = (nodes: Node[], scope: Scope): Guest[] =>
    nodes.flatMap((node) => (node.kind === "Spread" ? all(node.operand, scope) : [one(node, scope)]));
  const cell = (node: Node, scope: Scope) => scope.get((node as NodeOf<"Variable">).name) as { value: Guest };

  /** Each declaration opens a scope, which catches the gotos to the labels up to the next one. */
  function from(nodes: Node[], start: number, scope: Scope, value: Node | null): Guest[] {
    const next = nodes.findIndex(({ kind }, at) => at >= start && ["Let", "Function", "Defer"].includes(kind));
    const end = value ? nodes.length : nodes.findLastIndex(({ kind }) => kind !== "Label");

    for (let at = start; ; ) {
      try {
        for (; at < nodes.length; at++) {
          if (at === next) return declare(nodes[at], scope, (inner) => from(nodes, next + 1, inner, value));
          if (nodes[at].kind !== "Label") all(nodes[at], scope);
        }
        return value ? all(value, scope) : [null];
      } catch (error) {
        const target = error instanceof Jump ? error.target : "";
        at = nodes.findIndex((node) => node.kind === "Label" && `goto ${node.name}` === target);
        if (at > end) return [null];
        if (at < start) throw error;
      }
    }
  }

  function declare(node: Node, scope: Scope, rest: (scope: Scope) => Guest[]): Guest[] {
    if (node.kind === "Let") return rest(new Map(scope).set(node.name, { value: one(node.value as Node, scope) }));
    if (node.kind === "Function") {
      const call = (args: Guest[]): Guest[] => {
        const inner = new Map(scope);
        for (const [at, { name }] of node.params.entries()) inner.set(name as string, { value: args[at] ?? null });
        return catching("return", () => all(node.body as Node, inner).slice(0, 0));
      };
      return rest(new Map(scope).set(node.name, { value: call }));
    }
    try {
      return rest(scope);
    } finally {
      all((node as NodeOf<"Defer">).body, scope);
    }
  }

  function all(node: Node, scope: Scope): Guest[] {
    switch (node.kind) {
      case "IntLiteral":
        return [Number(node.value)];
      case "BoolLiteral":
        return [node.value];
      case "NullLiteral":
        return [null];
      case "Variable":
        return [cell(node, scope).value];
      case "Intrinsic":
        return [flip()];
      case "Unary":
        return [!isTrue(one(node.operand, scope))];
      case "Binary": {
        const left = one(node.left, scope);
        return [isTrue(left) === (node.op === "and") ? one(node.right, scope) : left];
      }
      case "Call":
        return (one(node.callee, scope) as (args: Guest[]) => Guest[])(list(node.args, scope));
      case "Assignment":
        cell(node.target, scope).value = one(node.value, scope);
        return all(node.target, scope);
      case "Destructure": {
        const values = list(valuesOf(node.value), scope);
        for (const [at, target] of node.targets.entries()) cell(target, scope).value = values[at] ?? null;
        return [null];
      }
      case "Block":
        return catching(`break ${node.label}`, () => from(node.statements, 0, scope, null));
      case "Sequence":
        return from(node.steps, 0, scope, node.value);
      case "If": {
        const arm = isTrue(one(node.condition, scope)) ? node.consequent : node.alternative;
        return arm ? all(arm, scope) : [null];
      }
      case "While":
        return catching(`break ${node.label}`, () => {
          for (; isTrue(one(node.condition, scope)); all(node.step as Node, scope)) {
            catching(`continue ${node.label}`, () => all(node.body, scope));
          }
          return [null];
        });
      case "Break":
        throw new Jump(`break ${node.label}`, [node.value && one(node.value, scope)]);
      case "Continue":
        throw new Jump(`continue ${node.label}`);
      case "Goto":
        throw new Jump(`goto ${node.label}`);
      case "Return":
        throw new Jump("return", list(valuesOf(node.value as Node), scope));
      default:
        throw new Error(`${node.kind} is never generated`);
    }
  }

  const globals: Record<string, Guest> = { module: null, log, pass: (args) => args };
  const scope = new Map(Object.entries(globals).map(([name, value]) => [name, { value }]));
  log(catching("return", () => from(root.declarations, 0, scope, null)));
  return [...lines.slice(0, -1), `=> ${lines.at(-1)}`.trim()];
}
