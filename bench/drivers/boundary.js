// Makes one kind of call many times, and reports the nanoseconds that each takes on descriptor 3.
import { writeSync } from "node:fs";
import { ZyntaxRuntime } from "zyntax-wasm";

const CALLS = 1_000_000;
const BATCHES = 20;

const runtime = new ZyntaxRuntime();
runtime.registerFunction("hostAdd", "(i32, i32) -> i32", (a, b) => a + b);
runtime.loadModuleWithExports("calc", "def calcAdd(a, b) = a + b", ["calcAdd"]);
runtime.loadModuleFile(`${import.meta.dirname}/boundary.zig`);

const add = runtime.getFunction("add");
const length = runtime.getFunction("length");

function repeat(step) {
  let total = 0;
  for (let call = 0; call < CALLS; call++) total = step(total);
  return total;
}

// Each returns the number of calls that it made.
const batch = {
  "host-to-guest": () => repeat((total) => add(total, 1)),
  "host-to-guest-by-name": () => repeat((total) => runtime.call("add", [total, 1])),
  "host-to-guest-string": () => repeat((total) => total + length("hello, world") / 12),
  "guest-to-host": () => runtime.call("callHost", [CALLS]),
  "guest-to-guest": () => runtime.call("callCalc", [CALLS]),
}[process.argv[2]];

let best = Infinity;

for (let round = 0; round < BATCHES; round++) {
  const start = process.hrtime.bigint();
  const made = batch();

  best = Math.min(best, Number(process.hrtime.bigint() - start) / CALLS);
  if (made !== CALLS) console.log(`counted ${made} calls`);
}

writeSync(3, String(best));
