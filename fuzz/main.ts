/** The command: see docs/fuzzing.md. */
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import { Random } from "./random.ts";
import { hasReferenceLua } from "./reference-lua.ts";
import type { Target } from "./target.ts";
import { TARGETS, targetNamed } from "./targets/index.ts";
import { Watcher } from "./watcher.ts";

const USAGE = "usage: npm run fuzz -- [--minutes N] [--seed N] [--only TARGET]... [--replay FILE]...";
const FINDINGS = join(import.meta.dirname, "findings");

interface Tally {
  target: Target;
  inputs: number;
  accepted: number;
  findings: number;
  spentMs: number;
}

function readCommandLine() {
  const many = { type: "string", multiple: true } as const;
  try {
    const { values } = parseArgs({
      options: { minutes: { type: "string" }, seed: { type: "string" }, only: many, replay: many },
    });
    const minutes = Number(values.minutes ?? 1);
    const seed = Number(values.seed ?? Math.floor(Math.random() * 2 ** 31));
    if (!(minutes > 0)) throw new Error("--minutes takes a positive number");
    if (!Number.isSafeInteger(seed) || seed < 0) throw new Error("--seed takes a whole number");

    const replays = values.replay?.map((path) => ({ path, target: targetNamed(basename(path).split(".")[0]) }));
    return { minutes, seed, targets: values.only?.map(targetNamed) ?? TARGETS, replays };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(64);
  }
}

/** Each target gets its share of the time, and its nth input comes from the seed plus n. */
async function fuzz(watcher: Watcher, targets: readonly Target[], seed: number, minutes: number): Promise<Tally[]> {
  const tallies = targets.map((target) => ({ target, inputs: 0, accepted: 0, findings: 0, spentMs: 0 }));
  const served = ({ spentMs, target }: Tally) => spentMs / target.share;
  const folder = mkdtempSync(join(tmpdir(), "fuzz-"));
  const end = performance.now() + minutes * 60_000;

  while (performance.now() < end) {
    const tally = tallies.reduce((least, each) => (served(each) < served(least) ? each : least));
    const { target } = tally;
    const start = performance.now();
    const inputSeed = seed + tally.inputs++;
    const path = join(folder, `input${target.extension}`);

    writeFileSync(path, target.generate(new Random(inputSeed)));
    const verdict = await watcher.check({ target: target.name, path });
    tally.spentMs += performance.now() - start;

    if ("finding" in verdict) {
      tally.findings++;
      save(path, `${target.name}.${inputSeed}${target.extension}`, verdict.finding);
    } else if (verdict.isAccepted) {
      tally.accepted++;
    }
  }

  rmSync(folder, { recursive: true });
  return tallies;
}

function save(input: string, name: string, finding: string): void {
  const path = join(FINDINGS, name);
  mkdirSync(FINDINGS, { recursive: true });
  copyFileSync(input, path);
  writeFileSync(`${path}.txt`, `${finding}\n`);
  console.log(`${finding.split("\n")[0].slice(0, 200)}\n  npm run fuzz -- --replay ${relative(".", path)}`);
}

const { minutes, seed, targets, replays } = readCommandLine();
const watcher = new Watcher();

if (replays) {
  for (const { path, target } of replays) {
    const verdict = await watcher.check({ target: target.name, path: resolve(path) });
    console.log(`${path}: ${"finding" in verdict ? verdict.finding : "no finding"}`);
    if ("finding" in verdict) process.exitCode = 1;
  }
} else {
  console.log(`seed ${seed}, ${minutes} min${hasReferenceLua() ? "" : ", without lua5.4, which is not installed"}`);
  const tallies = await fuzz(watcher, targets, seed, minutes);
  const rows = tallies.map(({ target, inputs, accepted, findings }) => [target.name, { inputs, accepted, findings }]);
  console.table(Object.fromEntries(rows));
  if (tallies.some(({ findings }) => findings > 0)) process.exitCode = 1;
}
watcher.stop();
