// Loads a program through the library, and reports the time that its `main` takes on descriptor 3.
import { writeSync } from "node:fs";
import { ZyntaxRuntime } from "zyntax-wasm";

const [file, tier] = process.argv.slice(2);
const runtime = new ZyntaxRuntime({ tier });

runtime.loadModuleFile(file);

const start = process.hrtime.bigint();
runtime.call("main");
writeSync(3, String(Number(process.hrtime.bigint() - start) / 1e6));
