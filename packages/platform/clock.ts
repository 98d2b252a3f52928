/** Milliseconds on a clock that never goes back, from an arbitrary start. */
export function now(): number {
  // The global `performance` would load all of perf_hooks.
  return process.uptime() * 1000;
}

/** Milliseconds since the Unix epoch. */
export function wallClock(): number {
  return Date.now();
}

/** Blocks the thread. */
export function sleep(milliseconds: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
}

/** Taken now, since a test's fake timers would otherwise stop every guest for good. */
const { setImmediate } = globalThis;

/** Calls back once the event loop has run its timers and its I/O. */
export function nextTurn(callback: () => void): void {
  setImmediate(callback);
}
