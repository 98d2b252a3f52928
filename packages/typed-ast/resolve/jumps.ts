/** Finds where each `Break`, `Continue` and `Goto` goes, and rejects those that cannot go there. */
import type { Node, NodeOf } from "../syntax/nodes.ts";
import type { ResolvedLabel } from "./resolved.ts";

export type Fail = (node: Node, message: string) => never;

interface Label extends ResolvedLabel {
  firstGoto: number;
  lastGoto: number;
  /** The index of the last statement before it that opens a scope which it is in, or -1. */
  readonly scopeStart: number;
}

/** Something that a jump can go to or cannot leave. */
interface Enclosing {
  readonly node: Node;
  readonly statements: readonly Node[];
  readonly labels: Map<string, Label> | null;
  /** The statement being resolved, if there are labels. */
  position: number;
  /** For a `While`: not in its condition or its step. */
  isInBody: boolean;
}

export class Jumps {
  readonly targets = new Map<Node, Node>();
  readonly labels = new Map<Node, ResolvedLabel[]>();
  readonly #enclosing: Enclosing[] = [];
  readonly #fail: Fail;

  constructor(fail: Fail) {
    this.#fail = fail;
  }

  /** A function, a `Defer`, a `While`, or a list of `statements` that has a label on it or in it. */
  enter(node: Node, statements: readonly Node[] = []): void {
    const labels = statements.length > 0 ? this.#findLabels(node, statements) : null;
    this.#enclosing.push({ node, statements, labels, position: -1, isInBody: false });
  }

  leave(): void {
    this.#enclosing.pop();
  }

  nextStatement(): void {
    this.#innermost.position++;
  }

  setInBody(isInBody: boolean): void {
    this.#innermost.isInBody = isInBody;
  }

  checkReturn(node: Node): void {
    this.#find(node, "return", () => false);
  }

  resolveBreak(node: NodeOf<"Break"> | NodeOf<"Continue">): void {
    const word = node.kind === "Break" ? "break" : "continue";
    const found = this.#find(node, word, ({ node: around }) =>
      node.label === null
        ? around.kind === "While"
        : (around.kind === "While" || around.kind === "Block") && around.label === node.label,
    );

    if (found === undefined) {
      this.#fail(node, node.label === null ? `'${word}' is outside a loop` : `no label '${node.label}' is in scope`);
    }
    if (node.kind === "Continue" && !found.isInBody) this.#fail(node, "'continue' is outside the body of its loop");
    this.targets.set(node, found.node);
  }

  resolveGoto(node: NodeOf<"Goto">): void {
    const found = this.#find(node, "goto", ({ labels }) => labels?.has(node.label) === true);
    const label = found?.labels?.get(node.label);
    if (found === undefined || label === undefined) this.#fail(node, `no label '${node.label}' is in scope`);

    if (found.position <= label.scopeStart) {
      const skipped = found.statements[label.scopeStart];
      const name = declaredName(skipped);
      this.#fail(node, `'goto ${node.label}' jumps into the scope of ${name === null ? "deferred code" : `'${name}'`}`);
    }
    label.firstGoto = Math.min(label.firstGoto, found.position);
    label.lastGoto = Math.max(label.lastGoto, found.position);
    this.targets.set(node, label.node);
  }

  get #innermost(): Enclosing {
    return this.#enclosing[this.#enclosing.length - 1];
  }

  #find(jump: Node, word: string, isTarget: (around: Enclosing) => boolean): Enclosing | undefined {
    for (let at = this.#enclosing.length - 1; at >= 0; at--) {
      const around = this.#enclosing[at];
      const { kind } = around.node;
      if (kind === "Lambda" || kind === "Function") break;
      if (kind === "Defer") this.#fail(jump, `'${word}' cannot leave deferred code`);
      if (isTarget(around)) return around;
    }
    return undefined;
  }

  #findLabels(owner: Node, statements: readonly Node[]): Map<string, Label> | null {
    const labels = new Map<string, Label>();
    const end =
      owner.kind === "Sequence" ? statements.length : statements.findLastIndex(({ kind }) => kind !== "Label");
    let scopeStart = -1;

    for (const [index, node] of statements.entries()) {
      if (node.kind === "Defer" || (owner.kind !== "Program" && declaredName(node) !== null)) scopeStart = index;
      if (node.kind !== "Label") continue;
      if (labels.has(node.name)) this.#fail(node, `the label '${node.name}' is already defined in this block`);

      const isTrailing = index > end;
      if (isTrailing) scopeStart = -1;
      labels.set(node.name, { node, index, firstGoto: index, lastGoto: index, isTrailing, scopeStart });
    }

    if (labels.size === 0) return null;
    this.labels.set(owner, [...labels.values()]);
    return labels;
  }
}

function declaredName(statement: Node): string | null {
  const declaration =
    statement.kind === "Destructure" ? statement.targets.find(({ kind }) => kind === "Let") : statement;
  return declaration?.kind === "Let" || declaration?.kind === "Function" ? declaration.name : null;
}
