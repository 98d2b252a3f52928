// Runs guest.js where no thread can start. The runtime then warns, and keeps the code of its own passes.
process.getBuiltinModule("node:worker_threads").Worker = class {
  constructor() {
    throw new Error("threads are switched off");
  }
};
console.warn = () => {};

await import("./guest.js");
