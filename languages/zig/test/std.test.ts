import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { TieredRuntime } from "../../../packages/embed/index.ts";

const FOLDER = join(import.meta.dirname, "std");

/** Compiling a file with its share of the library takes seconds on a busy machine. */
const TIMEOUT_MS = 60_000;

describe("the standard library", () => {
  it.each(readdirSync(FOLDER))("passes the test blocks of %s", { timeout: TIMEOUT_MS }, (name) => {
    let printed = "";
    const runtime = new TieredRuntime({
      stderr: (text: string) => {
        printed += text;
      },
    });
    const tests = runtime.loadTests(join(FOLDER, name));

    const failures = tests.flatMap((test) => {
      printed = "";
      try {
        return test.run() === "passed" ? [] : [`${test.name}: skipped`];
      } catch (error) {
        return [`${test.name}: ${printed}${String(error)}`];
      }
    });
    runtime.dispose();

    expect(tests).not.toEqual([]);
    expect(failures).toEqual([]);
  });
});
