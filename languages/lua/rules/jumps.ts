/** Checks the labels and gotos of one function. */
import type { NodeOf } from "../../../packages/typed-ast/index.ts";
import type { Scopes } from "./scopes.ts";

/** A goto whose label is still to come. */
interface Pending {
  readonly node: NodeOf<"Goto">;
  /** How many locals are in scope both at the goto and here. */
  localCount: number;
}

/** How things stood at the start of a block. */
export interface BlockStart {
  readonly labelCount: number;
  readonly pendingCount: number;
  readonly localCount: number;
}

export class Jumps {
  readonly #s: Scopes;
  readonly #locals: readonly string[];
  readonly #visible = new Map<string, NodeOf<"Label">>();
  readonly #labels: string[] = [];
  readonly #pending: Pending[] = [];

  constructor(s: Scopes, locals: readonly string[]) {
    this.#s = s;
    this.#locals = locals;
  }

  enterBlock(): BlockStart {
    return { labelCount: this.#labels.length, pendingCount: this.#pending.length, localCount: this.#locals.length };
  }

  leaveBlock({ labelCount, pendingCount, localCount }: BlockStart): void {
    while (this.#labels.length > labelCount) this.#visible.delete(this.#labels.pop() as string);
    for (let at = pendingCount; at < this.#pending.length; at++) this.#pending[at].localCount = localCount;
  }

  goto(node: NodeOf<"Goto">): void {
    if (!this.#visible.has(node.label)) this.#pending.push({ node, localCount: this.#locals.length });
  }

  /** A label that `endsBlock` is outside the scope of the block's locals. */
  label(label: NodeOf<"Label">, block: BlockStart, endsBlock: boolean): void {
    const s = this.#s;
    const { name } = label;
    const earlier = this.#visible.get(name);
    if (earlier) s.fail(label.start, `label '${name}' already defined on line ${s.lineOf(earlier)}`);

    this.#visible.set(name, label);
    this.#labels.push(name);

    for (const pending of this.#pending.splice(block.pendingCount)) {
      const { node, localCount } = pending;
      if (node.label !== name) {
        this.#pending.push(pending);
      } else if (!endsBlock && localCount < this.#locals.length) {
        const skipped = this.#locals[localCount];
        s.fail(node.start, `<goto ${name}> at line ${s.lineOf(node)} jumps into the scope of local '${skipped}'`);
      }
    }
  }

  finish(): void {
    if (this.#pending.length === 0) return;

    const { node } = this.#pending[0];
    this.#s.fail(node.start, `no visible label '${node.label}' for <goto> at line ${this.#s.lineOf(node)}`);
  }
}
