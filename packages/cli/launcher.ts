#!/usr/bin/env node
/**
 * The `zyntax` executable. It loads the bundled command as CommonJS with V8's code cache, which the build stores
 * beside each file. That skips Node's ES module loader, and the parsing and compiling of our own compiler.
 */
import { loadCached } from "./code-cache.ts";
import type * as Cli from "./index.ts";

const { main } = loadCached(
  process.getBuiltinModule("node:path").join(import.meta.dirname, "cli", "main.cjs"),
) as typeof Cli;

// All output is written synchronously, so nothing is lost by leaving at once.
void main(process.argv.slice(2)).then((status) => process.exit(status));
