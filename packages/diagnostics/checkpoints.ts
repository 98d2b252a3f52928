/**
 * Lets a deadline stop the compiler. Each stage calls `checkpoint` as it goes, and whoever has a deadline sets a watch
 * that throws. Compiling is synchronous, so one watch serves the process, and no stage has to pass it on.
 */

/** It is told how many checkpoints have been passed since it last looked, and throws to stop the work. */
export type Watch = ((passed: number) => void) | undefined;

/** A checkpoint stands for a token, a node or an instruction. This many take well under a millisecond. */
const CHECKPOINTS_PER_LOOK = 256;

let watch: Watch;
let untilLook = CHECKPOINTS_PER_LOOK;

export function checkpoint(): void {
  if (--untilLook < 0) checkpointNow();
}

/** For a place between two large pieces of work. */
export function checkpointNow(): void {
  const passed = CHECKPOINTS_PER_LOOK - untilLook;
  untilLook = CHECKPOINTS_PER_LOOK;
  watch?.(passed);
}

/** Gives the watch that it replaces, which the caller puts back. */
export function setWatch(next: Watch): Watch {
  const previous = watch;
  watch = next;
  return previous;
}

/** For compiling that the runtime cannot do without. */
export function unwatched<Result>(body: () => Result): Result {
  const outer = setWatch(undefined);
  try {
    return body();
  } finally {
    setWatch(outer);
  }
}
