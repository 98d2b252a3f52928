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
