/** Writes what ties a function to the engine: entry and exit, calls, polls, failures, and saving and reloading frames. */
import type { Instruction, Terminator, Value } from "../../hir/index.ts";
import {
  Address,
  BUDGET_SPENT,
  CodeField,
  CounterField,
  MAX_WEIGHT,
  MIN_WEIGHT,
  SERVICES,
  SLOT_STACK_ALIGNMENT,
  STEP_SHIFT,
  TRANSFER_STRIDE,
  UNWINDING,
  WEIGHT_BYTES,
} from "../abi.ts";
import { type Assembler, type Label, Op } from "../binary/assembler.ts";
import { spendPatience } from "../glue/patience.ts";
import {
  type CallInstruction,
  type FramePlan,
  frameLayout,
  type PollInstruction,
  type ResumePoint,
  type SlotArea,
} from "./frames.ts";
import { type Locals, NO_LOCAL } from "./locals.ts";
import type { UnitContext, UnitFunction } from "./unit-context.ts";
import { BUDGET, type ValueEncoder } from "./value-encoder.ts";

/** A resumer's second parameter. */
export const FRAME = 1;

/** Well under WebAssembly's 1,000 parameters. A larger frame is saved by several calls. */
const MAX_SAVED_AT_ONCE = 200;

/** V8's return address, frame pointer, frame type, instance and feedback vector. */
const NATIVE_FRAME_OVERHEAD = 40;

/** No segment is this large, so a larger area fails like any other that does not fit. */
const MAX_SLOT_AREA = 0x7fff_fff0;

export class FrameEncoder {
  readonly #code: Assembler;
  readonly #unit: UnitContext;
  readonly #target: UnitFunction;
  readonly #plan: FramePlan;
  readonly #locals: Locals;
  readonly #values: ValueEncoder;
  readonly #weight: number;
  /** Locals: how often this call's loops have polled the host, a counter's new value, and the new stack word. */
  readonly #age: number;
  readonly #count: number;
  readonly #stack: number;
  /** By the state that they fall back to, where guards go and the values that are then stored. Outermost first. */
  readonly #exits = new Map<object, { label: Label; args: Value[] }>();
  #unwound: Label | null = null;
  #failed: Label | null = null;

  constructor(unit: UnitContext, target: UnitFunction, locals: Locals, values: ValueEncoder) {
    const { plan } = target;
    this.#code = unit.writer.code;
    this.#unit = unit;
    this.#target = target;
    this.#plan = plan;
    this.#locals = locals;
    this.#values = values;
    this.#age = plan.points.some((point) => point.kind === "loop") ? locals.add("i32") : NO_LOCAL;
    this.#count = target.counters === null ? NO_LOCAL : locals.add("i32");
    this.#stack = plan.slotArea === null ? NO_LOCAL : locals.add("i64");

    // A resumer is always the first frame on the native stack, and weighing nothing guarantees it progress.
    this.#weight = target.form === "body" ? weigh(plan, locals) : 0;
  }

