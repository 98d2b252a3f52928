/**
 * The module through which guests raise, catch and switch without the host. `unwind` starts an unwinding, and `protect`
 * and `runFiber` end one that is meant for them. Any other unwinding saves their frames like all the rest.
 *
 * While a guest's unwinding is under way the budget's global holds the steps that were left, and a `Signal` in place of
 * the stack used. During one of the host's it is negative.
 */
import type { Signature, ValueType } from "../../hir/index.ts";
import {
  ACTION_SIGNATURE,
  Address,
  CAUGHT,
  CatcherField,
  CONTROL_SERVICES,
  FiberField,
  FrameField,
  GuestFiberField,
  RESUMER_SIGNATURE,
  RunnerField,
  Signal,
  STACK_MASK,
  UNWINDING,
  withBudget,
} from "../abi.ts";
import { type Assembler, Op } from "../binary/assembler.ts";
import { ModuleWriter } from "../binary/module-writer.ts";
import { GLUE_SERVICES } from "./core.ts";

export type ControlExport = keyof typeof CONTROL_SERVICES | "resumeCatcher" | "resumeRunner";

/** The native frame of `protect`, or those of `runFiber` and the trampoline. */
const WEIGHT = 8;

const BUDGET = 0;
const RESUMER = withBudget(RESUMER_SIGNATURE);
/** (budget, fiber, stack used by the caller, signal, the caller's fiber or 0) → (signal, budget) */
const STEP: Signature = { params: ["i32", "i32", "i32", "i32", "i32"], results: ["i32", "i32"] };

export function encodeControl(): Uint8Array<ArrayBuffer> {
  const writer = new ModuleWriter();
  writer.importMemory();
  writer.importTable();
  writer.importBudget();
  const resume = writer.importFunction("resume", RESUMER);
  const linkResumer = writer.importFunction("linkResumer", GLUE_SERVICES.linkResumer);
  const action = writer.type(withBudget(ACTION_SIGNATURE));

  const step = writer.declare(STEP);
  writer.define([], (code) => writeStep(code, resume, linkResumer));

  const add = (
    name: ControlExport,
    signature: Signature,
    locals: ValueType[],
    write: (code: Assembler) => void,
  ): void => {
    writer.export(name, writer.declare(signature));
    writer.define(locals, write);
  };
  const { unwind, protect, runFiber } = CONTROL_SERVICES;
  add("unwind", withBudget(unwind), [], writeUnwind);
  add("protect", withBudget(protect), ["i64", "i32", "i32"], (code) => writeProtect(code, action));
  add("resumeCatcher", RESUMER, [], writeResumeCatcher);
  add("runFiber", withBudget(runFiber), ["i32", "i32"], (code) => writeRunFiber(code, action, step));
  add("resumeRunner", RESUMER, [], (code) => writeResumeRunner(code, step));
  return writer.finish();
}

function writeUnwind(code: Assembler): void {
  const [signal, value] = [1, 2];

  storeAt(code, Address.passed, "i64", () => code.get(value));
  storeAt(code, Address.unwindCursor, "i32", () => code.i32(Address.unwound));
  code.get(BUDGET);
  withStackOf(code, signal);
  code.op(Op.globalSet, 0);
  code.get(value);
  code.i32(UNWINDING);
}

function writeProtect(code: Assembler, action: number): void {
  const [body, context, handler, stack, after, frame] = [1, 2, 3, 4, 5, 6];
  const hasSignal = (signal: number): void => {
    code.get(after);
    code.computeWith("i32.and", STACK_MASK);
    code.computeWith("i32.eq", signal);
  };

  loadAt(code, Address.stack, "i64");
  code.set(stack);
  code.get(BUDGET);
  code.computeWith("i32.add", WEIGHT);
  code.get(context);
  code.constant("i64", 0);
  code.get(body);
  code.callIndirect(action);
  code.set(after);

  // The result waits on the operand stack, under the rest.
  const returned = code.block();
  code.get(after);
  code.computeWith("i32.ge_s", 0);
  code.brIf(returned);

  const passOn = code.block();
  code.op(Op.globalGet, 0);
  code.set(after);
  hasSignal(Signal.raising);
  code.if();
  code.get(handler);
  code.if();
  code.get(after);
  code.computeWith("i32.add", Signal.toHandler - Signal.raising);
  code.op(Op.globalSet, 0);
  code.br(passOn);
  code.end();
  code.end();

  hasSignal(Signal.raising);
  hasSignal(Signal.handled);
  code.compute("i32.or");
  code.if();
  storeAt(code, Address.stack, "i64", () => code.get(stack));
  code.constant("i64", CAUGHT);
  code.get(after);
  withStackOf(code, BUDGET);
  code.byte(Op.return);
  code.end();
  code.end();

  beginFrame(code, frame, Address.catcherCode, CatcherField.size);
  storeField(code, frame, CatcherField.stack, "i64", stack);
  storeField(code, frame, CatcherField.context, "i32", context);
  storeField(code, frame, CatcherField.handler, "i32", handler);
  code.constant("i64", 0);
  code.i32(UNWINDING);
  code.byte(Op.return);
  code.end();

  code.get(after);
  code.computeWith("i32.sub", WEIGHT);
}

/** Unless the frame has a signal, the body's result passes through untouched. */
function writeResumeCatcher(code: Assembler): void {
  const frame = 1;

  loadField(code, frame, FrameField.point, "i32");
  code.if();
  storeAt(code, Address.stack, "i64", () => loadField(code, frame, CatcherField.stack, "i64"));
  storeAt(code, Address.transfer, "i64", () => code.constant("i64", CAUGHT));
  code.end();
  code.get(BUDGET);
}

