/** Generated programs, which must do the same however they are compiled and collected. */
import { readFileSync } from "node:fs";
import { type TieredOptions, TieredRuntime } from "../../packages/embed/index.ts";
import { writeLuaCalls, writeWrenCalls } from "../programs/library-calls.ts";
import { writeLua } from "../programs/lua.ts";
import { writeWren } from "../programs/wren.ts";
import { writeZig } from "../programs/zig.ts";
import { referenceOutput } from "../reference-lua.ts";
import { expectNoInternalError, type Target } from "../target.ts";

const BASELINE: TieredOptions = { tier: "baseline" };
const STRESSED: TieredOptions = { heap: { stress: true } };
/** Under a time limit a promotion does not wait for Binaryen. */
const EAGER: TieredOptions = { backgroundOptimization: false, limits: { timeMs: 3_600_000 } };

const DYNAMIC_MODES: TieredOptions[] = [
  { warmThreshold: 1, hotThreshold: 1 },
  { ...EAGER, warmThreshold: 3, hotThreshold: 9 },
  { warmThreshold: 6, hotThreshold: 6, heap: { stress: true } },
];
const TYPED_MODES: TieredOptions[] = [
  { ...EAGER, warmThreshold: 1, hotThreshold: 1 },
  { ...EAGER, warmThreshold: 1, hotThreshold: 10 },
];
/** These wait for Binaryen, so only one program in `PINNED_SHARE` gets one of them. */
const PINNED_MODES: TieredOptions[] = [{ tier: "optimized" }, { tier: "standard" }];
const PINNED_SHARE = 16;

const TYPED_CALLS = 16;

type Run = (runtime: TieredRuntime, print: (text: string) => void) => void;

export const luaProgramTarget: Target = {
  name: "lua-program",
  extension: ".lua",
  share: 8,
  generate: writeLua,
  check(path) {
    const output = compareModes(path, DYNAMIC_MODES, (runtime) => runtime.runFile(path));
    expectSame("lua5.4", referenceOutput(path) ?? output, output);
    return true;
  },
};

export const wrenProgramTarget: Target = {
  name: "wren-program",
  extension: ".wren",
  share: 5,
  generate: writeWren,
  check(path) {
    compareModes(path, DYNAMIC_MODES, (runtime) => runtime.runFile(path));
    return true;
  },
};

export const zigProgramTarget: Target = {
  name: "zig-program",
  extension: ".zig",
  share: 3,
  generate: writeZig,
  check(path) {
    compareModes(path, TYPED_MODES, (runtime, print) => {
      runtime.loadModuleFile(path);
      for (let seed = 0; seed < TYPED_CALLS; seed++) print(`${runtime.call("atRunTime", [seed])}\n`);
      expectSame("comptime", `${runtime.call("atCompileTime")}`, `${runtime.call("atRunTime", [0])}`);
    });
    return true;
  },
};

/** Each call runs once, so there is nothing to promote. */
export const luaLibraryTarget: Target = {
  name: "lua-library",
  extension: ".lua",
  share: 2,
  generate: writeLuaCalls,
  check(path) {
    const output = outputOf(STRESSED, (runtime) => runtime.runFile(path));
    expectSame("lua5.4", referenceOutput(path) ?? output, output);
    return true;
  },
};

export const wrenLibraryTarget: Target = {
  name: "wren-library",
  extension: ".wren",
  share: 1,
  generate: writeWrenCalls,
  check(path) {
    const run: Run = (runtime) => runtime.runFile(path);
    expectSame("collector stress", outputOf(STRESSED, run), outputOf(BASELINE, run));
    return true;
  },
};

/** Gives the output on which they agree. */
function compareModes(path: string, modes: TieredOptions[], run: Run): string {
  const expected = outputOf(BASELINE, run);

  const pinned = PINNED_MODES[readFileSync(path).length % (PINNED_SHARE * PINNED_MODES.length)];
  for (const mode of pinned ? [...modes, pinned] : modes) {
    expectSame(JSON.stringify(mode), outputOf(mode, run), expected);
  }
  return expected;
}

function outputOf(options: TieredOptions, run: Run): string {
  let output = "";
  const print = (text: string) => {
    output += text;
  };

  using runtime = new TieredRuntime({ ...options, stdout: print, onWarning: print });
  run(runtime, print);
  expectNoInternalError(output);
  return output;
}

function expectSame(rival: string, theirs: string, ours: string): void {
  if (theirs === ours) return;

  let at = 0;
  while (theirs[at] === ours[at]) at++;
  const line = ours.slice(0, at).split("\n").length;
  const near = (text: string) => JSON.stringify(text.slice(Math.max(0, at - 60), at + 100));
  throw new Error(`line ${line} of the output differs\n${rival}:\n  ${near(theirs)}\nagainst:\n  ${near(ours)}`);
}
