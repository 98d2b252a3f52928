// Runs a Lua program, and reports on descriptor 3 its milliseconds and the size that the linear memory has reached.
import { writeSync } from "node:fs";
import { ZyntaxRuntime } from "zyntax-wasm";

const [file, ...args] = process.argv.slice(2);
const runtime = new ZyntaxRuntime();

// This also starts the language, which is no part of the time.
runtime.loadModule("lua", `arg = { ${args.map((each) => JSON.stringify(each))} }`);

const start = performance.now();
runtime.loadModuleFile(file);
writeSync(3, JSON.stringify({ ms: performance.now() - start, bytes: runtime.memoryUsage().memoryBytes }));
