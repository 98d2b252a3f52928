import { readFileSync } from "node:fs";
import { ZyntaxRuntime } from "zyntax-wasm";

const BUILTINS = readFileSync(`${import.meta.dirname}/builtins.zig`, "utf8");

/** Named scripts in the language of one grammar, which can import the application's built-ins. */
export class ScriptEngine {
  #runtime = new ZyntaxRuntime({ languages: [], symbols: { host_print: (text) => console.log(text) } });

  constructor(grammar) {
    this.#runtime.registerGrammar("script", grammar);
    this.#runtime.addImportResolver((path) => (path === "builtins" ? BUILTINS : undefined));
  }

  loadScript(name, source) {
    this.#runtime.loadModule("script", source, { name });
  }

  callFunction(name, args) {
    return this.#runtime.call(name, args);
  }

  eval(expression) {
    return this.#runtime.eval("script", expression);
  }
}
