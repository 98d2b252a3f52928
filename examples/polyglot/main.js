// JavaScript calls calc, which calls Zig, which calls back into JavaScript.
import { ZyntaxRuntime } from "zyntax-wasm";

const runtime = new ZyntaxRuntime({ limits: { timeMs: 10_000 } });

runtime.registerFunction("report", (label, value) => console.log(`${label}: ${value.toFixed(2)}`));
runtime.loadModuleFile(`${import.meta.dirname}/physics.zig`);
runtime.exportFunction("fallTime");
runtime.loadModuleFile(`${import.meta.dirname}/rules.calc`);

const seconds = runtime.call("delay", [100, 0.02]);

console.log(`air delays a fall of 100 m by ${seconds.toFixed(2)} s`);
