import { type Contender, race, zyntax } from "../measure.ts";
import { printComparison } from "../report.ts";
import type { Suite } from "../suite.ts";
import { program, programsOf } from "./programs.ts";

const LANGUAGES = ["lua", "wren", "zig"];

/** High enough that every program finishes. */
const FUEL = ["--fuel", "1000000000000"];
const TIME = ["--time-ms", "600000"];
const FLAGS = {
  "no limits": [],
  fuel: FUEL,
  time: TIME,
  "fuel, time and memory": [...FUEL, ...TIME, "--memory-mb", "512"],
};

/** A case is `language/program`. */
function contenders(name: string, quick: boolean): Contender[] {
  const [language, base] = name.split("/");
  const { file, expected } = program(language, base);
  const all = Object.entries(FLAGS).map(([label, flags]) => ({
    name: label,
    command: zyntax("run", ...flags, file),
    expected,
  }));
  return quick ? [all[0], all[all.length - 1]] : all;
}

export const limits: Suite = {
  name: "limits",

  cases: () => LANGUAGES.flatMap((language) => programsOf(language).map((name) => `${language}/${name}`)),

  run(cases, { rounds, quick }) {
    const columns = contenders(cases[0], quick).map(({ name }) => name);
    const rows = cases.map((label) => {
      const timings = race(label, contenders(label, quick), rounds);
      return { label, times: new Map([...timings].map(([name, { processMs }]) => [name, processMs])) };
    });
    printComparison("Milliseconds for the whole process, with limits that are never met.", columns, columns[0], rows);
    return [];
  },
};
