// An application's own scripting layer, over a grammar that it chooses. One that was saved opens with `load`.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { LanguageGrammar } from "zyntax-wasm";
import { ScriptEngine } from "./script-engine.js";

const grammar = LanguageGrammar.compileZynFile(fileURLToPath(import.meta.resolve("zyntax-wasm/grammars/zig.zyn")));
const engine = new ScriptEngine(grammar);

engine.loadScript("math", readFileSync(`${import.meta.dirname}/math.zig`, "utf8"));
engine.callFunction("announce");

console.log(`5! = ${engine.callFunction("factorial", [5])}`);
console.log(`10 + 20 * 2 = ${engine.eval("10 + 20 * 2")}`);
console.log(`6! = ${engine.eval("factorial(6)")}`);
