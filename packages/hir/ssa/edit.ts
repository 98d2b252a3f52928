/** The small edits that the builder and every pass are made of. */
import type { Block, Edge, HirFunction, Instruction, Terminator, Value, ValueType } from "../ir.ts";

export function addValue(fn: HirFunction, type: ValueType): Value {
  return fn.types.push(type) - 1;
}

export function addBlock(fn: HirFunction, params: Value[] = []): Block {
  const terminator: Terminator = { op: "unreachable", args: [], edges: [] };
  const block: Block = { id: fn.blocks.length, params, instructions: [], terminator };
  fn.blocks.push(block);
  return block;
}

export function jumpAlong(edge: Edge): Terminator {
  return { op: "jump", args: [], edges: [edge] };
}

/** Brings `value` into the form that a `const` of its type holds. */
export function normalizeConstant(type: ValueType, value: number | bigint): number | bigint {
  switch (type) {
    case "i32":
      return typeof value === "bigint" ? Number(BigInt.asIntN(32, value)) : value | 0;
    case "i64":
      return BigInt.asIntN(64, BigInt(value));
    case "f32":
      return Math.fround(Number(value));
    case "f64":
      return Number(value);
    case "v128":
      return BigInt.asUintN(128, BigInt(value));
  }
}

export function makeConstant(fn: HirFunction, type: ValueType, value: number | bigint): Instruction {
  return { op: "const", args: [], results: [addValue(fn, type)], value: normalizeConstant(type, value) };
}

/** The edge that a branch or a switch takes on a known value. */
export function edgeTaken(terminator: Terminator, value: number): Edge {
  const { edges } = terminator;
  if (terminator.op === "branch") return edges[value === 0 ? 1 : 0];
  return edges[Math.min(value >>> 0, edges.length - 1)];
}

/** Calls `visit` with each list of values that the block uses. */
export function forEachUse(block: Block, visit: (values: Value[]) => void): void {
  for (const instruction of block.instructions) visit(instruction.args);
  visit(block.terminator.args);
  for (const edge of block.terminator.edges) visit(edge.args);
}

/** Values that stand for others, until `apply` rewrites their uses. */
export class Aliases {
  readonly #targets: Value[] = [];

  set(value: Value, target: Value): void {
    while (this.#targets.length <= value) this.#targets.push(this.#targets.length);
    this.#targets[value] = target;
  }

  resolve(value: Value): Value {
    const targets = this.#targets;
    let root = value;
    while (root < targets.length && targets[root] !== root) root = targets[root];

    while (value !== root) {
      const next = targets[value];
      targets[value] = root;
      value = next;
    }
    return root;
  }

  readonly resolveAll = (values: Value[]): void => {
    for (let at = 0; at < values.length; at++) values[at] = this.resolve(values[at]);
  };

  apply(fn: HirFunction): void {
    if (this.#targets.length === 0) return;
    for (const block of fn.blocks) forEachUse(block, this.resolveAll);
  }
}
