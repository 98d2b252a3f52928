/**
 * The module that each engine instantiates once: the trampoline, and the services that compiled code imports.
 *
 * V8 compiles a wrapper for every signature that a module imports from JavaScript. So the core has one such import,
 * `request`, and other modules import only the core's functions.
 */
import type { Signature, ValueType } from "../../hir/index.ts";
import { Address, FiberField, FrameField, RESUMER_SIGNATURE, SERVICES, withBudget } from "../abi.ts";
import { type Assembler, Op } from "../binary/assembler.ts";
import { ModuleWriter } from "../binary/module-writer.ts";
import { importRenewal } from "./patience.ts";

/** The first argument of `request`. Up to four of the service's own follow it. */
export const Request = {
  poll: 0,
  fail: 1,
  promote: 2,
  /** (address of the link to fill in, bytes, budget) → 0 if there is no memory */
  addSegment: 3,
  /** (slot, budget) → 0 if its function is now compiled */
  compile: 4,
  /** A call from the host has unwound, perhaps with a signal that the host does not know of yet. */
  unwound: 5,
  /** (frame) The trampoline has stopped at it. */
  linkResumer: 6,
  longCopy: 7,
  longFill: 8,
  /** The trampoline has resumed many frames, whose code may have had no poll left in it. */
  checkDeadline: 9,
} as const;

export interface CoreExports {
  /**
   * The trampoline. It returns when the fiber has no frames, when the top one's resumer is not compiled yet, or, with
   * a negative budget, when a frame has unwound.
   */
  resume(budget: number, fiber: number): number;
  /** The resumer of a frame whose one value is a stack word to put back. It passes results on untouched. */
  releaseSlots(budget: number, frame: number): number;
  /** Many times faster than the global's `value`. */
  getBudget(): number;
  setBudget(budget: number): void;
}

/** The requests that only other glue makes. */
export const GLUE_SERVICES = {
  unwound: { params: [], results: [] },
  linkResumer: { params: ["i32"], results: [] },
} satisfies Record<string, Signature>;

/** A power of two. Resuming this many frames takes a hundred times as long as asking the host. */
const FRAMES_PER_CHECK = 512;

const REQUEST_ARGUMENTS = 4;
export const REQUEST: Signature = { params: ["i32", "i32", "i32", "i32", "i32"], results: ["i32"] };

export function encodeCore(): Uint8Array<ArrayBuffer> {
  const writer = new ModuleWriter();
  writer.importMemory();
  writer.importTable();
  writer.importBudget();
  const renewPatience = importRenewal(writer);
  const request = writer.importFunction("request", REQUEST);
  const resumer = withBudget(RESUMER_SIGNATURE);

  const add = (name: string, signature: Signature, locals: ValueType[], write: (code: Assembler) => void): void => {
    writer.export(name, writer.declare(signature));
    writer.define(locals, write);
  };

  const forwarded = { ...SERVICES, ...GLUE_SERVICES };
  for (const name of ["poll", "fail", "promote", "longCopy", "longFill", "unwound", "linkResumer"] as const) {
    const { params, results } = forwarded[name];
    add(name, forwarded[name], [], (code) => {
      code.i32(Request[name]);
      for (let index = 0; index < REQUEST_ARGUMENTS; index++) {
        if (index < params.length) code.get(index);
        else code.i32(0);
      }
      code.call(request);
      if (results.length === 0) code.byte(Op.drop);
    });
  }

  add("nextSegment", SERVICES.nextSegment, ["i32"], (code) => writeNextSegment(code, request));
  add("resume", resumer, ["i32", "i32", "i32", "i32", "i32"], (code) =>
    writeTrampoline(code, writer.type(resumer), request),
  );
  add("releaseSlots", resumer, [], (code) => {
    code.i32(Address.stack);
    code.get(1);
    code.load("i64", FrameField.values);
    code.store("i64");
    code.get(0);
  });
  add("getBudget", { params: [], results: ["i32"] }, [], (code) => code.op(Op.globalGet, 0));
  add("setBudget", { params: ["i32"], results: [] }, [], (code) => {
    code.get(0);
    code.op(Op.globalSet, 0);
    renewPatience(code);
  });
  return writer.finish();
}

/** A segment that was used before is found without the host, so a hot call at a segment's edge stays cheap. */
function writeNextSegment(code: Assembler, request: number): void {
  const [stack, size, budget, link] = [0, 1, 2, 3];

  code.get(stack);
  code.get(stack);
  code.constant("i64", 32);
  code.compute("i64.shr_u");
  code.compute("i64.add");
  code.compute("i32.wrap_i64");
  code.tee(link);
  code.load("i32", 4);
  code.get(size);
  code.compute("i32.lt_s");
  code.if();
  code.i32(Request.addSegment);
  for (const local of [link, size, budget]) code.get(local);
  code.i32(0);
  code.call(request);
  code.compute("i32.eqz");
  code.if();
  code.constant("i64", -1);
  code.byte(Op.return);
  code.end();
  code.end();

  // The word of a usable segment is made non-negative, so that only the host can start an unwinding.
  code.get(link);
  code.load("i64");
  code.get(size);
  code.compute("i64.extend_i32_u");
  code.constant("i64", 1n - (1n << 32n));
  code.compute("i64.mul");
  code.compute("i64.add");
  code.constant("i64", (1n << 63n) - 1n);
  code.compute("i64.and");
}

/** `top` and `end` stay in locals and `top` only rises, so the loop ends whatever a guest writes over its frames. */
function writeTrampoline(code: Assembler, resumerType: number, request: number): void {
  const [budget, fiber, top, end, frame, slot, resumed] = [0, 1, 2, 3, 4, 5, 6];

  code.get(fiber);
  code.load("i32", FiberField.top);
  code.set(top);
  code.get(fiber);
  code.load("i32", FiberField.end);
  code.set(end);

  const done = code.block();
  const next = code.loop();
  code.get(top);
  code.tee(frame);
  code.get(end);
  code.compute("i32.ge_u");
  code.brIf(done);

  code.get(resumed);
  code.computeWith("i32.add", 1);
  code.tee(resumed);
  code.computeWith("i32.and", FRAMES_PER_CHECK - 1);
  code.compute("i32.eqz");
  code.if();
  code.i32(Request.checkDeadline);
  for (let index = 0; index < REQUEST_ARGUMENTS; index++) code.i32(0);
  code.call(request);
  code.byte(Op.drop);
  code.end();

  code.get(frame);
  code.load("i32", FrameField.resumer);
  code.load("i32");
  code.tee(slot);
  code.compute("i32.eqz");
  code.brIf(done);

  code.get(frame);
  code.get(frame);
  code.load("i32", FrameField.size);
  code.compute("i32.add");
  code.tee(top);
  code.get(frame);
  code.compute("i32.le_u");
  code.if();
  code.byte(Op.unreachable);
  code.end();

  code.get(fiber);
  code.get(top);
  code.store("i32", FiberField.top);
  code.get(fiber);
  code.get(fiber);
  code.load("i32", FiberField.frameCount);
  code.computeWith("i32.sub", 1);
  code.store("i32", FiberField.frameCount);

  for (const local of [budget, frame, slot]) code.get(local);
  code.callIndirect(resumerType);
  code.tee(budget);
  code.computeWith("i32.ge_s", 0);
  code.brIf(next);
  code.end();
  code.end();
  code.get(budget);
}
