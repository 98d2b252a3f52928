import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { TieredRuntime } from "../../../embed/index.ts";
import { MODES } from "../../../embed/test/harness.ts";
import { generateProgram } from "./generate.ts";

const PRELUDE = readFileSync(`${import.meta.dirname}/digest.zig`, "utf8");

const ENTRIES = `
pub fn atRunTime(seed: u64) u64 { return run(seed); }
pub fn atCompileTime() u64 { @setEvalBranchQuota(100_000_000); return comptime run(12345); }`;

const programs = fc
  .noShrink(fc.infiniteStream(fc.noBias(fc.nat())))
  .map((numbers) => `${generateProgram(() => numbers.next().value)}${ENTRIES}\n${PRELUDE}`);

describe("a generated program computes at run time what it does at compile time", () => {
  it.each(MODES)("%s", (name, options) => {
    const property = fc.property(programs, (source) => {
      const runtime = new TieredRuntime(options);
      runtime.loadModule("zig", source);
      expect(runtime.call("atRunTime", [12345n])).toBe(runtime.call("atCompileTime"));
      runtime.dispose();
    });
    fc.assert(property, { seed: name.length, numRuns: name === "baseline" ? 30 : 3 });
  });
});
