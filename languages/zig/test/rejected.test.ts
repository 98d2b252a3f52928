/**
 * Each `test` in `rejected/` is one mistake. Its `// error:` comment is on the line where Zig 0.14 reports it, and
 * gives the start of Zig's message.
 */
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { CompileError, type Diagnostic, Source } from "../../../packages/diagnostics/index.ts";
import { check } from "../../../packages/typed-ast/index.ts";
import zig from "../index.ts";

const FOLDER = new URL("rejected/", import.meta.url);
const TEST = /^test ".*?^\}$/gms;

function firstError(source: Source): Diagnostic | undefined {
  const { grammar, rules } = zig;
  try {
    const program = check(grammar.parse(source), { rules, language: grammar, parse: (file) => grammar.parse(file) });
    program.tests();
    return undefined;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    return error.diagnostics[0];
  }
}

describe.each(readdirSync(FOLDER))("%s", (file) => {
  const text = readFileSync(new URL(file, FOLDER), "utf8");

  it.each(text.match(/(?<=^test ").*(?=" \{$)/gm) ?? [])("rejects %s", (name) => {
    const alone = text.replace(TEST, (test) => (test.startsWith(`test "${name}" `) ? test : ""));
    const lines = alone.split("\n");
    const index = lines.findIndex((line) => line.includes("// error: "));
    const message = lines[index].split("// error: ")[1];

    const error = firstError(new Source(file, alone));
    expect(`${error?.line}: ${error?.message}`).toContain(`${index + 1}: ${message}`);
  });
});
