// Runs a WASI program in Node, and reports the time from its bytes to its end on descriptor 3.
const { readFileSync, writeSync } = require("node:fs");
const { WASI } = require("node:wasi");

const wasi = new WASI({ version: "preview1", returnOnExit: true });
const start = process.hrtime.bigint();
const compiled = new WebAssembly.Module(readFileSync(process.argv[2]));

process.exitCode = wasi.start(new WebAssembly.Instance(compiled, wasi.getImportObject()));
writeSync(3, String(Number(process.hrtime.bigint() - start) / 1e6));
