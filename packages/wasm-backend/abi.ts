/**
 * What compiled code and the engine agree on. docs/execution.md gives the reasons.
 *
 * Every function in the table takes the budget as its first parameter and gives it back as its last result:
 *
 *     31   30 ........ 16   15   14 ......... 0
 *     sign   steps left    full   stack used
 *
 * A poll subtracts from the steps, a function that calls adds its weight to the stack used until it returns, and one
 * test of the two flag bits covers both. A negative budget that comes back from a call means that the stack is
 * unwinding.
 */
import { ABSENT, type Signature, STATE_ADDRESS, STATE_SIZE, type ValueType } from "../hir/index.ts";

export const STEP_SHIFT = 16;
export const STACK_MASK = 0xffff;
export const STACK_FULL = 0x8000;
export const BUDGET_SPENT = (1 << 31) | STACK_FULL;
export const UNWINDING = -1;

/** Leaves room in 15 bits for a loop to add back the cost of the poll that it is about to repeat. */
export const MAX_STEPS = 30_000;
export const MAX_POLL_COST = 1024;
/** Copying, filling or comparing costs one step for this many bytes, as a power of two. */
export const BYTES_PER_STEP_SHIFT = 6;

/** A function's weight is an estimate of its native frame, in these units. */
export const WEIGHT_BYTES = 16;
export const MIN_WEIGHT = 4;
/** A heavier function could carry out of the budget's lower half. */
export const MAX_WEIGHT = 8192;
/** 384 KiB of Node's 984 KiB, which leaves room for the host, for the compiler at a poll, and for a low estimate. */
export const NATIVE_STACK_WEIGHT = (384 * 1024) / WEIGHT_BYTES;

export const PAGE_BYTES = 65_536;

/** Fixed addresses. The first page is never used, so a write through a null pointer breaks nothing. */
export const Address = {
  /** An `i64`: the next free address of the running fiber's slot stack, and above it the bytes left in its segment. */
  stack: 0x1_0000,
  /** Where the next unwinding function writes its frame. */
  unwindCursor: 0x1_0008,
  /** The guest fiber that is running, or 0 for the root. While there is one, the root's `stack` waits in `rootStack`. */
  fiber: 0x1_000c,
  rootStack: 0x1_0010,
  /** The value that goes with a `Signal`, or that a fiber has returned. */
  passed: 0x1_0018,
  /** Where the trace of the error being raised starts: here (0), in a fiber that it has failed, or `RAISED_BY_HOST`. */
  raisedIn: 0x1_0020,
  /** 0, or the number of the host function's call that has native guest frames under it. */
  hiddenBy: 0x1_0024,
  depthLimit: 0x1_0028,
  /** When `runFiber` returns a signal, the frames that the fiber has yet to keep go from here to `unwindCursor`. */
  captured: 0x1_002c,
  /** The slots of two of the runtime's actions, which grow a guest fiber's stacks: (stacks, bytes) and (link, bytes). */
  makeRoom: 0x1_0030,
  addSegment: 0x1_0034,
  /** 0, or the start of captured frames that wait just below `unwoundEnd` while their fiber grows. */
  waiting: 0x1_0038,
  /** An `i32`: how many more bytes the memory limit allows. The host keeps the true count, and this tells when to collect. */
  room: 0x1_003c,
  /** The `CodeField` records that the frames of `protect` and of `runFiber` name. */
  catcherCode: 0x1_0040,
  runnerCode: 0x1_0050,
  /** How many calls a limit has ended. Such a call runs no clean-up, so what it marked as under way is stale. */
  stoppedCalls: 0x1_0060,
  /** How often typed functions have been replaced. A copy of one in dynamic code is good while this stays the same. */
  replacements: 0x1_0064,
  /** Results on their way from one saved frame to the next, or the arguments of a failure's message. */
  transfer: 0x1_0100,
  /** Frames land here, innermost first. A saved frame is smaller than its weight, so the native budget bounds them. */
  unwound: 0x1_4000,
  unwoundEnd: STATE_ADDRESS,
  heap: STATE_ADDRESS + STATE_SIZE,
} as const;

/** The distance between values at `Address.transfer`. */
export const TRANSFER_STRIDE = 16;

/** A saved frame is this header and then its values, widest first. Its size is a multiple of 8. */
export const FrameField = {
  /** The address of the `CodeField` that holds the table slot of its resumer. */
  resumer: 0,
  point: 4,
  size: 8,
  values: 16,
} as const;

/**
 * The record of one version of a function. Its address names the version, and is a multiple of its size. A slot is 0
 * until it is compiled. `anchor` is 0, or the address of the word through which a frame keeps its code alive.
 * `wasCaptured` is set when one of its frames goes to a guest fiber, where the host cannot find it.
 */
