// The least that a host can do with Lua: import the library and run a script.
import { ZyntaxRuntime } from "zyntax-wasm";

new ZyntaxRuntime().loadModuleFile(process.argv[2]);
