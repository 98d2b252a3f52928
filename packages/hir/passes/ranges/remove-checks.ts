import { type Definitions, findDefinitions } from "../../analysis/definitions.ts";
import { Dominators } from "../../analysis/dominators.ts";
import { findLoops } from "../../analysis/loops.ts";
import type { Block, Edge, HirFunction, Instruction, Value } from "../../ir.ts";
import { type Operator, operatorInfo } from "../../operators.ts";
import { Aliases, edgeTaken, jumpAlong } from "../../ssa/edit.ts";
import { tidy } from "../../ssa/tidy.ts";
import { Facts } from "./facts.ts";
import { Inductions } from "./induction.ts";
import { asSum, signedOverflowOf } from "./overflow.ts";
import { between, clamp, contains, full, highest, lowest, ofWidth, type Range, union } from "./range.ts";
import { Reasoner } from "./reasoner.ts";

type Computation = Extract<Instruction, { op: "compute" }>;

/** A sum is often computed just before the check that keeps it from wrapping, so these many are looked at again. */
const REVISITED_INSTRUCTIONS = 4;

/**
 * Removes the checks, branches and masks that ranges and bounds make redundant.
 *
 * The first walk assumes nothing about loops, and finds what their back edges carry. The second starts each loop
 * from that. Both are sound by themselves, so there is no fixed point to reach.
 */
export function removeChecks(fn: HirFunction): void {
  const dominators = new Dominators(fn);
  const forest = findLoops(fn, dominators);
  const inductions = new Inductions(fn, forest);

  let walk = new Walk(fn, dominators, inductions, undefined);
  walk.run();
  if (forest.loops.length > 0) {
    walk = new Walk(fn, dominators, inductions, walk.carried);
    walk.run();
  }

  for (const [block, edge] of walk.decided) block.terminator = jumpAlong(edge);
  tidy(fn);
}

class Walk {
  /** For each parameter of a loop, the range of what its back edges pass. */
  readonly carried = new Map<Value, Range>();
  /** The graph must not change during the walks, so branches are only noted. */
  readonly decided = new Map<Block, Edge>();
  readonly #dominators: Dominators;
  readonly #inductions: Inductions;
  readonly #earlier: Map<Value, Range> | undefined;
  readonly #definitions: Definitions;
  readonly #facts: Facts;
  readonly #reasoner: Reasoner;
  readonly #aliases = new Aliases();
  /** For each parameter, what forward edges pass: its range, and the value when there is only one. */
  readonly #passed = new Map<Value, { range: Range; value: Value | undefined }>();

  constructor(fn: HirFunction, dominators: Dominators, inductions: Inductions, earlier: Map<Value, Range> | undefined) {
    this.#dominators = dominators;
    this.#inductions = inductions;
    this.#earlier = earlier;
    this.#definitions = findDefinitions(fn);
    this.#facts = new Facts(fn);
    this.#reasoner = new Reasoner(this.#facts, this.#definitions);
  }

