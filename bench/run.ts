/** The benchmarks, on the built package. Every run's output is checked, and a wrong one fails the command. */
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { chart } from "./chart.ts";
import { boundary } from "./suites/boundary.ts";
import { heap } from "./suites/heap.ts";
import { limits } from "./suites/limits.ts";
import { lua } from "./suites/lua.ts";
import { published } from "./suites/published.ts";
import { startup } from "./suites/startup.ts";
import { wren } from "./suites/wren.ts";
import { zig } from "./suites/zig.ts";

const SUITES = [published, zig, lua, wren, heap, limits, startup, boundary];
const NAMES = SUITES.flatMap((suite) => suite.cases().map((name) => `${suite.name}/${name}`));

function refuse(message: string): never {
  console.error(
    `${message}\nUsage: npm run bench -- [--only TEXT]... [--rounds N] [--quick] [--chart FILE.svg]\nCases: ${NAMES.join(" ")}`,
  );
  process.exit(64);
}

function readOptions(): { only: string[]; rounds: string; quick: boolean; chart?: string } {
  try {
    return parseArgs({
      options: {
        only: { type: "string", multiple: true, default: [""] },
        rounds: { type: "string", default: "3" },
        chart: { type: "string" },
        quick: { type: "boolean", default: false },
      },
    }).values;
  } catch (error) {
    return refuse((error as Error).message);
  }
}

const { only, rounds, quick, chart: chartFile } = readOptions();
const chosen = NAMES.filter((name) => only.some((text) => name.startsWith(text)));

if (!/^[1-9]\d*$/.test(rounds)) refuse(`--rounds takes a positive whole number, not '${rounds}'`);
if (chosen.length === 0) refuse(`no case matches ${only.join(" or ")}`);

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}, best of ${rounds}`);

const bars = SUITES.flatMap((suite) => {
  const cases = suite.cases().filter((name) => chosen.includes(`${suite.name}/${name}`));

  return cases.length > 0 ? suite.run(cases, { rounds: Number(rounds), quick }) : [];
});

if (chartFile !== undefined) writeFileSync(chartFile, chart(bars.filter(({ speed }) => speed > 0)));
