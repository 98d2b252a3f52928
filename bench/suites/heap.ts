/** How much memory the collector needs beside lua5.4, and how its cost grows with the live data. */
import { spawnSync } from "node:child_process";
import { dirname, join } from "node:path";
import { inRepository, node } from "../measure.ts";
import { printTable, times } from "../report.ts";
import type { Suite } from "../suite.ts";
import { program } from "./programs.ts";

/** The folder of the Lua versions of the Are-We-Fast-Yet benchmarks, if there is one. */
const AWFY = process.env.AWFY;

/** Each program's file and arguments. */
const PROGRAMS: Record<string, string[]> = {
  allocation: [program("lua", "allocation").file],
  trees: [program("lua", "trees").file],
  ...(AWFY && {
    Storage: [join(AWFY, "harness.lua"), "Storage", "1", "1000"],
    Havlak: [join(AWFY, "harness.lua"), "Havlak", "1", "1500"],
  }),
};

/** For `allocation`, which keeps that many times the data alive and replaces each record as often. */
const SCALES = [2, 20];

function outputOf([executable, ...args]: string[], file: string, descriptor: number): string {
  const run = spawnSync(executable, args, {
    cwd: dirname(file),
    stdio: ["ignore", "ignore", "pipe", "pipe"],
    encoding: "utf8",
  });
  if (run.status !== 0) throw new Error(`${executable} failed on ${file}: ${run.error?.message ?? run.stderr}`);
  return run.output[descriptor] ?? "";
}

function ours(args: string[]): { ms: number; bytes: number } {
  return JSON.parse(outputOf(node("bench/drivers/heap.js", ...args), args[0], 3));
}

function peakOfPeer(args: string[]): number {
  return Number(outputOf(["lua5.4", inRepository("bench/drivers/heap.lua"), ...args], args[0], 2));
}

const mebibytes = (bytes: number): string => (bytes / 2 ** 20).toFixed(1);

function printPeaks(names: string[]): void {
  const rows = names.map((name) => {
    const [{ bytes }, peer] = [ours(PROGRAMS[name]), peakOfPeer(PROGRAMS[name])];
    return [name, mebibytes(bytes), mebibytes(peer), times(bytes / peer)];
  });
  const title = "Peak MiB: our whole linear memory, and what lua5.4 has asked its allocator for.";
  printTable(title, ["", "ours", "lua5.4", "ratio"], rows);
}

function printScaling(rounds: number): void {
  const best = SCALES.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < rounds; round++) {
    for (const [at, scale] of SCALES.entries()) {
      best[at] = Math.min(best[at], ours([...PROGRAMS.allocation, String(scale)]).ms);
    }
  }
  const rows = SCALES.map((scale, at) => [`allocation ${scale}`, best[at].toFixed(0), times(best[at] / best[0])]);
  printTable("Ten times the live data, and ten times the work.", ["", "ms", "ratio"], rows);
}

export const heap: Suite = {
  name: "heap",
  cases: () => [...Object.keys(PROGRAMS), "scaling"],

  run(cases, { rounds }) {
    const names = cases.filter((name) => name in PROGRAMS);
    if (names.length > 0) printPeaks(names);
    if (cases.includes("scaling")) printScaling(rounds);
    return [];
  },
};
