// Runs a Lua file with wasmoon, which the benchmark has installed in the folder that is given first.
const [, , folder, file] = process.argv;
const { LuaFactory } = require(folder);
const source = process.getBuiltinModule("node:fs").readFileSync(file, "utf8");

void new LuaFactory().createEngine().then((engine) => engine.doStringSync(source));
