#!/usr/bin/env node
/** The `zyntax` executable. It is CommonJS, which skips Node's ES module loader. */
import { loadBundled } from "../platform/code-cache.ts";
import type * as Cli from "./index.ts";
import { compileTuned } from "./v8-tuning.ts";

const { main } = loadBundled("cli", compileTuned) as typeof Cli;

// All output is written synchronously, so nothing is lost by leaving at once.
void main(process.argv.slice(2)).then((status) => process.exit(status));
