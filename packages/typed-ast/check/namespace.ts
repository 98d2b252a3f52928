import type { Source } from "../../diagnostics/index.ts";
import type { ContainerType } from "../model/types.ts";
import { UNDEF } from "../model/values.ts";
import type { Node, NodeOf } from "../syntax/nodes.ts";
import { Checker, constant } from "./checker.ts";
import { coerce } from "./coercion.ts";
import { type Compilation, newCell } from "./compilation.ts";
import { evaluate, evaluateAlignment, evaluateType } from "./expression.ts";
import { Callable } from "./functions.ts";
import { known } from "./known.ts";
import { NestedContainers } from "./nested-containers.ts";
import { memoryPlace, type Place, valuePlace } from "./places.ts";
import { cellPointer } from "./pointers.ts";
import { type Scope, withNamespace } from "./scope.ts";
import { isComptimeOnly, quoted } from "./type-traits.ts";

export interface Declaration {
  readonly node: NodeOf<"Function"> | NodeOf<"Let">;
  readonly namespace: Namespace;
  place: Place | null;
}

/** The declarations of a container. Each is worked out when it is first used, so their order does not matter. */
export class Namespace {
  readonly compilation: Compilation;
  readonly source: Source;
  readonly type: ContainerType;
  readonly scope: Scope;
  readonly members: readonly Node[];
  readonly declarations = new Map<string, Declaration>();
  readonly nested = new NestedContainers();
  #mixins: Namespace[] | undefined;
  #hasRunBlocks = false;

  constructor(compilation: Compilation, source: Source, type: ContainerType, outer: Scope | null, members: Node[]) {
    this.compilation = compilation;
    this.source = source;
    this.type = type;
    this.members = members;
    this.scope = withNamespace(outer, this);
    compilation.namespaces.set(type, this);

    for (const node of members) {
      if (node.kind !== "Function" && node.kind !== "Let") continue;
      if (this.declarations.has(node.name)) this.checker(node.start).fail(`redeclaration of '${node.name}'`);
      this.declarations.set(node.name, { node, namespace: this, place: null });
    }
  }

  checker(at: number): Checker {
    return new Checker(this.compilation, this.source, this.scope, at);
  }

  /** Its own declarations, then those that it takes from other namespaces. */
  find(name: string, seen?: Set<Namespace>): Declaration | undefined {
    const own = this.declarations.get(name);
    if (own || seen?.has(this)) return own;
    for (const mixin of this.mixins()) {
      const found = mixin.find(name, (seen ?? new Set<Namespace>()).add(this));
      if (found && (found.node.isPublic || found.namespace.source === this.source)) return found;
    }
    return undefined;
  }

  mixins(): readonly Namespace[] {
    if (this.#mixins) return this.#mixins;
    this.#mixins = [];
    for (const node of this.members) {
      if (node.kind !== "Mixin") continue;
      const c = this.checker(node.start);
      const type = evaluateType(c, node.namespace);
      this.#mixins.push(this.compilation.namespaces.get(type) ?? c.fail(`type ${quoted(type)} has no namespace`));
    }
    return this.#mixins;
  }

  /** Evaluates the compile-time blocks among the members, once. */
  runBlocks(): void {
    if (this.#hasRunBlocks) return;
    this.#hasRunBlocks = true;
    for (const node of this.members) if (node.kind === "Comptime") evaluate(this.checker(node.start), node.body, null);
  }

  /** As users see it. What the root file declares has no prefix. */
  qualify(name: string): string {
    return this.type === this.compilation.root ? name : `${this.type.name}.${name}`;
  }

  resolve(declaration: Declaration, user: Checker | null): Place {
    if (declaration.place) return declaration.place;

    const { pending } = this.compilation;
    const { node } = declaration;
    const c = new Checker(this.compilation, this.source, this.scope, node.start, user?.here);
    if (pending.has(declaration)) c.fail(`dependency loop detected in '${node.name}'`);
    pending.add(declaration);
    try {
      if (node.kind === "Let") return this.#resolveVariable(c, declaration, node);
      const callable = Callable.declare(c, node, this.qualify(node.name));
      this.compilation.declared.add(callable);
      declaration.place = valuePlace(constant(callable.type, callable));
      return declaration.place;
    } catch (error) {
      declaration.place = null;
      throw error;
    } finally {
      pending.delete(declaration);
    }
  }

  /** With a written type the cell exists before its value, which may then point to it. */
  #resolveVariable(c: Checker, declaration: Declaration, node: NodeOf<"Let">): Place {
    if (!node.value) return c.fail("external variables are not supported");
    const name = this.qualify(node.name);
    const storage = node.isMutable ? "global" : "constant";
    const alignment = node.alignment && evaluateAlignment(c, node.alignment);
    const type = node.type && evaluateType(c, node.type);
    c.nameHint = () => `${this.type.name}.${node.name}`;

    let cell = type && newCell(name, type, UNDEF, storage, alignment);
    if (cell) {
      declaration.place = memoryPlace(cellPointer(c, cell));
      this.compilation.pending.add(cell);
      try {
        cell.value = known(c, coerce(c, evaluate(c, node.value, type), cell.type)).value;
      } finally {
        this.compilation.pending.delete(cell);
      }
    } else {
      const value = evaluate(c, node.value, null);
      cell = newCell(name, value.type, value.value, storage, alignment);
      declaration.place = memoryPlace(cellPointer(c, cell));
    }

    this.compilation.declared.add(cell);
    if (node.isMutable && isComptimeOnly(c, cell.type)) {
      c.fail(`variable of type ${quoted(cell.type)} must be const or comptime`, node.start);
    }
    return declaration.place;
  }
}
