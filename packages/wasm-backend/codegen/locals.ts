/** Decides where each value lives: on the operand stack, computed where it is used, or in a local that it may share. */
import { type Block, type Instruction, isRematerializable, type Value, type ValueType } from "../../hir/index.ts";
import type { FramePlan } from "./frames.ts";

/** Expressions are written recursively, so this bounds the encoder's own stack, and Binaryen's. */
const MAX_EXPRESSION_DEPTH = 24;

export const NO_LOCAL = -1;

export class Locals {
  /** The parameters, and then the declared locals. */
  readonly types: ValueType[];
  /** By value: its local, or `NO_LOCAL` if it is deferred or never used. */
  readonly index: Int32Array;
  /** By value: the instruction to write at each use, in place of reading a local. */
  readonly deferred: (Instruction | undefined)[];

  readonly #plan: FramePlan;

  /** `params` are WebAssembly's. If `holdsArguments`, the function's own follow the budget there. */
  constructor(plan: FramePlan, params: ValueType[], holdsArguments: boolean) {
    this.#plan = plan;
    this.types = [...params];
    this.index = new Int32Array(plan.types.length).fill(NO_LOCAL);
    this.deferred = new Array(plan.types.length).fill(undefined);

    this.#defer();
    this.#allocate(holdsArguments);
    if (plan.slotArea !== null) {
      this.index[plan.slotArea.base] = this.add("i32");
      this.index[plan.slotArea.callerStack] = this.add("i64");
    }
  }

  add(type: ValueType): number {
    return this.types.push(type) - 1;
  }

  /** A value with one use moves down to it, but never past a suspension, nor past a write if it reads memory. */
  #defer(): void {
    const { order } = this.#plan.flow;
    const count = this.#plan.types.length;
    const uses = new Int32Array(count);
    const countUses = (args: Value[]): void => {
      for (let index = 0; index < args.length; index++) uses[args[index]]++;
    };
    for (const { instructions, terminator } of order) {
      for (let at = 0; at < instructions.length; at++) countUses(instructions[at].args);
      countUses(terminator.args);
      for (const edge of terminator.edges) countUses(edge.args);
    }

    const movable = new Array<Instruction | undefined>(count).fill(undefined);
    const definedAt = new Int32Array(count);
    const depth = new Uint8Array(count);
    const readsMemory = new Uint8Array(count);
    let now = 0;
    let lastBarrier = 0;
    let lastWrite = 0;

    const take = (args: Value[], user: Value | undefined): void => {
      for (let index = 0; index < args.length; index++) {
        const arg = args[index];
        if (movable[arg] === undefined || definedAt[arg] <= (readsMemory[arg] ? lastWrite : lastBarrier)) continue;

        this.deferred[arg] = movable[arg];
        if (user === undefined) continue;
        depth[user] = Math.max(depth[user], depth[arg] + 1);
        readsMemory[user] |= readsMemory[arg];
      }
    };

    for (const { instructions, terminator } of order) {
      lastBarrier = lastWrite = ++now;
      for (let at = 0; at < instructions.length; at++) {
        const instruction = instructions[at];
        const { op, args, results } = instruction;
        now++;
        if (isRematerializable(instruction)) {
          this.deferred[results[0]] = instruction;
        } else if (op === "compute" || op === "select" || op === "load") {
          const result = results[0];
          take(args, result);
          definedAt[result] = now;
          if (op === "load") readsMemory[result] = 1;
          if (uses[result] === 1 && depth[result] < MAX_EXPRESSION_DEPTH) movable[result] = instruction;
        } else if (op === "copy" || op === "fill") {
          // A short one is unrolled, and reads its operands several times.
          lastWrite = now;
        } else {
          take(args, undefined);
          if (op !== "check") lastWrite = now;
          if (op !== "check" && op !== "store") lastBarrier = now;
        }
      }
      take(terminator.args, undefined);
      for (const edge of terminator.edges) take(edge.args, undefined);
    }
  }

  /** A linear scan. A value holds its local until its last use, or to the end of a loop that it is used in from outside. */
  #allocate(holdsArguments: boolean): void {
    const { types, flow } = this.#plan;
    const starts = new Int32Array(flow.order.length + 1);
    for (let index = 0; index < flow.order.length; index++) {
      starts[index + 1] = starts[index] + flow.order[index].instructions.length + 2;
    }

    const { lastUse, lastUser } = this.#findLastUses(starts);
    const free: Record<ValueType, number[]> = { i32: [], i64: [], f32: [], f64: [], v128: [] };
    const firstExpiring = new Int32Array(starts[flow.order.length]).fill(-1);
    const nextExpiring = new Int32Array(types.length);

    const define = (value: Value, now: number, given?: number): void => {
      if (lastUse[value] === 0 || this.deferred[value] !== undefined) return;
      this.index[value] = given ?? free[types[value]].pop() ?? this.add(types[value]);

      let end = lastUse[value];
      for (let loop = flow.loopOf[lastUser[value]]; loop !== null && starts[loop.first] > now; loop = loop.parent) {
        end = starts[loop.last + 1] - 1;
      }
      nextExpiring[value] = firstExpiring[end];
      firstExpiring[end] = value;
    };
    const expire = (now: number): void => {
      for (let value = firstExpiring[now]; value >= 0; value = nextExpiring[value]) {
        free[types[value]].push(this.index[value]);
      }
    };

    let now = 0;
    for (const { params, instructions } of flow.order) {
      for (let index = 0; index < params.length; index++) {
        define(params[index], now, holdsArguments && now === 0 ? index + 1 : undefined);
      }
      for (let at = 0; at < instructions.length; at++) {
        const { results } = instructions[at];
        expire(++now);
        for (let index = 0; index < results.length; index++) define(results[index], now);
      }
      expire(++now);
      now++;
    }
  }

  /** For each value, the time of its last use (0 if there is none) and the id of the block that it is in. */
  #findLastUses(starts: Int32Array): { lastUse: Int32Array; lastUser: Int32Array } {
    const { types, flow } = this.#plan;
    const lastUse = new Int32Array(types.length);
    const lastUser = new Int32Array(types.length);
    const use = (args: Value[], time: number, block: Block): void => {
      for (let index = 0; index < args.length; index++) {
        if (time <= lastUse[args[index]]) continue;
        lastUse[args[index]] = time;
        lastUser[args[index]] = block.id;
      }
    };

    for (let position = flow.order.length - 1; position >= 0; position--) {
      const block = flow.order[position];
      const end = starts[position + 1] - 1;
      use(block.terminator.args, end, block);
      for (const edge of block.terminator.edges) use(edge.args, end, block);

      for (let index = block.instructions.length - 1; index >= 0; index--) {
        const { args, results } = block.instructions[index];
        if (args.length === 0) continue;

        const isDeferred = results.length === 1 && this.deferred[results[0]] !== undefined;
        use(args, isDeferred ? lastUse[results[0]] : starts[position] + 1 + index, block);
      }
    }
    return { lastUse, lastUser };
  }
}
