import { RuntimeError } from "zyntax-wasm";
import { WrenVM } from "zyntax-wasm/wren";

const vm = new WrenVM({
  writeFn: (_, text) => console.log(text.trimEnd()),
  bindForeignMethodFn: () => (vm) => vm.setSlotDouble(0, 6 * vm.getSlotDouble(1)),
});

const result = vm.interpret("class Six {\n foreign static times(n)\n}\nSystem.print(Six.times(7))\nSix.times(null)");
console.log(result, vm.lastError instanceof RuntimeError);