  run(): void {
    this.#dominators.walk(
      (block) => {
        this.#facts.enter();
        this.#enter(block);
        this.#visitInstructions(block);
        this.#visitTerminator(block);
      },
      () => this.#facts.leave(),
    );
  }

  #enter(block: Block): void {
    const sources = this.#dominators.predecessors[block.id];
    const forward = sources.filter((source) => !this.#dominators.isBackEdge(source, block));
    if (forward.length === 1) {
      this.#assumeTaken(
        forward[0],
        forward[0].terminator.edges.findIndex((edge) => edge.block === block),
      );
    }

    for (const param of block.params) {
      const passed = this.#passed.get(param);
      if (passed === undefined) continue;
      if (forward.length === sources.length) this.#facts.narrow(param, passed.range);
      else this.#enterLoop(param, passed.range, passed.value);
    }
  }

  #enterLoop(param: Value, start: Range, first: Value | undefined): void {
    const facts = this.#facts;
    const carried = this.#earlier?.get(param);
    if (carried === undefined) return;
    facts.narrow(param, union(start, carried));

    for (const { isRising, isSigned } of this.#inductions.trendsOf(param)) {
      const all = full(start.bits);
      const low = lowest(isRising ? start : all, isSigned);
      const high = highest(isRising ? all : start, isSigned);
      facts.narrow(param, clamp(facts.range(param), isSigned, low, high));

      if (first === undefined) continue;
      if (isRising) facts.bound(first, param, 0n, isSigned);
      else facts.bound(param, first, 0n, isSigned);
    }
  }

  #assumeTaken({ terminator: { op, args, edges } }: Block, index: number): void {
    if (op === "branch") this.#reasoner.assume(args[0], index === 0);
    if (op === "switch" && index < edges.length - 1)
      this.#facts.narrow(args[0], between(32, BigInt(index), BigInt(index)));
  }

  #visitInstructions(block: Block): void {
    const kept: Instruction[] = [];
    for (let instruction of block.instructions) {
      this.#aliases.resolveAll(instruction.args);

      if (instruction.op === "check") {
        if (this.#facts.range(instruction.args[0]).umax === 0n) continue;
        this.#reasoner.assume(instruction.args[0], false);
        for (const recent of kept.slice(-REVISITED_INSTRUCTIONS)) {
          if (asSum(this.#definitions, recent.results[0])) this.#reasoner.define(recent);
        }
      } else if (instruction.op === "compute" && this.#facts.isInteger(instruction.args[0])) {
        const same = this.#unchangedOperand(instruction);
        if (same !== undefined) {
          this.#aliases.set(instruction.results[0], same);
          continue;
        }
        instruction = this.#strengthen(instruction);
        this.#definitions[instruction.results[0]] = instruction;
      }

      this.#reasoner.define(instruction);
      kept.push(instruction);
    }
    block.instructions = kept;
  }

  /** The operand that a mask, an extension or a remainder leaves as it is. */
  #unchangedOperand({ operator, args: [left, right] }: Computation): Value | undefined {
    const facts = this.#facts;
    const { name } = operatorInfo(operator);
    const range = facts.range(left);

    switch (name) {
      case "and": {
        const { umin: mask, umax } = facts.range(right);
        return mask === umax && (mask & (mask + 1n)) === 0n && range.umax <= mask ? left : undefined;
      }
      case "rem_u":
        return facts.proves(left, right, -1n, false) ? left : undefined;
      case "extend8_s":
      case "extend16_s":
      case "extend32_s":
        return contains(ofWidth(range.bits, Number.parseInt(name.slice(6), 10), true), range) ? left : undefined;
      case "extend_i32_s":
      case "extend_i32_u": {
        const inner = this.#definitions[left];
        if (inner?.op !== "compute" || inner.operator !== "i32.wrap_i64") return undefined;
        return contains(ofWidth(64, 32, name.endsWith("s")), facts.range(inner.args[0])) ? inner.args[0] : undefined;
      }
      default:
        return undefined;
    }
  }

  /** An instruction that gives the same result here, and is cheaper. */
  #strengthen(instruction: Computation): Instruction {
    const facts = this.#facts;
    const { operator, args, results } = instruction;
    const { prefix, name } = operatorInfo(operator);
    const known = (truth: boolean): Instruction => ({ op: "const", args: [], results, value: Number(truth) });
    const becomes = (other: string, ...operands: Value[]): Instruction => ({
      op: "compute",
      args: operands,
      results,
      operator: `${prefix}.${other}` as Operator,
    });

    if (name === "eqz") {
      const { umin, umax } = facts.range(args[0]);
      return umin > 0n || umax === 0n ? known(umax === 0n) : instruction;
    }
    if (name === "div_s" || name === "rem_s") {
      return args.every((operand) => facts.range(operand).min >= 0n)
        ? becomes(name.replace("_s", "_u"), ...args)
        : instruction;
    }

    const truth = this.#reasoner.decide(name, args[0], args[1]);
    if (truth !== undefined) return known(truth);

    const sum = name === "lt_s" ? signedOverflowOf(this.#definitions, results[0]) : undefined;
    if (sum === undefined) return instruction;
    if (this.#reasoner.isExact(sum, true)) return known(false);

    // When the sign of one operand is known, the sum can only wrap one way.
    const operands = sum.isSubtraction
      ? [[sum.left, sum.right]]
      : [
          [sum.left, sum.right],
          [sum.right, sum.left],
        ];
    for (const [origin, step] of operands) {
      const { min, max } = facts.range(step);
      if (min >= 0n || max < 0n) return becomes(min >= 0n !== sum.isSubtraction ? "lt_s" : "gt_s", sum.result, origin);
    }
    return instruction;
  }

  #visitTerminator(block: Block): void {
    const facts = this.#facts;
    const { terminator } = block;
    this.#aliases.resolveAll(terminator.args);

    if (terminator.edges.length > 1) {
      const { umin, umax } = facts.range(terminator.args[0]);
      const isDecided = umin === umax || (terminator.op === "branch" && umin > 0n);
      if (isDecided) this.decided.set(block, edgeTaken(terminator, Number(umin)));
    }

    for (const [index, edge] of terminator.edges.entries()) {
      if (edge.args.length === 0) continue;
      this.#aliases.resolveAll(edge.args);
      facts.enter();
      this.#assumeTaken(block, index);
      this.#pass(edge, this.#dominators.isBackEdge(block, edge.block));
      facts.leave();
    }
  }

  #pass({ block, args }: Edge, isBackEdge: boolean): void {
    for (const [at, param] of block.params.entries()) {
      if (!this.#facts.isInteger(param)) continue;
      const range = this.#facts.range(args[at]);
      if (this.#earlier === undefined) this.#inductions.observe(this.#facts, args[at], param, isBackEdge);

      if (isBackEdge) {
        this.carried.set(param, union(range, this.carried.get(param) ?? range));
      } else {
        const other = this.#passed.get(param);
        this.#passed.set(
          param,
          other ? { range: union(range, other.range), value: undefined } : { range, value: args[at] },
        );
      }
    }
  }
}
