import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runPasses } from "./pass-cases.ts";

const folder = new URL("passes/", import.meta.url);

// A case is "=== title", a module, "--- becomes", and its first function after the passes.
describe.each(readdirSync(folder))("%s", (file) => {
  const cases = readFileSync(new URL(file, folder), "utf8").split(/^=== /m).slice(1);

  test.each(cases.map((text) => text.split(/\n(.*)^--- becomes\n/ms)))("%s", (_, before, after) => {
    expect(runPasses(file.replace(".hir", ""), before).trim()).toBe(after.trim());
  });
});
