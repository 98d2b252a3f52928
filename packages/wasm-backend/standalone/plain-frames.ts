/**
 * The convention of code that runs without an engine. Nothing suspends it, so it has no budget and saves no frames. A
 * function's first parameter is the stack pointer, so a trap leaves nothing to restore. A failure leaves a record and traps.
 */
import type { Instruction, Message, Signature, Site, Terminator, Value } from "../../hir/index.ts";
import { type Assembler, Op } from "../binary/assembler.ts";
import type { Convention } from "../codegen/block-encoder.ts";
import type { CallInstruction, FailurePoint, FramePlan } from "../codegen/frames.ts";
import type { ModuleContext } from "../codegen/unit-context.ts";
import type { ValueEncoder } from "../codegen/value-encoder.ts";
import { FAILURE_RECORD, FAILURE_STRIDE, STACK_BOTTOM, STACK_TOP } from "./layout.ts";

const STACK_POINTER = 0;

export interface Failure {
  message: string;
  site: Site;
}

export interface StandaloneContext extends ModuleContext {
  indexOf(symbol: string): number;
  /** From 1. */
  numberOf(failure: Failure): number;
}

export function withStackPointer({ params, results }: Signature): Signature {
  return { params: ["i32", ...params], results };
}

export class PlainFrames implements Convention {
  readonly #code: Assembler;
  readonly #module: StandaloneContext;
  readonly #plan: FramePlan;
  readonly #values: ValueEncoder;

  constructor(module: StandaloneContext, plan: FramePlan, values: ValueEncoder) {
    this.#code = module.writer.code;
    this.#module = module;
    this.#plan = plan;
    this.#values = values;
  }

  get isWatched(): boolean {
    return false;
  }

  turnWithoutPoll(): void {}

  begin(): void {}

  finish(): void {
    this.#code.byte(Op.unreachable);
  }

  prologue(): void {
    const code = this.#code;
    const { slotArea, fn } = this.#plan;
    if (slotArea === null) return;

    code.get(STACK_POINTER);
    code.computeWith("i32.sub", Math.min(slotArea.size, STACK_TOP));
    code.computeWith("i32.and", -slotArea.alignment);
    code.tee(STACK_POINTER);
    code.computeWith("i32.lt_s", STACK_BOTTOM);
    code.if();
    this.#trap("stack overflow", fn.site);
    code.end();

    code.get(STACK_POINTER);
    this.#values.pop(slotArea.base);
  }

  return(results: Value[]): void {
    this.#values.pushAll(results);
    this.#code.byte(Op.return);
  }

  call(instruction: CallInstruction): void {
    const code = this.#code;
    const { args, results } = instruction;
    const point = this.#plan.pointAt.get(instruction);
    const isTail = point?.kind === "call" && point.isTail;

    code.get(STACK_POINTER);
    if (isTail && this.#plan.slotArea !== null) code.computeWith("i32.add", this.#plan.slotArea.size);

    if (instruction.op === "call") {
      this.#values.pushAll(args);
      code.call(this.#module.indexOf(instruction.symbol), isTail);
    } else {
      this.#values.pushAll(args, 1);
      this.#values.push(args[0]);
      const type = this.#module.writer.type(withStackPointer(instruction.signature));
      code.callIndirect(type, isTail ? Op.returnCallIndirect : Op.callIndirect);
    }
    if (!isTail) for (const result of results.toReversed()) this.#values.pop(result);
  }

  check(instruction: Instruction): void {
    this.#values.push(instruction.args[0]);
    this.#code.if();
    this.fail(instruction, instruction.args.slice(1));
    this.#code.end();
  }

  fail(place: Instruction | Terminator, args: Value[]): void {
    const code = this.#code;
    const { message, site, argumentTypes } = this.#plan.pointAt.get(place) as FailurePoint;
    const signs = signsOf(message);

    for (const [index, arg] of args.entries()) {
      code.i32(FAILURE_RECORD + (index + 1) * FAILURE_STRIDE);
      this.#values.push(arg);
      if (argumentTypes[index] === "i32") code.compute(signs[index] ? "i64.extend_i32_s" : "i64.extend_i32_u");
      code.store("i64");
    }
    this.#trap(String(message), site);
  }

  readonly poll = cannotSuspend;
  readonly loopPoll = cannotSuspend;
  readonly coldLoopPoll = cannotSuspend;
  readonly reload = cannotSuspend;

  #trap(message: string, site: Site): void {
    this.#code.i32(FAILURE_RECORD);
    this.#code.i32(this.#module.numberOf({ message, site }));
    this.#code.store("i32");
    this.#code.byte(Op.unreachable);
  }
}

/** For each argument of a message, whether it is signed. */
function signsOf(message: Message): boolean[] {
  const kinds = String(message).match(/\{\w\}/g) ?? [];
  return kinds.flatMap((kind) => (kind === "{s}" ? [false, false] : [kind === "{i}"]));
}

function cannotSuspend(): never {
  throw new Error("standalone code has no polls");
}
