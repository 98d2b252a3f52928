/**
 * The command has its process to itself, and so can tell V8 what a library should not.
 *
 * V8 optimises a JavaScript function after about 0.2 ms of running, and takes tens of milliseconds of another core over
 * it. Our compiler is hundreds of such functions that then fall idle, while the guest's code waits in the same queue.
 */
const PATIENT = "--ticks-before-optimization=100 --max-bytecode-size-for-early-opt=0";
const AS_BUILT = "--ticks-before-optimization=3 --max-bytecode-size-for-early-opt=81";

/** A program that loads one of these goes on compiling small functions while it runs. */
const COMPILES_AS_IT_RUNS = /(dynamic|optimizers)\.cjs$/;

let isPatient = false;

function setFlags(flags: string): void {
  process.getBuiltinModule("node:v8").setFlagsFromString(flags);
}

/** Later versions of V8 count in other ways, and print an error for a flag that they lack. */
function delayOptimization(): void {
  if (isPatient || !process.versions.v8.startsWith("11.3.")) return;
  isPatient = true;
  setFlags(PATIENT);
}

/** V8 accepts a code cache only under the flags that made it. */
export function withBuiltFlags<Result>(act: () => Result): Result {
  if (!isPatient) return act();

  setFlags(AS_BUILT);
  try {
    return act();
  } finally {
    setFlags(PATIENT);
  }
}

/** Compiles a file of the bundle. */
export function compileTuned<Script>(file: string, compile: () => Script): Script {
  const script = withBuiltFlags(compile);
  if (COMPILES_AS_IT_RUNS.test(file)) delayOptimization();
  return script;
}
