/** Benchmarks that other people wrote. They are not in this repository, so each set runs only if its folder is named. */
import { execFileSync } from "node:child_process";
import { type Contender, race, zyntax } from "../measure.ts";
import { printComparison, type Row, speedOf } from "../report.ts";
import type { Suite } from "../suite.ts";

const { AWFY, WREN, WREN_BENCHMARKS } = process.env;

interface BenchmarkSet {
  title: string;
  folder: string | undefined;
  peer: { name: string; executable: string };
  /** Each program's arguments. */
  programs: Record<string, string[]>;
  read: NonNullable<Contender["read"]>;
}

const AWFY_SIZES =
  "Bounce 1500, CD 250, DeltaBlue 12000, Havlak 1500, Json 100, List 1500, Mandelbrot 750, NBody 250000, " +
  "Permute 1000, Queens 1000, Richards 100, Sieve 3000, Storage 1000, Towers 600";
const WREN_NAMES = "binary_trees delta_blue fib fibers for map_numeric map_string method_call string_equals";

const SETS: Record<string, BenchmarkSet> = {
  lua: {
    title: "Are We Fast Yet, as whole processes",
    folder: AWFY,
    peer: { name: "lua5.4", executable: "lua5.4" },
    programs: Object.fromEntries(
      AWFY_SIZES.split(", ")
        .map((entry) => entry.split(" "))
        .map(([name, size]) => [name, ["harness.lua", name, "1", size]]),
    ),
    read: (output) => ({ answer: output.replace(/\d+us/g, "") }),
  },
  wren: {
    title: "Wren's own benchmarks, by their own clocks",
    folder: WREN && WREN_BENCHMARKS,
    peer: { name: "native Wren", executable: WREN ?? "" },
    programs: Object.fromEntries(WREN_NAMES.split(" ").map((name) => [name, [`./${name}.wren`]])),
    read(output) {
      const [answer, seconds] = output.split("elapsed: ");
      return { answer, ms: 1000 * Number.parseFloat(seconds) };
    },
  },
};

/** The peer's answer is the right one. */
function measure({ folder: cwd, peer, programs, read }: BenchmarkSet, label: string, rounds: number): Row {
  const args = programs[label];
  const expected = read(execFileSync(peer.executable, args, { cwd, encoding: "utf8" })).answer;
  const contenders = [
    { name: "adaptive", command: zyntax("run", ...args), cwd, expected, read },
    { name: peer.name, command: [peer.executable, ...args], cwd, expected, read },
  ];
  const timings = [...race(label, contenders, rounds)];
  return { label, times: new Map(timings.map(([name, { reported, processMs }]) => [name, reported ?? processMs])) };
}

export const published: Suite = {
  name: "published",

  cases: () =>
    Object.entries(SETS).flatMap(([language, { folder, programs }]) =>
      folder ? Object.keys(programs).map((name) => `${language}/${name}`) : [],
    ),

  run: (cases, { rounds }) =>
    Object.entries(SETS).flatMap(([language, set]) => {
      const names = Object.keys(set.programs).filter((name) => cases.includes(`${language}/${name}`));
      if (names.length === 0) return [];

      const peer = set.peer.name;
      const rows = names.map((name) => measure(set, name, rounds));
      printComparison(`${set.title}. Below 1x is faster than ${peer}.`, ["adaptive", peer], peer, rows);
      return [
        {
          group: "Published benchmarks",
          label: `${rows.length} against ${peer}`,
          speed: speedOf(rows, "adaptive", peer),
        },
      ];
    }),
};
