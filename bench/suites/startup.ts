import { type Contender, inRepository, node, race, zyntax } from "../measure.ts";
import { printTable, times } from "../report.ts";
import type { Suite } from "../suite.ts";

/** A start is short and noisy, so it gets more rounds than a program does. */
const ROUNDS_FACTOR = 7;

const CALC = inRepository("examples/hello/hello.calc");
const ZIG = inRepository("examples/hello/hello.zig");
const WREN = inRepository("examples/hello/hello.wren");
const BARE: Contender = { name: "node -e 0", command: [process.execPath, "-e", "0"], expected: "" };

const CASES: Record<string, Contender> = {
  calc: { name: "zyntax run hello.calc", command: zyntax("run", CALC), expected: "120\n" },
  zig: {
    name: "zyntax run hello.zig",
    command: zyntax("run", ZIG),
    expected: "Hello, Earth!\nHello, Mars!\n3 moons in all\n",
  },
  wren: {
    name: "zyntax run hello.wren",
    command: zyntax("run", WREN),
    expected: "Earth has 1\nMars has 2\n3 moons in all\n",
  },
  library: { name: "import, load calc, call", command: node("bench/drivers/first-call.js", CALC), expected: "120\n" },
};

export const startup: Suite = {
  name: "startup",
  cases: () => Object.keys(CASES),

  run(cases, { rounds }) {
    const timings = race("startup", [BARE, ...cases.map((name) => CASES[name])], rounds * ROUNDS_FACTOR);
    const bare = timings.get(BARE.name)?.processMs ?? Number.NaN;

    printTable(
      "Start-up, as a whole process.",
      ["", "ms", "ratio"],
      [...timings].map(([name, { processMs }]) => [name, processMs.toFixed(1), times(processMs / bare)]),
    );
  },
};
