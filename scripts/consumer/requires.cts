import zyntax = require("zyntax-wasm");

const runtime = new zyntax.ZyntaxRuntime();

runtime.loadModule("calc", "def main() = 6 * 7");
console.log(runtime.call("main"));
