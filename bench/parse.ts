/** Times the generated Zig parser on one file: `npx tsx bench/parse.ts FILE.zig`. */
import zig from "../generated/zig.js";
import { LanguageGrammar } from "../packages/peg/index.ts";
import { now, readText } from "../packages/platform/index.ts";

/** Enough for V8 to have optimised the parser. */
const WARM_RUNS = 30;

const path = process.argv[2];
if (path === undefined) {
  console.error("usage: npx tsx bench/parse.ts FILE.zig");
  process.exit(64);
}

const text = readText(path);
const grammar = LanguageGrammar.fromGenerated(zig);

function time(): number {
  const start = now();
  grammar.parse(text);
  return now() - start;
}

const first = time();
const warm = Math.min(...Array.from({ length: WARM_RUNS }, time));
console.log(`${Math.round(text.length / 1000)} KB: first parse ${first.toFixed(1)} ms, warm ${warm.toFixed(1)} ms`);
