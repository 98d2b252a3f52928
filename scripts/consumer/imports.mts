import { LanguageGrammar, TieredRuntime } from "zyntax-wasm";
import zig from "zyntax-wasm/languages/zig";

const runtime = new TieredRuntime({ languages: [zig] });
const calc = decodeURIComponent(new URL(import.meta.resolve("zyntax-wasm/grammars/calc.zyn")).pathname);

runtime.loadModule("zig", "pub fn square(x: i32) i32 { return x * x; }");
await runtime.optimizeFunctionAsync("square", "optimized");

console.log(runtime.call("square", [7]), runtime.getFunctionTier("square"), LanguageGrammar.compileZynFile(calc).name);