export const CodeField = { callResumer: 0, loopResumer: 4, anchor: 8, wasCaptured: 12, size: 16 } as const;

/** A function's counters go down, and it asks for promotion when one is negative. */
export const CounterField = { calls: 0, iterations: 4, size: 8 } as const;

/** A fiber's frames fill the addresses from `top` to `end`, innermost first. */
export const FiberField = {
  top: 0,
  end: 4,
  base: 8,
  frameCount: 12,
  /** `Address.stack`, while the fiber is not running. */
  stack: 16,
  /** The same kind of word for its first segment. Each segment is followed by one for the next, or by 0. */
  firstSegment: 24,
  size: 32,
} as const;

/** The start of a fiber in the guest's heap. `stacks` is a `FiberField` record. */
export const GuestFiberField = { status: 4, caller: 8, stacks: 16, size: 48 } as const;

export const FiberStatus = { fresh: 0, suspended: 1, running: 2, done: 3, failed: 4 } as const;

/** Why a guest is unwinding. A catcher or a runner that has been saved is given its signal as its frame's `point`. */
export const Signal = {
  none: 0,
  /** As far as the runner. */
  switching: 1,
  /** As far as the nearest catcher, or else the runner. */
  raising: 2,
  /** The nearest catcher has a handler, which needs the frames. So all are saved, and then it is called on top. */
  toHandler: 3,
  /** That handler has finished. */
  handled: 4,
} as const;

/** The saved frames of `protect`, which is a catcher, and of `runFiber`, which is a runner. `under` is what called it, or 0. */
export const CatcherField = { stack: 16, context: 24, handler: 28, size: 32 } as const;
export const RunnerField = { fiber: 16, under: 20, size: 24 } as const;

/** What `protect` returns after a raise. It is no value. */
export const CAUGHT = ABSENT + 1n;
export const RAISED_BY_HOST = 1;

/** (context, value) → value. An action called on top of saved frames gives its result to the top one. */
export const ACTION_SIGNATURE: Signature = { params: ["i32", "i64"], results: ["i64"] };

export const CONTROL_SERVICES = {
  /** (signal, value) → what its frame is resumed with */
  unwind: { params: ["i32", "i64"], results: ["i64"] },
  /** (action, context, handler or 0) → the action's result, or `CAUGHT` */
  protect: { params: ["i32", "i32", "i32"], results: ["i64"] },
  /** (guest fiber, action or 0, context, value) → a signal, which is `none` if its last frame has returned */
  runFiber: { params: ["i32", "i32", "i32", "i64"], results: ["i32"] },
} satisfies Record<string, Signature>;

export const SLOT_STACK_ALIGNMENT = 16;

/** Besides the budget, a resumer takes its frame. It leaves its function's results at `Address.transfer`. */
export const RESUMER_SIGNATURE: Signature = { params: ["i32"], results: [] };

/** V8 compiles a wrapper for each signature that a module imports, used or not, so most services are padded to one. */
const FOUR_WORDS: Signature = { params: ["i32", "i32", "i32", "i32"], results: ["i32"] };

/** The core module's functions that compiled code imports. */
export const SERVICES = {
  /** (budget, code, point, polls that this call has made in its loops) → budget */
  poll: FOUR_WORDS,
  /** (point, code, budget) */
  fail: FOUR_WORDS,
  /** (code) */
  promote: FOUR_WORDS,
  /** (budget, destination, source or byte, length) → budget, for what costs more steps than the budget holds */
  longCopy: FOUR_WORDS,
  longFill: FOUR_WORDS,
  /** (stack word, bytes, budget) → the word after taking the bytes from a later segment, or a negative one */
  nextSegment: { params: ["i64", "i32", "i32"], results: ["i64"] },
} satisfies Record<string, Signature>;

export type Service = keyof typeof SERVICES;

export const VALUE_BYTES: Record<ValueType, number> = { i32: 4, f32: 4, i64: 8, f64: 8, v128: 16 };

/** Every call that is encoded or linked asks for these two, and nearly always about the same few signatures. */
function remembered<Answer>(find: (signature: Signature) => Answer): (signature: Signature) => Answer {
  const answers = new WeakMap<Signature, Answer>();
  return (signature) => {
    let answer = answers.get(signature);
    if (answer === undefined) {
      answer = find(signature);
      answers.set(signature, answer);
    }
    return answer;
  };
}

export const withBudget = remembered(
  ({ params, results }): Signature => ({ params: ["i32", ...params], results: [...results, "i32"] }),
);

export const signatureKey = remembered(({ params, results }) => `(${params.join(", ")}) -> (${results.join(", ")})`);

export function alignUp(size: number, alignment: number): number {
  return Math.ceil(size / alignment) * alignment;
}
