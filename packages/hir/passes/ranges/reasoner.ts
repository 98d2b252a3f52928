import type { Definitions } from "../../analysis/definitions.ts";
import type { Instruction, Value } from "../../ir.ts";
import { accessInfo, operatorInfo } from "../../operators.ts";
import { COMPARISONS } from "../values/algebra.ts";
import type { Facts } from "./facts.ts";
import { asSum, type Sum, signedOverflowOf } from "./overflow.ts";
import { type Bits, between, clamp, full, highest, lowest, ofWidth, transfer, union } from "./range.ts";

/** A bound that is looser than this says no more than the ranges do. */
const MAX_SLACK = 0xffffn;

/** `low <= high + slack`. */
type Order = [low: Value, high: Value, slack: bigint, isSigned: boolean];

/** Learns facts from instructions and conditions, and decides conditions from the facts. */
export class Reasoner {
  readonly #facts: Facts;
  readonly #definitions: Definitions;

  constructor(facts: Facts, definitions: Definitions) {
    this.#facts = facts;
    this.#definitions = definitions;
  }

  /** Learns what the instruction says about its result. */
  define(instruction: Instruction): void {
    const facts = this.#facts;
    const { args, results } = instruction;
    const result = results[0];
    if (results.length !== 1 || !facts.isInteger(result)) return;
    const { bits } = facts.range(result);

    if (instruction.op === "const") {
      facts.narrow(result, between(bits, BigInt(instruction.value), BigInt(instruction.value)));
    } else if (instruction.op === "load" && !instruction.operator.endsWith("load")) {
      facts.narrow(
        result,
        ofWidth(bits, accessInfo(instruction.operator).width * 8, instruction.operator.endsWith("_s")),
      );
    } else if (instruction.op === "select") {
      facts.narrow(result, union(facts.range(args[1]), facts.range(args[2])));
      this.#defineExtreme(result, args);
    } else if (instruction.op === "compute") {
      this.#defineComputation(result, bits, operatorInfo(instruction.operator).name, args);
    }
  }

