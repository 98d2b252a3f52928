/** Makes errors of failures. */
import { type Frame, isStackOverflow, LimitError, RuntimeError, ZyntaxError } from "../../../diagnostics/index.ts";
import type { FailurePoint } from "../../../wasm-backend/index.ts";
import type { GuestMemory } from "../link/memory.ts";
import { readTransfer } from "../raw-values.ts";
import { frameOf, someCall } from "./traces.ts";

/** The length of `{s}` comes from the guest, and must not decide how much the host allocates. */
const MAX_QUOTED_BYTES = 64 * 1024;

const OUTSIDE_MEMORY = "a pointer is outside the guest's memory";

const TRAP_MESSAGES: [RegExp, string][] = [
  [/memory access out of bounds/, OUTSIDE_MEMORY],
  [/table index|signature mismatch|null function/, "called a function pointer that is null, stale or of another type"],
  [/^unreachable/, "reached code that cannot be reached"],
];

export function failureError(memory: GuestMemory, point: FailurePoint): RuntimeError {
  const values = readTransfer(memory.view, point.argumentTypes);
  let next = 0;

  const message = String(point.message).replace(/\{([uis])\}/g, (placeholder, kind) => {
    const value = values[next++];
    if (value === undefined) return placeholder;
    if (kind === "i") return String(value);
    if (kind === "u") return String(typeof value === "bigint" ? BigInt.asUintN(64, value) : value >>> 0);

    const start = Number(value) >>> 0;
    const length = Math.min(Number(values[next++]) >>> 0, MAX_QUOTED_BYTES);
    return new TextDecoder().decode(memory.bytes.subarray(start, start + length));
  });

  const frames: Frame[] = [];
  someCall(point.site, (site) => {
    frames.push(frameOf(site));
    return false;
  });
  return new RuntimeError(message, { frames });
}

/** What a host function threw, as the guest's failure. */
export function hostError(thrown: unknown): RuntimeError {
  if (thrown instanceof RuntimeError) return thrown;
  if (isStackOverflow(thrown)) return nativeStackError();
  return new RuntimeError(describe(thrown), { cause: thrown });
}

/** What came out of WebAssembly as an exception. The native frames are gone, so it has no trace of them. */
export function escapedError(thrown: unknown, memory: GuestMemory): unknown {
  if (thrown instanceof ZyntaxError) return thrown;
  if (isStackOverflow(thrown)) return nativeStackError();
  if (!(thrown instanceof WebAssembly.RuntimeError)) return memory.patience.isWary ? damagedMemory(thrown) : thrown;
  if (memory.patience.isSpent) return damagedMemory(thrown);

  const known = TRAP_MESSAGES.find(([pattern]) => pattern.test(thrown.message));
  return new RuntimeError(known?.[1] ?? thrown.message);
}

function damagedMemory(cause: unknown): RuntimeError {
  return new RuntimeError("the guest has overwritten the runtime's memory", { cause });
}

export function outsideMemory(): RuntimeError {
  return new RuntimeError(OUTSIDE_MEMORY);
}

export function noRoomForStack(): LimitError {
  return new LimitError("stack", "stack overflow: the memory limit leaves no room for more");
}

function nativeStackError(): LimitError {
  return new LimitError("stack", "stack overflow: the host's own stack is full");
}

function describe(thrown: unknown): string {
  if (thrown instanceof Error) return thrown.message;
  return typeof thrown === "object" && thrown !== null ? "a host function threw an object" : String(thrown);
}