  /** Opens the exits that the cold paths of `places` share. */
  begin(places: Iterable<Instruction | Terminator> = this.#plan.pointAt.keys()): void {
    const { points, slotArea } = this.#plan;
    if (points.length > 1 || slotArea !== null) this.#unwound = this.#code.block();
    if (points.some((point) => point.kind === "failure")) this.#failed = this.#code.block("i32");

    this.#exits.clear();
    if (this.#failed === null) return;
    for (const place of places) {
      if (place.op !== "check" && place.op !== "fail") continue;
      if (typeof place.message === "string" || this.#exits.has(place.message.state)) continue;
      const args = place.op === "check" ? place.args.slice(1) : place.args;
      this.#exits.set(place.message.state, { label: this.#code.block("i32"), args });
    }
  }

  finish(): void {
    const code = this.#code;
    code.byte(Op.unreachable);

    for (const { args } of [...this.#exits.values()].reverse()) {
      code.end();
      this.#transfer(args);
      code.br(this.#failed ?? 0);
    }
    if (this.#failed !== null) {
      code.end();
      code.i32(this.#target.code);
      code.get(BUDGET);
      this.#notify("fail", 3);
    }
    if (this.#unwound !== null) {
      code.end();
      if (this.#target.form === "body") for (const type of this.#plan.fn.signature.results) code.constant(type, 0);
      code.i32(UNWINDING);
    }
  }

  prologue(): void {
    const code = this.#code;
    if (this.#countDown(CounterField.calls)) {
      code.computeWith("i32.lt_s", 0);
      code.if();
      code.i32(this.#target.code);
      this.#notify("promote", 1);
      code.end();
    }
    if (this.#weight > 0) {
      this.#pushBudget(this.#weight);
      code.set(BUDGET);
    }
    if (this.#plan.slotArea !== null) this.#allocateSlots(this.#plan.slotArea);
  }

  return(results: Value[]): void {
    const code = this.#code;
    if (this.#target.form === "body") this.#values.pushAll(results);
    else this.#transfer(results);

    this.#releaseSlots();
    this.#pushBudget(-this.#weight);
    code.byte(Op.return);
  }

  /**
   * A resumer has to move its results, so its tail call is a plain one that saves no frame. That keeps one native frame
   * under a chain of them, however long.
   */
  call(instruction: CallInstruction): void {
    const code = this.#code;
    const { args, results } = instruction;
    const point = this.#resumePoint(instruction);
    const isTail = point.kind === "call" && point.isTail;
    const leaves = isTail && this.#target.form === "body";

    if (leaves) this.turnWithoutPoll();
    if (isTail) this.#releaseSlots();
    this.#pushBudget(isTail ? -this.#weight : 0);
    if (instruction.op === "call_indirect") {
      this.#values.pushAll(args, 1);
      this.#values.push(args[0]);
      this.#unit.caller.call(instruction.signature, leaves);
    } else {
      this.#values.pushAll(args);
      this.#callSymbol(instruction.symbol, leaves);
    }
    if (leaves) return;

    code.set(BUDGET);
    for (let index = results.length - 1; index >= 0; index--) this.#values.pop(results[index]);
    if (isTail) {
      code.get(BUDGET);
      code.computeWith("i32.lt_s", 0);
      code.brIf(this.#unwound ?? 0);
    } else {
      this.#saveIfUnwinding(point);
    }
  }

  get isWatched(): boolean {
    return this.#target.isWatched === true;
  }

  turnWithoutPoll(): void {
    if (this.isWatched) spendPatience(this.#code, this.#unit.patience);
  }

  /** A poll that is not at the head of a loop. */
  poll(instruction: PollInstruction): void {
    const code = this.#code;
    this.#pushBudget(-this.#costOf(instruction));
    code.tee(BUDGET);
    code.computeWith("i32.and", BUDGET_SPENT);
    code.if();
    this.#pollHost(instruction, false);
    code.end();
  }

  /** The part of a loop's poll that is inside the loop. Only a loop that calls can run out of stack. */
  loopPoll(instruction: PollInstruction, cold: Label, makesCalls: boolean): void {
    const code = this.#code;
    this.#pushBudget(-this.#costOf(instruction));
    code.tee(BUDGET);
    if (this.#countDown(CounterField.iterations)) {
      code.computeWith("i32.and", 1 << 31);
      code.compute("i32.or");
    }
    if (makesCalls) code.computeWith("i32.and", BUDGET_SPENT);
    else code.computeWith("i32.lt_s", 0);
    code.brIf(cold);
  }

  /** The part outside it, after which the loop is entered again. */
  coldLoopPoll(instruction: PollInstruction): void {
    this.#pollHost(instruction, true);
    this.#refund(instruction);
  }

  check(instruction: Instruction): void {
    const code = this.#code;
    const exit = this.#exitOf(instruction);
    if (exit !== undefined) {
      code.i32(this.#plan.pointAt.get(instruction)?.id ?? 0);
      this.#values.push(instruction.args[0]);
      code.brIf(exit);
      code.byte(Op.drop);
      return;
    }

    this.#values.push(instruction.args[0]);
    code.if();
    this.fail(instruction, instruction.args.slice(1));
    code.end();
  }

  fail(place: Instruction | Terminator, args: Value[]): void {
    const exit = this.#exitOf(place);
    if (exit === undefined) this.#transfer(args);
    this.#code.i32(this.#plan.pointAt.get(place)?.id ?? 0);
    this.#code.br(exit ?? this.#failed ?? 0);
  }

  reload(point: ResumePoint): void {
    const code = this.#code;
    const { types } = this.#plan;
    const { saved } = point;
    const { offsets } = frameLayout(types, saved);
    for (let index = 0; index < saved.length; index++) {
      const value = saved[index];
      code.get(FRAME);
      code.load(types[value], offsets[index]);
      this.#values.pop(value);
    }

    if (point.kind === "loop") this.#refund(point.instruction);
    if (point.kind !== "call") return;

    // A loop that is suspended on every turn would otherwise never seem to have run for long.
    if (this.#age !== NO_LOCAL) {
      code.i32(1);
      code.set(this.#age);
    }
    const { results } = point.instruction;
    for (let index = 0; index < results.length; index++) {
      const value = results[index];
      code.i32(Address.transfer + index * TRANSFER_STRIDE);
      code.load(types[value]);
      this.#values.pop(value);
    }
  }

  /** Pads the arguments on the operand stack, and drops the result. */
  #notify(service: "fail" | "promote", argumentCount: number): void {
    for (let index = argumentCount; index < SERVICES[service].params.length; index++) this.#code.i32(0);
    this.#code.call(this.#unit.services[service]);
    this.#code.byte(Op.drop);
  }

  #releaseSlots(): void {
    if (this.#plan.slotArea === null) return;

    this.#code.i32(Address.stack);
    this.#values.push(this.#plan.slotArea.callerStack);
    this.#code.store("i64");
  }

  #exitOf(place: Instruction | Terminator): Label | undefined {
    if ((place.op !== "check" && place.op !== "fail") || typeof place.message === "string") return undefined;
    return this.#exits.get(place.message.state)?.label;
  }

  #callSymbol(symbol: string, isTail: boolean): void {
    const direct = this.#unit.direct.get(symbol);
    if (direct !== undefined) {
      this.#code.call(direct, isTail);
      return;
    }

    const { slot, signature } = this.#unit.symbols.callable(symbol);
    this.#code.i32(slot);
    this.#unit.caller.call(signature, isTail);
  }

  #pollHost(instruction: PollInstruction, isLoop: boolean): void {
    const code = this.#code;
    const point = this.#resumePoint(instruction);
    code.get(BUDGET);
    code.i32(this.#target.code);
    code.i32(point.id);
    if (isLoop) {
      code.get(this.#age);
      code.computeWith("i32.add", 1);
      code.tee(this.#age);
    } else {
      code.i32(0);
    }
    code.call(this.#unit.services.poll);
    code.set(BUDGET);
    this.#saveIfUnwinding(point);
  }

  #costOf(instruction: PollInstruction): number {
    return this.#plan.pollCosts.of(instruction) << STEP_SHIFT;
  }

  /** A loop that is entered again repeats its poll, which must be neither paid for nor counted twice. */
  #refund(instruction: PollInstruction): void {
    const code = this.#code;
    this.#pushBudget(this.#costOf(instruction));
    code.set(BUDGET);

    const { counters } = this.#target;
    if (counters === null) return;
    code.i32(counters + CounterField.iterations);
    code.i32(counters + CounterField.iterations);
    code.load("i32");
    code.computeWith("i32.add", 1);
    code.store("i32");
  }

  #saveIfUnwinding(point: ResumePoint): void {
    const code = this.#code;
    const { id, kind, saved } = point;

    code.ifNegative(BUDGET);
    code.i32(this.#target.code + (kind === "loop" ? CodeField.loopResumer : CodeField.callResumer));
    code.i32(id);

    if (saved.length <= MAX_SAVED_AT_ONCE) {
      this.#values.pushAll(saved);
      code.call(this.#unit.routines.frameSaver(this.#plan.types, saved));
    } else {
      this.#saveInParts(saved);
    }
    code.br(this.#unwound ?? 0);
    code.end();
  }

  #saveInParts(saved: Value[]): void {
    const { types } = this.#plan;
    const { offsets, size } = frameLayout(types, saved);
    for (let from = 0; from < saved.length; from += MAX_SAVED_AT_ONCE) {
      const values = saved.slice(from, from + MAX_SAVED_AT_ONCE);
      const advance = (offsets[from + MAX_SAVED_AT_ONCE] ?? size) - (from === 0 ? 0 : offsets[from]);
      const shape = values.map((value) => types[value]);
      this.#values.pushAll(values);
      this.#code.call(this.#unit.routines.saver(shape, from === 0 ? size : null, advance));
    }
  }

  #resumePoint(instruction: Instruction): ResumePoint {
    const point = this.#plan.pointAt.get(instruction);
    if (point === undefined || point.kind === "failure") throw new Error(`'${instruction.op}' has no resume point`);
    return point;
  }

  /** One addition moves the stack's address up and its room down, and goes negative when the segment is full. */
  #allocateSlots(area: SlotArea): void {
    const code = this.#code;
    const size = Math.min(area.size, MAX_SLOT_AREA);
    const callerStack = this.#locals.index[area.callerStack];
    const testRoom = (): void => {
      code.tee(this.#stack);
      code.constant("i64", 0);
      code.compute("i64.lt_s");
    };

    code.i32(Address.stack);
    code.load("i64");
    code.tee(callerStack);
    code.constant("i64", BigInt(size) - (BigInt(size) << 32n));
    code.compute("i64.add");
    testRoom();
    code.if();
    code.get(callerStack);
    code.i32(size);
    code.get(BUDGET);
    code.call(this.#unit.services.nextSegment);
    testRoom();
    code.brIf(this.#unwound ?? 0);
    code.end();

    code.i32(Address.stack);
    code.get(this.#stack);
    code.store("i64");

    code.get(this.#stack);
    code.compute("i32.wrap_i64");
    code.computeWith("i32.sub", size - (area.alignment - SLOT_STACK_ALIGNMENT));
    if (area.alignment > SLOT_STACK_ALIGNMENT) code.computeWith("i32.and", -area.alignment);
    this.#values.pop(area.base);
  }

  /** Pushes the counter's new value, if this code counts. */
  #countDown(field: number): boolean {
    const code = this.#code;
    const { counters } = this.#target;
    if (counters === null) return false;

    code.i32(counters + field);
    code.i32(counters + field);
    code.load("i32");
    code.computeWith("i32.sub", 1);
    code.tee(this.#count);
    code.store("i32");
    code.get(this.#count);
    return true;
  }

  #transfer(values: Value[]): void {
    for (const [index, value] of values.entries()) {
      this.#code.i32(Address.transfer + index * TRANSFER_STRIDE);
      this.#values.push(value);
      this.#code.store(this.#plan.types[value]);
    }
  }

  #pushBudget(change: number): void {
    this.#code.get(BUDGET);
    if (change !== 0) this.#code.computeWith("i32.add", change);
  }
}

/** A function that waits for no call cannot deepen the stack by more than its own frame, and so weighs nothing. */
function weigh(plan: FramePlan, locals: Locals): number {
  let mostArguments = -1;
  for (const point of plan.points) {
    if (point.kind === "call" && !point.isTail) mostArguments = Math.max(mostArguments, point.instruction.args.length);
  }
  if (mostArguments < 0) return 0;

  let bytes = NATIVE_FRAME_OVERHEAD + 8 * mostArguments;
  for (const type of locals.types) bytes += type === "v128" ? 16 : 8;
  return Math.min(Math.max(Math.ceil(bytes / WEIGHT_BYTES), MIN_WEIGHT), MAX_WEIGHT);
}