  /** Learns that `condition` is other than zero, or that it is zero. */
  assume(condition: Value, isTrue: boolean): void {
    const facts = this.#facts;
    const range = facts.range(condition);
    facts.narrow(condition, isTrue ? clamp(range, false, 1n, range.umax) : between(range.bits, 0n, 0n));

    const definition = this.#definitions[condition];
    if (definition?.op !== "compute" || !facts.isInteger(definition.args[0])) return;
    const { name } = operatorInfo(definition.operator);
    const [left, right] = definition.args;

    const overflow = isTrue ? undefined : signedOverflowOf(this.#definitions, condition);
    if (overflow !== undefined) {
      this.#assumeExact(overflow, true);
    } else if (name === "eqz") {
      this.assume(left, !isTrue);
    } else if (name === (isTrue ? "and" : "or") && range.umax <= 1n) {
      this.assume(left, isTrue);
      this.assume(right, isTrue);
    } else if (COMPARISONS[name] !== undefined) {
      this.#assumeComparison(isTrue ? name : COMPARISONS[name][0], left, right);
    }
  }

  /** Whether the comparison with this name holds, if that is certain. */
  decide(name: string, left: Value, right: Value): boolean | undefined {
    const negated = COMPARISONS[name]?.[0];
    if (negated === undefined) return undefined;
    if (this.#holds(name, left, right)) return true;
    return this.#holds(negated, left, right) ? false : undefined;
  }

  /** Whether the sum cannot wrap. */
  isExact(sum: Sum, isSigned: boolean): boolean {
    const [low, high] = this.#spanOf(sum, isSigned);
    const all = full(this.#facts.range(sum.result).bits);
    if (low >= lowest(all, isSigned) && high <= highest(all, isSigned)) return true;
    return (
      !isSigned &&
      sum.isSubtraction &&
      this.#facts.range(sum.right).max >= 0n &&
      this.#facts.proves(sum.right, sum.left, 0n, false)
    );
  }

  #holds(name: string, left: Value, right: Value): boolean {
    const facts = this.#facts;
    if (name === "eq") return facts.proves(left, right, 0n, false) && facts.proves(right, left, 0n, false);
    if (name === "ne") return ["lt_u", "gt_u", "lt_s", "gt_s"].some((order) => this.#holds(order, left, right));
    return facts.proves(...orderOf(name, left, right));
  }

  #assumeComparison(name: string, left: Value, right: Value): void {
    const facts = this.#facts;
    if (name === "eq") {
      for (const order of ["le_u", "ge_u", "le_s", "ge_s"]) facts.bound(...orderOf(order, left, right));
      return;
    }
    if (name === "ne") {
      for (const order of ["le_u", "ge_u", "le_s", "ge_s"]) {
        if (this.#holds(order, left, right)) facts.bound(...orderOf(order.replace("e", "t"), left, right));
      }
      return;
    }

    const [low, high, slack, isSigned] = orderOf(name, left, right);
    facts.bound(low, high, slack, isSigned);

    // One unsigned comparison of `x - start` tests both ends of a range of `x`.
    const shifted = asSum(this.#definitions, low);
    if (shifted?.isSubtraction === false) {
      const range = facts.range(low);
      facts.narrow(shifted.left, transfer("sub", range.bits, range, facts.range(shifted.right)));
    }

    // A sum that has moved the way that its operand points has not wrapped.
    const grown = asSum(this.#definitions, high);
    if (grown !== undefined && this.#movesFrom(grown, low, isSigned) > 0) this.#assumeExact(grown, isSigned);
    if (shifted !== undefined && this.#movesFrom(shifted, high, isSigned) < 0) this.#assumeExact(shifted, isSigned);
  }

  /** 1 when the sum adds something that is not negative to `origin`, -1 when it subtracts it, and otherwise 0. */
  #movesFrom(sum: Sum, origin: Value, isSigned: boolean): number {
    if (sum.left !== origin && (sum.isSubtraction || sum.right !== origin)) return 0;
    const [low, high] = this.#stepOf(sum.left === origin ? sum : { ...sum, right: sum.left }, isSigned);
    if (sum.left !== origin && !isSigned && this.#facts.range(sum.right).max < 0n) return 0;
    return low >= 0n ? 1 : high <= 0n ? -1 : 0;
  }

  /** What the sum adds to its left operand. Adding a negative number to an unsigned one is taken as subtracting. */
  #stepOf({ right, isSubtraction }: Sum, isSigned: boolean): [bigint, bigint] {
    const range = this.#facts.range(right);
    const asSigned = isSigned || range.max < 0n;
    const low = lowest(range, asSigned);
    const high = highest(range, asSigned);
    return isSubtraction ? [-high, -low] : [low, high];
  }

  #spanOf(sum: Sum, isSigned: boolean): [bigint, bigint] {
    const left = this.#facts.range(sum.left);
    const [low, high] = this.#stepOf(sum, isSigned);
    return [lowest(left, isSigned) + low, highest(left, isSigned) + high];
  }

  #assumeExact(sum: Sum, isSigned: boolean): void {
    const facts = this.#facts;
    const { result, left, right } = sum;
    const [low, high] = this.#stepOf(sum, isSigned);
    const isReversible = !sum.isSubtraction && (isSigned || facts.range(right).max >= 0n);

    facts.narrow(result, clamp(facts.range(result), isSigned, ...this.#spanOf(sum, isSigned)));
    this.#relate(result, left, low, high, isSigned);
    if (isReversible && low !== high) {
      const range = facts.range(left);
      this.#relate(result, right, lowest(range, isSigned), highest(range, isSigned), isSigned);
    }
  }

  /** `result - origin` is from `low` to `high`. */
  #relate(result: Value, origin: Value, low: bigint, high: bigint, isSigned: boolean): void {
    if (high <= MAX_SLACK) this.#facts.bound(result, origin, high, isSigned);
    if (-low <= MAX_SLACK) this.#facts.bound(origin, result, -low, isSigned);
  }

  #defineComputation(result: Value, bits: Bits, name: string, args: Value[]): void {
    const facts = this.#facts;
    if (/^(eqz|eq|ne|[lg][te](_[su])?)$/.test(name)) {
      facts.narrow(result, between(bits, 0n, 1n));
      return;
    }

    const left = args[0];
    const right = args[args.length - 1];
    if (!facts.isInteger(left)) return;
    facts.narrow(result, transfer(name, bits, facts.range(left), facts.range(right)));

    const sum = asSum(this.#definitions, result);
    if (sum !== undefined) {
      if (this.isExact(sum, false)) this.#assumeExact(sum, false);
      if (this.isExact(sum, true)) this.#assumeExact(sum, true);
    }

    if (name === "rem_u") facts.bound(result, right, -1n, false);
    if (name === "and") facts.bound(result, right, 0n, false);
    if (name === "and" || name === "div_u" || name === "shr_u") facts.bound(result, left, 0n, false);
  }

  /** A select between the operands of its condition is their minimum or maximum. */
  #defineExtreme(result: Value, [condition, ifTrue, ifFalse]: Value[]): void {
    const test = this.#definitions[condition];
    if (test?.op !== "compute" || !test.args.includes(ifTrue) || !test.args.includes(ifFalse)) return;
    const { name } = operatorInfo(test.operator);
    if (!/^[lg][te]_/.test(name) || ifTrue === ifFalse) return;

    const [low, , , isSigned] = orderOf(name, test.args[0], test.args[1]);
    for (const operand of test.args) {
      if (ifTrue === low) this.#facts.bound(result, operand, 0n, isSigned);
      else this.#facts.bound(operand, result, 0n, isSigned);
    }
  }
}

/** For a comparison from `lt_s` to `ge_u`. */
function orderOf(name: string, left: Value, right: Value): Order {
  const slack = name[1] === "t" ? -1n : 0n;
  return name[0] === "l" ? [left, right, slack, name[3] === "s"] : [right, left, slack, name[3] === "s"];
}
