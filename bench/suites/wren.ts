import { readdirSync, readFileSync } from "node:fs";
import { type Contender, inRepository, race, zyntax } from "../measure.ts";
import { printComparison } from "../report.ts";
import type { Suite } from "../suite.ts";

const TIERS = ["baseline", "standard", "optimized"];

/** The path of a native Wren, to race against. */
const PEER = process.env.WREN;

function contenders(name: string, quick: boolean): Contender[] {
  const file = inRepository("bench/wren", `${name}.wren`);
  const expected = readFileSync(inRepository("bench/wren", `${name}.expected`), "utf8");

  const commands = new Map((quick ? [] : TIERS).map((tier) => [tier, zyntax("run", "--tier", tier, file)]));
  commands.set("adaptive", zyntax("run", file));
  if (PEER) commands.set("native Wren", [PEER, file]);

  return [...commands].map(([contender, command]) => ({ name: contender, command, expected }));
}

export const wren: Suite = {
  name: "wren",

  cases: () =>
    readdirSync(inRepository("bench/wren"))
      .filter((file) => file.endsWith(".wren"))
      .map((file) => file.slice(0, -".wren".length)),

  run(cases, { rounds, quick }) {
    const columns = contenders(cases[0], quick).map(({ name }) => name);
    const reference = columns[columns.length - 1];
    const rows = cases.map((label) => {
      const timings = race(label, contenders(label, quick), rounds);
      return { label, times: new Map([...timings].map(([name, { processMs }]) => [name, processMs])) };
    });
    printComparison(
      `Milliseconds for the whole process. Below 1x is faster than ${reference}.`,
      columns,
      reference,
      rows,
    );
  },
};
