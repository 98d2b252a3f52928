// Reports the mean time of one more runtime with Lua ready or, given wasmoon's folder, of one more of its engines.
import { writeSync } from "node:fs";
import { createRequire } from "node:module";

const COUNT = 100;
const SOURCE = "x = 1";

async function ours() {
  const { ZyntaxRuntime } = await import("zyntax-wasm");
  return () => {
    const runtime = new ZyntaxRuntime();
    runtime.loadModule("lua", SOURCE);
    runtime.dispose();
  };
}

function wasmoon(folder) {
  const { LuaFactory } = createRequire(import.meta.url)(folder);
  const factory = new LuaFactory();
  return async () => {
    const engine = await factory.createEngine();
    engine.doStringSync(SOURCE);
    engine.global.close();
  };
}

const makeOne = process.argv[2] === undefined ? await ours() : wasmoon(process.argv[2]);
await makeOne();

const start = performance.now();
for (let made = 0; made < COUNT; made++) await makeOne();
writeSync(3, String((performance.now() - start) / COUNT));
