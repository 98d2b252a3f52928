// The least that a host can do: import the library, load a script and call it.
import { ZyntaxRuntime } from "zyntax-wasm";

const runtime = new ZyntaxRuntime();
runtime.loadModuleFile(process.argv[2]);
process.getBuiltinModule("node:fs").writeSync(1, `${runtime.call("main")}\n`);
