/** Writes generated/: the reader of `.zyn` files, and then with it a parser for each grammar in grammars/. */
import { mkdirSync, readdirSync } from "node:fs";
import { basename } from "node:path";
import peggy from "peggy";
import { GrammarError, Source } from "../packages/diagnostics/index.ts";
import { packagePath, readText, writeWhole } from "../packages/platform/index.ts";

const READER_DECLARATIONS = `export interface PeggyError extends SyntaxError {
  expected: { text?: string; parts?: (string | string[])[]; description?: string }[] | null;
  location: { start: { offset: number } };
}
export function parse(text: string): unknown;
`;

const PARSER_DECLARATIONS = `import type { GeneratedGrammar } from "../packages/peg/index.ts";
declare const grammar: GeneratedGrammar;
export default grammar;
`;

function read(path: string): string {
  return readText(packagePath(path));
}

function writeModule(name: string, code: string, declarations: string): void {
  writeWhole(packagePath(`generated/${name}.js`), code);
  writeWhole(packagePath(`generated/${name}.d.ts`), declarations);
}

mkdirSync(packagePath("generated"), { recursive: true });

const reader = peggy.generate(read("packages/peg/reader/zyn.peggy"), { output: "source", format: "es" });
writeModule("zyn-reader", reader, READER_DECLARATIONS);

// This package imports the reader, which exists only now.
const { generateParserModule } = await import("../packages/peg/index.ts");

for (const file of readdirSync(packagePath("grammars")).filter((name) => name.endsWith(".zyn"))) {
  const path = `grammars/${file}`;
  try {
    writeModule(basename(file, ".zyn"), generateParserModule(new Source(path, read(path))), PARSER_DECLARATIONS);
  } catch (error) {
    if (!(error instanceof GrammarError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
