/** Where a function's variables live: in SSA values, in cells, in its closure, or in its module. */
import { type Node, type ResolvedFunction, type ResolvedProgram, Scopes } from "../../../typed-ast/index.ts";
import type { Value } from "../../ir.ts";
import type { Variable } from "../../ssa/variables.ts";
import { Kind, Layout, VALUE_SIZE } from "../layout.ts";
import type { Emitter } from "./emitter.ts";
import { prototypeSymbol, symbolOf } from "./symbols.ts";

/** What it holds is the variable's value, or its cell. If that never changes it needs no `variable`, which is cheaper. */
interface Local {
  readonly isCell: boolean;
  readonly isAssigned: boolean;
  readonly variable: Variable | null;
  readonly initial: Value;
}

export class Environment {
  readonly scopes = new Scopes<Local>();
  /** False from the first dispatcher on, which has edges that are never taken and pass declarations by. */
  declarationsDominate = true;
  readonly #e: Emitter;
  readonly #program: ResolvedProgram;
  readonly #fn: ResolvedFunction;
  readonly #captureOffsets = new Map<string, number>();

  constructor(e: Emitter, program: ResolvedProgram, fn: ResolvedFunction) {
    this.#e = e;
    this.#program = program;
    this.#fn = fn;
    for (const name of fn.captures.keys()) this.#captureOffsets.set(name, captureOffset(this.#captureOffsets.size));
  }

  readonly scopeOf = (name: string): "local" | "capture" | "module" => {
    if (this.scopes.lookup(name) !== undefined) return "local";
    return this.#captureOffsets.has(name) ? "capture" : "module";
  };

  /** Whether reading it later gives the same as reading it now. */
  isConstant(name: string): boolean {
    const found = this.scopes.lookup(name) ?? this.#fn.captures.get(name);
    return found !== undefined && !found.isAssigned && !found.isCell;
  }

  declare(name: string, declaration: Node, value: Value): void {
    const e = this.#e;
    const binding = this.#program.bindings.get(declaration);
    const isCell = binding?.isCell === true;
    const isAssigned = binding?.isAssigned === true;

    const initial = isCell ? e.service("newCell", [value], declaration) : value;
    const variable = (isAssigned && !isCell) || !this.declarationsDominate ? e.declare("i64") : null;
    if (variable !== null) e.set(variable, initial);
    this.scopes.declare(name, { isCell, isAssigned, variable, initial });
  }

  read(name: string): Value {
    const found = this.scopes.lookup(name) ?? this.#fn.captures.get(name);
    if (found !== undefined && !found.isCell) return this.held(name);
    return this.#e.load("i64.load", this.#cellAddress(name), Layout.Cell.value);
  }

  write(name: string, value: Value): void {
    const local = this.scopes.lookup(name);
    if (local !== undefined && !local.isCell) this.#e.set(local.variable as Variable, value);
    else this.#e.store("i64.store", this.#cellAddress(name), value, Layout.Cell.value);
  }

  /** `onMade` sees the closure before its captures are read, so that it can be one of them. */
  makeClosure(node: Node, onMade?: (closure: Value) => void): Value {
    const e = this.#e;
    const fn = this.#program.functionOf.get(node) as ResolvedFunction;
    const address = e.service("newClosure", [e.data(prototypeSymbol(symbolOf(this.#program, fn)))], node);
    const closure = e.make(Kind.function, address);
    onMade?.(closure);

    let index = 0;
    for (const name of fn.captures.keys()) e.store("i64.store", address, this.held(name), captureOffset(index++));
    return closure;
  }

  /** A local function, which can see its own name. */
  declareFunction(name: string, node: Node): void {
    if (this.#program.bindings.get(node)?.isCell) {
      this.declare(name, node, this.#e.nil);
      this.write(name, this.makeClosure(node));
    } else {
      this.makeClosure(node, (closure) => this.declare(name, node, closure));
    }
  }

  /** The value or the cell of a local or a capture. */
  held(name: string): Value {
    const e = this.#e;
    const local = this.scopes.lookup(name);
    if (local === undefined) return e.loadFixed("i64.load", e.params[0], this.#captureOffsets.get(name));
    return local.variable === null ? local.initial : e.get(local.variable);
  }

  /** A value's payload is its low word, so a cell that is in memory needs no unboxing. */
  #cellAddress(name: string): Value {
    const e = this.#e;
    switch (this.scopeOf(name)) {
      case "local":
        return e.payload(this.held(name));
      case "capture":
        return e.loadFixed("i32.load", e.params[0], this.#captureOffsets.get(name));
      case "module":
        return e.loadFixed("i32.load", e.linkageAddress, e.linkage.moduleCell(name));
    }
  }
}

function captureOffset(index: number): number {
  return Layout.Function.captures + index * VALUE_SIZE;
}