function writeRunFiber(code: Assembler, action: number, step: number): void {
  const [fiber, slot, context, value, inner, under] = [1, 2, 3, 4, 5, 6];

  loadAt(code, Address.fiber, "i32");
  code.set(under);
  pushStackHome(code, under);
  loadAt(code, Address.stack, "i64");
  code.store("i64");
  storeAt(code, Address.stack, "i64", () => loadField(code, fiber, GuestFiberField.stacks + FiberField.stack, "i64"));
  storeAt(code, Address.fiber, "i32", () => code.get(fiber));

  code.get(BUDGET);
  code.computeWith("i32.add", WEIGHT);
  code.set(inner);
  code.get(slot);
  code.if();
  for (const local of [inner, context, value, slot]) code.get(local);
  code.callIndirect(action);
  code.set(inner);
  code.set(value);
  code.end();
  storeAt(code, Address.transfer, "i64", () => code.get(value));

  for (const local of [inner, fiber, BUDGET]) code.get(local);
  code.i32(Signal.none);
  code.get(under);
  code.call(step, true);
}

/** The frames above have returned to the fiber's own, unless the host has captured them and left a signal. */
function writeResumeRunner(code: Assembler, step: number): void {
  const frame = 1;

  code.i32(Address.transfer);
  code.get(BUDGET);
  loadField(code, frame, RunnerField.fiber, "i32");
  code.get(BUDGET);
  loadField(code, frame, FrameField.point, "i32");
  loadField(code, frame, RunnerField.under, "i32");
  code.call(step);
  code.set(BUDGET);
  code.store("i32");
  code.get(BUDGET);
}

/** Runs a fiber's saved frames until there are none or there is a signal, and then goes back to its caller's slot stack. */
function writeStep(code: Assembler, resume: number, linkResumer: number): void {
  const [fiber, outer, signal, under] = [1, 2, 3, 4];
  const stacksField = (field: number): void => loadField(code, fiber, GuestFiberField.stacks + field, "i32");
  const breakIfUnwinding = (label: number): void => {
    code.get(BUDGET);
    code.computeWith("i32.lt_s", 0);
    code.brIf(label);
  };

  const leave = code.block();
  code.get(signal);
  code.brIf(leave);

  const unwinding = code.block();
  const again = code.loop();
  breakIfUnwinding(unwinding);
  code.get(BUDGET);
  code.get(fiber);
  code.computeWith("i32.add", GuestFiberField.stacks);
  code.call(resume);
  code.set(BUDGET);
  breakIfUnwinding(unwinding);

  stacksField(FiberField.top);
  stacksField(FiberField.end);
  code.compute("i32.lt_u");
  code.if();
  stacksField(FiberField.top);
  code.call(linkResumer);
  code.br(again);
  code.end();
  storeAt(code, Address.passed, "i64", () => loadAt(code, Address.transfer, "i64"));
  code.br(leave);
  code.end();
  code.end();

  code.op(Op.globalGet, 0);
  code.tee(BUDGET);
  code.computeWith("i32.lt_s", 0);
  code.if();
  beginFrame(code, outer, Address.runnerCode, RunnerField.size);
  storeField(code, outer, RunnerField.fiber, "i32", fiber);
  storeField(code, outer, RunnerField.under, "i32", under);
  code.i32(Signal.none);
  code.i32(UNWINDING);
  code.byte(Op.return);
  code.end();

  code.get(BUDGET);
  code.computeWith("i32.and", STACK_MASK);
  code.set(signal);
  storeAt(code, Address.captured, "i32", () => code.i32(Address.unwound));
  code.end();

  code.get(fiber);
  loadAt(code, Address.stack, "i64");
  code.store("i64", GuestFiberField.stacks + FiberField.stack);
  storeAt(code, Address.stack, "i64", () => {
    pushStackHome(code, under);
    code.load("i64");
  });
  storeAt(code, Address.fiber, "i32", () => code.get(under));
  code.get(signal);
  code.get(BUDGET);
  withStackOf(code, outer);
}

/** Where the stack word of the fiber in a local, or of the root, waits while another runs. */
function pushStackHome(code: Assembler, fiber: number): void {
  code.get(fiber);
  code.computeWith("i32.add", GuestFiberField.stacks + FiberField.stack);
  code.i32(Address.rootStack);
  code.get(fiber);
  code.byte(Op.select);
}

/** Appends a frame with no signal to the unwound ones, and leaves its address in the local `frame`. */
function beginFrame(code: Assembler, frame: number, resumer: number, size: number): void {
  storeAt(code, Address.unwindCursor, "i32", () => {
    loadAt(code, Address.unwindCursor, "i32");
    code.tee(frame);
    code.computeWith("i32.add", size);
  });
  for (const [field, word] of [
    [FrameField.resumer, resumer],
    [FrameField.size, size],
  ]) {
    code.get(frame);
    code.constant("i64", word);
    code.store("i64", field);
  }
}

/** Replaces the lower half of the budget on the operand stack with that of a local. */
function withStackOf(code: Assembler, local: number): void {
  code.computeWith("i32.and", ~STACK_MASK);
  code.get(local);
  code.computeWith("i32.and", STACK_MASK);
  code.compute("i32.or");
}

function loadAt(code: Assembler, address: number, type: ValueType): void {
  code.i32(address);
  code.load(type);
}

function storeAt(code: Assembler, address: number, type: ValueType, pushValue: () => void): void {
  code.i32(address);
  pushValue();
  code.store(type);
}

function loadField(code: Assembler, base: number, field: number, type: ValueType): void {
  code.get(base);
  code.load(type, field);
}

function storeField(code: Assembler, base: number, field: number, type: ValueType, local: number): void {
  code.get(base);
  code.get(local);
  code.store(type, field);
}
