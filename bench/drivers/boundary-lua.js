// Makes one kind of call to or from Lua many times, and reports the nanoseconds that each takes on descriptor 3.
// With a folder after the case's name, it uses the wasmoon that is installed there.
import { readFileSync, writeSync } from "node:fs";
import { createRequire } from "node:module";
import { ZyntaxRuntime } from "zyntax-wasm";

/** A batch grows until it takes this long, and the best counts. It is short, so that some escape other processes. */
const BATCH_NS = 1e6;
const BATCHES = 250;
const LIMITS = { fuel: 1e12, timeMs: 60_000 };

const [, , name, wasmoonFolder] = process.argv;
const source = readFileSync(new URL("boundary.lua", import.meta.url), "utf8");
const hostFunctions = {
  hostAdd: (a, b) => a + b,
  hostLength: (text) => text.length,
  hostArea: (box) => box.width * box.height,
};

function startZyntax() {
  const runtime = new ZyntaxRuntime({ symbols: hostFunctions, limits: name.endsWith("-limited") ? LIMITS : {} });
  runtime.registerFunction("declaredAdd", "(i32, i32) -> i32", hostFunctions.hostAdd);
  runtime.loadModuleWithExports("zig", "pub fn zigAdd(a: i32, b: i32) i32 { return a + b; }", ["zigAdd"]);
  runtime.loadModule("lua", source);
  return { get: (path) => runtime.getFunction(path), call: (path, args) => runtime.call(path, args) };
}

async function startWasmoon() {
  const { LuaFactory } = createRequire(import.meta.url)(wasmoonFolder);
  const engine = await new LuaFactory().createEngine();
  const globals = { ...hostFunctions, declaredAdd: hostFunctions.hostAdd };
  for (const [path, callback] of Object.entries(globals)) engine.global.set(path, callback);
  engine.doStringSync(source);
  return { get: (path) => engine.global.get(path), call: (path, args) => engine.global.call(path, ...args)[0] };
}

const lua = wasmoonFolder === undefined ? startZyntax() : await startWasmoon();

/** `step` makes one call of `fn`, and adds one to the total if the answer is right. */
const repeating = (fn, step) => (count) => {
  let total = 0;
  for (let call = 0; call < count; call++) total = step(fn, total);
  return total;
};

// Each gives a function that makes so many calls, and returns their number.
const batch = {
  "to-lua": () => repeating(lua.get("add"), (add, total) => add(total, 1)),
  "to-lua-by-name": () => repeating(lua.call, (call, total) => call("add", [total, 1])),
  "to-lua-kept": () => repeating(lua.get("adder")(), (add, total) => add(total, 1)),
  "to-lua-string": () => repeating(lua.get("length"), (length, total) => total + length("hello, world") / 12),
  "to-lua-object": () => repeating(lua.get("area"), (area, total) => total + area({ width: 1, height: 1 })),
  "string-result": () => repeating(lua.get("greeting"), (greeting, total) => total + greeting().length / 12),
  "object-result": () => repeating(lua.get("square"), (square, total) => total + square(1).height),
  "from-lua": () => lua.get("callHost"),
  "from-lua-declared": () => lua.get("callDeclared"),
  "from-lua-string": () => lua.get("passString"),
  "from-lua-object": () => lua.get("passObject"),
  "lua-to-lua": () => lua.get("callLua"),
  "lua-to-zig": () => lua.get("callZig"),
}[name.replace("-limited", "")]();

let best = Infinity;

for (let count = 100, round = 0; round < BATCHES; round++) {
  const start = process.hrtime.bigint();
  const made = batch(count);
  const elapsed = Number(process.hrtime.bigint() - start);

  if (made !== count) console.log(`counted ${made} of ${count} calls`);
  best = Math.min(best, elapsed / count);
  if (elapsed < BATCH_NS) count *= 2;
}

writeSync(3, String(best));
