import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { ZyntaxError, ZyntaxRuntime } from "../../packages/embed/index.ts";
import { Random } from "../random.ts";
import { refusalOf } from "../target.ts";
import { TARGETS } from "../targets/index.ts";
import { Watcher } from "../watcher.ts";

const SLOW_RUNS: Record<string, number> = {
  "wren-library": 1,
  "lua-library": 1,
  "zig-program": 3,
  "wren-program": 1,
  "lua-program": 1,
};
const RUNS = 8;

const folder = mkdtempSync(join(tmpdir(), "fuzz-"));
afterAll(() => rmSync(folder, { recursive: true }));

describe.each(TARGETS)("$name", (target) => {
  it("has no finding in a short run", () => {
    const path = join(folder, `input${target.extension}`);

    for (let seed = 1; seed <= (SLOW_RUNS[target.name] ?? RUNS); seed++) {
      writeFileSync(path, target.generate(new Random(seed)));
      expect(() => target.check(path), `seed ${seed}`).not.toThrow();
    }
  });

  it("makes its input from the seed alone", () => {
    const input = (seed: number) => Buffer.from(target.generate(new Random(seed))).toString("latin1");

    expect(input(5)).toBe(input(5));
    expect(input(5)).not.toBe(input(6));
  });
});

it("tells a refusal from a fault", () => {
  const fail = (error: Error) => () => {
    throw error;
  };

  expect(refusalOf(() => new ZyntaxRuntime().loadModule("calc", "("))).toBeInstanceOf(ZyntaxError);
  expect(() => refusalOf(fail(new TypeError("slip")))).toThrow("slip");
  expect(() => refusalOf(fail(new ZyntaxError("Cannot read properties of null")))).toThrow("internal error");
});

it("reports a crash and a hang, and goes on after them", async () => {
  const script = new URL("unreliable.mjs", import.meta.url);
  const [patient, hasty] = [new Watcher(script), new Watcher(script, 100)];

  expect(await hasty.check({ target: "hang", path: "" })).toEqual({ finding: expect.stringMatching(/^hang/) });
  expect(await patient.check({ target: "crash", path: "" })).toEqual({ finding: "crash: ended with 3" });
  expect(await patient.check({ target: "fine", path: "" })).toEqual({ isAccepted: true });
  patient.stop();
});
