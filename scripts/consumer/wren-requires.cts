import zyntax = require("zyntax-wasm");
import wren = require("zyntax-wasm/wren");

const vm = new wren.WrenVM();

console.log(vm.interpret("var"), vm.lastError instanceof zyntax.CompileError);
