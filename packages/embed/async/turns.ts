/**
 * Shares the thread between suspendable calls and the event loop. In each turn of the loop, all such calls together run
 * for `TURN_MS`, and the rest queue for the next. That holds across runtimes, since they have one loop, and for a guest
 * whose promises are all settled already, which would otherwise run on microtasks alone.
 */
import { nextTurn, now } from "../../platform/index.ts";

/** Short beside a frame or a timer, and long beside the cost of suspending. */
const TURN_MS = 4;
/** However many calls there are, each gets this much for what it costs to resume it. */
const MIN_SLICE_MS = 0.1;

export type Runner = (sliceMs: number) => void;

/** In the order of arrival. */
const queue = new Set<Runner>();
/** Undefined until something runs in this turn. */
let turnEnd: number | undefined;

/** For a call that starts now, whatever else is waiting. */
export function firstSlice(): number {
  return Math.max(timeLeft(), MIN_SLICE_MS);
}

/** Runs it now if this turn has time for it. */
export function runSoon(runner: Runner): void {
  const left = timeLeft();
  if (left > 0 && queue.size === 0) runner(Math.max(left, MIN_SLICE_MS));
  else queue.add(runner);
}

export function runLater(runner: Runner): void {
  timeLeft();
  queue.add(runner);
}

export function withdraw(runner: Runner): void {
  queue.delete(runner);
}

/** The first use in a turn also arranges for the next. */
function timeLeft(): number {
  const time = now();
  if (turnEnd === undefined) {
    turnEnd = time + TURN_MS;
    nextTurn(takeTurn);
  }
  return turnEnd - time;
}

function takeTurn(): void {
  turnEnd = undefined;

  for (const runner of queue) {
    const left = timeLeft();
    if (left <= 0) return;

    const share = Math.max(left / queue.size, MIN_SLICE_MS);
    queue.delete(runner);
    runner(share);
  }
}
