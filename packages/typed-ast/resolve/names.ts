/** Tracks what each name means, and from that, what each function captures and which variables need cells. */
import type { Node } from "../syntax/nodes.ts";
import type { Binding, FunctionNode, ResolvedFunction } from "./resolved.ts";
import { Scopes } from "./scopes.ts";

interface Local extends Binding {
  readonly declaration: Node;
  readonly owner: OpenFunction;
  isAssigned: boolean;
  isCaptured: boolean;
  isCell: boolean;
}

interface OpenFunction extends ResolvedFunction {
  readonly parent: OpenFunction | null;
  readonly captures: Map<string, Local>;
}

export class Names {
  readonly functions: ResolvedFunction[] = [];
  readonly functionOf = new Map<Node, ResolvedFunction>();
  readonly bindings = new Map<Node, Binding>();
  readonly #scopes = new Scopes<Local>();
  readonly #marks: number[] = [];
  readonly #capturesCells: boolean;
  #current: OpenFunction | null = null;

  constructor(capturesCells: boolean) {
    this.#capturesCells = capturesCells;
  }

  openScope(): void {
    this.#marks.push(this.#scopes.mark);
  }

  closeScope(): void {
    this.#scopes.release(this.#marks.pop() as number);
  }

  openFunction(node: FunctionNode): void {
    this.#current = { index: this.functions.length, node, captures: new Map(), parent: this.#current };
    this.functions.push(this.#current);
    this.functionOf.set(node, this.#current);
    this.openScope();
  }

  closeFunction(): ResolvedFunction {
    const closed = this.#current as OpenFunction;
    this.closeScope();
    this.#current = closed.parent;
    return closed;
  }

  declare(name: string, declaration: Node): void {
    const owner = this.#current as OpenFunction;
    this.#scopes.declare(name, { name, declaration, owner, isAssigned: false, isCaptured: false, isCell: false });
  }

  use(name: string, isAssignment: boolean): void {
    const local = this.#scopes.lookup(name);
    if (local === undefined || (local.owner === this.#current && !isAssignment)) return;

    // A function's captures were all visible where it starts, so no two of them have the same name.
    let user = this.#current as OpenFunction;
    for (; user !== local.owner && !user.captures.has(name); user = user.parent as OpenFunction) {
      user.captures.set(name, local);
      local.isCaptured = true;
    }

    local.isAssigned ||= isAssignment;
    local.isCell = local.isCaptured && (local.isAssigned || this.#capturesCells);
    if (local.isAssigned || local.isCell) this.bindings.set(local.declaration, local);
  }
}
